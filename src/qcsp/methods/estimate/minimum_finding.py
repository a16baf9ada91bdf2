"""What `bbht` does under each bound of an optimisation."""

from dataclasses import dataclass, field
from fractions import Fraction
from random import Random

from qcsp.costs.machine.quotes import Basis
from qcsp.methods.amplification.amplify import space_for, states_to_plan_for
from qcsp.methods.amplification.declared import BbhtOptions
from qcsp.methods.base import Context
from qcsp.methods.estimate.courses import PlannedSearch, Reference
from qcsp.problems.bounded import Bounded
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification.bbht import Expected, Rounds
from qcsp.quantum.amplification.chances import Chance, counted_guess, counted_or_sampled
from qcsp.quantum.amplification.spaces import Settled
from qcsp.solvers.searches import search_for
from qcsp.trees.inference.descents import chance_of_solution
from qcsp.trees.inference.search import Inferring

# Of that for a single search, since there are dozens of bounds.
_SHARE_OF_THE_WORK = 0.1


@dataclass(frozen=True)
class _Start:
    """The start state under one bound."""

    states: int
    p: float
    basis: Basis
    chance: Chance | None = None
    """If its solutions can be drawn."""


@dataclass(frozen=True)
class MinimumFinding:
    instance: Instance
    reference: Reference
    options: BbhtOptions
    context: Context
    _starts: dict[int, _Start | Settled] = field(default_factory=dict)

    def search(
        self, most: int, delta: float, random: Random
    ) -> PlannedSearch[tuple[Rounds, Expected]]:
        if most not in self._starts:
            self._starts[most] = self._start(most)
        if isinstance(start := self._starts[most], Settled):
            return PlannedSearch(self.reference.value(start.values))
        found = None
        if start.p and start.chance:
            found = self.reference.value(start.chance.draw(random))
        elif start.p:
            found = random.choice(self.reference.within(most))
        plan = Rounds(start.states, delta, self.options.ending)
        mean = plan.expected(start.p)
        return PlannedSearch(found, start.basis, (plan, mean), plan.mean_queries(mean))

    def _start(self, most: int) -> _Start | Settled:
        bounded, values = Bounded(self.instance, most), self.reference.within(most)
        if isinstance(space := space_for(bounded, self.options, self.context), Settled):
            return space
        states, descends = states_to_plan_for(space), self.options.space == "paths"
        if not values:
            return _Start(states, 0, "computed")
        tree = search_for(bounded, self.options.choice)
        assert isinstance(tree, Inferring)
        chance = (
            counted_or_sampled(tree, self.context.seed, _SHARE_OF_THE_WORK)
            if descends
            else counted_guess(tree, states, _SHARE_OF_THE_WORK)
        )
        if chance and chance.p:
            basis: Basis = "p sampled" if chance.descents else "computed"
            return _Start(states, float(chance.p), basis, chance)
        # Each value is taken to be as likely as the one solution that is known.
        assert self.reference.values is not None
        each = chance_of_solution(tree, self.reference.values) if descends else Fraction(1, states)
        return _Start(states, min(1.0, float(each * len(values))), "modelled")
