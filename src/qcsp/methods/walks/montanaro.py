"""Montanaro's quantum backtracking: detect a solution, or find one."""

from dataclasses import replace
from typing import ClassVar

from qcsp.backends.catalogue import COUNT
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.intervals import clopper_pearson
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs
from qcsp.methods.walks.declared import DetectDetails, MoveDetails, WalkOptions
from qcsp.methods.walks.setup import WalkSetup
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.exact_walk import p_accept
from qcsp.quantum.walks.find import find
from qcsp.quantum.walks.walkers import Walker


class Walk(Method[WalkOptions]):
    finds: ClassVar[bool] = False

    def baselines(self, instance: Instance, options: WalkOptions, context: Context) -> Baselines:
        """They are for `p_accept`, and a guess is a phase register of random bits."""
        setup = self.setup(instance, options, context)
        plan, tree = setup.plan, setup.tree
        ideal = p_accept(tree, plan.precision, plan.root_weight * tree.depth, setup.deadline)
        return Baselines(ideal, 2.0**-plan.precision)

    def circuits(
        self, instance: Instance, options: WalkOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        setup = self.setup(instance, options, context)
        with_shots = (
            (setup.circuit_at(*run).circuit, shots)
            for run, shots in runs or [setup.plan.run_at(())]
        )
        if runs:
            return Circuits(with_shots)
        account = setup.account()
        return Circuits(with_shots, account.details, setup.size_note, account.nodes)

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
        runs=walker.runs,
    )


class WalkDetect(Walk):
    def run(self, instance: Instance, options: WalkOptions, context: Context) -> Outcome:
        setup = self.setup(instance, options, context)
        if context.backend == COUNT:
            return _counted(setup, setup.root_circuit().detection_only())
        walker, vote = setup.walker(), setup.plan.vote
        accepted = walker.measure((), setup.plan, locate=False).accepted
        p_accept = walker.first_p_accept
        details: DetectDetails = {**setup.details, "accepted": accepted}
        return replace(
            _walked(setup, walker),
            answer="sat" if accepted >= vote.threshold else "unsat",
            p_says_sat=None if p_accept is None else vote.p_marked(p_accept),
            details=details,
        )


class WalkFind(Walk):
    finds = True

    def run(self, instance: Instance, options: WalkOptions, context: Context) -> Outcome:
        setup = self.setup(instance, options, context)
        if context.backend == COUNT:
            return _counted(setup, setup.root_circuit().circuit)
        walker = setup.walker()
        found = find(setup.search, walker, setup.plan_for)
        outcome, details = _walked(setup, walker), MoveDetails(detections_run=len(walker.runs))
        if found:
            details["unmeasured_moves"] = found.unmeasured_moves
        return replace(
            outcome,
            answer="sat" if found else "unsat",
            values=found.values if found else None,
            details={**outcome.details, **details},
        )
