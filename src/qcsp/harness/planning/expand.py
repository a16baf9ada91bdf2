"""Expand a config's entries into named instances and method settings, checking each."""

import glob
import os
import shlex
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from qcsp.core.errors import InputError, OptionError, unknown_name
from qcsp.core.options import keys_in_any_case, option_error, parse_options
from qcsp.core.user_files import is_python, is_user_file, renamed
from qcsp.harness.planning.config import ConfigFile, InstanceEntry, MethodEntry, Origin
from qcsp.harness.planning.fingerprint import code_fingerprint, derive_seed
from qcsp.harness.planning.registry import backend_for, method_name, method_named
from qcsp.harness.planning.task import Subject
from qcsp.problems import families
from qcsp.problems.family import Family
from qcsp.problems.instance import Instance
from qcsp.problems.reading.source import Source
from qcsp.problems.reading.yaml_file import RANGE, Place

MAX_TASKS = 2_000_000
TOO_MANY = f"this sweeps past the limit of {MAX_TASKS:,} tasks"


@dataclass(frozen=True)
class Named:
    """An instance with the labels that a reader sees. They are no part of a task."""

    name: str
    source: str
    subject: Subject
    parameters: Mapping[str, Any] | None = None
    legend: str = ""
    """See `Instance.legend`."""

    def load(self) -> Instance:
        """The instance as its user wrote it, with its vertices' names."""
        body = self.subject.body
        return replace(self.subject, body=body and self.legend + body).load()


@dataclass(frozen=True)
class Variant:
    method: str
    backend: str | None
    options: Mapping[str, Any]
    home: str = field(default="", compare=False)

    @cached_property
    def code(self) -> str:
        return code_fingerprint(self.method, self.options, self.home)

    @cached_property
    def seeded(self) -> dict[str, Any]:
        """The options that a task's seed is derived from."""
        unseeded = method_named(self.method, self.home).options.unseeded
        return {key: value for key, value in self.options.items() if key not in unseeded}

    @cached_property
    def takes_instance(self) -> bool:
        return method_named(self.method, self.home).takes_instance


def variant(
    method: str, backend: str | None, options: Mapping[str, object], home: str = ""
) -> Variant:
    parsed = parse_options(method_named(method, home).options, options, method)
    changed = parsed.model_dump(mode="json", exclude_defaults=True)
    found = Variant(method_name(method), backend_for(method, backend, home), changed, home)
    found.code  # noqa: B018 (this reads the user's files, so a missing one is named now)
    return found


def name_each(name: str, source: str, instances: Sequence[Instance]) -> list[Named]:
    """Puzzles that share a file are numbered from 1."""
    return [
        Named(
            f"{name}#{number}" if len(instances) > 1 else name,
            source,
            question,
            legend=instance.legend(),
        )
        for number, instance in enumerate(instances, start=1)
        for question in Subject.of(instance).questions()
    ]


def _values(key: str, given: Any) -> list[Any]:
    values: list[Any] = []
    for part in given if isinstance(given, list) else [given]:
        if not (isinstance(part, str) and (ends := RANGE.fullmatch(part))):
            values.append(part)
        elif not (span := range(int(ends[1]), int(ends[2]) + 1)):
            raise option_error(key, f"the range {part} is empty")
        elif len(values) + len(span) > MAX_TASKS:
            raise option_error(key, TOO_MANY)
        else:
            values += span
    return values


def _sweep(options: Mapping[str, Any], times: int = 1) -> Iterator[dict[str, Any]]:
    lists = {key: _values(key, value) for key, value in options.items()}
    for key, values in lists.items():
        if not values:
            raise option_error(key, f"the list for {key!r} is empty, so nothing would run")
    if times * prod(map(len, lists.values())) > MAX_TASKS:
        raise InputError(TOO_MANY)
    return (dict(zip(lists, values, strict=True)) for values in product(*lists.values()))


def _with_files_in(
    folder: Path, home: Path, options: dict[str, Any], keys: Sequence[str]
) -> dict[str, Any]:
    """Like `files`, those that options name are looked for from their own config's folder."""
    found = {
        key: renamed(options[key], folder, home) for key in keys if is_user_file(options.get(key))
    }
    if isinstance(name := options.get("angle_file"), str):
        found["angle_file"] = str(folder / Path(name).expanduser())
    return options | found


@dataclass
class Expander:
    file: ConfigFile
    _read: dict[tuple[Any, ...], list[Named]] = field(default_factory=dict)
    _paths: dict[str, str] = field(default_factory=dict)

    @contextmanager
    def _at(self, place: Place, key: str) -> Iterator[None]:
        """Give an error that names no file the line of the config entry that caused it."""
        try:
            yield
        except InputError as error:
            if error.file is not None:
                raise
            within = ("with", error.key or "") if isinstance(error, OptionError) else (key,)
            raise self._origin(place).yaml.error((*place, *within), error.cause) from None

    def _origin(self, place: Place) -> Origin:
        return self.file.origins[str(place[1])]

    def variants(self, entry: MethodEntry, place: Place) -> list[Variant]:
        folder, home = (
            path.parent.absolute() for path in (self._origin(place).path, self.file.path)
        )
        method = renamed(entry.method, folder, home) if is_python(entry.method) else entry.method
        with self._at(place, "method"):
            kind = method_named(method, str(home)).options
            known = kind.model_fields
        with self._at(place, "backend"):
            asked = entry.backend if isinstance(entry.backend, list) else [entry.backend]
            backends = [backend_for(method, backend, str(home)) for backend in asked]
            if not backends:
                raise InputError("the list of backends is empty, so nothing would run")
        with self._at(place, "with"):
            given = keys_in_any_case(entry.options, {*known, *families.SETTING_NAMES})
            for key in sorted(given.keys() & families.SETTING_NAMES - known.keys()):
                raise option_error(key, f"{key!r} belongs in the `with` of an entry in `instances`")
            sweep = _sweep(given, entry.repeats * len(backends))
            sweep = (_with_files_in(folder, home, each, kind.file_options) for each in sweep)
            return [variant(method, on, options, str(home)) for options in sweep for on in backends]

    def instances(self, entry: InstanceEntry, place: Place) -> list[Named]:
        if entry.generate is not None:
            with self._at(place, "generate"):
                return list(self._generated(entry, families.family_named(entry.generate)))
        with self._at(place, "family"):
            family = families.family_named(entry.family) if entry.family else None
        with self._at(place, "files"):
            return list(self._from_files(entry, family, self._origin(place)))

    def _generated(self, entry: InstanceEntry, family: Family) -> Iterator[Named]:
        name, given = family.name, keys_in_any_case(entry.options, family.parameters.model_fields)
        for options in _sweep(given, entry.count):
            parsed = parse_options(family.parameters, options, f"{name} generator")
            changed = parsed.model_dump(mode="json", exclude_defaults=True)
            everything = parsed.model_dump(mode="json", exclude_none=True)
            settings = {k: v for k, v in everything.items() if k in family.settings.model_fields}
            # The seed leaves the settings out, so that `colours: [3, 4]` asks about one graph.
            recipe = {key: value for key, value in changed.items() if key not in settings}
            pairs = [f"{key}={everything[key]}" for key in everything if key in options]
            for number in range(1, entry.count + 1):
                seed = derive_seed(self.file.config.seed, name, recipe, number)
                flags = [word for pair in pairs for word in ("--set", pair)]
                command = shlex.join(["qcsp", "generate", name, *flags, "--seed", str(seed)])
                for question in Subject(name, settings, None, recipe, seed).questions():
                    yield Named(
                        f"{name}({' '.join(pairs)})#{number}", command, question, everything
                    )

    def _from_files(
        self, entry: InstanceEntry, named: Family | None, origin: Origin
    ) -> Iterator[Named]:
        given = keys_in_any_case(entry.options, families.SETTING_NAMES)
        used: set[str] = set()
        for relative in self._matches(str(entry.files)):
            source = Source.read(Path(os.path.normpath(self.file.path.parent / relative)))
            family = named or families.family_of(source)
            own = {k: v for k, v in given.items() if k in family.settings.model_fields}
            used |= own.keys()
            for settings in _sweep(own):
                key = (relative, family.name, repr(settings))
                if key not in self._read:
                    instances = families.parse(source, family, settings)
                    self._read[key] = name_each(self._name(relative, origin), relative, instances)
                yield from self._read[key]
        for name in sorted(given.keys() - used):
            if name in families.SETTING_NAMES:
                raise option_error(name, f"none of these files has the option {name!r}")
            raise option_error(name, unknown_name("option", name, sorted(families.SETTING_NAMES)))

    def _matches(self, pattern: str) -> list[str]:
        folder = self.file.path.parent
        pattern = os.path.expanduser(pattern)  # noqa: PTH111
        if os.path.isfile(folder / pattern):  # noqa: PTH113
            return [os.path.normpath(pattern)]
        found = glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
        # Notes and editors' backups lie beside instances.
        files = [f for f in found if (folder / f).is_file() and not f.endswith((".md", "~"))]
        if not files:
            raise InputError(f"no file matches {pattern!r}, looking from {folder.absolute()}")
        return sorted(map(os.path.normpath, files))

    def _name(self, relative: str, origin: Origin) -> str:
        """The path as its own config has it, less leading `../`, unless that name is taken."""
        written = relative
        if origin.path != self.file.path and not Path(relative).is_absolute():
            written = os.path.relpath(self.file.path.parent / relative, origin.path.parent)
        short = Path(*(part for part in Path(written).parts if part != "..")).as_posix()
        if self._paths.setdefault(short, relative) == relative:
            return short
        return relative if relative != short else f"./{relative}"
