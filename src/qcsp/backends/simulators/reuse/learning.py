"""The matrix of some gates, learnt column by column by running them on the states that turn up."""

from collections.abc import Callable, Collection, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.sparse import csc_array

from qcsp.backends.simulators.reuse import kernels
from qcsp.backends.simulators.reuse.kernels import Ints, Words
from qcsp.backends.simulators.reuse.program import mask_of, run_on_each
from qcsp.circuits.gateset.circuit import Block

_WORDS_AT_ONCE = 2**15


class DirtyAncilla(RuntimeError):
    """The circuit is wrong: it leaves a qubit at 1 that it had only borrowed."""


class States:
    """The basis states seen so far, by number. All qubits outside `in_use` are 0 in each."""

    def __init__(self, qubits: int, in_use: Collection[int]) -> None:
        self.width, self.count = qubits // 64 + 1, 0
        used = mask_of(in_use, self.width)
        self._ancillas, self._stored = ~used, np.flatnonzero(used)
        self._known = np.empty((0, len(self._stored)), np.uint64)
        self._slots = kernels.empty_slots(0)

    def number(self, states: Words) -> Ints:
        if dirty := _as_integer(np.bitwise_or.reduce(states, axis=0) & self._ancillas):
            raise DirtyAncilla(f"the circuit leaves ancilla {dirty.bit_length() - 1} dirty")
        if self.count + len(states) > len(self._known):
            old, room = self._known[: self.count], 2 * (self.count + len(states))
            self._known = np.empty((room, len(self._stored)), np.uint64)
            self._slots = kernels.empty_slots(room)
            kernels.number(self._slots, self._known, 0, old)
        stored = np.ascontiguousarray(states[:, self._stored])
        numbers, self.count = kernels.number(self._slots, self._known, self.count, stored)
        return numbers

    def between(self, start: int, end: int) -> Words:
        states = np.zeros((end - start, self.width), np.uint64)
        states[:, self._stored] = self._known[start:end]
        return states

    def as_integer(self, number: int) -> int:
        return _as_integer(self.between(number, number + 1)[0])


def _as_integer(words: Words) -> int:
    return int.from_bytes(words.astype("<u8").tobytes(), "little")


def _empty_columns(count: int) -> tuple[NDArray[Any], ...]:
    return np.zeros(count, np.int64), np.zeros(0, np.int32), np.zeros(0)


class Learner:
    def __init__(
        self,
        blocks: Sequence[Block],
        states: States,
        can_occur: Callable[[Words], NDArray[np.bool_]] | None = None,
    ) -> None:
        self._blocks, self._states, self._can_occur = blocks, states, can_occur
        self.learnt = 0
        self._columns: list[tuple[NDArray[Any], ...]] = []

    def catch_up(self) -> bool:
        """Run the gates on each state that is known now and was not before. False if there is none."""
        known, batch = self._states.count, max(512, _WORDS_AT_ONCE // self._states.width)
        starts, self.learnt = range(self.learnt, known, batch), known
        for start in starts:
            states = self._states.between(start, min(known, start + batch))
            which = np.flatnonzero(
                self._can_occur(states) if self._can_occur else np.ones(len(states))
            )
            if not len(which):
                self._columns.append(_empty_columns(len(states)))
                continue
            sources, results, amplitudes = run_on_each(self._blocks, states[which])
            order = np.argsort(sources, kind="stable")
            # Half the memory, and faster products, wherever the gates are real.
            real = np.abs(amplitudes.imag).max() < kernels.NEGLIGIBLE
            entries = (amplitudes.real if real else amplitudes)[order]
            rows = self._states.number(results)[order].astype(np.int32)
            self._columns.append(
                (np.bincount(which[sources], minlength=len(states)), rows, entries)
            )
        return bool(starts)

    def matrix(self) -> Any:
        """Over all the states known now. The columns of those that it has not run on are empty."""
        size = self._states.count
        unlearnt = _empty_columns(size - self.learnt)
        heights, rows, entries = map(np.concatenate, zip(*self._columns, unlearnt, strict=True))
        starts = np.concatenate([[0], np.cumsum(heights)])
        if starts[-1] < 2**31:
            starts = starts.astype(np.int32)
        return csc_array((entries, rows, starts), shape=(size, size)).tocsr()
