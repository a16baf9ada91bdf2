"""The methods by name: ours, those that packages add through an entry point, and users' files."""

from functools import cache
from importlib.metadata import EntryPoint, entry_points
from inspect import isabstract
from types import ModuleType

from qcsp.backends.catalogue import BACKENDS, listed_as
from qcsp.backends.devices import names as devices
from qcsp.core.errors import InputError, unknown_name
from qcsp.core.options import in_any_case
from qcsp.core.user_files import UserFile, is_python
from qcsp.methods.base import Method, Probe
from qcsp.methods.catalogue import BUILT_IN
from qcsp.methods.declaration import NOT_INSTALLED, Declaration

ENTRY_POINT_GROUP = "qcsp.methods"


@cache
def plugins() -> dict[str, EntryPoint]:
    found = entry_points(group=ENTRY_POINT_GROUP)
    return {entry.name: entry for entry in found if entry.name not in BUILT_IN}


def method_names() -> list[str]:
    return [*BUILT_IN, *sorted(plugins())]


def method_name(name: str) -> str:
    """The spelling under which a method is registered, and its tasks are known."""
    return in_any_case(name, method_names())


def method_named(name: str, home: str = "") -> Declaration:
    """`home` is the folder from which a method's file is named."""
    if is_python(name):
        file = UserFile.named(name, home)
        return _in_file(file, file.module())
    return _registered(name)


@cache
def _in_file(file: UserFile, module: ModuleType) -> Declaration:
    own = {
        name: each
        for name, each in vars(module).items()
        if isinstance(each, type) and issubclass(each, Method | Probe) and not isabstract(each)
    }
    if file.member and file.member not in own:
        raise InputError(unknown_name("subclass of qcsp.Method", file.member, own), file.shown)
    if not own:
        raise InputError("has no subclass of qcsp.Method with a `run`", file.shown)
    if not file.member and len(own) > 1:
        choices = " or ".join(f"{file.path.name}:{name}" for name in own)
        raise InputError(f"has several methods; name one, as in {choices}", file.shown)
    with file.running():
        return Declaration.of(own[file.member or next(iter(own))]())


@cache
def _registered(name: str) -> Declaration:
    name = method_name(name)
    if name in BUILT_IN:
        return BUILT_IN[name]
    if name not in plugins():
        raise InputError(unknown_name("method", name, method_names()))
    entry = plugins()[name]
    try:
        method = entry.load()()
    except Exception as error:
        raise InputError(f"method {name!r} ({entry.value}) cannot be loaded: {error}") from error
    if not isinstance(method, Method | Probe):
        raise InputError(f"method {name!r} ({entry.value}) is no subclass of qcsp.Method")
    return Declaration.of(method)


def declaration_of(name: str) -> Declaration:
    """For a stored record, whose method may belong to a package that is not installed here."""
    return method_named(name) if name in method_names() else NOT_INSTALLED


def backend_for(name: str, asked: str | None, home: str = "") -> str | None:
    """The backend that a method will run on: the one asked for, or its default."""
    offered = method_named(name, home).backends
    if asked is None:
        return offered[0] if offered else None
    asked = asked.lower()
    if listed_as(asked) not in BACKENDS:
        raise InputError(unknown_name("backend", asked, BACKENDS))
    if listed_as(asked) not in offered:
        takes = f"runs on {', '.join(offered)}" if offered else "is classical and takes no backend"
        raise InputError(f"{name} does not run on backend {asked!r}; it {takes}")
    return str(devices.parse(asked)) if devices.on_device(asked) else asked
