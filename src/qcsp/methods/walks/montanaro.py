"""Montanaro's quantum backtracking: detect a solution, or find one."""

from dataclasses import replace
from itertools import pairwise
from typing import ClassVar

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.intervals import clopper_pearson
from qcsp.core.numbers import counted
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs, ToVerdict
from qcsp.methods.walks.declared import DetectOptions, MoveDetails, PhaseDetails, WalkOptions
from qcsp.methods.walks.foresight import EXACT_SECONDS
from qcsp.methods.walks.scattering import Scatter
from qcsp.methods.walks.setup import WalkSetup
from qcsp.methods.walks.sized import with_its_verdict
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.find import Found, find
from qcsp.quantum.walks.walkers import ExactWalker, Walker

# A search is repeated for its mean cost where one detection updates at most this many amplitudes.
_SEEDS, _MOST_WORK_TO_REPEAT = 8, 2e8


class Walk(Method[WalkOptions]):
    finds: ClassVar[bool] = False

    def baselines(self, instance: Instance, options: WalkOptions, context: Context) -> Baselines:
        """They are for `p_accept`, and a guess is a phase register of random bits."""
        setup = self.setup(instance, options, context)
        plan, tree = setup.plan, setup.tree
        (walker := ExactWalker(tree, context.seed, setup.deadline)).measure((), plan, locate=False)
        assert walker.first_p_accept is not None
        return Baselines(walker.first_p_accept, 2.0**-plan.precision)

    def circuits(
        self, instance: Instance, options: WalkOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        setup = self.setup(instance, options, context)
        with_shots = (
            (setup.circuit_at(*run).circuit, shots)
            for run, shots in runs or [setup.plan.run_at(())]
        )
        return Circuits(with_shots) if runs else setup.unrun(with_shots, decides=not self.finds)

    def setup(self, instance: Instance, options: WalkOptions, context: Context) -> WalkSetup:
        return WalkSetup(instance, options, context, finds=self.finds)


def _counted(setup: WalkSetup, circuit: Circuit) -> Outcome:
    return replace(setup.account(), circuit=circuit, runs=[setup.plan.run_at(())])


def _walked(setup: WalkSetup, walker: Walker) -> Outcome:
    p_accept, interval = walker.first_p_accept, None
    if p_accept is None and walker.first_accepted is not None:
        shots = walker.runs[0][1]
        p_accept = walker.first_accepted / shots
        interval = clopper_pearson(walker.first_accepted, shots)
    return replace(
        setup.account(),
        p_accept=p_accept,
        p_accept_interval=interval,
        shots=walker.shots,
        queries=walker.steps,
        circuit=walker.first_circuit,
        timings=walker.timings,
        runs=list(walker.runs),
    )


class PhaseDetect(Walk):
    def run(self, instance: Instance, options: WalkOptions, context: Context) -> Outcome:
        setup = self.setup(instance, options, context)
        if context.backend == COUNT:
            return with_its_verdict(_counted(setup, setup.root_circuit().detection_only()))
        walker, vote = setup.walker(), setup.plan.vote
        accepted = walker.measure((), setup.plan, locate=False).accepted
        p_accept = walker.first_p_accept
        details: PhaseDetails = {**setup.details, "accepted": accepted}
        return replace(
            with_its_verdict(_walked(setup, walker)),
            answer="sat" if accepted >= vote.threshold else "unsat",
            p_says_sat=None if p_accept is None else vote.p_marked(p_accept),
            details=details,
        )


class WalkDetect(Method[DetectOptions]):
    starts_low = True

    def run(self, instance: Instance, options: DetectOptions, context: Context) -> Outcome:
        return _detector(options).run(instance, options, context)

    def baselines(self, instance: Instance, options: DetectOptions, context: Context) -> Baselines:
        return _detector(options).baselines(instance, options, context)

    def circuits(
        self, instance: Instance, options: DetectOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        return _detector(options).circuits(instance, options, context, runs)


def _detector(options: DetectOptions) -> PhaseDetect | Scatter:
    return Scatter() if options.detector == "scatter" else PhaseDetect()


class WalkFind(Walk):
    finds = starts_low = True

    def run(self, instance: Instance, options: WalkOptions, context: Context) -> Outcome:
        setup = self.setup(instance, options, context)
        if context.backend == COUNT:
            return _counted(setup, setup.root_circuit().circuit)
        walker = setup.walker()
        found = find(setup.search, walker, setup.plan_for)
        outcome, details = _walked(setup, walker), MoveDetails(detections_run=len(walker.runs))
        if found:
            details["unmeasured_moves"] = found.unmeasured_moves
        if found and found.unmeasured_moves:
            moves = f"{found.unmeasured_moves} of {counted(setup.search.depth, 'level')}"
            outcome = replace(outcome, classical_part=f"went down {moves} by classical moves")
        return replace(
            outcome,
            answer="sat" if found else "unsat",
            values=found.values if found else None,
            details={**outcome.details, **details},
            to_verdict=_to_find(setup, walker, found) if outcome.guarantee else None,
        )


def _to_find(setup: WalkSetup, walker: Walker, found: Found | None) -> ToVerdict | None:
    """What follows the root's detection is random, so one run alone does not give its mean."""
    if not walker.runs or (len(walker.runs) == 1 and not found):
        return ToVerdict.computed(walker.runs)
    work = setup.size.nodes * setup.plan.window.terms
    # Predicted and not measured, so that every machine agrees. It allows ten such walks a search.
    in_time = 10 * _SEEDS * work * EXACT_SECONDS < setup.deadline.seconds
    cheap = work <= _MOST_WORK_TO_REPEAT
    if not (cheap and in_time and setup.context.backend == EXACT and setup.options.sizes):
        return None
    ends = [0, len(walker.runs)]
    for _ in range(_SEEDS - 1):
        find(setup.search, walker, setup.plan_for)
        ends.append(len(walker.runs))
    return ToVerdict([walker.runs[start:end] for start, end in pairwise(ends)])
