"""Run a long walk on `sparse`, without its counter.

The counter only holds the M partial walks side by side, and a reading of all zeros adds them up.
Those walks apply two reflections to the same basis states again and again. So each reflection's
gates run once on each state that is reached, and the sum is formed from the resulting matrices.
All that is known of the tree comes from the gates.
"""

from collections import Counter

import numpy as np

from qcsp.backends.readout import Distribution, Readout, Request, draw, reader_of
from qcsp.backends.simulators.reuse.learning import Learner, States
from qcsp.backends.simulators.reuse.program import run_on_each
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import X
from qcsp.circuits.walks.detection import Reflections


def run(circuit: Circuit, walk: Reflections, request: Request) -> Readout:
    terms = 2 ** len(circuit.registers["phase"])
    states = States(walk.qubits, [*walk.node, walk.control])
    nothing = np.zeros((1, states.width), np.uint64)
    _, idle, _ = run_on_each([walk.go_to_root], nothing)
    states.number(run_on_each([Block([X(walk.control)])], idle)[1])
    learners = [Learner(blocks, states) for blocks in walk.blocks]
    for number in range(terms - 1):
        if not learners[number % 2].catch_up():
            break
    r_a, r_b = (learner.matrix() for learner in learners)
    del learners
    # A branch that has not started must stay at the root. Its phase is the one that does not count.
    for matrix, blocks in zip((r_a, r_b), walk.blocks, strict=True):
        _, after, amplitudes = run_on_each(blocks, idle)
        if not np.array_equal(after, idle):
            raise RuntimeError("the circuit moves a branch that should wait at the root")
        matrix.data = matrix.data / np.real_if_close(amplitudes[0])
    total = np.zeros(states.count)
    total[0] = 1
    for steps in request.deadline.paced(terms // 2 - 1):
        for _ in range(steps):
            total = r_b @ (r_a @ total)
            total[0] += 1
    weights = np.abs((total + r_a @ total) / terms) ** 2
    return _sampled(weights, states, circuit, request)


def _sampled(weights: np.ndarray, states: States, circuit: Circuit, request: Request) -> Readout:
    """The counter's readings other than 0 are not told apart: 1 stands for them all."""
    p_accept, random = min(1.0, float(weights.sum())), np.random.default_rng(request.seed)
    accepted = int(random.binomial(request.shots, p_accept))
    readers = [reader_of(qubits) for qubits in list(circuit.registers.values())[1:]]
    counts = Counter({(1, *(0 for _ in readers)): request.shots - accepted})
    for number, times in draw(weights, accepted, random).items():
        counts[0, *(read(states.as_integer(number)) for read in readers)] += times
    return Readout(+counts, Distribution(np.arange(2), np.array([p_accept, 1 - p_accept])))
