"""From a Qiskit circuit to our gates. Gates with many controls stay whole, so that they can be proved."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice
from math import pi, remainder, tau
from typing import Any

import numpy as np
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Barrier, ControlFlowOp, ControlledGate, Measure, Reset
from qiskit.circuit import library as standard
from qiskit.exceptions import QiskitError
from qiskit.quantum_info import Operator

from qcsp.circuits.gateset.from_qiskit import angles_of
from qcsp.circuits.gateset.gates import And, Gate, Phase, U, X, angles_off, cx, moved, p, pattern
from qcsp.core.errors import InputError, TooLarge
from qcsp.core.lazy import lazily
from qcsp.core.numbers import counted

from_qrisp = lazily("qcsp.circuits.imported.from_qrisp")

MOST_GATES, MOST_QUBITS = 2_000_000, 100_000
_NO_EFFECT = ("barrier", "delay", "global_phase")
_NOTS = (standard.CXGate, standard.CCXGate, standard.C3XGate, standard.C4XGate, standard.MCXGate)
_SIGNS = (standard.CZGate, standard.CCZGate)
_PHASES = (standard.CPhaseGate, standard.CU1Gate, standard.MCPhaseGate)


@dataclass(frozen=True)
class Translated:
    gates: Sequence[Gate]
    qubits: int
    registers: dict[str, list[int]]
    measured: Sequence[int]
    """The qubits that it ends by measuring, in the order of their classical bits."""
    ends: Sequence[int]
    """Where each qubit is at the end, which routing may have changed."""

    def restored(self) -> list[Gate]:
        """With swaps that bring each qubit home, so that it can be repeated."""
        gates, ends = list(self.gates), list(self.ends)
        for qubit, end in enumerate(ends):
            if end != qubit:
                gates += [cx(qubit, end), cx(end, qubit), cx(qubit, end)]
                ends[ends.index(qubit, qubit)] = end
        return gates

    @property
    def has_toffolis(self) -> bool:
        """Not if some came decomposed, which would leave the count too low."""
        return not any(map(_hides_toffolis, self.gates))

    @property
    def names(self) -> list[str]:
        """Of the qubits, if there is more than one register to tell apart."""
        names = {
            qubit: f"{name}[{place}]" if len(qubits) > 1 else name
            for name, qubits in self.registers.items()
            for place, qubit in enumerate(qubits)
        }
        named = len(self.registers) > 1 and len(names) == self.qubits
        return [names[qubit] for qubit in range(self.qubits)] if named else []


def _hides_toffolis(gate: Gate) -> bool:
    if isinstance(gate, U):
        return angles_off((gate.theta, gate.phi, gate.lam), pi / 2) > 0
    if isinstance(gate, Phase) and gate.angle != pi:
        return len(gate.controls) > 2
    return not isinstance(gate, And) and _is_wide(gate) and not gate.idle


def _is_wide(gate: X | Phase) -> bool:
    return len(gate.controls) > 2 + isinstance(gate, Phase)


def translated(program: Any) -> Translated:
    """`program` is from Qiskit or Qrisp."""
    sample = program[0] if isinstance(program, list | tuple) and program else program
    if any(kind.__module__.startswith("qrisp") for kind in type(sample).__mro__):
        program = from_qrisp.as_qiskit(program)
    elif hasattr(program, "num_qubits") and hasattr(program, "definition"):
        gate, program = program, QuantumCircuit(program.num_qubits, program.num_clbits)
        program.append(gate, program.qubits, program.clbits)
    if not isinstance(program, QuantumCircuit):
        found = "nothing" if program is None else f"a {type(program).__name__}"
        raise InputError(f"expected a Qiskit or Qrisp circuit, and got {found}")
    if free := [parameter.name for parameter in program.parameters]:
        raise InputError(f"it has {counted(len(free), 'free parameter')}, such as {free[0]}")
    if (qubits := program.num_qubits) > MOST_QUBITS:
        raise TooLarge(f"it has {qubits:,} qubits, and the limit is {MOST_QUBITS:,}")
    wires, ends = _wires_of(program)
    body, measured = _without_final_measurements(program, wires)
    gates = list(islice(_gates(body), MOST_GATES + 1))
    if len(gates) > MOST_GATES:
        raise TooLarge(f"it has over {MOST_GATES:,} gates, which is the limit")
    gates = [_borrowing(gate, qubits) for gate in gates]
    layout = program.layout
    number = layout.input_qubit_mapping if layout else {q: i for i, q in enumerate(program.qubits)}
    written = layout.initial_layout.get_registers() if layout else program.qregs
    registers: dict[str, list[int]] = {}
    for register in sorted(written, key=lambda each: [number[qubit] for qubit in each]):
        # Qrisp makes a register of each qubit, as in x.0.
        name = re.sub(r"\.\d+$", "", register.name)
        registers.setdefault(name, []).extend(number[qubit] for qubit in register)
    return Translated(gates, qubits, registers, measured, ends)


def _wires_of(circuit: Any) -> tuple[list[int], list[int]]:
    """The transpiler may move qubits: the author's number for each wire, and where each one ends."""
    if circuit.layout is None:
        return list(range(circuit.num_qubits)), list(range(circuit.num_qubits))
    starts = circuit.layout.initial_index_layout(filter_ancillas=False)
    wires = np.argsort(starts).tolist()
    return wires, [wires[end] for end in circuit.layout.final_index_layout(filter_ancillas=False)]


Steps = list[tuple[Any, list[int]]]


def _steps(circuit: Any, wires: Sequence[int]) -> Steps:
    place = dict(zip(circuit.qubits, wires, strict=True))
    return [(each.operation, [place[qubit] for qubit in each.qubits]) for each in circuit.data]


def _without_final_measurements(circuit: Any, wires: Sequence[int]) -> tuple[Steps, list[int]]:
    body, measured, done = Steps(), dict[int, int](), set[int]()
    for instruction, (operation, qubits) in zip(circuit.data, _steps(circuit, wires), strict=True):
        if isinstance(operation, Measure):
            measured[circuit.find_bit(instruction.clbits[0]).index] = qubits[0]
            done.add(qubits[0])
        elif not isinstance(operation, Barrier):
            if again := done.intersection(qubits):
                raise InputError(f"it measures qubit {min(again)} before its last gate")
            body.append((operation, qubits))
    return body, [measured[bit] for bit in sorted(measured)]


def _borrowing(gate: Gate, qubits: int) -> Gate:
    if isinstance(gate, U | And) or not _is_wide(gate) or getattr(gate, "angle", pi) != pi:
        return gate
    busy = {getattr(gate, "target", None), *(qubit for qubit, _ in gate.controls)}
    idle = (qubit for qubit in range(qubits) if qubit not in busy)
    return replace(gate, idle=tuple(islice(idle, len(gate.controls) - 2)))


def _gates(steps: Steps) -> Iterator[Gate]:
    """Gates are known by their class or their matrix. A user's own gate may have any name."""
    waiting = [iter(steps)]
    while waiting:
        if (step := next(waiting[-1], None)) is None:
            waiting.pop()
        elif (whole := _whole(*step)) is not None:
            yield from whole
        else:
            definition, wires = _definition(step[0]), step[1]
            yield from (whole := _relative_phase_toffoli(definition, wires))
            waiting.append(iter([] if whole else _steps(definition, wires)))


def _relative_phase_toffoli(definition: Any, wires: Sequence[int]) -> list[Gate]:
    flat = len(wires) == 3 and len(definition.data) < 16
    if not (flat and all(each.is_standard_gate() for each in definition.data)):
        return []
    if sum(len(each.qubits) - 1 for each in definition.data) != 3:
        return []
    place = {qubit: number for number, qubit in enumerate(definition.qubits)}
    parts = ((e.name, tuple(e.params), tuple(place[q] for q in e.qubits)) for e in definition.data)
    return [moved(gate, wires) for gate in _as_and(tuple(parts))]


@lru_cache(256)
def _as_and(parts: tuple[tuple[str, tuple[float, ...], tuple[int, ...]], ...]) -> list[Gate]:
    """Standard gates on three qubits as an `And` among one-qubit phases, if they make one."""
    circuit, known = QuantumCircuit(3), standard.get_standard_gate_name_mapping()
    for name, angles, qubits in parts:
        if name not in known:
            return []
        circuit.append(known[name].base_class(*angles), qubits)
    entries, states = Operator(circuit).data, np.arange(8)
    a, b, c = (states >> place & 1 for place in range(3))
    factors = entries[states ^ 4 * a * b, states]
    if not np.allclose(abs(factors), 1):
        return []
    for first, second in ((0, 1), (1, 0)):
        rest = factors / factors[0] * (-1) ** ((a, b)[first] * (1 - (a, b)[second]) * c)
        on_a, on_b, on_c = np.angle(rest[[1, 2, 4]]).tolist()
        after = float(np.angle(rest[3] / rest[1] / rest[2]))
        before = on_c - after
        if np.allclose(rest, np.exp(1j * (on_a * a + on_b * b + before * c + after * (c ^ a * b)))):
            both = And(2, ((first, True), (second, True)))
            turns: list[Gate] = [p(0, on_a), p(1, on_b), p(2, before), both, p(2, after)]
            return [g for g in turns if not isinstance(g, U) or abs(remainder(g.lam, tau)) > 1e-9]
    return []


def _whole(operation: Any, wires: Sequence[int]) -> list[Gate] | None:
    kind = getattr(operation, "base_class", None)
    if isinstance(operation, ControlledGate) and len(wires) == operation.num_ctrl_qubits + 1:
        controls, base = pattern(wires[:-1], operation.ctrl_state), operation.base_gate.base_class
        if kind in _NOTS or (kind is ControlledGate and base is standard.XGate):
            return [X(wires[-1], controls)]
        if kind in _SIGNS or (kind is ControlledGate and base is standard.ZGate):
            return [Phase((*controls, (wires[-1], True)))]
        if kind in _PHASES:
            angle = remainder(float(operation.params[0]), tau)
            return [Phase((*controls, (wires[-1], True)), pi if pi - abs(angle) < 1e-12 else angle)]
    if kind is standard.XGate:
        return [X(wires[0])]
    if len(wires) == 1 and hasattr(operation, "__array__") and hasattr(operation, "to_matrix"):
        matrix = operation.to_matrix().ravel()
        if not np.isfinite(matrix).all():
            raise InputError(f"its gate {operation.name} has an angle that is no number")
        return [U(wires[0], *angles_of(tuple(matrix.tolist())))]
    if operation.name in _NO_EFFECT and (not wires or operation.definition is None):
        return []
    return None


def _definition(operation: Any) -> Any:
    if isinstance(operation, Measure | Reset | ControlFlowOp):
        does = {"measure": "measures", "reset": "resets a qubit"}.get(
            operation.name, "has control flow"
        )
        raise InputError(f"it {does}, and only unitary gates are taken")
    if (definition := getattr(operation, "definition", None)) is not None:
        return definition
    alone = QuantumCircuit(operation.num_qubits, operation.num_clbits)
    alone.append(operation, alone.qubits, alone.clbits)
    basis = ["u", "x", "cx", "ccx"]
    with suppress(QiskitError):
        made = transpile(
            alone, basis_gates=basis, optimization_level=0, qubits_initially_zero=False
        )
        if made.count_ops().keys() <= set(basis):
            return made
    raise InputError(f"its gate {operation.name!r} has no definition")
