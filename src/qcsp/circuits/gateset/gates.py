"""The four gates that every circuit here is made of."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import pi, remainder
from typing import Any

Control = tuple[int, bool]
"""A qubit, and the value that it must have."""


@dataclass(frozen=True, slots=True)
class U:
    """The general one-qubit gate U3(θ, φ, λ)."""

    target: int
    theta: float
    phi: float = 0.0
    lam: float = 0.0

    def inverse(self) -> "U":
        return U(self.target, -self.theta, -self.lam, -self.phi)


@dataclass(frozen=True, slots=True)
class X:
    """A NOT with any number of controls. Its decomposition may borrow the clean `spare` qubits."""

    target: int
    controls: tuple[Control, ...] = ()
    spare: tuple[int, ...] = ()
    idle: tuple[int, ...] = ()
    """Qubits in any state, which it may borrow at a higher price if it has no spare ones."""

    def inverse(self) -> "X":
        return self


@dataclass(frozen=True, slots=True)
class And:
    """A Toffoli gate up to a phase on some inputs, for 3 CX in place of 6.

    It is right only where the same gate later undoes it, with all three qubits as it left them.
    """

    target: int
    controls: tuple[Control, Control]

    def inverse(self) -> "And":
        return self

    @property
    def negates(self) -> tuple[Control, Control, Control]:
        """The input on which it differs from a Toffoli, by the sign −1."""
        first, (second, value) = self.controls
        return first, (second, not value), (self.target, True)


@dataclass(frozen=True, slots=True)
class Phase:
    """Multiply by e^(i angle) where all controls hold."""

    controls: tuple[Control, ...]
    angle: float = pi
    spare: tuple[int, ...] = ()
    idle: tuple[int, ...] = ()
    """As for `X`, and only for the angle π."""

    def inverse(self) -> "Phase":
        return self if self.angle == pi else Phase(self.controls, -self.angle, self.spare)


Gate = U | X | And | Phase


def h(target: int) -> U:
    return U(target, pi / 2, 0.0, pi)


def ry(target: int, angle: float) -> U:
    return U(target, angle)


def p(target: int, angle: float) -> U:
    return U(target, 0.0, 0.0, angle)


def cx(control: int, target: int) -> X:
    return X(target, ((control, True),))


def pattern(qubits: Sequence[int], number: int) -> tuple[Control, ...]:
    """Controls that hold when `qubits`, least significant first, spell `number`."""
    return tuple((qubit, bool(number >> place & 1)) for place, qubit in enumerate(qubits))


def inverse(gates: Sequence[Gate]) -> list[Gate]:
    return [gate.inverse() for gate in reversed(gates)]


def conjugated(outer: Sequence[Gate], inner: Iterable[Gate]) -> list[Gate]:
    """Compute, act, uncompute."""
    return [*outer, *inner, *inverse(outer)]


def moved(gate: Gate, place: Sequence[int] | Mapping[int, int]) -> Gate:
    """The same gate with each qubit q on `place[q]`."""
    if isinstance(gate, U):
        return replace(gate, target=place[gate.target])
    changes: dict[str, Any] = {"controls": tuple((place[q], value) for q, value in gate.controls)}
    if not isinstance(gate, Phase):
        changes["target"] = place[gate.target]
    if not isinstance(gate, And):
        changes["spare"] = tuple(place[qubit] for qubit in gate.spare)
        changes["idle"] = tuple(place[qubit] for qubit in gate.idle)
    return replace(gate, **changes)


def angles_off(angles: Iterable[float], unit: float) -> int:
    """How many are no multiple of `unit`: of π/2 for a Clifford gate, of π/4 with T gates too."""
    return sum(abs(remainder(angle, unit)) > 1e-12 for angle in angles)
