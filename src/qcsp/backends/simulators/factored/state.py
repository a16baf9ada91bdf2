"""A state in which most qubits are 0 or 1 in each case, as they are in an oracle on a basis state.

Such a qubit is a bit, behind a one-qubit gate that has not been applied yet. Only a qubit that is
entangled joins a group with a state vector, and it leaves as soon as it is a bit again.
"""

import cmath
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Generic, Self, TypeVar

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.simulators.factored.cases import TOLERANCE, Bit, Cases, Depends, Truths
from qcsp.circuits.gateset.basis import matrix_of, product_of
from qcsp.circuits.gateset.from_qiskit import Matrix
from qcsp.circuits.gateset.gates import And, Control, Gate, Phase, U, X

CasesT = TypeVar("CasesT", bound=Cases)
Table = NDArray[np.complex128]


class TooWide(Exception):
    """A gate would make a group wider than allowed. It has not been applied."""

    def __init__(self, cause: int) -> None:
        self.cause = cause
        """One of its qubits that is in superposition, if possible a control."""


@dataclass(eq=False)
class Group:
    qubits: list[int]
    depends: Depends
    table: Table
    """An axis for each qubit, and a last one for the rows."""

    def side(self, qubit: int, value: int) -> Table:
        return self.table[(slice(None),) * self.qubits.index(qubit) + (value,)]

    def turn(self, qubit: int, matrix: Matrix) -> None:
        (a, b, c, d), zero, one = matrix, self.side(qubit, 0), self.side(qubit, 1)
        zero[...], one[...] = a * zero + b * one, c * zero + d * one


class Factored(Generic[CasesT]):
    def __init__(self, cases: CasesT, bits: Sequence[Bit], widest: int) -> None:
        self.cases, self.bits, self._widest = cases, list(bits), widest
        self.pending: dict[int, Matrix] = {}
        self.groups: dict[int, Group] = {}
        self.dirty_spares: dict[int, Bit] = {}
        """Where a gate was promised that a qubit is 0, and it is not."""
        self.work = 0
        """Amplitudes that gates have passed over."""

    def copy(self, cases: CasesT) -> Self:
        twin = type(self)(cases, self.bits, self._widest)
        twin.pending, twin.dirty_spares = dict(self.pending), dict(self.dirty_spares)
        copies = {
            group: replace(group, qubits=list(group.qubits), table=group.table.copy())
            for group in dict.fromkeys(self.groups.values())
        }
        twin.groups = {qubit: copies[group] for qubit, group in self.groups.items()}
        return twin

    def apply(self, gate: Gate) -> None:
        if isinstance(gate, U):
            self._delay(gate.target, matrix_of(gate.theta, gate.phi, gate.lam))
            return
        loose = self._loose_among(gate) if self.pending or self.groups else ()
        for qubit in () if isinstance(gate, And) else gate.spare:
            self._expect_zero(qubit)
        if loose:
            self._apply_in_group(gate, loose)
            return
        cases, bits = self.cases, self.bits
        where = self._where(gate.controls)
        if isinstance(gate, Phase):
            cases.shift(gate.angle, where)
            return
        before = bits[gate.target]
        bits[gate.target] = cases.xor(before, where)
        if isinstance(gate, And):
            # Where its sign applies it does not flip, so either value serves. Taking the same one
            # both ways lets a formula see that the sign is undone.
            target = min(before, bits[gate.target])
            cases.shift(math.pi, cases.all_of([self._where(gate.negates[:2]), target]))

    def settle(self) -> list[int]:
        """Apply the gates that are due, and return the qubits that are not bits."""
        return [q for q in sorted(self.pending.keys() | self.groups.keys()) if self._is_loose(q)]

    def group_of(self, qubit: int) -> Group:
        """With no gate pending on this qubit."""
        if qubit not in self.groups:
            depends, _, _ = self.cases.joined((), (self.bits[qubit],))
            ones = self.cases.truths(depends, self.bits[qubit])
            self.groups[qubit] = Group([qubit], depends, np.array([~ones, ones], np.complex128))
        group = self.groups[qubit]
        if matrix := self.pending.pop(qubit, None):
            group.turn(qubit, matrix)
        return group

    def project(self, qubit: int, value: int) -> None:
        """Keep the part of the state in which a qubit has this value."""
        group = self.group_of(qubit)
        kept = group.side(qubit, value)
        norms = np.sqrt(_weights(kept))
        self.cases.scale(group.depends, norms.astype(np.complex128))
        # A case that has no such part counts for nothing, and must not keep a qubit in the group.
        empty = norms < TOLERANCE
        kept /= np.where(empty, 1, norms)
        kept[..., empty] = kept[..., [int(norms.argmax())]]
        self._remove(group, qubit, kept, self.cases.true * value)
        for other in list(group.qubits):
            self._release(other)

    def _delay(self, qubit: int, matrix: Matrix) -> None:
        earlier = self.pending.get(qubit)
        self.pending[qubit] = product_of(matrix, earlier) if earlier else matrix

    def _where(self, controls: Sequence[Control]) -> Bit:
        bits, true = self.bits, self.cases.true
        return self.cases.all_of([bits[q] if value else bits[q] ^ true for q, value in controls])

    def _expect_zero(self, qubit: int) -> None:
        true = self.cases.true
        if dirty := true if self._is_loose(qubit) else self.bits[qubit]:
            clean_so_far = self.dirty_spares.get(qubit, 0) ^ true
            self.dirty_spares[qubit] = self.cases.all_of([clean_so_far, dirty ^ true]) ^ true

    def _loose_among(self, gate: X | And | Phase) -> list[int]:
        qubits = [qubit for qubit, _ in gate.controls]
        qubits += [] if isinstance(gate, Phase) else [gate.target]
        return list(filter(self._is_loose, qubits))

    def _is_loose(self, qubit: int) -> bool:
        """A pending gate that only flips and sets phases is applied here."""
        if qubit in self.groups:
            return True
        if qubit not in self.pending:
            return False
        a, b, c, d = self.pending[qubit]
        if min(abs(a), abs(c)) > TOLERANCE:
            return True
        del self.pending[qubit]
        flips = abs(c) > abs(a)
        from_zero, from_one = (c, b) if flips else (a, d)
        for angle, where in (
            (cmath.phase(from_zero), self.cases.true),
            (cmath.phase(from_one / from_zero), self.bits[qubit]),
        ):
            if angle:
                self.cases.shift(angle, where)
        self.bits[qubit] ^= self.cases.true * flips
        return False

    def _apply_in_group(self, gate: X | And | Phase, loose: Sequence[int]) -> None:
        qubits = list(dict.fromkeys([*loose, *([] if isinstance(gate, Phase) else [gate.target])]))
        members = {m for q in qubits for m in (self.groups[q].qubits if q in self.groups else [q])}
        if len(members) > self._widest:
            raise TooWide(loose[0])
        group, *others = dict.fromkeys([self.group_of(qubit) for qubit in qubits])
        for other in others:
            self._merge(group, other)
        if isinstance(gate, Phase):
            part, rows = self._part(group, gate.controls, qubits)
            part *= np.where(rows, cmath.rect(1, gate.angle), 1)
        else:
            if isinstance(gate, And):
                part, rows = self._part(group, gate.negates, qubits)
                part *= np.where(rows, -1, 1)
            part, rows = self._part(group, gate.controls, qubits)
            part[...] = np.where(rows, np.flip(part, group.qubits.index(gate.target)), part)
        self.work += group.table.size
        for qubit in qubits:
            self._release(qubit)

    def _part(
        self, group: Group, controls: Sequence[Control], inside: Sequence[int]
    ) -> tuple[Table, Truths]:
        """A view of the amplitudes where the controls `inside` hold, and the rows where the rest do."""
        where = self._where([control for control in controls if control[0] not in inside])
        group.depends, rows, _ = self.cases.joined(group.depends, (where,))
        group.table = group.table[..., rows]
        index = [slice(None)] * len(group.qubits)
        for qubit, value in controls:
            if qubit in inside:
                index[group.qubits.index(qubit)] = slice(int(value), value + 1)
        return group.table[tuple(index)], self.cases.truths(group.depends, where)

    def _merge(self, group: Group, other: Group) -> None:
        group.depends, own_rows, other_rows = self.cases.joined(group.depends, other.depends)
        own = group.table[..., own_rows]
        spread = own.reshape(*own.shape[:-1], *[1] * len(other.qubits), -1)
        group.table = spread * other.table[..., other_rows]
        group.qubits += other.qubits
        self.groups |= dict.fromkeys(other.qubits, group)

    def _release(self, qubit: int) -> None:
        """Make it a bit again, if one gate takes it to 0 or 1 in every row."""
        if (group := self.groups.get(qubit)) is None:
            return
        zero, one = group.side(qubit, 0), group.side(qubit, 1)
        a, c = _direction(zero[..., 0].ravel().tolist(), one[..., 0].ravel().tolist())
        low, high = a.conjugate() * zero + c.conjugate() * one, a * one - c * zero
        weights = _weights(high)
        is_one = weights > 0.5
        if np.abs(weights - is_one).max() > TOLERANCE**2:
            if len(group.qubits) > 1:
                self._split_off(group, qubit)
            return
        later = self.pending.get(qubit)
        frame = (a, -c.conjugate(), c, a.conjugate())
        self.pending[qubit] = product_of(later, frame) if later else frame
        rest = np.where(is_one, high, low)
        rest /= np.sqrt(_weights(rest))
        self._remove(group, qubit, rest, self.cases.bit_of(group.depends, is_one))

    def _split_off(self, group: Group, qubit: int) -> None:
        """Give it a group of its own, if it is entangled in no row, as after a swap."""
        zero, one = group.side(qubit, 0), group.side(qubit, 1)
        rest = np.where(_weights(one) > 0.5, one, zero)
        rest /= np.sqrt(_weights(rest))
        axes = tuple(range(rest.ndim - 1))
        own = np.array([(rest.conj() * side).sum(axis=axes) for side in (zero, one)])
        if (_weights(zero - own[0] * rest) + _weights(one - own[1] * rest)).max() <= TOLERANCE**2:
            group.qubits.remove(qubit)
            group.table = rest
            self.groups[qubit] = Group([qubit], group.depends, own / np.sqrt(_weights(own)))
            if len(group.qubits) == 1:
                self._release(group.qubits[0])

    def _remove(self, group: Group, qubit: int, rest: Table, bit: Bit) -> None:
        del self.groups[qubit]
        group.qubits.remove(qubit)
        group.table, self.bits[qubit] = rest, bit
        if not group.qubits:
            self.cases.scale(group.depends, rest)


def _weights(amplitudes: Table) -> NDArray[np.float64]:
    """The probability of each row."""
    squares: NDArray[np.float64] = amplitudes.real**2 + amplitudes.imag**2
    return squares.reshape(-1, squares.shape[-1]).sum(axis=0) if squares.ndim > 1 else squares


def _direction(zero: Sequence[complex], one: Sequence[complex]) -> tuple[complex, complex]:
    """The qubit's state in one row, if it has one of its own. A bit's is taken as |0⟩."""
    a, c = max(zip(zero, one, strict=True), key=lambda pair: abs(pair[0]) + abs(pair[1]))
    norm = math.hypot(abs(a), abs(c))
    if min(abs(a), abs(c)) <= TOLERANCE * norm:
        return 1 + 0j, 0j
    return complex(abs(a) / norm), c * abs(a) / a / norm
