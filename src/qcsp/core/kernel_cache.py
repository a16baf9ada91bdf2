"""Keep a kernel's machine code on disk, for exactly the sources and processor that it is for.

Numba stamps a kernel with its own file alone, though it inlines helpers and constants from others.
It also numbers a kernel's variants in one index, so two machines that share a folder can each
write "variant 1". Here a file's name holds all that its content depends on.
"""

import hashlib
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import psutil
from numba.core.caching import FunctionCache, IndexDataCacheFile, NullCache

from qcsp.core.sources import imported_by

# The start of a process is known only to the second.
_CLOCK_SLACK_SECONDS = 2


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()[:16]


@cache
def _text(file: Path) -> str:
    return file.read_text("utf-8")


@cache
def _imported_by(file: Path, top: Path) -> frozenset[Path]:
    """The files of the package `top` that `file` imports, with the packages on the way to them."""
    found = imported_by(file, _text(file), top.parent)
    return frozenset(path for path in found if top in path.parents)


def sources_of(module: str) -> list[Path]:
    """Its file, and each file of its own package that it imports, however indirectly."""
    top = Path(str(sys.modules[module.partition(".")[0]].__file__))
    # Its siblings are not its own: in an installed copy, they are all the other libraries.
    package = top.parent if top.name == "__init__.py" else top
    found, waiting = set(), {Path(str(sys.modules[module].__file__))}
    while waiting:
        found.add(file := waiting.pop())
        # The top package only re-exports, and would bring in everything.
        waiting |= _imported_by(file, package) - found - {top}
    return sorted(found)


@cache
def _stamp(module: str) -> str | None:
    """None if a source has changed since this process began: it may have imported the old text."""
    try:
        files = sources_of(module)
        changed = max(file.stat().st_ctime for file in files)
    except (OSError, SyntaxError):
        return None
    if changed > psutil.Process().create_time() - _CLOCK_SLACK_SECONDS:
        return None
    return _digest(repr([_text(file) for file in files]))


class _FilesByContent:
    def __init__(self, folder: str, function: Callable[..., Any]) -> None:
        self._folder, self._module = folder, function.__module__
        self._name = f"{self._module.rpartition('.')[2]}.{function.__name__}"

    def _file(self, key: Any, stamp: str) -> Any:
        variant = _digest(repr((key, sys.version)))
        return IndexDataCacheFile(self._folder, f"{self._name}-{stamp}-{variant}", stamp)

    def load(self, key: Any) -> Any:
        stamp = _stamp(self._module)
        return self._file(key, stamp).load(key) if stamp else None

    def save(self, key: Any, data: Any) -> None:
        if stamp := _stamp(self._module):
            self.flush(but=stamp)
            # A full or read-only disk only costs the next process a compilation.
            with suppress(OSError):
                self._file(key, stamp).save(key, data)

    def flush(self, but: str | None = None) -> None:
        for file in Path(self._folder).glob(f"{self._name}-*.nb[ic]"):
            if not file.name.startswith(f"{self._name}-{but}-"):
                with suppress(OSError):
                    file.unlink()


def cache_for(function: Callable[..., Any]) -> Any:
    try:
        kept = FunctionCache(function)
    except RuntimeError:
        # Neither the package's folder nor the home folder can be written.
        return NullCache()
    kept._cache_file = _FilesByContent(kept.cache_path, function)
    return kept
