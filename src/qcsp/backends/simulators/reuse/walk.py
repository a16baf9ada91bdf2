"""Run a long walk on `sparse`, without its counter.

The counter only holds the M partial walks side by side, and a reading of all zeros adds them up.
Those walks apply two reflections to the same basis states again and again. So each reflection's
gates run once on each state that is reached, and the sum is formed from the resulting matrices.
All that is known of the tree comes from the gates.
"""

import math
from collections import Counter
from itertools import islice

import numpy as np

from qcsp.backends.deadline import Deadline
from qcsp.backends.readout import Distribution, Readout, Request, draw, reader_of
from qcsp.backends.simulators.reuse.learning import Learner, States
from qcsp.backends.simulators.reuse.program import run_on_each
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import X
from qcsp.circuits.walks.detection import Reflections
from qcsp.circuits.walks.window import Vector, Window


class LearntWalk:
    """Over the states within `reach` reflections of the root, which is state 0."""

    def __init__(self, walk: Reflections, reach: float = math.inf) -> None:
        self.states = states = States(walk.qubits, [*walk.node, walk.control])
        nothing = np.zeros((1, states.width), np.uint64)
        _, idle, _ = run_on_each([walk.go_to_root], nothing)
        states.number(run_on_each([Block([X(walk.control)])], idle)[1])
        learners, number = [Learner(blocks, states) for blocks in walk.blocks], 0
        while number < reach and learners[number % 2].catch_up():
            number += 1
        self._r_a, self._r_b = (learner.matrix() for learner in learners)
        del learners
        # A branch that has not started must stay at the root. Its phase is the one that does not count.
        for matrix, blocks in zip((self._r_a, self._r_b), walk.blocks, strict=True):
            _, after, amplitudes = run_on_each(blocks, idle)
            if not np.array_equal(after, idle):
                raise RuntimeError("the circuit moves a branch that should wait at the root")
            matrix.data = matrix.data / np.real_if_close(amplitudes[0])

    def reflected(self, state: Vector, parity: int) -> Vector:
        return np.asarray((self._r_b if parity else self._r_a) @ state)

    def accepted(self, weights: Vector, deadline: Deadline, *, folded: bool) -> Vector:
        """Each state's chance in Σ_j weights[j] W^j |root⟩, or in 1 + R_A times that."""
        total, left = np.zeros(self.states.count), iter(weights[::-1])
        total[0] = next(left)
        for steps in deadline.paced(len(weights) - 1):
            for weight in islice(left, steps):
                total = self._r_b @ (self._r_a @ total)
                total[0] += weight
        return np.asarray(np.abs(total + self._r_a @ total if folded else total) ** 2)

    def returns(self, count: int) -> Vector:
        """⟨root|W^j|root⟩ for each j below `count`."""
        state, returns = np.zeros(self.states.count), np.ones(count)
        state[0] = 1
        for power in range(1, count):
            state = self._r_b @ (self._r_a @ state)
            returns[power] = state[0].real
        return returns


def run(
    circuit: Circuit, walk: Reflections, request: Request, window: Window | None = None
) -> Readout:
    window = window or Window.flat(len(circuit.registers["phase"]))
    learnt = LearntWalk(walk, window.terms - 1)
    weights = learnt.accepted(window.half(), request.deadline, folded=True)
    return _sampled(weights, learnt.states, circuit, request)


def _sampled(weights: np.ndarray, states: States, circuit: Circuit, request: Request) -> Readout:
    """The counter's readings other than 0 are not told apart: 1 stands for them all."""
    p_accept, random = min(1.0, float(weights.sum())), np.random.default_rng(request.seed)
    accepted = int(random.binomial(request.shots, p_accept))
    readers = [reader_of(qubits) for qubits in list(circuit.registers.values())[1:]]
    counts = Counter({(1, *(0 for _ in readers)): request.shots - accepted})
    for number, times in draw(weights, accepted, random).items():
        counts[0, *(read(states.as_integer(number)) for read in readers)] += times
    return Readout(+counts, Distribution(np.arange(2), np.array([p_accept, 1 - p_accept])))
