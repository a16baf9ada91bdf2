"""The description of one problem family."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any

from qcsp.core.options import Options
from qcsp.problems.instance import Instance
from qcsp.problems.reading.source import Source

MAX_MIB = 24


class Likeness(IntEnum):
    """How much a file's content looks like a family's."""

    NONE = 0
    FAINT = 1
    """It has the shape, but something in it speaks against the family."""
    LOOSE = 2
    """It can be read in a form that asks little, such as rows of numbers."""
    CLOSE = 3
    MARKED = 4
    """It has a header or a sign that no other family uses."""


@dataclass(frozen=True)
class Family:
    name: str
    suffix: str
    summary: str
    settings: type[Options]
    """Options of an instance, read or generated."""
    parameters: type[Options]
    """Options of the generator; they include the settings."""
    recognise: Callable[[Source], Likeness]
    read: Callable[[Source], Sequence[Instance]]
    generate: Callable[[Any, int], Instance]
    other_suffixes: tuple[str, ...] = ()
    max_mib: int = MAX_MIB
    """The largest file that is read. A first result for one of this size takes under a minute."""
    max_lines: int | None = None
    """In place of the usual limit."""
