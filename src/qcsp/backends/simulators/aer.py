"""Run the {U3, CX} circuit on Qiskit Aer."""

from collections import Counter
from collections.abc import Sequence
from typing import Any

import numpy as np
from qiskit.quantum_info import Statevector
from qiskit_aer import AerSimulator
from qiskit_aer.library import SaveProbabilities

from qcsp.backends.readout import Distribution, Readout, Request
from qcsp.backends.simulators import branching
from qcsp.backends.simulators.room import require_dense
from qcsp.circuits.gateset import export
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import h
from qcsp.core.errors import Unsupported

_METHODS = {"aer": "statevector", "aer-mps": "matrix_product_state"}
# For one gate on one amplitude, with Aer fusing gates at its best.
_LEAST_SECONDS_AN_UPDATE = 2e-11


def _simulate(program: Any, name: str, shots: int = 1, seed: int = 0) -> Any:
    # The circuit is never transpiled for the backend, whose MPS target claims only 63 qubits.
    simulator = AerSimulator(
        method=_METHODS[name], max_parallel_threads=1, seed_simulator=seed % 2**31
    )
    result = simulator.run(program, shots=shots).result()
    if not result.success:
        raise RuntimeError(f"Aer failed: {result.status}")
    return result


class _DenseState:
    def __init__(self, circuit: Circuit, memory_mb: float) -> None:
        self._translator = export.Translator(circuit, memory_mb)
        self._vector = Statevector.from_int(0, 2**circuit.qubits)

    def apply(self, blocks: Sequence[Block]) -> None:
        program = self._translator.joined([])
        program.set_statevector(self._vector)
        program.compose(self._translator.joined(blocks), inplace=True)
        program.save_statevector()
        self._vector = _simulate(program, "aer").get_statevector()

    def distribution(self, qubits: Sequence[int]) -> Distribution:
        return Distribution.of_dense(self._vector.probabilities(list(qubits)))

    def collapse_to_zero(self, qubit: int) -> None:
        amplitudes = self._vector.data.reshape(-1, 2, 2**qubit)
        amplitudes[:, 1] = 0
        self._vector = Statevector(amplitudes.ravel() / np.linalg.norm(amplitudes))


def run(circuit: Circuit, name: str, request: Request) -> Readout:
    first, *others = circuit.registers.values()
    if name == "aer":
        # Between two measurements the vector is handed back and forth, in several copies.
        copies = 5 if circuit.early_stop else 1
        require_dense(circuit, 16 * copies, circuit.qubits, "a state vector", request)
        gates = sum(len(block.lowered.target) * n for block, n in circuit.series.uses().items())
        request.deadline.require(gates * 2**circuit.qubits * _LEAST_SECONDS_AN_UPDATE, "at least")
    require_dense(circuit, 64, len(first), "the distribution", request)
    if circuit.early_stop:
        if name != "aer":
            raise Unsupported("a circuit that measures on the way runs on backend aer or sparse")
        state = _DenseState(circuit, request.memory_mb)
        return branching.run(state, circuit, circuit.early_stop, request)
    program = export.Translator(circuit, request.memory_mb).joined(circuit.blocks)
    program.append(SaveProbabilities(len(first)), list(first))
    if others:
        export.add_measurements(program, circuit)
    result = _simulate(program, name, request.shots if others else 1, request.seed)
    exact = Distribution.of_dense(np.asarray(result.data()["probabilities"]))
    if not others:
        return Readout(exact.sample(request.shots, request.seed), exact)
    counts = {
        tuple(int(word, 2) for word in reversed(outcome.split())): times
        for outcome, times in result.get_counts().items()
    }
    return Readout(Counter(counts), exact)


def warm_up() -> None:
    run(Circuit(1, [Block([h(0)])], {"bit": [0]}), "aer", Request(1, 0, 1))
