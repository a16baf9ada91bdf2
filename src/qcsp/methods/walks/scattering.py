"""`walk-detect` with `detector=scatter`."""

from dataclasses import replace
from functools import cached_property
from math import isqrt

import numpy as np

from qcsp.backends import catalogue
from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.readout import Request
from qcsp.backends.simulators.reuse.walk import LearntWalk
from qcsp.backends.simulators.sparse import MAX_QUBITS
from qcsp.circuits.walks.choose import step_of
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.circuits.walks.scattering import Packet, scattering
from qcsp.circuits.walks.step import StepStyle
from qcsp.core.errors import Unsupported
from qcsp.core.intervals import clopper_pearson
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs
from qcsp.methods.walks.declared import DetectOptions, ScatterDetails
from qcsp.methods.walks.sized import SizedWalk, with_its_verdict
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.scattering import ScatterPlan, cheapest_plan, p_accept, p_accept_under

# Up to this the whole circuit is simulated, clock and all.
_MOST_QUERIES_WITH_CLOCK = 64
_USUAL_SIZE = 10**6


class ScatterSetup(SizedWalk):
    def _reflections_for(self, nodes: int) -> int:
        """Scaled from one plan, since each takes a part of a second to make."""
        options = self.options
        queries = cheapest_plan(_USUAL_SIZE, 1, options.delta, options.shots).packet.queries
        size = (options.tree_bound or nodes) * max(1, self.search.depth)
        return isqrt(queries**2 * size // _USUAL_SIZE)

    @property
    def plan(self) -> ScatterPlan:
        options = self.options
        nodes = options.tree_bound or int(self.size.nodes)
        return cheapest_plan(nodes, self.search.depth, options.delta, options.shots)

    def circuit_of(self, root_weight: float, bins: int, delay: int) -> WalkCircuit:
        step = step_of(self.search, StepStyle(root_weight, self.options.layout == "wide"))
        return scattering(step, Packet(bins, delay), self.search)

    @cached_property
    def walk(self) -> WalkCircuit:
        return self.circuit_of(*self.plan.run[0])

    @property
    def _needs_size(self) -> bool:
        return self.options.tree_bound is None

    @cached_property
    def sums_counter(self) -> bool:
        counter, on_sparse = self.options.counter, self.context.backend == "sparse"
        if counter == "summed" and not on_sparse:
            raise Unsupported("counter=summed needs backend sparse")
        if counter or not on_sparse:
            return counter == "summed"
        long = self.plan.packet.queries > _MOST_QUERIES_WITH_CLOCK
        return long or self.walk.circuit.qubits > MAX_QUBITS

    def _doubt_at(self, nodes: int) -> str | None:
        if (bound := self.options.tree_bound) and bound < nodes:
            return f"the tree has {nodes:,} nodes, and the scattering test needs a true tree_bound"
        if self.plan.failure > self.options.delta:
            return "so few shots cannot meet delta with any packet"
        return None

    @property
    def details(self) -> ScatterDetails:
        plan = self.plan
        common = self._details(plan.packet.clock_qubits, plan.root_weight, plan.vote)
        return ScatterDetails(**common, bins=plan.packet.bins, delay=plan.packet.delay)

    def measure(self) -> tuple[float | None, int]:
        """`p_accept` if it is known exactly, and the number of accepted runs."""
        context, plan, shots = self.context, self.plan, self.plan.vote.repetitions
        if self.sums_counter:
            assert self.walk.reflections
            # The last reflection, R_B, follows a whole step, and so has its turn only after R_A's.
            learnt = LearntWalk(self.walk.reflections(), plan.packet.queries + 2)
            states = learnt.states.count
            chance = p_accept_under(learnt.reflected, states, plan.packet, self.deadline)
        elif context.backend == EXACT:
            chance = p_accept(self.tree, plan, self.deadline)
        else:
            limits = (context.memory_mb, context.logbook, self.deadline)
            request = Request(shots, context.seed, *limits)
            readout = catalogue.run(self.walk.circuit, context.backend, request)
            known = readout.first_register
            return known.probability_of(0) if known else None, readout.counts[0,]
        return chance, int(np.random.default_rng(context.seed).binomial(shots, chance))


class Scatter(Method[DetectOptions]):
    def run(self, instance: Instance, options: DetectOptions, context: Context) -> Outcome:
        setup = ScatterSetup(instance, options, context)
        account = setup.account()
        plan, vote = setup.plan, setup.plan.vote
        circuit = None if context.backend == EXACT else setup.walk.circuit
        outcome = with_its_verdict(replace(account, circuit=circuit, runs=[plan.run]))
        if context.backend == COUNT:
            return outcome
        chance, accepted = setup.measure()
        shots = vote.repetitions
        return replace(
            outcome,
            answer="sat" if accepted >= vote.threshold else "unsat",
            p_accept=accepted / shots if chance is None else chance,
            p_accept_interval=clopper_pearson(accepted, shots) if chance is None else None,
            p_says_sat=None if chance is None else vote.p_marked(chance),
            shots=shots,
            queries=plan.steps,
            details={**outcome.details, "accepted": accepted},
        )

    def baselines(self, instance: Instance, options: DetectOptions, context: Context) -> Baselines:
        setup = ScatterSetup(instance, options, context)
        return Baselines(p_accept(setup.tree, setup.plan, setup.deadline), 1 / 2)

    def circuits(
        self, instance: Instance, options: DetectOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        setup = ScatterSetup(instance, options, context)
        with_shots = ((setup.circuit_of(*run).circuit, n) for run, n in runs or [setup.plan.run])
        return Circuits(with_shots) if runs else setup.unrun(with_shots, decides=True)
