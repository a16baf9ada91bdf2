"""Run a circuit on qblaze, which keeps only the amplitudes that are not zero.

It takes the gates as they were built. A decomposed or reordered circuit passes through states that
are exponentially denser. So `And` runs as an exact Toffoli, whose phases the circuit cancels anyway.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import islice, zip_longest
from typing import Any

import numpy as np
from qblaze import Simulator

from qcsp.backends.readout import Distribution, Readout, Request, draw, reader_of
from qcsp.backends.simulators import branching
from qcsp.backends.simulators.reuse import amplification
from qcsp.backends.simulators.reuse.kernels import apply_to_vector
from qcsp.backends.simulators.reuse.program import run_on_each, table_of
from qcsp.backends.simulators.reuse.rows import RowState
from qcsp.backends.simulators.room import require_sparse
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import And, Gate, Phase, U, X, h
from qcsp.core.errors import TooLarge

MAX_QUBITS = Simulator.max_qubit_count()
# These blocks include the learning of the oracles, which says nothing about the pace of the rest.
_FIRST_ITERATIONS = 17

Call = tuple[Callable[..., None], tuple[Any, ...]]


class SparseState:
    """A state that starts as all zeros, up to a global phase that qblaze does not track."""

    def __init__(self, qubits: int, *, decomposed: bool = False) -> None:
        if qubits > MAX_QUBITS:
            raise TooLarge(
                f"backend sparse takes {MAX_QUBITS} qubits, not {qubits}; "
                "exact needs no gates, and count only counts them"
            )
        self._simulator = Simulator(qubit_count=max(qubits, 1), thread_count=1)
        self._translate = partial(map, _call) if decomposed else _eager_calls
        self._calls: dict[Block, list[Call]] = {}

    def apply(self, blocks: Iterable[Block]) -> None:
        simulator = self._simulator
        for block in blocks:
            if block not in self._calls:
                self._calls[block] = list(self._translate(block.gates))
            for method, arguments in self._calls[block]:
                method(simulator, *arguments)

    def amplitudes(self) -> dict[int, complex]:
        return dict(self._simulator)

    def distribution(self, qubits: Sequence[int]) -> Distribution:
        states, amplitudes = zip(*self._simulator, strict=True)
        return Distribution.summing(list(map(reader_of(qubits), states)), np.abs(amplitudes) ** 2)

    def collapse_to_zero(self, qubit: int) -> None:
        # qblaze compares its random number with the probability of 0; the least one picks 0.
        if self._simulator.measure(qubit, 0):
            raise RuntimeError("qblaze did not collapse to the outcome asked for")


def _eager_calls(gates: Sequence[Gate]) -> Iterator[Call]:
    for gate, following in zip_longest(gates, gates[1:]):
        yield _call(gate)
        # qblaze would queue the rotation past later gates, while the state that it was about to
        # shrink keeps doubling. Applying it at once is 5 to 10 times faster on our walk,
        # though slower on a decomposed circuit, whose rotations gain from being merged.
        if isinstance(gate, U) and not (
            isinstance(following, U) and following.target == gate.target
        ):
            yield Simulator.flush, ()


def _call(gate: Gate) -> Call:
    match gate:
        case U(target, theta, phi, lam):
            return Simulator.u3, (target, float(theta), float(phi), float(lam))
        case X(target, ()):
            return Simulator.x, (target,)
        case X(target, controls) | And(target, controls):
            return Simulator.mcx, (list(controls), target)
        case Phase(controls, angle):
            return Simulator.mcphase, (list(controls), float(angle))


def _read_out(
    amplitudes: Mapping[int, complex], registers: Sequence[Sequence[int]], request: Request
) -> Readout:
    states, readers = sorted(amplitudes), [reader_of(qubits) for qubits in registers]
    weights = np.array([abs(amplitudes[state]) ** 2 for state in states])
    exact = Distribution.summing(list(map(readers[0], states)), weights)
    if len(registers) == 1:
        return Readout(exact.sample(request.shots, request.seed), exact)
    counts: Counter[tuple[int, ...]] = Counter()
    for index, times in draw(weights, request.shots, np.random.default_rng(request.seed)).items():
        counts[tuple(read(states[index]) for read in readers)] += times
    return Readout(counts, exact)


def run(circuit: Circuit, _name: str, request: Request) -> Readout:
    require_sparse(circuit, request)
    if circuit.oracle and amplification.pays(circuit, request):
        dense = amplification.DenseInputs(circuit.qubits, circuit.oracle)
        return replace(_run_reusing(dense, circuit, request), evidence=amplification.EVIDENCE)
    if circuit.seldom_branches:
        return _run_reusing(RowState(circuit.qubits, request.memory_mb), circuit, request)
    state = SparseState(circuit.qubits, decomposed=not circuit.has_toffolis)
    if circuit.early_stop:
        return branching.run(state, circuit, circuit.early_stop, request)
    _apply_all(state, circuit, request)
    return _read_out(state.amplitudes(), list(circuit.registers.values()), request)


def _run_reusing(state: branching.State, circuit: Circuit, request: Request) -> Readout:
    if circuit.early_stop:
        return branching.run(state, circuit, circuit.early_stop, request)
    _apply_all(state, circuit, request, unpaced=_FIRST_ITERATIONS)
    exact = state.distribution(*circuit.registers.values())
    return Readout(exact.sample(request.shots, request.seed), exact)


def _apply_all(
    state: branching.State, circuit: Circuit, request: Request, unpaced: int = 0
) -> None:
    blocks = iter(circuit.blocks)
    state.apply(list(islice(blocks, unpaced)))
    for batch in request.deadline.paced(len(circuit.blocks) - unpaced):
        state.apply(list(islice(blocks, batch)))


def warm_up() -> None:
    nothing = np.zeros((1, 1), np.uint64)
    run_on_each([Block([X(0), h(0), Phase(())])], nothing)
    apply_to_vector(table_of([X(0)]), np.zeros(2, np.complex128))
