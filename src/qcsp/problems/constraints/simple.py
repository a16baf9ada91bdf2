"""The constraints that the families lower to."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import Names, Numbering, Pair


@dataclass(frozen=True, slots=True)
class Clause(Constraint):
    """An OR over 0/1 variables, as in DIMACS: literal ±(v + 1) wants variable v to be 1 or 0."""

    kind = "clause"

    literals: tuple[int, ...]

    @property
    def scope(self) -> tuple[int, ...]:
        return tuple(dict.fromkeys(abs(literal) - 1 for literal in self.literals))

    @property
    def tautology(self) -> bool:
        return len(self.scope) < len(set(self.literals))

    def holds(self, values: Values) -> bool:
        return any(values[abs(literal) - 1] == (literal > 0) for literal in self.literals)

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        if any(fixed.get(abs(literal) - 1) == (literal > 0) for literal in self.literals):
            return []
        return [Clause(tuple(lit for lit in self.literals if abs(lit) - 1 not in fixed))]


CONTRADICTION = Clause(())


@dataclass(frozen=True, slots=True)
class Exclude(Constraint):
    """A variable takes none of `values`. They stay in its domain, as rejected children."""

    kind = "exclude"

    variable: int
    values: frozenset[int]

    @property
    def scope(self) -> tuple[int, ...]:
        return (self.variable,)

    def holds(self, values: Values) -> bool:
        return values[self.variable] not in self.values

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        if self.variable not in fixed:
            return [self]
        return [] if self.holds(fixed) else [CONTRADICTION]


@dataclass(frozen=True, slots=True)
class NotEqual(Constraint):
    kind = "not_equal"
    entry = "not_equal", Pair

    first: int
    second: int

    @classmethod
    def read(cls, given: list[str], names: Numbering) -> list[Constraint]:
        return [cls(*names.variables(given))]

    @property
    def scope(self) -> tuple[int, ...]:
        return (self.first, self.second)

    def holds(self, values: Values) -> bool:
        return values[self.first] != values[self.second]

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        if self.first not in fixed and self.second not in fixed:
            return [self]
        return all_different(
            [v for v in self.scope if v not in fixed], [fixed[v] for v in self.scope if v in fixed]
        )


@dataclass(frozen=True, slots=True)
class AllDifferent(Constraint):
    kind = "alldifferent"
    entry = "alldifferent", Names

    variables: tuple[int, ...]

    @classmethod
    def read(cls, given: list[str], names: Numbering) -> list[Constraint]:
        return [cls(names.variables(given))]

    @property
    def scope(self) -> tuple[int, ...]:
        return self.variables

    def holds(self, values: Values) -> bool:
        return len({values[variable] for variable in self.variables}) == len(self.variables)

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        return all_different(
            [v for v in self.scope if v not in fixed], [fixed[v] for v in self.scope if v in fixed]
        )

    def basic(self, domains: Domains) -> list[Constraint]:
        return [NotEqual(*pair) for pair in combinations(sorted(self.variables), 2)]


@dataclass(frozen=True, slots=True)
class LinearSum(Constraint):
    """Σ weight × variable = total, over distinct variables."""

    kind = "sum"

    variables: tuple[int, ...]
    weights: tuple[int, ...]
    total: int

    @property
    def scope(self) -> tuple[int, ...]:
        return self.variables

    @property
    def terms(self) -> list[tuple[int, int]]:
        return list(zip(self.variables, self.weights, strict=True))

    def holds(self, values: Values) -> bool:
        return sum(weight * values[variable] for variable, weight in self.terms) == self.total

    def given(self, fixed: Mapping[int, int]) -> list[Constraint]:
        rest = self.total - sum(w * fixed[v] for v, w in self.terms if v in fixed)
        free = {v: w for v, w in self.terms if v not in fixed}
        if not free:
            return [CONTRADICTION] if rest else []
        return [LinearSum(tuple(free), tuple(free.values()), rest)]


def all_different(variables: Sequence[int], constants: Sequence[int]) -> list[Constraint]:
    """The constraints that make `variables` and `constants` all differ."""
    taken = frozenset(constants)
    if len(taken) < len(constants):
        return [CONTRADICTION]
    constraints: list[Constraint] = [Exclude(variable, taken) for variable in variables if taken]
    if len(variables) > 1:
        constraints.append(AllDifferent(tuple(variables)))
    return constraints
