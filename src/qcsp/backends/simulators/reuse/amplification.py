"""Run amplification on `sparse` with a dense vector over the variables' qubits alone.

The oracle is most of the gates, and borrows all the ancillas. Its gates run once on each basis
state, which gives its matrix. The other gates run on the vector, one by one.
"""

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.readout import Distribution, Request
from qcsp.backends.simulators.reuse import kernels
from qcsp.backends.simulators.reuse.kernels import Words
from qcsp.backends.simulators.reuse.learning import Learner, States
from qcsp.backends.simulators.reuse.program import table_of
from qcsp.circuits.gateset.circuit import Block, Circuit, Oracle
from qcsp.core.registers import register_size

EVIDENCE = "simulated gate by gate; the oracle once on each basis state, and reused"

_BYTES_PER_STATE = 200
# The π/3 search has two oracles, and some schedules a new one for each iteration.
_ORACLES_REMEMBERED = 2


def pays(circuit: Circuit, request: Request) -> bool:
    """Not where most codes of the registers are no values, since qblaze skips those."""
    if circuit.oracle is None or circuit.amplitudes is None:
        return False
    states, room = 1 << circuit.oracle.inputs, request.memory_mb * 2**20 / _BYTES_PER_STATE
    # On a transpiled oracle, qblaze's state can be exponentially denser than that.
    return states <= room and (bool(circuit.oracle.sizes) or states <= 2 * circuit.amplitudes)


class DenseInputs:
    def __init__(self, qubits: int, oracle: Oracle) -> None:
        self._oracle, self._states = oracle, States(qubits, range(oracle.inputs))
        every = np.zeros((1 << oracle.inputs, 1), np.uint64)
        every[:, 0] = np.arange(len(every))
        for part in np.array_split(every, len(every) // 2**14 + 1):
            self._states.number(np.pad(part, ((0, 0), (0, self._states.width - 1))))
        self._vector = np.zeros(len(every), np.complex128)
        self._vector[0] = 1
        self._query: list[Block] = []
        self._matrix = lru_cache(_ORACLES_REMEMBERED)(self._learn)

    def _are_values(self, states: Words) -> NDArray[np.bool_]:
        codes, found = states[:, 0].astype(np.int64), np.ones(len(states), np.bool_)
        for size in self._oracle.sizes:
            codes, code = np.divmod(codes, 1 << register_size(size))
            found &= code < size
        return found

    def _learn(self, *blocks: Block) -> Any:
        learner = Learner(blocks, self._states, self._are_values)
        learner.catch_up()
        return learner.matrix()

    def apply(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if not self._query and block is not self._oracle.first:
                kernels.apply_to_vector(table_of(block.gates), self._vector)
                continue
            self._query.append(block)
            if block is self._oracle.last:
                self._vector, self._query = self._matrix(*self._query) @ self._vector, []

    def distribution(self, qubits: Sequence[int]) -> Distribution:
        found = Distribution.of_dense(np.abs(self._vector) ** 2)
        bits = ((found.values >> qubit & 1) << place for place, qubit in enumerate(qubits))
        return Distribution.summing(sum(bits), found.probabilities)

    def collapse_to_zero(self, qubit: int) -> None:
        self._vector.reshape(-1, 2, 1 << qubit)[:, 1] = 0
        self._vector /= np.linalg.norm(self._vector)
