"""Compile a Qrisp program that is to run on any input, and not only on |0…0⟩."""

from collections.abc import Sequence
from typing import Any

import qrisp
from qrisp.circuit import Instruction, Operation, Qubit

from qcsp.core.errors import InputError

_HOLD = "qcsp_hold"


def compiled(session: Any, kept: Sequence[Any]) -> Any:
    """A Qiskit circuit whose first qubits are `kept`.

    Qrisp lends out a qubit as clean before its first gate. A gate on all of `kept` at each end,
    which is taken out again, stops that.
    """
    hold = Operation(_HOLD, len(kept))
    hold.permeability, hold.is_qfree = dict.fromkeys(range(len(kept)), False), False
    own, original = set(kept), session.data
    starts = [each for each in original if each.op.name == "qb_alloc" and each.qubits[0] in own]
    first = {id(each) for each in starts}
    rest = [each for each in original if id(each) not in first]
    session.data = [*starts, Instruction(hold, list(kept)), *rest, Instruction(hold, list(kept))]
    try:
        circuit = session.compile(cancel_qfts=False)
    finally:
        session.data = original
    held: Sequence[Qubit] = next(each.qubits for each in circuit.data if each.op.name == _HOLD)
    circuit.data = [each for each in circuit.data if each.op.name != _HOLD]
    return as_written(circuit, held)


def as_written(program: Any, first: Sequence[Any]) -> Any:
    """A Qiskit circuit with the same gates in the same order, and with these qubits first."""
    circuit, placed = program.copy(), set(first)
    circuit.qubits = [*first, *(qubit for qubit in circuit.qubits if qubit not in placed)]
    return circuit.to_qiskit()


def as_qiskit(program: Any) -> Any:
    """Variables that are returned come first, and then the others, in the order of their making."""
    if isinstance(program, qrisp.QuantumSession):
        session, first = program, []
    elif isinstance(program, qrisp.QuantumCircuit):
        return program.to_qiskit()
    else:
        listed = program if isinstance(program, list | tuple) else [program]
        first = [
            v for x in listed for v in (x.flatten() if isinstance(x, qrisp.QuantumArray) else [x])
        ]
        if not all(isinstance(each, qrisp.QuantumVariable) for each in first):
            raise InputError("from Qrisp, return a circuit, a session or the input variables")
        qrisp.merge(*first)
        session = first[0].qs
    variables = [*first, *sorted(session.qv_list, key=lambda each: each.creation_time)]
    kept = list(dict.fromkeys(qubit for variable in variables for qubit in variable.reg))
    return compiled(session, kept)
