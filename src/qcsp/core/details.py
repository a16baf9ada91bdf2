"""Say once what a figure means. The keys of a record's `details` are a `TypedDict` whose types carry
a `Detail`, and the record's own fields carry one too.
"""

from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import Annotated, Any, NotRequired, Required, get_args, get_origin, get_type_hints


class Worse(Enum):
    """Which change of a number `compare` calls a regression."""

    MORE = "more is worse"
    MORE_ON_MOST_TASKS = "more on most tasks is worse"
    """For a number that is random, or jumps with any small change."""
    ANY_CHANGE = "a fact about the instance"


@dataclass(frozen=True)
class Detail:
    """Describes one key of a method's `details`, and says which change of it is a regression."""

    description: str
    worse: Worse | None = None
    label: str | None = None
    """What a page calls it, if not by its name."""


@cache
def declared_details(kind: type) -> dict[str, tuple[Any, Detail]]:
    """Each key's type and `Detail`."""
    found = {}
    for name, hint in get_type_hints(kind, include_extras=True).items():
        if get_origin(hint) in (Required, NotRequired):
            (hint,) = get_args(hint)
        own, *notes = get_args(hint) if get_origin(hint) is Annotated else (hint,)
        found[name] = own, next((note for note in notes if isinstance(note, Detail)), Detail(""))
    return found
