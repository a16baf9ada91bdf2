"""A user's own circuit or Python file, named as `FILE` or `FILE.py:name`."""

import hashlib
import os
import re
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from importlib import invalidate_caches
from importlib.util import decode_source
from pathlib import Path
from types import ModuleType
from typing import Any

from qcsp.core.errors import InputError, Unsupported, unknown_name
from qcsp.core.sources import imported_by

PYTHON = r"(?i)^(.+\.py)(?::(\w+))?$"
CIRCUIT = r"(?i)^(.+\.(?:py|qasm|qasm2|qasm3|qpy))(?::(\w+))?$"
_INCLUDE = re.compile(rb'include\s*"([^"\0]+)"')

_modules: dict[Path, tuple[str, ModuleType]] = {}
_helpers: set[Path] = set()


def is_python(name: object) -> bool:
    return isinstance(name, str) and re.match(PYTHON, name) is not None


def is_user_file(name: object) -> bool:
    return isinstance(name, str) and re.match(CIRCUIT, name) is not None


def renamed(name: str, folder: Path, home: Path) -> str:
    """A name that was written in `folder`, as seen from `home`."""
    name = os.path.expanduser(name)  # noqa: PTH111
    return name if Path(name).is_absolute() else os.path.relpath(folder / name, home)


@dataclass(frozen=True)
class UserFile:
    path: Path
    member: str | None

    @classmethod
    def named(cls, name: str, home: str = "") -> "UserFile":
        """`home` is the folder that names start from; by default the current one."""
        if not (parts := re.match(CIRCUIT, name)):
            raise InputError("a circuit is a .qasm or .qpy file, or FILE.py:function", name)
        return cls(Path(home, os.path.expanduser(parts[1])), parts[2])  # noqa: PTH111

    @property
    def shown(self) -> str:
        return _shown(self.path)

    @property
    def is_python(self) -> bool:
        return self.path.suffix.lower() == ".py"

    def sources(self) -> dict[Path, bytes]:
        """Its content, and that of the files beside it that it imports or includes."""
        found, waiting = dict[Path, bytes](), [self.path]
        while waiting:
            if (file := waiting.pop()) in found:
                continue
            try:
                found[file] = content = file.read_bytes()
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}", _shown(file)) from None
            if self.is_python:
                # Loading it will name the line.
                with suppress(SyntaxError, ValueError, IndexError):
                    waiting += sorted(imported_by(file, decode_source(content), self.path.parent))
            else:
                included = (self.path.parent / os.fsdecode(n) for n in _INCLUDE.findall(content))
                waiting += [each.resolve() for each in included if os.path.isfile(each)]  # noqa: PTH113
        return found

    def digest(self) -> str:
        """Of contents alone, so that it is the same wherever the folder lies."""
        return hashlib.sha256(repr(list(self.sources().values())).encode()).hexdigest()

    def module(self) -> ModuleType:
        """Run again whenever it, or a file that it imports, has changed."""
        path, digest = self.path.absolute(), self.digest()
        if path not in _modules or _modules[path][0] != digest:
            _helpers.update(file.absolute() for file in self.sources())
            for name, module in list(sys.modules.items()):
                # Asking a lazy module for an attribute would load it, and some entries are no modules.
                if Path(str(getattr(module, "__dict__", {}).get("__file__"))) in _helpers:
                    del sys.modules[name]
            invalidate_caches()
            module = sys.modules[f"_user_{digest[:12]}"] = ModuleType(f"_user_{digest[:12]}")
            module.__file__ = str(path)
            with self.running():
                exec(compile(path.read_bytes(), path, "exec", dont_inherit=True), vars(module))
            _modules[path] = digest, module
        return _modules[path][1]

    def function(self) -> Any:
        own = {name: each for name, each in vars(self.module()).items() if callable(each)}
        written = [n for n, f in own.items() if getattr(f, "__module__", "").startswith("_user_")]
        if self.member is None:
            cause = f"name a function in it, as in {self.path.name}:{[*written, 'build'][0]}"
            raise InputError(cause, self.shown)
        if self.member not in own:
            raise InputError(unknown_name("function", self.member, written), self.shown)
        return own[self.member]

    @contextmanager
    def running(self) -> Iterator[None]:
        """It can import what lies beside it, and what it raises names its own file and line."""
        folder, wrote_bytecode = str(self.path.absolute().parent), sys.dont_write_bytecode
        sys.path.insert(0, folder)
        # Bytecode is judged by its source's time and size, so it can outlive a quick edit.
        sys.dont_write_bytecode = True
        try:
            yield
        except (Unsupported, MemoryError):
            raise
        except (Exception, SystemExit) as error:
            if isinstance(error, InputError) and error.file:
                raise
            raise self._blamed(error) from None
        finally:
            sys.path.remove(folder)
            sys.dont_write_bytecode = wrote_bytecode

    def _blamed(self, error: BaseException) -> InputError:
        places = [
            (frame.filename, frame.lineno) for frame in traceback.extract_tb(error.__traceback__)
        ]
        cause = str(error)
        if isinstance(error, SyntaxError) and error.filename:
            places.append((error.filename, error.lineno))
            cause = error.msg
        own = [(Path(file), line) for file, line in places if Path(file) in _helpers]
        file, line = own[-1] if own else (self.path, None)
        return InputError(f"{type(error).__name__}: {cause}".removesuffix(": "), _shown(file), line)


def _shown(path: Path) -> str:
    here = Path.cwd()
    return str(path.relative_to(here) if path.is_relative_to(here) else path)
