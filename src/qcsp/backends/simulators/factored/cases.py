"""The inputs that a circuit runs on side by side, and how a qubit's value on all of them is held."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterable
from functools import reduce
from operator import and_
from typing import Self

import numpy as np
from numpy.typing import NDArray

Bit = int
"""A yes or no for each case. 0 is no in all of them."""
Depends = tuple[Bit, ...]
"""What tells apart the rows of a table."""
Truths = NDArray[np.bool_]
Rows = NDArray[np.intp] | slice

# Amplitudes and angles closer than this are equal. It allows for angles written with six digits.
TOLERANCE = 1e-5
# The errors of many gates add up, so a whole circuit may be further off than one gate.
MOST_ERROR = 100 * TOLERANCE
LEAST_AMPLITUDE = 1 - MOST_ERROR**2 / 2
"""What stays on the right output when `MOST_ERROR` has gone to another."""


class Cases(ABC):
    true: Bit

    @abstractmethod
    def xor(self, one: Bit, other: Bit) -> Bit: ...

    @abstractmethod
    def all_of(self, bits: Iterable[Bit]) -> Bit: ...

    @abstractmethod
    def shift(self, angle: float, where: Bit) -> None:
        """Turn the phase of the cases where a bit holds."""

    @abstractmethod
    def joined(self, depends: Depends, more: Depends) -> tuple[Depends, Rows, Rows]:
        """Rows that tell apart all that either does, and the row of each that they continue."""

    @abstractmethod
    def truths(self, depends: Depends, bit: Bit) -> Truths:
        """In each row. The rows must have been `joined` with the bit."""

    @abstractmethod
    def bit_of(self, depends: Depends, truths: Truths) -> Bit: ...

    @abstractmethod
    def scale(self, depends: Depends, factors: NDArray[np.complex128]) -> None:
        """Multiply the cases of each row by its factor."""


class Listed(Cases):
    """Case i is bit i of an integer, and row i of every table."""

    def __init__(self, count: int) -> None:
        self.count, self.true = count, (1 << count) - 1
        self._negated, self._factors = 0, np.ones(count, np.complex128)

    def copy(self) -> Self:
        twin = type(self)(self.count)
        twin._negated, twin._factors = self._negated, self._factors.copy()
        return twin

    @property
    def amplitudes(self) -> NDArray[np.complex128]:
        return np.where(self.truths((), self._negated), -self._factors, self._factors)

    def xor(self, one: Bit, other: Bit) -> Bit:
        return one ^ other

    def all_of(self, bits: Iterable[Bit]) -> Bit:
        return reduce(and_, bits, self.true)

    def shift(self, angle: float, where: Bit) -> None:
        if abs(angle) == math.pi:
            self._negated ^= where
        elif where:
            self._factors[self.truths((), where)] *= complex(math.cos(angle), math.sin(angle))

    def joined(self, depends: Depends, more: Depends) -> tuple[Depends, Rows, Rows]:
        return (), slice(None), slice(None)

    def truths(self, depends: Depends, bit: Bit) -> Truths:
        return unpacked(bit, self.count)

    def bit_of(self, depends: Depends, truths: Truths) -> Bit:
        return packed(truths)

    def scale(self, depends: Depends, factors: NDArray[np.complex128]) -> None:
        self._factors *= factors


def packed(truths: Truths) -> int:
    return int.from_bytes(np.packbits(truths, bitorder="little").tobytes(), "little")


def unpacked(bits: int, count: int) -> Truths:
    data = np.frombuffer(bits.to_bytes((count + 7) // 8, "little"), np.uint8)
    return np.unpackbits(data, count=count, bitorder="little").view(np.bool_)
