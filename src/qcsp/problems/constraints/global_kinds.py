"""The constraints that only `model` files hold (Booth et al., section 5.2 and Appendix B).

A value that names a position, as in `element`, `inverse` and `circuit`, counts from 1.
"""

import re
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Annotated, Any

from pydantic import Field, PlainValidator

from qcsp.core.errors import shorten
from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import (
    Constant,
    Meaningless,
    Name,
    NameOrNumber,
    Names,
    Numbering,
    Operand,
    Part,
    TwoLists,
    whole_number,
    whole_range,
)
from qcsp.problems.constraints.parts import Capacity, NoShortRound, forbid
from qcsp.problems.constraints.simple import AllDifferent


def _each_once(variables: Iterable[int]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(variables))


def _names_a_position(variable: int, positions: int, domains: Domains) -> list[Constraint]:
    return forbid((variable, [v for v in domains[variable] if not 1 <= v <= positions]))


def _counting(
    value: int, variables: Iterable[int], sign: int, domains: Domains
) -> list[tuple[int, Callable[[int], int]]]:
    """Terms that add `sign` for each variable that takes `value`."""
    return [(v, lambda taken: sign * (taken == value)) for v in variables if value in domains[v]]


def binding(capacities: Iterable[Capacity]) -> list[Constraint]:
    return [part for each in capacities if each.heaviest > each.most for part in each.given({})]


@dataclass(frozen=True)
class OnList(Constraint):
    variables: tuple[int, ...]

    @classmethod
    def read(cls, given: Any, names: Numbering) -> list[Constraint]:
        return [cls(names.variables(given))]

    @property
    def scope(self) -> tuple[int, ...]:
        return self.variables

    def taken(self, values: Values) -> list[int]:
        return [values[variable] for variable in self.variables]


@dataclass(frozen=True)
class AllDifferentExceptZero(OnList):
    kind = "alldifferent_except_0"
    entry = kind, Names

    def holds(self, values: Values) -> bool:
        taken = [value for value in self.taken(values) if value]
        return len(set(taken)) == len(taken)

    def basic(self, domains: Domains) -> list[Constraint]:
        return [
            part
            for one, other in combinations(self.variables, 2)
            for value in domains[one]
            if value and value in domains[other]
            for part in forbid((one, [value]), (other, [value]))
        ]


def _counts(given: Any) -> dict[int, tuple[int, int]]:
    if not isinstance(given, dict) or not given:
        raise ValueError("expected values with their counts, such as {1: 2, 3: 0..2}")
    counts = {}
    for value, times in given.items():
        if not re.fullmatch(r"0|-?[1-9][0-9]{0,17}", str(value)):
            raise ValueError(f"expected a value to count, found {shorten(str(value))!r}")
        counts[whole_number(int(value))] = whole_range(times)
    if min(counts.values())[0] < 0:
        raise ValueError("a count cannot be negative")
    return counts


class ValueCounts(Part):
    variables: Names
    counts: Annotated[dict[int, tuple[int, int]], PlainValidator(_counts)]

    def plain(self) -> dict[str, Any]:
        counts = {value: f"{low}..{high}" for value, (low, high) in sorted(self.counts.items())}
        return {"variables": self.variables, "counts": counts}


@dataclass(frozen=True)
class Cardinality(OnList):
    kind = "gcc"
    entry = kind, ValueCounts

    bounds: tuple[tuple[int, int, int], ...]
    """A value, and how often it is taken at least and at most. Other values are free."""

    @classmethod
    def read(cls, given: ValueCounts, names: Numbering) -> list[Constraint]:
        bounds = tuple((value, *times) for value, times in sorted(given.counts.items()))
        return [cls(names.variables(given.variables), bounds)]

    def holds(self, values: Values) -> bool:
        times = Counter(self.taken(values))
        return all(least <= times[value] <= most for value, least, most in self.bounds)

    def basic(self, domains: Domains) -> list[Constraint]:
        return binding(
            Capacity.of(_counting(value, self.variables, sign, domains), sign * bound, domains)
            for value, least, most in self.bounds
            for sign, bound in ((-1, least), (1, most))
        )


@dataclass(frozen=True)
class Tour(OnList):
    """Each variable names the next stop, and they make one round of all the stops."""

    kind = "circuit"
    entry = kind, Annotated[list[Name], Field(min_length=2)]

    @classmethod
    def positions(cls, given: list[str]) -> Sequence[str]:
        return given

    def holds(self, values: Values) -> bool:
        following = dict(enumerate(self.taken(values), start=1))
        stop = 1
        while stop in following:
            stop = following.pop(stop)
        return stop == 1 and not following

    def basic(self, domains: Domains) -> list[Constraint]:
        stops = len(self.variables)
        ranges = [part for v in self.variables for part in _names_a_position(v, stops, domains)]
        return [*ranges, *AllDifferent(self.variables).basic(domains), NoShortRound(self.variables)]


@dataclass(frozen=True)
class _OnTwoLists(Constraint):
    first: tuple[int, ...]
    second: tuple[int, ...]

    @classmethod
    def read(cls, given: list[list[str]], names: Numbering) -> list[Constraint]:
        first, second = map(names.variables, given)
        if cls is not UsedBy and len(first) != len(second):
            raise Meaningless("the two lists must have the same length")
        if len(first) < len(second):
            raise Meaningless("the second list must not be longer than the first")
        return [cls(first, second)]

    @property
    def scope(self) -> tuple[int, ...]:
        return _each_once(self.first + self.second)


@dataclass(frozen=True)
class Inverse(_OnTwoLists):
    """first[i] = j exactly if second[j] = i."""

    kind = "inverse"
    entry = kind, TwoLists

    @classmethod
    def positions(cls, given: list[list[str]]) -> Sequence[str]:
        return [name for names in given for name in names]

    def holds(self, values: Values) -> bool:
        return all(
            1 <= values[variable] <= len(self.second)
            and values[self.second[values[variable] - 1]] == position
            for position, variable in enumerate(self.first, start=1)
        )

    def basic(self, domains: Domains) -> list[Constraint]:
        parts = []
        for sources, targets in ((self.first, self.second), (self.second, self.first)):
            for position, source in enumerate(sources, start=1):
                parts += _names_a_position(source, len(targets), domains)
                for value, target in enumerate(targets, start=1):
                    named = {value}.intersection(domains[source])
                    parts += forbid((source, named), (target, set(domains[target]) - {position}))
        return parts


@dataclass(frozen=True)
class UsedBy(_OnTwoLists):
    """Each value is taken in `first` at least as often as in `second`."""

    kind = "usedby"
    entry = kind, TwoLists

    def holds(self, values: Values) -> bool:
        return Counter(values[v] for v in self.second) <= Counter(values[v] for v in self.first)

    def basic(self, domains: Domains) -> list[Constraint]:
        return binding(
            Capacity.of(
                _counting(value, self.second, 1, domains)
                + _counting(value, self.first, -1, domains),
                0,
                domains,
            )
            for value in sorted({value for v in self.second for value in domains[v]})
        )


@dataclass(frozen=True)
class Same(UsedBy):
    """On lists of one length, each value is then taken equally often in both."""

    kind = "same"
    entry = kind, TwoLists


class Lookup(Part):
    index: Name
    of: Annotated[list[NameOrNumber], Field(min_length=1)]
    equals: NameOrNumber


@dataclass(frozen=True)
class Element(Constraint):
    """items[index] = result."""

    kind = "element"
    entry = kind, Lookup

    index: int
    items: tuple[Operand, ...]
    result: Operand

    @classmethod
    def read(cls, given: Lookup, names: Numbering) -> list[Constraint]:
        (index,), items = names.variables([given.index]), tuple(map(names.operand, given.of))
        return [cls(index, items, names.operand(given.equals))]

    @classmethod
    def positions(cls, given: Lookup) -> Sequence[str]:
        return [given.index]

    @property
    def scope(self) -> tuple[int, ...]:
        return _each_once(v for v in (self.index, *self.items, self.result) if isinstance(v, int))

    def holds(self, values: Values) -> bool:
        if not 1 <= values[self.index] <= len(self.items):
            return False
        item, result = (
            values[operand] if isinstance(operand, int) else operand.value
            for operand in (self.items[values[self.index] - 1], self.result)
        )
        return item == result

    def basic(self, domains: Domains) -> list[Constraint]:
        def values_of(operand: Operand) -> set[int]:
            return set(domains[operand]) if isinstance(operand, int) else {operand.value}

        parts = _names_a_position(self.index, len(self.items), domains)
        for position, item in enumerate(self.items, start=1):
            for value in sorted(values_of(item)) if position in domains[self.index] else ():
                if others := values_of(self.result) - {value}:
                    terms = ((self.index, {position}), (item, {value}), (self.result, others))
                    parts += forbid(*((v, s) for v, s in terms if not isinstance(v, Constant)))
        return parts
