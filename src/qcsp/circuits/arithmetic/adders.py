"""Four ways to add one register into another, modulo the target's size.

Registers are least significant first. Each adder is for a `Section`: it may leave phases.
"""

from collections.abc import Callable, Sequence
from math import pi
from typing import Literal

from qcsp.circuits.gateset.from_qiskit import gates_of
from qcsp.circuits.gateset.gates import And, Gate, Phase, X, conjugated, cx, h, inverse, pattern
from qcsp.circuits.gateset.workspace import Section
from qcsp.core.lazy import lazily

synthesis = lazily("qiskit.synthesis")

AdderName = Literal["majority", "classical", "qft", "ripple"]
Register = Sequence[int]


def _classical(section: Section, source: Register, target: Register) -> list[Gate]:
    """Nacar, section 4.1: each source bit increments the target from its own place up."""
    return [
        gate
        for low, bit in enumerate(source)
        for high in reversed(range(low, len(target)))
        for gate in section.flip(target[high], pattern([bit, *target[low:high]], -1))
    ]


def _qft(_section: Section, source: Register, target: Register) -> list[Gate]:
    """Nacar, section 4.2, after Draper: add in the Fourier basis, leaving out whole turns."""

    def phases(controls: Register, place: int) -> list[Gate]:
        return [
            Phase(pattern([control, target[place]], -1), pi / 2 ** (place - low))
            for low, control in enumerate(controls)
        ]

    places = range(len(target))
    fourier = [g for i in reversed(places) for g in (h(target[i]), *phases(target[:i], i))]
    return conjugated(fourier, [gate for i in places for gate in phases(source[: i + 1], i)])


def _ripple(section: Section, source: Register, target: Register) -> list[Gate]:
    """Cuccaro et al.'s ripple-carry adder, as Qiskit's library has it."""
    carries_out = len(source) < len(target)
    size = len(target) - carries_out
    clean = _clean(section, size - len(source) + 1)
    circuit = synthesis.adder_ripple_c04(size, "half" if carries_out else "fixed")
    return [
        And(gate.target, (gate.controls[0], gate.controls[1]))
        if isinstance(gate, X) and len(gate.controls) == 2
        else gate
        for gate in gates_of(circuit, [*source, *clean[1:], *target, clean[0]])
    ]


def _majority(section: Section, source: Register, target: Register) -> list[Gate]:
    """The same ripple with nothing wasted: no carry in, and the last carry goes straight home."""
    if len(target) == 1:
        return [cx(source[0], target[0])]
    top = len(target) - 1
    first = And(target[1], ((source[0], True), (target[0], True)))
    closing = [cx(source[0], target[0]), *(cx(bit, target[top]) for bit in source[top:])]
    if top == 1:
        return [first, *closing]
    clean = _clean(section, max(0, top - len(source)) + 1)
    addend = [*source[:top], *clean[1:]]
    # The carry into place i sits on the addend's qubit below it.
    carry = [-1, clean[0], *addend[1:]]
    up: list[Gate] = [And(carry[1], first.controls)]
    down: list[Gate] = [And(carry[1], first.controls)]
    for i in range(1, top):
        both = ((carry[i], True), (target[i], True))
        up += [cx(addend[i], target[i]), cx(addend[i], carry[i])]
        down = [cx(addend[i], carry[i]), cx(carry[i], target[i]), *down]
        if i < top - 1:
            up.append(And(addend[i], both))
            down.insert(0, And(addend[i], both))
        else:
            up += [And(target[top], both), cx(addend[i], target[top])]
    return [*up, *down, *closing]


def _clean(section: Section, count: int) -> list[int]:
    """Exactly `count` qubits, for an adder that leaves them clean."""
    if section.workspace.wide:
        return section.take(count)
    qubits = section.workspace.take(count)
    section.workspace.give_back(qubits)
    return qubits


_ADDERS: dict[AdderName, Callable[[Section, Register, Register], list[Gate]]] = {
    "majority": _majority,
    "classical": _classical,
    "qft": _qft,
    "ripple": _ripple,
}


def add(
    section: Section, adder: AdderName, source: Register, target: Register, weight: int = 1
) -> None:
    """target += weight × source."""
    for shift in range(min(abs(weight).bit_length(), len(target))):
        if abs(weight) >> shift & 1 and source:
            gates = _ADDERS[adder](section, source[: len(target) - shift], target[shift:])
            section.add(gates if weight > 0 else inverse(gates))
