"""The parts of an integer program, with the numbers that its file gives."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from qcsp.problems.reading.decimals import Exact

Factors = tuple[int, ...]
"""As in DIMACS, v + 1 stands for variable v, and its negative for 1 minus that variable."""
Terms = tuple[tuple[Exact, Factors], ...]
"""A sum of weighted products. A term with no factors is a constant."""


class Variable(NamedTuple):
    """It takes whole values. A bound that the file does not give is None."""

    name: str
    low: int | None = 0
    high: int | None = 1


@dataclass(frozen=True, slots=True)
class ProgramRow:
    terms: Terms
    relation: str
    """One of <=, = and >=."""
    bound: Exact
    label: str = field(default="a constraint", compare=False)
    """How a message points to it in the file."""


def total(terms: Terms, values: Sequence[int]) -> Exact:
    return sum(
        weight * math.prod(values[f - 1] if f > 0 else 1 - values[-f - 1] for f in factors)
        for weight, factors in terms
    )
