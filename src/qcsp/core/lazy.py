"""Put off importing a library that takes long, and that most runs never use."""

from importlib import import_module
from typing import Any


class _Lazy:
    def __init__(self, name: str) -> None:
        self._name = name

    def __getattr__(self, attribute: str) -> Any:
        return getattr(import_module(self._name), attribute)


def lazily(name: str) -> Any:
    """Stands in for the module, and imports it when something in it is first asked for."""
    return _Lazy(name)
