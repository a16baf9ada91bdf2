"""The kinds that model files have, found by looking through this folder."""

from importlib import import_module
from inspect import getmembers, isclass
from pkgutil import iter_modules
from typing import Any

from qcsp.problems import constraints
from qcsp.problems.constraints.base import Constraint


def _in_files() -> dict[str, tuple[type[Constraint], Any]]:
    names = (each.name for each in iter_modules(constraints.__path__, f"{constraints.__name__}."))
    found = {}
    for module in (import_module(name) for name in names if name != __name__):
        for _, kind in getmembers(module, isclass):
            if issubclass(kind, Constraint) and (entry := vars(kind).get("entry")):
                key, shape = entry
                found[key] = kind, shape
    return dict(sorted(found.items()))


IN_FILES = _in_files()
"""By its key in a file: the class that reads an entry, and the entry's type."""
