"""From a circuit's file, or the function that builds it, to a Qiskit circuit."""

import re
from contextlib import redirect_stderr
from io import StringIO
from typing import Any

from qiskit import QuantumCircuit, QuantumRegister, qasm2, qasm3, qpy

from qcsp.core.errors import InputError
from qcsp.core.user_files import UserFile
from qcsp.problems.instance import Instance
from qcsp.problems.reading.source import Source

_COMMENT = re.compile(r"//[^\n]*|/\*.*?\*/", re.DOTALL)
_PHASE_GATE = re.compile(r"\bgate (mcphase\w*)\((\w+)\)[^{]*+\{([^}]*+)\}")
_APART = "_as_a_register"
_PLACE = re.compile(r"^(?:(.+?):)?L?(\d+)[,:]C?\d+: ")


def read_circuit(file: UserFile, instance: Instance) -> Any:
    """What a function returns is not looked at."""
    if file.is_python:
        build = file.function()
        with file.running():
            return build(instance)
    if file.member:
        raise InputError(f"only a .py file has functions; leave out :{file.member}", file.shown)
    file.sources()
    return _qpy(file) if file.path.suffix.lower() == ".qpy" else _qasm(file)


def _qpy(file: UserFile) -> Any:
    try:
        with file.path.open("rb") as binary:
            circuits = qpy.load(binary)
    except MemoryError:
        raise
    except Exception as error:
        raise InputError(f"is no QPY file that this Qiskit reads: {error}", file.shown) from None
    if len(circuits) != 1:
        raise InputError(f"holds {len(circuits)} circuits, and must hold one", file.shown)
    return circuits[0]


def _qasm(file: UserFile) -> Any:
    text = Source.read(file.path, is_code=True).text
    code = _COMMENT.sub("", text)
    if not code.strip():
        raise InputError("holds no circuit", file.shown)
    version = re.match(r"\s*OPENQASM\s+(\d)", code)
    third = version[1] == "3" if version else re.search(r"\bqubit\b|stdgates", code)
    try:
        return _qasm3(text, file) if third else _qasm2(text, file)
    except (MemoryError, InputError):
        raise
    except Exception as error:
        cause = str(getattr(error, "message", error)).strip("'\"")
        place = _PLACE.match(cause)
        name = place[1] if place and place[1] not in (None, "<input>") else file.shown
        cause = cause[place.end() :] if place else cause
        line = int(place[2]) if place else _line_of(error)
        raise InputError(f"does not parse: {cause or 'a syntax error'}", name, line) from None


def _qasm2(text: str, file: UserFile) -> Any:
    """Qiskit's own files use gates that qelib1.inc lacks. A file's own definition of one wins."""
    sources = (each.decode(errors="replace") for each in list(file.sources().values())[1:])
    defined = set(
        re.findall(r"\b(?:gate|opaque)\s+(\w+)", _COMMENT.sub("", "\n".join([text, *sources])))
    )
    extra = [each for each in qasm2.LEGACY_CUSTOM_INSTRUCTIONS if each.name not in defined]
    # Qiskit writes a register that is named like a gate, such as x, and then refuses to read it.
    gates = {each.name for each in extra}
    for name in gates.intersection(re.findall(r"\bqreg\s+(\w+)", text)):
        text = re.sub(rf"\b{name}(?=\s*\[)", name + _APART, text)
    circuit = qasm2.loads(
        text,
        include_path=(file.path.parent,),
        custom_instructions=extra,
        custom_classical=qasm2.LEGACY_CUSTOM_CLASSICAL,
    )
    registers = (QuantumRegister(r.size, r.name.removesuffix(_APART)) for r in circuit.qregs)
    return QuantumCircuit(*registers, *circuit.cregs).compose(circuit)


def _qasm3(text: str, file: UserFile) -> Any:
    # Qiskit writes a phase's angle into the gate's body, and then calls the gate without one.
    for name, parameter, body in _PHASE_GATE.findall(text):
        if parameter not in body:
            text = re.sub(rf"(?m)^([ \t]*{name})(?=[ \t]+[\w$])", r"\1(0)", text)
    # Its parser prints what it cannot read, and raises an error that says nothing.
    with redirect_stderr(printed := StringIO()):
        try:
            circuit = qasm3.loads(text)
        except Exception:
            if said := re.match(r"line (\d+):\d+ (.*)", printed.getvalue()):
                raise InputError(f"does not parse: {said[2]}", file.shown, int(said[1])) from None
            raise
    # Qubits written as $0 come with a layout that says nothing.
    return (
        QuantumCircuit(circuit.qubits, circuit.clbits).compose(circuit)
        if circuit.layout
        else circuit
    )


def _line_of(error: BaseException | None) -> int | None:
    """The token that OpenQASM 3's parser stopped at, from the errors that led to this one."""
    while error:
        for each in (error, *error.args):
            if token := getattr(each, "offendingToken", None):
                return int(token.line)
        error = error.__cause__
    return None
