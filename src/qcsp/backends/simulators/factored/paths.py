"""Run gates on listed basis states. Where entanglement spreads, the state is split into paths.

A fault that leaves one qubit in superposition soon entangles hundreds. Following each of that
qubit's two values apart makes all the others bits again, and the paths add up to the true state.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.simulators.factored.cases import Listed, unpacked
from qcsp.backends.simulators.factored.state import Factored, Group, TooWide
from qcsp.circuits.gateset.gates import Gate
from qcsp.core.errors import TooLarge

FIRST_CASES = 32
"""A first run of so few can still widen the groups, and shows most faults."""
_MOST_PATHS = 32
# A narrow limit suits a fault, and a wide one a register in the Fourier basis.
_WIDTHS = (5, 12)
_MOST_AMPLITUDES = 2**20
# A gate on a group takes about as long as one more amplitude would, times this.
_WORK_A_GATE = 2000
_MOST_WORK = 4 * 10**8


class TooEntangled(TooLarge):
    def __init__(self) -> None:
        super().__init__(
            "it is too entangled: on a basis state, an oracle keeps only a few qubits in "
            "superposition at a time"
        )


@dataclass(frozen=True)
class Paths:
    """The state after some gates, in each of the cases."""

    states: Sequence[Factored[Listed]]

    @property
    def work(self) -> int:
        return sum(state.work for state in self.states)

    def amplitudes(self, bits: Sequence[int]) -> NDArray[np.complex128]:
        """Of one basis state for each case."""
        return reduce(np.add, (_amplitudes(state, bits) for state in self.states))

    def dirty_spares(self, case: int) -> list[int]:
        found = (state.dirty_spares.items() for state in self.states)
        return sorted({qubit for each in found for qubit, where in each if where >> case & 1})

    def likely_outputs(self, case: int) -> Iterable[list[bool]]:
        """Each path's most probable basis state, and those with one group's next most probable."""
        for state in self.states:
            bits = [bool(bit >> case & 1) for bit in state.bits]
            others = []
            for group in _groups(state):
                weights = np.abs(group.table[..., case])
                order = np.argsort(-weights, axis=None, kind="stable")[:2]
                best, second = np.transpose(np.unravel_index(order, weights.shape)).tolist()
                others.append(dict(zip(group.qubits, map(bool, second), strict=True)))
                for qubit, value in zip(group.qubits, best, strict=True):
                    bits[qubit] = bool(value)
            yield bits
            for other in others[:8]:
                yield [other.get(qubit, bit) for qubit, bit in enumerate(bits)]


def _groups(state: Factored[Listed]) -> list[Group]:
    return list(dict.fromkeys([state.group_of(qubit) for qubit in state.settle()]))


def _amplitudes(state: Factored[Listed], bits: Sequence[int]) -> NDArray[np.complex128]:
    groups, count, differs = _groups(state), state.cases.count, 0
    for qubit, (own, wanted) in enumerate(zip(state.bits, bits, strict=True)):
        if qubit not in state.groups:
            differs |= own ^ wanted
    found = state.cases.amplitudes * ~unpacked(differs, count)
    for group in groups:
        values = (unpacked(bits[qubit], count).view(np.uint8) for qubit in group.qubits)
        found *= group.table[(*values, np.arange(count))]
    return found


class Simulator:
    """It finds out how wide the groups must be, and so how many cases fit into one run."""

    def __init__(self, gates: Sequence[Gate]) -> None:
        self._gates, self._widths = gates, list(_WIDTHS)

    @property
    def most_cases(self) -> int:
        return _MOST_AMPLITUDES >> self._widths[0] >> 3

    def run(self, bits: Sequence[int], count: int) -> Paths:
        """Each of `bits` holds one qubit's value in all `count` cases."""
        while True:
            try:
                return self._run(Factored(Listed(count), bits, self._widths[0]))
            except TooEntangled:
                if len(self._widths) == 1 or count << self._widths[1] > _MOST_AMPLITUDES:
                    raise
                del self._widths[0]

    def _run(self, first: Factored[Listed]) -> Paths:
        waiting, done, spent = [(first, 0)], list[Factored[Listed]](), 0
        while waiting:
            state, place = waiting.pop()
            while place < len(self._gates):
                before = state.work
                try:
                    state.apply(self._gates[place])
                except TooWide as wide:
                    if len(waiting) + len(done) + 2 > _MOST_PATHS:
                        raise TooEntangled from None
                    twin = state.copy(state.cases.copy())
                    state.project(wide.cause, 0)
                    twin.project(wide.cause, 1)
                    waiting.append((twin, place))
                    continue
                place += 1
                if state.work > before:
                    state.work += _WORK_A_GATE
                    # A long circuit may take its time on one path, in narrow groups.
                    if done or waiting or state.work - before > _MOST_AMPLITUDES // 8:
                        spent += state.work - before
                    if spent > _MOST_WORK:
                        raise TooEntangled
            done.append(state)
        return Paths(done)
