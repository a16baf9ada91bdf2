"""The finite-domain model that every family lowers to, and every method reads."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.constraints.parts import BASIC, FIXABLE, Capacity
from qcsp.problems.constraints.simple import Clause, Exclude

BOOLEAN = (0, 1)

Improved = Callable[[list[int]], None]
"""Hears of each solution that is better than those before it."""


def ignore(_values: list[int]) -> None:
    return None


@dataclass(frozen=True)
class Model:
    """Variable v takes a value from `domains[v]`, which is sorted and never empty."""

    domains: tuple[tuple[int, ...], ...]
    constraints: tuple[Constraint, ...]

    @property
    def objective(self) -> Minimize | None:
        return next((c for c in self.constraints if isinstance(c, Minimize)), None)

    def bounded_by(self, most: int | None) -> "Model":
        """Without the objective: its solutions are those whose value is at most this, or all."""
        kept = [each for each in self.constraints if not isinstance(each, Minimize)]
        if self.objective and most is not None:
            kept += self.objective.at_most(most, self.domains).unless_settled()
        return Model(self.domains, tuple(kept))

    def in_terms_of(self, kinds: tuple[type[Constraint], ...]) -> "Model":
        """For whoever takes these kinds whole, which include the basic ones. Others are restated."""
        takes = cache(lambda kind: issubclass(kind, kinds))

        def restated(constraints: Iterable[Constraint]) -> Iterator[Constraint]:
            for each in constraints:
                if takes(type(each)):
                    yield each
                else:
                    yield from restated(each.basic(self.domains))

        return Model(self.domains, tuple(restated(self.constraints)))

    def basic_constraints(self) -> list[Constraint]:
        """Each once, and without clauses that always hold."""
        parts = dict.fromkeys(self.in_terms_of(BASIC).constraints)
        return [part for part in parts if not (isinstance(part, Clause) and part.tautology)]

    @property
    def bound(self) -> Capacity | None:
        """The bound on an objective that `bounded_by` has put in its place."""
        return next((c for c in self.constraints if isinstance(c, Capacity) and c.eager), None)

    def with_globals_split(self) -> "Model":
        """So that every constraint has `given`."""
        return self.in_terms_of(FIXABLE)

    def satisfied_by(self, values: Sequence[int]) -> bool:
        return (
            len(values) == len(self.domains)
            and all(value in domain for value, domain in zip(values, self.domains, strict=True))
            and all(constraint.holds(values) for constraint in self.constraints)
        )

    def allowed_values(self) -> list[list[int]]:
        """Each domain without the values that an `Exclude` rules out."""
        allowed = [list(domain) for domain in self.domains]
        for constraint in self.constraints:
            if isinstance(constraint, Exclude):
                variable = constraint.variable
                allowed[variable] = [v for v in allowed[variable] if v not in constraint.values]
        return allowed
