"""The searches of an optimisation, under the bounds that `Tightening` would set, but not run."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from random import Random
from typing import TYPE_CHECKING, Generic, Self, TypeVar

from qcsp.core.errors import TooLarge
from qcsp.core.lazy import lazily
from qcsp.core.numbers import plainly
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.quotes import Basis
from qcsp.methods.bounds import Bracket
from qcsp.problems.constraints.base import Values
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.model import Model

if TYPE_CHECKING:
    from qcsp.solvers import cpsat
else:
    cpsat = lazily("qcsp.solvers.cpsat")

Effort = TypeVar("Effort")

# In CP-SAT's own measure, of about a second, so that every machine agrees.
_SOLVING = 5
# Each distinct bound has a tree of its own to build and count.
_MOST_SEEDS, _ENOUGH_BOUNDS = 32, 48
_SUREST_FIRST: list[Basis] = ["computed", "simulated", "p sampled", "modelled"]


@dataclass(frozen=True)
class Reference:
    """The best solution that is known. It plays the device: no bound or plan follows from it."""

    objective: Minimize
    limits: tuple[int, int]
    values: list[int] | None
    proved: bool

    @classmethod
    def of(cls, model: Model) -> Self:
        assert model.objective
        known = model.objective, model.objective.limits_of_solutions(model.domains)
        seen: list[list[int]] = []
        try:
            solved = cpsat.solve(model, {}, improved=seen.append, most_work=_SOLVING)
        except TooLarge:
            return cls(*known, seen[-1] if seen else None, proved=False)
        return cls(*known, solved.values, proved=True)

    @property
    def best(self) -> int | None:
        return self.value(self.values)

    def value(self, values: Values | None) -> int | None:
        return None if values is None else self.objective.value(values)

    def within(self, most: int) -> range:
        """The values that a solution under this bound is taken to have, where none can be drawn."""
        return range(0) if (best := self.best) is None else range(best, most + 1)

    @property
    def note(self) -> str:
        if self.best is None:
            goal = "showing that there is no solution"
        else:
            value = plainly(self.objective.in_file_units(self.best))
            goal = f"reaching {value}, and showing that nothing is better"
        doubt = "" if self.proved else "; CP-SAT did not confirm that in the work allowed"
        return f"the prices are for {goal}{doubt}"


@dataclass(frozen=True)
class PlannedSearch(Generic[Effort]):
    found: int | None
    """The value of the solution that it returns, if there is one."""
    basis: Basis = "computed"
    effort: Effort | None = None
    """None if it runs no circuit."""
    repeats: float | Fraction = 0
    """Its iterations or steps."""


@dataclass(frozen=True)
class Courses(Generic[Effort]):
    """All the searches of several seeds."""

    searches: Sequence[PlannedSearch[Effort]]
    seeds: int
    basis: Basis
    costliest: int | None
    """The bound with the most repeats, whose circuit stands for all. None if none ran a circuit."""

    @classmethod
    def of(
        cls,
        search: Callable[[int, float, Random], PlannedSearch[Effort]],
        reference: Reference,
        delta: float,
        seed: int,
        *,
        bisects: bool,
    ) -> Self:
        """`search` takes a bound, and its share of `delta`."""
        random, searches, seeds = Random(seed), [], 0
        bounds, repeats = set[int](), Counter[int]()
        while seeds < _MOST_SEEDS and len(bounds) < _ENOUGH_BOUNDS:
            bracket, seeds = Bracket(*reference.limits, bisects), seeds + 1
            while not bracket.is_closed:
                bounds.add(most := bracket.bound)
                searches.append(made := search(most, delta * bracket.share_of_delta, random))
                if made.effort is not None:
                    repeats[most] += int(made.repeats) + 1
                if made.found is None:
                    bracket.refuted()
                else:
                    bracket.found(made.found)
        basis = max(["simulated", *(each.basis for each in searches)], key=_SUREST_FIRST.index)
        if not reference.proved:
            basis = "if unsolvable" if reference.best is None else "if optimal"
        return cls(searches, seeds, basis, max(repeats, key=repeats.__getitem__, default=None))

    def mean(self, price: Callable[[Effort], Computation]) -> Computation:
        works = [price(each.effort) for each in self.searches if each.effort is not None]
        total = sum((work.counts for work in works), MachineCounts())
        return Computation(max(work.qubits for work in works), total * Fraction(1, self.seeds))
