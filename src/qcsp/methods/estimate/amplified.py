"""The entrants that amplify, priced by the closed form from which `bbht` has its own cost."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from typing import Any

from qcsp.backends.deadline import Deadline
from qcsp.backends.logbook import TooSlow
from qcsp.circuits.amplification.amplifier import Iteration
from qcsp.core.errors import Unsupported
from qcsp.costs.algorithms import DESCENT, GROVER
from qcsp.costs.machine.any_circuit import loop_of
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.designs import Designs
from qcsp.costs.machine.quotes import Basis, Design
from qcsp.costs.walks import Walks
from qcsp.methods.amplification.amplify import space_for, states_to_plan_for
from qcsp.methods.amplification.bbht import Bbht
from qcsp.methods.amplification.declared import BbhtOptions
from qcsp.methods.base import Context
from qcsp.methods.entrants import Entrant
from qcsp.methods.estimate.courses import Courses, Reference
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.estimate.minimum_finding import MinimumFinding
from qcsp.problems.bounded import Bounded
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification.bbht import Expected, Rounds
from qcsp.quantum.amplification.chances import Chance, counted_or_sampled
from qcsp.quantum.amplification.samplers import Space
from qcsp.quantum.amplification.schedules import FixedPoint
from qcsp.quantum.amplification.spaces import Settled
from qcsp.solvers.searches import search_for
from qcsp.trees.inference.search import Inferring

_SECONDS_TO_COUNT = 10
# A last run that is reached more rarely than this adds nothing that a table would show.
_RARE = 1e-9


@dataclass(frozen=True)
class Amplifications:
    designs: Designs
    walks: Walks
    options: EstimateOptions
    context: Context

    def add(self, entrant: Entrant) -> None:
        known: tuple[float, Basis] | None = None
        for name, own in self._variants(entrant):
            space = space_for(self.walks.instance, own, self.context)
            if isinstance(space, Settled):
                raise _settled(own)
            price = self._pricing(name, space, self.walks.instance)
            # The variants differ only in their oracles.
            chance, basis = known = known or self._chance(space, own)
            states = space.states if chance else states_to_plan_for(space)
            plan = Rounds(states, own.delta, own.ending)
            self._enter(name, own, price((plan, plan.expected(chance))), basis)

    def add_optimiser(self, entrant: Entrant, reference: Reference) -> None:
        instance, variants = self.walks.instance, list(self._variants(entrant))
        first, seed = variants[0][1], self.context.seed
        search = MinimumFinding(instance, reference, first, self.context).search
        courses = Courses.of(search, reference, first.delta, seed, bisects=Bbht.starts_low)
        if courses.costliest is None:
            raise _settled(first)
        bounded = Bounded(instance, courses.costliest)
        for name, own in variants:
            space = space_for(bounded, own, self.context)
            assert not isinstance(space, Settled)
            self._enter(name, own, courses.mean(self._pricing(name, space, bounded)), courses.basis)

    def _enter(self, name: str, own: BbhtOptions, work: Computation, basis: Basis) -> None:
        algorithm = DESCENT if own.space == "paths" else GROVER
        self.designs.add_entrant(Design(algorithm, name, "decide", work, basis=basis))

    def _variants(self, entrant: Entrant) -> Iterator[tuple[str, BbhtOptions]]:
        """The entrant, with the options of this estimate, and with each oracle that is priced."""
        given: dict[str, Any] = {**entrant.options, "delta": self.options.delta}
        if given.get("space") == "paths":
            if self.options.tree in ("forward", "cover"):
                given["tree"] = self.options.tree
            own = BbhtOptions(**given | {"order": self.options.order})
            yield f"space=paths tree={own.choice.kind}", own
            return
        placing = self.options.model_dump(include=set(self.options.placed))
        # The entrant's oracle has the fewest gates, but some machines pay only for depth.
        usual = dict.fromkeys([given.get("oracle", "narrow"), "low-depth"])
        for oracle in [self.options.oracle] if self.options.oracle else usual:
            sums = {"sums": "registers"} if oracle == "low-depth" else {}
            own = BbhtOptions(**given | placing | sums | {"oracle": oracle})
            yield f"space={own.space} oracle={oracle}", own

    def _pricing(
        self, name: str, space: Space, instance: Instance
    ) -> Callable[[tuple[Rounds, Expected]], Computation]:
        @cache
        def loop(typical: Iteration) -> Loop:
            amplifier = space.amplifier(with_flag=False, only_signs=typical == Iteration())
            circuit = amplifier.circuit(lambda: [typical], 1, measure_flag=False)
            self.walks.require(circuit.promises(), instance)
            return loop_of(circuit)

        def price(search: tuple[Rounds, Expected]) -> Computation:
            plan, mean = search
            work = loop(Iteration()).repeated(mean.iterations, mean.guesses + mean.rounds)
            if mean.last_runs < _RARE or plan.last_run is None:
                return work
            last = loop(FixedPoint.typical).repeated(plan.last_run.queries)
            return Computation(
                max(work.qubits, last.qubits), work.counts + last.counts * mean.last_runs
            )

        self.designs.loops[name] = loop(Iteration())
        return price

    def _chance(self, space: Space, own: BbhtOptions) -> tuple[float, Basis]:
        """No solver is asked, since it might never end. Where p stays unknown, it is taken as 0."""
        search = search_for(self.walks.instance, own.choice)
        assert isinstance(search, Inferring)
        descent: Chance = counted_or_sampled(search, self.context.seed)
        counted = descent.descents is None
        if counted and (own.space == "paths" or not descent.p):
            return float(descent.p), "computed"
        if own.space == "paths" and descent.p:
            return float(descent.p), "p sampled"
        if counted:
            with suppress(TooSlow):
                found = space.chance(self.context.seed, Deadline(_SECONDS_TO_COUNT))
                return float(found.p), "computed"
        return 0, "if unsolvable"


def _settled(own: BbhtOptions) -> Unsupported:
    return Unsupported(f"space={own.space} is not priced: inference decides classically")
