"""Hand a circuit on, in the basis {U3, CX}, with exactly its counted gates."""

from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import Any

from qiskit import ClassicalRegister, QuantumCircuit, QuantumRegister, qpy
from qiskit.circuit import CircuitInstruction
from qiskit.circuit.library import CXGate, U3Gate

from qcsp.circuits.gateset.basis import NO_CONTROL
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.core.errors import TooLarge

# Qiskit's circuit and Aer's copy of it together.
BYTES_PER_GATE = 1200
STOP_REGISTER = "flag"


class Translator:
    """Turns blocks into Qiskit circuits, each block once."""

    def __init__(self, circuit: Circuit, memory_mb: float) -> None:
        gates = sum(len(block.lowered.target) for block in circuit.blocks)
        if gates * BYTES_PER_GATE > memory_mb * 2**20:
            raise TooLarge(
                f"writing out its {gates:,} gates would pass the memory limit; "
                "backend count only counts them, and sparse runs them without writing them out"
            )
        self._register = QuantumRegister(circuit.qubits, "q")
        self._piece = cache(self._translate)

    def joined(self, blocks: Sequence[Block]) -> Any:
        result = QuantumCircuit(self._register)
        for block in blocks:
            result.compose(self._piece(block), inplace=True, copy=False)
        return result

    def _translate(self, block: Block) -> Any:
        piece, wires = QuantumCircuit(self._register), list(self._register)
        for control, target, angles in block.lowered.rows():
            if control == NO_CONTROL:
                piece._append(CircuitInstruction(U3Gate(*angles), (wires[target],)))
            else:
                piece._append(CircuitInstruction(CXGate(), (wires[control], wires[target])))
        return piece


def add_measurements(result: Any, circuit: Circuit) -> None:
    for name, qubits in circuit.registers.items():
        register = ClassicalRegister(len(qubits), name)
        result.add_register(register)
        result.measure(list(qubits), register)


def to_qiskit(circuit: Circuit, memory_mb: float) -> Any:
    translator = Translator(circuit, memory_mb)
    first, *later = circuit.segments()
    result = translator.joined(first)
    if stop := circuit.early_stop:
        flag = ClassicalRegister(1, STOP_REGISTER)
        result.add_register(flag)
        result.measure(stop.qubit, flag[0])
        for segment in later:
            result.if_test((flag[0], False), translator.joined(segment), result.qubits, [])
            result.measure(stop.qubit, flag[0])
    add_measurements(result, circuit)
    return result


def write(circuit: Circuit, path: Path, memory_mb: float) -> None:
    if path.suffix.lower() == ".qpy":
        with path.open("wb") as binary:
            qpy.dump(to_qiskit(circuit, memory_mb), binary)
    else:
        with path.open("w", encoding="ascii") as file:
            file.writelines(_qasm(circuit))


def _qasm(circuit: Circuit) -> Iterator[str]:
    """Qiskit's own writer rounds angles near a fraction of π, and needs the whole circuit."""
    stop, text = circuit.early_stop, cache(_gate_lines)
    if stop:
        yield f'OPENQASM 3.0;\ninclude "stdgates.inc";\nqubit[{circuit.qubits}] q;\n'
        yield f"bit[1] {STOP_REGISTER};\n"
        declare, measure = "bit[{1}] {0};\n", "{1}[{2}] = measure q[{0}];\n"
    else:
        yield f'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[{circuit.qubits}];\n'
        declare, measure = "creg {0}[{1}];\n", "measure q[{0}] -> {1}[{2}];\n"
    yield from (declare.format(name, len(qubits)) for name, qubits in circuit.registers.items())
    for number, segment in enumerate(circuit.segments()):
        yield f"if (!{STOP_REGISTER}[0]) {{\n" if number else ""
        yield from map(text, segment)
        yield "}\n" if number else ""
        yield measure.format(stop.qubit, STOP_REGISTER, 0) if stop else ""
    for name, qubits in circuit.registers.items():
        yield from (measure.format(qubit, name, place) for place, qubit in enumerate(qubits))


def _gate_lines(block: Block) -> str:
    return "".join(
        f"u3({','.join(f'{angle:.17f}' for angle in angles)}) q[{target}];\n"
        if control == NO_CONTROL
        else f"cx q[{control}],q[{target}];\n"
        for control, target, angles in block.lowered.rows()
    )
