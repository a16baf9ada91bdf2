"""Aer's model of a device's noise, on the qubits in use, with its error rates scaled."""

from collections import defaultdict
from math import inf
from typing import Any

from qiskit import QuantumCircuit
from qiskit.transpiler import InstructionProperties, QubitProperties, Target
from qiskit_aer.noise import NoiseModel
from qiskit_aer.noise.device import basic_device_gate_errors, basic_device_readout_errors

from qcsp.backends.devices.routing import Routed, scaled_error


def compact(routed: Routed) -> Any:
    """The routed circuit with the qubits in use numbered from 0, as `noise_model` numbers them."""
    program = routed.program
    place = {program.qubits[qubit]: index for index, qubit in enumerate(routed.qubits)}
    result = QuantumCircuit(len(place))
    for register in program.cregs:
        result.add_register(register)
    for instruction in program.data:
        if instruction.name != "barrier":
            result.append(
                instruction.operation, [place[q] for q in instruction.qubits], instruction.clbits
            )
    return result


def noise_model(routed: Routed, scale: float) -> Any:
    target = _scaled_target(routed, scale)
    model = NoiseModel(basis_gates=list(routed.device.target.operation_names))
    if not scale:
        return model
    for qubits, error in basic_device_readout_errors(target=target):
        model.add_readout_error(error, qubits)
    for name, qubits, error in basic_device_gate_errors(target=target):
        model.add_quantum_error(error, name, qubits)
    return model


def _scaled_target(routed: Routed, scale: float) -> Any:
    """Gate and readout errors are multiplied by `scale`, and so are the rates 1/T1 and 1/T2."""
    whole = routed.device.target
    place = {qubit: index for index, qubit in enumerate(routed.qubits)}

    def longer(seconds: float | None) -> float:
        return seconds / scale if seconds and scale else inf

    lifetimes = [whole.qubit_properties[qubit] for qubit in routed.qubits]
    target = Target(
        num_qubits=len(place),
        qubit_properties=[QubitProperties(longer(q.t1), longer(q.t2)) for q in lifetimes],
    )
    used: dict[str, dict[tuple[int, ...], Any]] = defaultdict(dict)
    for name, qubits in sorted(set(routed.steps)):
        known = whole[name][qubits] or InstructionProperties()
        scaled = InstructionProperties(known.duration, scaled_error(known.error, scale))
        used[name][tuple(place[qubit] for qubit in qubits)] = scaled
    for name, places in used.items():
        target.add_instruction(whole.operation_from_name(name), places, name=name)
    return target
