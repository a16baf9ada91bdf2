"""The basic constraints that inequalities and global constraints split into.

None needs a variable of its own, so a search tree is as deep as the model has variables.
"""

from collections import Counter
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass, replace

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

Factors = tuple[tuple[int, frozenset[int]], ...]
"""Distinct variables, each with a set of values. It is met where each is within its set."""
Product = tuple[int, tuple[tuple[int, int], ...]]
"""A weight, and pairs of a variable and a value. The weight counts where all the pairs hold."""


@dataclass(frozen=True, slots=True)
class Forbidden(Constraint):
    """Two or more variables are not all within their sets of values."""

    kind = "forbidden"

    terms: Factors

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
    """For each variable, its values with their loads. None is negative."""
    most: int
    products: tuple[tuple[int, Factors], ...] = ()
    """More loads, all above 0, each on two or more of those variables together."""
    eager: bool = False
    """Every search tree tests it at each level, and not only once its last variable is due."""

    @classmethod
    def of(
        cls,
        terms: Iterable[tuple[int, Callable[[int], int]]],
        most: int,
        domains: Domains,
        products: Iterable[Product] = (),
    ) -> "Capacity":
        """Σ term(value) + Σ products ≤ most, with any signs. A variable may repeat."""
        loads = _Loads(most)
        for variable, term in terms:
            table = loads.table(variable, domains[variable])
            for value in table:
                table[value] += term(value)
        for weight, pairs in products:
            wanted = dict(pairs)
            if all(wanted[v] == value and value in domains[v] for v, value in pairs):
                for variable in wanted:
                    loads.table(variable, domains[variable])
                loads.add(weight, [(v, frozenset([value])) for v, value in wanted.items()])
        return loads.capacity()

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
        singly = sum(max(load for _, load in table) for _, table in self.loads)
        return singly + sum(load for load, _ in self.products)

    def holds(self, values: Values) -> bool:
        total = sum(dict(table)[values[variable]] for variable, table in self.loads)
        for load, factors in self.products:
            total += load * all(values[variable] in within for variable, within in factors)
        return total <= self.most

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        """What is left keeps its loads, so that a subtree is pruned just as its tree is."""
        most = self.most - sum(dict(table)[fixed[v]] for v, table in self.loads if v in fixed)
        free, products = {v: table for v, table in self.loads if v not in fixed}, []
        for load, factors in self.products:
            if all(fixed[v] in within for v, within in factors if v in fixed):
                match tuple(each for each in factors if each[0] not in fixed):
                    case ():
                        most -= load
                    case ((v, within),):
                        free[v] = tuple((x, own + load * (x in within)) for x, own in free[v])
                    case several:
                        products.append((load, several))
        if free:
            return [Capacity(tuple(free.items()), most, tuple(products), self.eager)]
        return [CONTRADICTION] if most < 0 else []

    def within(self, domains: Domains) -> "Capacity":
        """The same, where its variables have fewer values."""
        loads = _Loads(self.most)
        for variable, table in self.loads:
            own = dict(table)
            loads.tables[variable] = {value: own[value] for value in domains[variable]}
        for load, factors in self.products:
            loads.add(load, factors)
        return replace(loads.capacity(), eager=self.eager)

    def on(self, variables: Collection[int]) -> "Capacity":
        """The loads of these variables alone. No load is negative, so the whole implies it."""
        loads = tuple(term for term in self.loads if term[0] in variables)
        products = (each for each in self.products if all(v in variables for v, _ in each[1]))
        return replace(self, loads=loads, products=tuple(products))

    def unless_settled(self) -> list[Constraint]:
        """Nothing if it always holds, and a contradiction if it plainly never does."""
        if self.most < 0:
            return [CONTRADICTION]
        return [self] if self.heaviest > self.most else []


class _Loads:
    """Collects loads of any sign, and brings them into the form of a `Capacity`."""

    def __init__(self, most: int) -> None:
        self._most, self._products = most, Counter[Factors]()
        self.tables: dict[int, dict[int, int]] = {}

    def table(self, variable: int, domain: Iterable[int]) -> dict[int, int]:
        if variable not in self.tables:
            self.tables[variable] = dict.fromkeys(domain, 0)
        return self.tables[variable]

    def add(self, weight: int, factors: Iterable[tuple[int, frozenset[int]]]) -> None:
        sets = {v: within.intersection(self.tables[v]) for v, within in factors}
        if not all(sets.values()):
            return
        left = sorted((v, own) for v, own in sets.items() if len(own) < len(self.tables[v]))
        if not left:
            self._most -= weight
        elif len(left) == 1:
            for value in left[0][1]:
                self.tables[left[0][0]][value] += weight
        elif weight >= 0:
            self._products[tuple(left)] += weight
        else:
            # A reward is paid to all, and taken back at the first factor that is not met.
            self._most -= weight
            for place, (variable, own) in enumerate(left):
                self.add(
                    -weight, [*left[:place], (variable, frozenset(self.tables[variable]) - own)]
                )

    def capacity(self) -> Capacity:
        least = {variable: min(table.values()) for variable, table in self.tables.items()}
        loads = tuple(
            (variable, tuple((value, load - least[variable]) for value, load in table.items()))
            for variable, table in self.tables.items()
        )
        products = tuple((load, factors) for factors, load in self._products.items() if load)
        return Capacity(loads, self._most - sum(least.values()), products)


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
