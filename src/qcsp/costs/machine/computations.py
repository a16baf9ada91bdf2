"""A whole computation, from the counts of the part that it repeats. Runs follow one another."""

from dataclasses import dataclass
from typing import Self

from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.walks.step import R_A, R_B, Step
from qcsp.costs.algorithms import fixed_point_iterations, plan_for
from qcsp.costs.machine.counts import MachineCounts, OnAMachine, read_out
from qcsp.costs.untold_walk import WalkEffort
from qcsp.quantum.walks.detection import DetectionPlan
from qcsp.quantum.walks.find import detections_on_a_path


@dataclass(frozen=True)
class Computation:
    qubits: int
    counts: MachineCounts

    def __mul__(self, runs: int) -> "Computation":
        return Computation(self.qubits, self.counts * runs)


@dataclass(frozen=True)
class Loop:
    """A circuit that repeats `step`: an iteration, a layer of QAOA, or the walk's R_B R_A."""

    qubits: int
    step: MachineCounts
    once: MachineCounts

    @classmethod
    def of_walk(cls, step: Step) -> Self:
        """The folded circuit with a late start. Its first steps are counted whole."""
        (control,) = step.workspace.new(1)

        def counted(parity: int, *, root_only: bool) -> MachineCounts:
            blocks = step.reflection(parity, control, root_only=root_only)
            return tally(blocks, OnAMachine([*step.node_register, control]))

        both = counted(R_A, root_only=True) + counted(R_B, root_only=True)
        closing = counted(R_A, root_only=False)
        return cls(step.workspace.qubits, both, closing)

    def repeated(self, steps: float, shots: float = 1) -> Computation:
        """`steps` is the sum over all `shots`. Either may be a mean."""
        return Computation(self.qubits, self.step * steps + self.once * shots)

    def search(self, states: int, delta: float) -> Computation:
        """Fixed-point search, for any number of solutions. It finds one as it decides."""
        return self.repeated(fixed_point_iterations(states, delta))

    def after(self, layer: "Loop", layers: int) -> "Loop":
        """This amplification with QAOA as its start state, which each iteration undoes and redoes."""
        qaoa = layer.step * layers
        return Loop(max(self.qubits, layer.qubits), self.step + qaoa * 2, self.once + qaoa)

    def detection(self, plan: DetectionPlan) -> Computation:
        counter = plan.precision - 1
        # The counter's ladder makes and unmakes two ANDs a step, on average.
        rungs = max(0, 2 * 2**counter - 4)
        ladder = MachineCounts(toffolis=rungs, measurements=rungs, depth=2 * rungs)
        run = self.step * (2**counter - 1) + ladder + self.once + read_out(plan.precision)
        qubits = self.qubits + counter + max(0, counter - 1)
        return Computation(qubits, run) * plan.vote.repetitions

    def untold(self, effort: WalkEffort) -> Computation:
        """The runs of a search that is not told its tree's size. Each is priced as the root's."""
        # As in `detection`, the counter's ladder makes and unmakes two ANDs a step.
        ladder = MachineCounts(toffolis=2, measurements=2, depth=4)
        windows = MachineCounts(rotations=1, rotation_depth=1) * effort.window_rotations
        closing = (self.once + read_out(effort.precision)) * effort.shots
        counts = (self.step + ladder) * effort.steps + windows + closing
        return Computation(self.qubits + max(0, 2 * effort.precision - 3), counts)

    def finding(self, nodes: int, depth: int, most_children: int, delta: float) -> Computation:
        """At worst: one detection, and one for each child of each fork on the way to a solution."""
        plan = plan_for(nodes, depth, delta / detections_on_a_path(depth))
        return self.detection(plan) * (1 + most_children * min(depth, nodes // 2))
