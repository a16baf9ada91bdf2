"""A sparse state as rows of bits, of any width. Each flip acts on 512 basis states at once."""

from collections.abc import Iterable, Sequence

import numpy as np

from qcsp.backends.readout import Distribution, reader_of
from qcsp.backends.simulators.reuse.program import run_on_rows
from qcsp.circuits.gateset.circuit import Block
from qcsp.core.errors import TooLarge

# A block's turns multiply the rows, and merging them takes two more copies.
_HEADROOM = 12


class RowState:
    def __init__(self, qubits: int, memory_mb: float) -> None:
        self._rows = np.zeros((1, qubits // 64 + 2), np.uint64)
        self._amplitudes, self._memory_mb = np.ones(1, np.complex128), memory_mb

    def apply(self, blocks: Iterable[Block]) -> None:
        for block in blocks:
            if _HEADROOM * self._rows.nbytes > self._memory_mb * 2**20:
                raise TooLarge(
                    f"the state has grown to {len(self._rows):,} amplitudes, and more do not fit in "
                    f"{self._memory_mb:g} MB; backend exact needs no gates"
                )
            self._rows, self._amplitudes = run_on_rows([block], self._rows, self._amplitudes)

    def distribution(self, qubits: Sequence[int]) -> Distribution:
        states = (int.from_bytes(row.astype("<u8").tobytes(), "little") for row in self._rows)
        return Distribution.summing(
            list(map(reader_of(qubits), states)), abs(self._amplitudes) ** 2
        )

    def collapse_to_zero(self, qubit: int) -> None:
        kept = self._rows[:, qubit // 64] >> np.uint64(qubit % 64) & np.uint64(1) == 0
        self._rows, self._amplitudes = self._rows[kept], self._amplitudes[kept]
        self._amplitudes /= np.linalg.norm(self._amplitudes)
