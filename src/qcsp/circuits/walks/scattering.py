"""The scattering test: send a packet into the root, and test the sign with which it comes back.

A clock register says in how many steps a bin of the packet reaches the root. It reads 0 in the
tree, and counts on below 0 for what has left it. docs/walk-circuits.md explains the rest.
"""

from dataclasses import dataclass
from math import sqrt

import numpy as np
from numpy.typing import NDArray

from qcsp.circuits.gateset.circuit import Block, Circuit, Part, Promise, Series
from qcsp.circuits.gateset.gates import And, Gate, X, conjugated, cx, h
from qcsp.circuits.promises import Prepares
from qcsp.circuits.walks.detection import Reflections, WalkCircuit
from qcsp.circuits.walks.step import R_A, R_B, Step
from qcsp.circuits.walks.window import preparation
from qcsp.trees.tree import Backtracking

STAIR_BITS = 7
"""A packet has up to 2⁷ heights, so that one of any length takes few gates to prepare."""


@dataclass(frozen=True)
class Packet:
    """Half a period of a sine, as stairs that are each a power of two wide. Both numbers are even."""

    bins: int
    delay: int
    """The empty bins after it."""

    @property
    def width(self) -> int:
        return 1 << max(0, (self.bins - 1).bit_length() - STAIR_BITS)

    @property
    def stairs(self) -> int:
        return self.bins // self.width

    @property
    def queries(self) -> int:
        return self.bins + self.delay

    @property
    def clock_qubits(self) -> int:
        return (self.queries - 1).bit_length()

    def heights(self) -> NDArray[np.float64]:
        """The amplitude of each whole stair."""
        sine = np.sin(np.pi * np.arange(1, self.stairs + 1) / (self.stairs + 1))
        return np.asarray(sine / np.linalg.norm(sine))

    def amplitudes(self) -> NDArray[np.float64]:
        """Of each bin, the empty ones included."""
        return np.pad(np.repeat(self.heights() / sqrt(self.width), self.width), (0, self.delay))


def scattering(step: Step, packet: Packet, search: Backtracking) -> WalkCircuit:
    """It accepts if its one `phase` qubit reads 0."""
    at_root = step.level_qubits(0)[0]
    clock = step.workspace.new(packet.clock_qubits)
    # The qubit i says whether the clock's bits up to i are all 0.
    zeros, (sign,) = step.workspace.new(len(clock)), step.workspace.new(1)
    rungs: list[Gate] = [X(zeros[0], ((clock[0], False),))]
    rungs += [
        And(zeros[i], ((zeros[i - 1], True), (clock[i], False))) for i in range(1, len(clock))
    ]
    tick: list[Gate] = []
    for i in reversed(range(len(clock))):
        tick += [rungs[i], cx(zeros[i - 1], clock[i]) if i else X(clock[0])]
    # Inside the tree the clock has gone from 0 to all ones, and must go back.
    tick += [X(qubit, ((at_root, False),)) for qubit in clock]
    r_a, r_b = (step.reflection(parity, zeros[-1], root_only=True) for parity in (R_A, R_B))
    one_step = Series([Block(rungs), *r_a, *r_b, Block(tick)])
    low, high = (packet.width - 1).bit_length(), (packet.bins - 1).bit_length()
    chances = np.pad(packet.heights() ** 2, (0, 2 ** (high - low) - packet.stairs))
    stairs = Prepares(
        Block(preparation(clock[low:high], chances)), clock[low:high], chances.tolist()
    )
    # Halfway, flipping every bit of the clock reverses the bins.
    outside = And(zeros[0], ((sign, True), (at_root, True)))
    parts: list[Part] = [
        step.go_to_root(),
        Block(map(h, clock[:low])),
        stairs.block,
        Series.repeating(one_step, packet.queries // 2),
        Block([h(sign), *conjugated([outside], [cx(zeros[0], qubit) for qubit in clock])]),
        *step.reflection(R_B, sign),
        Block([h(sign)]),
    ]
    qubits, node = step.workspace.qubits, step.node_register
    promises: list[Promise] = [step.promise(search), stairs]
    circuit = Circuit(
        qubits, parts, {"phase": [sign]}, promises=promises.copy, garbage=[*node, *clock]
    )
    reflections = Reflections(step.go_to_root(), zeros[-1], node, (r_a, r_b), qubits)
    return WalkCircuit(circuit, step.path_of, lambda: reflections)
