"""Lower gates to the basis {U3, CX}. Every circuit, Qrisp's too, is counted this one way."""

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qcsp.circuits.gateset.decompose import elementary, narrowed
from qcsp.circuits.gateset.from_qiskit import Matrix, angles_of
from qcsp.circuits.gateset.gates import Gate, U, X

NO_CONTROL = -1
_NOT: Matrix = (0, 1, 1, 0)
_TOLERANCE = 1e-12


@dataclass(frozen=True)
class Lowered:
    """Row i is CX(control[i], target[i]), or U3(angles[i]) on target[i] if it has no control."""

    control: NDArray[np.int32]
    target: NDArray[np.int32]
    angles: NDArray[np.float64]

    @property
    def cx(self) -> int:
        return int(np.count_nonzero(self.control != NO_CONTROL))

    def inverse(self) -> "Lowered":
        angles = -self.angles[::-1][:, [0, 2, 1]]
        return Lowered(self.control[::-1].copy(), self.target[::-1].copy(), angles)

    def rows(self) -> Iterable[tuple[int, int, list[float]]]:
        return zip(self.control.tolist(), self.target.tolist(), self.angles.tolist(), strict=True)


def lower(gates: Iterable[Gate]) -> Lowered:
    """Decompose, merge neighbouring one-qubit gates, and cancel neighbouring equal CX."""
    peephole = _Peephole()
    for gate in gates:
        for narrow in narrowed(gate):
            for part in elementary(narrow):
                match part:
                    case U(target, theta, phi, lam):
                        peephole.turn(target, matrix_of(theta, phi, lam))
                    case X(target, ((control, _),)):
                        peephole.cx(control, target)
                    case X(target, ()):
                        peephole.turn(target, _NOT)
    return peephole.result()


@lru_cache(maxsize=4096)
def matrix_of(theta: float, phi: float, lam: float) -> Matrix:
    cos, sin = math.cos(theta / 2), math.sin(theta / 2)
    return cos, -cmath.rect(sin, lam), cmath.rect(sin, phi), cmath.rect(cos, phi + lam)


def product_of(later: Matrix, earlier: Matrix) -> Matrix:
    (a, b, c, d), (e, f, g, h) = later, earlier
    return a * e + b * g, a * f + b * h, c * e + d * g, c * f + d * h


class _Peephole:
    def __init__(self) -> None:
        self._rows: list[tuple[int, int, Matrix] | None] = []
        self._on_qubit: dict[int, list[int]] = {}

    def turn(self, qubit: int, matrix: Matrix) -> None:
        history = self._on_qubit.setdefault(qubit, [])
        if history and (last := self._rows[history[-1]]) and last[0] == NO_CONTROL:
            self._rows[history.pop()] = None
            matrix = product_of(matrix, last[2])
        if abs(matrix[1]) > _TOLERANCE or abs(matrix[0] - matrix[3]) > _TOLERANCE:
            history.append(len(self._rows))
            self._rows.append((NO_CONTROL, qubit, matrix))

    def cx(self, control: int, target: int) -> None:
        above = self._on_qubit.setdefault(control, [])
        below = self._on_qubit.setdefault(target, [])
        row = (control, target, _NOT)
        if above and below and above[-1] == below[-1] and self._rows[above[-1]] == row:
            self._rows[above.pop()] = None
            below.pop()
        else:
            above.append(len(self._rows))
            below.append(len(self._rows))
            self._rows.append(row)

    def result(self) -> Lowered:
        rows = [row for row in self._rows if row]
        angles = [angles_of(m) if c == NO_CONTROL else (0, 0, 0) for c, _, m in rows]
        return Lowered(
            np.array([row[0] for row in rows], np.int32),
            np.array([row[1] for row in rows], np.int32),
            np.array(angles, np.float64).reshape(-1, 3),
        )
