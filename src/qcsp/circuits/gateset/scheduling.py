"""A circuit's depth, with each gate as early as its qubits allow, without writing out its repeats."""

from hashlib import blake2b

import numpy as np
from numpy.typing import NDArray

from qcsp.circuits.gateset.basis import NO_CONTROL
from qcsp.circuits.gateset.circuit import MAX_BLOCKS, Block, Part, Series
from qcsp.core.jit import compiled

Times = NDArray[np.int64]


def depth_of(whole: Series, qubits: int) -> int:
    """Exact up to MAX_BLOCKS. A longer series starts each of its parts when the last has ended."""
    scheduler, depths = _Scheduler(qubits), dict[Part, int]()

    def alone(part: Part) -> int:
        if part not in depths:
            scheduler.run(part, busy_until := np.zeros(qubits, np.int64))
            depths[part] = int(busy_until.max(initial=0))
        return depths[part]

    for part in whole.inside_out():
        if isinstance(part, Series) and part.length > MAX_BLOCKS:
            depths[part] = sum(map(alone, part.parts))
    return alone(whole)


class _Scheduler:
    """A series that starts with its qubits as far apart as before also ends as it did before."""

    def __init__(self, qubits: int) -> None:
        self._qubits = qubits
        self._touched: dict[Part, NDArray[np.bool_]] = {}
        self._ends: dict[tuple[Series, bytes], Times] = {}

    def _touched_by(self, part: Part) -> NDArray[np.bool_]:
        if part not in self._touched:
            touched = self._touched[part] = np.zeros(self._qubits, np.bool_)
            if isinstance(part, Block):
                control, target = part.lowered.control, part.lowered.target
                touched[target] = touched[control[control != NO_CONTROL]] = True
            else:
                for inner in dict.fromkeys(part.parts):
                    touched |= self._touched_by(inner)
        return self._touched[part]

    def run(self, part: Part, busy_until: Times) -> None:
        if isinstance(part, Block):
            _schedule(part.lowered.control, part.lowered.target, busy_until)
            return
        touched = self._touched_by(part)
        start = busy_until[touched].max(initial=0)
        key = (part, blake2b((busy_until[touched] - start).tobytes()).digest())
        if key not in self._ends:
            for inner in part.parts:
                self.run(inner, busy_until)
            self._ends[key] = busy_until[touched] - start
        busy_until[touched] = self._ends[key] + start


@compiled
def _schedule(control: NDArray[np.int32], target: NDArray[np.int32], busy_until: Times) -> None:
    for row in range(len(target)):
        other = target[row] if control[row] == NO_CONTROL else control[row]
        layer = max(busy_until[target[row]], busy_until[other]) + 1
        busy_until[target[row]] = busy_until[other] = layer
