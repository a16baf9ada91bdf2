"""What goes wrong with a user's input, or with a method that cannot take it."""

from collections.abc import Iterable
from difflib import get_close_matches


def locate(cause: str, file: str | None, line: int | None) -> str:
    if file is None:
        return cause
    return f"{file}: {cause}" if line is None else f"{file}, line {line}: {cause}"


def shorten(text: str) -> str:
    return text if len(text) <= 40 else text[:37] + "..."


class InputError(Exception):
    """A file, config or option that cannot be used. The message names the place and the cause."""

    def __init__(self, cause: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(cause, file, line)
        self.cause, self.file, self.line = cause, file, line

    def __str__(self) -> str:
        return locate(self.cause, self.file, self.line)


class OptionError(InputError):
    """A bad option. `key` lets a config point at the option's own line."""

    key: str | None = None


class InputWarning(UserWarning):
    """Something odd in a file that still has one clear reading."""


class Unsupported(Exception):
    """A method or backend cannot take this instance; the message says why."""


CIRCUIT_IS_WRONG = "the circuit is wrong"


class WrongCircuit(Exception):
    """A circuit that was about to be counted or run fails its check. The message shows how."""


class TooLarge(MemoryError):
    """The work would not fit in the memory limit, and was refused before allocating."""


def unknown_name(kind: str, name: object, valid: Iterable[str]) -> str:
    """Say that `name` is no `kind`, and suggest the nearest one that is."""
    names = list(valid)
    if not names:
        return f"unknown {kind} {name!r}; there are none to choose from"
    nearest = get_close_matches(str(name).lower(), names, n=1, cutoff=0.5)
    hint = f"did you mean {nearest[0]!r}? Valid" if nearest else "valid"
    return f"unknown {kind} {name!r}; {hint}: {', '.join(names)}"
