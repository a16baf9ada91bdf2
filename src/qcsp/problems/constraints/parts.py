"""The basic constraints that inequalities and global constraints split into.

None needs a variable of its own, so a search tree is as deep as the model has variables.
"""

from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass

from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import Constant, Operand
from qcsp.problems.constraints.simple import (
    CONTRADICTION,
    AllDifferent,
    Clause,
    Exclude,
    LinearSum,
    NotEqual,
)


@dataclass(frozen=True, slots=True)
class Forbidden(Constraint):
    """Two or more variables are not all within their sets of values."""

    kind = "forbidden"

    terms: tuple[tuple[int, frozenset[int]], ...]

    @property
    def scope(self) -> tuple[int, ...]:
        return tuple(variable for variable, _ in self.terms)

    def holds(self, values: Values) -> bool:
        return not all(values[variable] in within for variable, within in self.terms)

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        if any(fixed[v] not in within for v, within in self.terms if v in fixed):
            return []
        return forbid(*(term for term in self.terms if term[0] not in fixed))


def forbid(*terms: tuple[int, Collection[int]]) -> list[Constraint]:
    """The simplest constraints that say the same as `Forbidden`. A variable may repeat."""
    sets: dict[int, frozenset[int]] = {}
    for variable, within in terms:
        sets[variable] = sets.get(variable, frozenset(within)) & frozenset(within)
    if not all(sets.values()):
        return []
    if len(sets) > 1:
        return [Forbidden(tuple(sorted(sets.items())))]
    return [Exclude(*term) for term in sets.items()] or [CONTRADICTION]


@dataclass(frozen=True, slots=True)
class Capacity(Constraint):
    """Each variable's value has a load, and together they are at most `most`."""

    kind = "capacity"

    loads: tuple[tuple[int, tuple[tuple[int, int], ...]], ...]
    """For each variable, its values with their loads. The least of these is 0."""
    most: int

    @classmethod
    def of(
        cls, terms: Iterable[tuple[int, Callable[[int], int]]], most: int, domains: Domains
    ) -> "Capacity":
        """Σ term(value) ≤ most, for terms of any sign. A variable may repeat."""
        tables: dict[int, dict[int, int]] = {}
        for variable, term in terms:
            table = tables.setdefault(variable, dict.fromkeys(domains[variable], 0))
            for value in table:
                table[value] += term(value)
        least = {variable: min(table.values()) for variable, table in tables.items()}
        loads = tuple(
            (variable, tuple((value, load - least[variable]) for value, load in table.items()))
            for variable, table in tables.items()
        )
        return cls(loads, most - sum(least.values()))

    @classmethod
    def of_sum(cls, terms: Iterable[tuple[int, int]], most: int, domains: Domains) -> "Capacity":
        """Σ weight × variable ≤ most."""
        return cls.of(((variable, weight.__mul__) for variable, weight in terms), most, domains)

    @classmethod
    def both_ways(
        cls, terms: Collection[tuple[int, int]], total: int, domains: Domains
    ) -> "list[Capacity]":
        """Σ weight × variable = total."""
        negated = [(variable, -weight) for variable, weight in terms]
        return [cls.of_sum(terms, total, domains), cls.of_sum(negated, -total, domains)]

    @property
    def scope(self) -> tuple[int, ...]:
        return tuple(variable for variable, _ in self.loads)

    @property
    def heaviest(self) -> int:
        return sum(max(load for _, load in table) for _, table in self.loads)

    def holds(self, values: Values) -> bool:
        return sum(dict(table)[values[variable]] for variable, table in self.loads) <= self.most

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        most = self.most - sum(dict(table)[fixed[v]] for v, table in self.loads if v in fixed)
        if free := tuple(term for term in self.loads if term[0] not in fixed):
            return [Capacity(free, most)]
        return [CONTRADICTION] if most < 0 else []


@dataclass(frozen=True, slots=True)
class NoShortRound(Constraint):
    """Each operand names the next stop. Going on from stop 1 does not return before all are seen."""

    kind = "no_short_round"

    following: tuple[Operand, ...]

    @property
    def scope(self) -> tuple[int, ...]:
        return tuple(operand for operand in self.following if isinstance(operand, int))

    def holds(self, values: Values) -> bool:
        stop = 1
        for _ in range(len(self.following) - 1):
            operand = self.following[stop - 1]
            stop = values[operand] if isinstance(operand, int) else operand.value
            if not 2 <= stop <= len(self.following):
                return stop != 1
        return True

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        rest = NoShortRound(
            tuple(
                Constant(fixed[each]) if isinstance(each, int) and each in fixed else each
                for each in self.following
            )
        )
        return [rest] if rest.scope else [] if rest.holds(()) else [CONTRADICTION]


BASIC = (Clause, Exclude, NotEqual, LinearSum, Forbidden, Capacity, NoShortRound)
"""Whoever takes constraints takes at least these."""
FIXABLE = (*BASIC, AllDifferent)
"""These have `given`."""
