"""Break gates with many controls into one-qubit gates, CX and Toffolis."""

from collections import deque
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from math import pi
from typing import Any

from qcsp.circuits.gateset.from_qiskit import gates_of
from qcsp.circuits.gateset.gates import (
    And,
    Control,
    Gate,
    Phase,
    U,
    X,
    conjugated,
    cx,
    h,
    p,
    pattern,
    ry,
)
from qcsp.core.lazy import lazily

library = lazily("qiskit.circuit.library")
synthesis = lazily("qiskit.synthesis")


def and_tree(
    controls: Sequence[Control], clean: Iterable[int], leave: int
) -> tuple[list[Gate], list[Control]]:
    """Gates that reduce a conjunction to `leave` controls, pairing them off for a low depth."""
    waiting, gates, targets = deque(controls), list[Gate](), iter(clean)
    while len(waiting) > leave:
        target = next(targets)
        gates.append(And(target, (waiting.popleft(), waiting.popleft())))
        waiting.append((target, True))
    return gates, list(waiting)


def narrowed(gate: Gate) -> Iterator[Gate]:
    """The same gate as `U`s, and `X`s and `And`s with at most two controls, all on 1."""
    if isinstance(gate, U):
        yield gate
    elif flips := [X(qubit) for qubit, value in gate.controls if not value]:
        yield from conjugated(flips, _narrowed_on_ones(gate))
    else:
        yield from _narrowed_on_ones(gate)


def _narrowed_on_ones(gate: X | And | Phase) -> list[Gate]:
    qubits = [qubit for qubit, _ in gate.controls]
    ones = pattern(qubits, -1)
    if isinstance(gate, And):
        return [And(gate.target, (ones[0], ones[1]))]
    if isinstance(gate, X):
        return _controlled_not(ones, gate.target, gate.spare, gate.idle)
    if len(qubits) <= 1:
        return [p(qubit, gate.angle) for qubit in qubits]
    if gate.angle == pi:
        return conjugated(
            [h(qubits[-1])], _controlled_not(ones[:-1], qubits[-1], gate.spare, gate.idle)
        )
    if len(qubits) - 2 <= len(gate.spare):
        compute, ((first, _), (second, _)) = and_tree(ones, gate.spare, leave=2)
        half = gate.angle / 2
        parity = conjugated([cx(first, second)], [p(second, -half)])
        return conjugated(compute, [p(first, half), p(second, half), *parity])
    if gate.spare:
        flag, *others = gate.spare
        return conjugated(_controlled_not(ones, flag, others), [p(flag, gate.angle)])

    return gates_of(library.MCPhaseGate(gate.angle, len(qubits) - 1).definition, qubits)


def _controlled_not(
    ones: Sequence[Control], target: int, spare: Sequence[int], idle: Sequence[int] = ()
) -> list[Gate]:
    if len(ones) - 2 <= len(spare):
        compute, rest = and_tree(ones, spare, leave=2)
        return conjugated(compute, [X(target, tuple(rest))])
    wires = [*(qubit for qubit, _ in ones), target, *(spare[:2] or idle)]
    if idle and not spare:
        circuit = _borrowing_not(len(ones), len(idle))
    else:
        circuit = _library_not(len(ones), len(spare[:2]))
    return gates_of(circuit, wires[: circuit.num_qubits])


@cache
def _library_not(controls: int, spare: int) -> Any:
    """Khattar and Gidney's constructions keep the cost of a tree with one or two ancillas."""
    return (
        synthesis.synth_mcx_noaux_v24,
        synthesis.synth_mcx_1_clean_kg24,
        synthesis.synth_mcx_2_clean_kg24,
    )[spare](controls)


@cache
def _borrowing_not(controls: int, idle: int) -> Any:
    """The one with the fewest CX among Qiskit's constructions that need no clean qubit."""
    makers = [synthesis.synth_mcx_1_dirty_kg24]
    makers += [synthesis.synth_mcx_2_dirty_kg24] * (idle > 1)
    makers += [synthesis.synth_mcx_n_dirty_i15] * (idle >= controls - 2)
    makers += [synthesis.synth_mcx_noaux_v24] * (controls < 6)

    def cx_of(circuit: Any) -> int:
        gates = gates_of(circuit, range(circuit.num_qubits))
        return sum((0, 1, 6)[len(gate.controls)] for gate in gates if isinstance(gate, X))

    return min((make(controls) for make in makers), key=cx_of)


def borrowing_toffolis(gate: Gate) -> int | None:
    """Of a gate that has only idle qubits to borrow: 4k − 8 for k controls (Barenco et al.)."""
    if isinstance(gate, U | And) or gate.spare or not gate.idle:
        return None
    return 4 * (len(gate.controls) - isinstance(gate, Phase)) - 8


def elementary(gate: Gate) -> list[Gate]:
    """A narrowed gate as one-qubit gates and CX."""
    if isinstance(gate, U | Phase) or len(gate.controls) < 2:
        return [gate]
    (a, _), (b, _) = gate.controls
    c = gate.target
    if isinstance(gate, And):
        return conjugated([ry(c, pi / 4), cx(b, c), ry(c, pi / 4)], [cx(a, c)])
    # CCZ is T on the parities a, b, c and a⊕b⊕c, and its inverse on those of two qubits.
    t = pi / 4
    phases: list[Gate] = [
        *(cx(b, c), p(c, -t), cx(a, c), p(c, t), cx(b, c), p(c, -t), cx(a, c)),
        *(p(c, t), p(b, t), cx(a, b), p(a, t), p(b, -t), cx(a, b)),
    ]
    return conjugated([h(c)], phases)
