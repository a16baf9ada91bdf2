"""The weights with which a run adds up the powers of the walk, and gates that prepare them."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import acosh, cosh

import numpy as np
from numpy.typing import NDArray

from qcsp.circuits.gateset.gates import Gate, cx, ry

Vector = NDArray[np.float64]


@dataclass(frozen=True)
class Window:
    """An accepted run leaves Σ_{j<terms} w_j W^j |root⟩. The weights are positive and sum to 1."""

    terms: int
    """A multiple of 4, or 2. For a flat window it is a power of two."""
    ripple: float | None = None
    """Dolph and Chebyshev's window leaves at most this amplitude of any phase outside a band
    around 0, and no window makes that band narrower. None is the flat window."""

    @classmethod
    def flat(cls, precision: int) -> "Window":
        return cls(2**precision)

    @property
    def precision(self) -> int:
        """The qubits of its counter."""
        return (self.terms - 1).bit_length()

    def weights(self) -> Vector:
        terms, degree = self.terms, self.terms - 1
        if self.ripple is None:
            return np.broadcast_to(1 / terms, terms)
        # SciPy's `chebwin` does this too, but its module takes most of a second to import.
        halves = np.pi * np.arange(terms) / terms
        at = cosh(acosh(1 / self.ripple) / degree) * np.cos(halves)
        chebyshev = np.cosh(degree * np.arccosh(at.astype(complex))).real
        weights = np.maximum(0, np.fft.fft(chebyshev * np.exp(1j * degree * halves)).real)
        return np.asarray(weights / weights.sum())

    def half(self) -> Vector:
        """The weights are symmetric, so a folded circuit needs those from the middle on."""
        return self.weights()[self.terms // 2 :]


def preparation(register: Sequence[int], chances: Vector) -> list[Gate]:
    """Take |0⟩ to Σ_v √chances[v] |v⟩, with a rotation and a CX for each value.

    Each qubit is turned by an angle that depends on those above it. CX gates in Gray-code order
    give each rotation another pattern of signs, and the rotations add up to those angles.
    """
    gates: list[Gate] = []
    for place in reversed(range(len(register))):
        target, above = register[place], register[place + 1 :]
        zero, one = np.sqrt(chances.reshape(-1, 2, 2**place).sum(axis=2)).T
        shares = _walsh(2 * np.arctan2(one, zero)) / len(zero)
        for number in range(1, len(shares) + 1):
            gates.append(ry(target, float(shares[gray(number - 1)])))
            changed = gray(number - 1) ^ gray(number % len(shares))
            gates += [cx(above[changed.bit_length() - 1], target)] if changed else []
    return gates


def gray(number: int) -> int:
    return number ^ number >> 1


def _walsh(values: Vector) -> Vector:
    for place in range(len(values).bit_length() - 1):
        low, high = values.reshape(-1, 2, 2**place).transpose(1, 0, 2)
        values = np.stack([low + high, low - high], axis=1).ravel()
    return values
