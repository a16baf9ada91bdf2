"""Fit a circuit to a device's qubits and gates, and say what it has become."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from math import exp, fsum, log1p
from statistics import fmean
from typing import Any

from qiskit.transpiler import Target, TranspilerError, generate_preset_pass_manager

from qcsp.backends.logbook import Facts
from qcsp.circuits.gateset import export
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.errors import Unsupported

Step = tuple[str, tuple[int, ...]]
"""An instruction's name and its physical qubits."""

# One seed for all, so that a circuit is routed alike in every task and at every error scale.
_ROUTING_SEED = 0
_OPTIMISATION_LEVEL = 2
# IBM reports a coupler that is out of order with this error, and Qiskit would route across it.
_BROKEN = 1.0
_USUAL_REP_DELAY_SECONDS = 250e-6
_BRANCH = "if_else"


class Device:
    """A snapshot or a real device. Both are Qiskit backends."""

    def __init__(self, backend: Any) -> None:
        self.backend = backend
        self.name: str = backend.name

    @cached_property
    def calibrated(self) -> str:
        return str(self.backend.properties().last_update_date.isoformat())

    @cached_property
    def rep_delay_seconds(self) -> float:
        """The pause between two shots."""
        delay = getattr(self.backend.configuration(), "default_rep_delay", None)
        return float(delay or _USUAL_REP_DELAY_SECONDS)

    @cached_property
    def target(self) -> Any:
        """The device without its broken couplers."""
        whole = self.backend.target
        target = Target(
            num_qubits=whole.num_qubits, dt=whole.dt, qubit_properties=whole.qubit_properties
        )
        for name, places in whole.items():
            operation = whole.operation_from_name(name)
            if isinstance(operation, type):
                target.add_instruction(operation, name=name)
            elif working := {
                qubits: known
                for qubits, known in places.items()
                if not (known and len(qubits) == 2 and (known.error or 0) >= _BROKEN)
            }:
                target.add_instruction(operation, working, name=name)
        return target

    @cached_property
    def width(self) -> int:
        """The most qubits that working couplers join."""
        couplers = self.target.build_coupling_map()
        return len(couplers.largest_connected_component()) if couplers else 1

    def objection(self, circuit: Circuit) -> str | None:
        if circuit.qubits > self.width:
            return f"it needs {circuit.qubits} qubits, and {self.name} has {self.width} connected"
        if branches(circuit) and _BRANCH not in self.target.operation_names:
            return f"it branches on a measurement, which {self.name} cannot do"
        return None


def branches(circuit: Circuit) -> bool:
    return len(circuit.segments()) > 1


def scaled_error(error: float | None, scale: float) -> float:
    """Scaling up stops at one half, where a readout is a coin toss."""
    return min(scale * error, max(error, 0.5)) if error else 0.0


def register_name(index: int) -> str:
    """The sampler's results reserve some names, and our `values` is one of them."""
    return f"register{index}"


@dataclass(frozen=True)
class Routed:
    device: Device
    logical: Circuit
    program: Any
    """A Qiskit circuit in the device's own gates, on its physical qubits."""

    @cached_property
    def steps(self) -> list[Step]:
        """With every branch taken, which is the longest that a shot can be."""
        return list(_steps(self.program, range(self.program.num_qubits)))

    @cached_property
    def qubits(self) -> list[int]:
        return sorted({qubit for _, qubits in self.steps for qubit in qubits})

    def facts(self, scale: float = 1.0) -> Facts:
        layers: dict[int, float] = defaultdict(float)
        seconds: dict[int, float] = defaultdict(float)
        errors, pair_errors = [], []
        for name, qubits in self.steps:
            known = self.device.target[name][qubits]
            errors.append(scaled_error(known and known.error, scale))
            if len(qubits) == 2:
                pair_errors.append(errors[-1])
            for clock, length in ((layers, 1), (seconds, (known and known.duration) or 0)):
                clock.update(dict.fromkeys(qubits, max(clock[q] for q in qubits) + length))
        return {
            "name": self.device.name,
            "calibrated": self.device.calibrated,
            "scale": scale,
            "qubits": len(self.qubits),
            "cx_before_routing": sum(block.lowered.cx for block in self.logical.blocks),
            "two_qubit": len(pair_errors),
            "depth": int(max(layers.values())),
            "duration_us": max(seconds.values()) * 1e6,
            "two_qubit_error": fmean(pair_errors) if pair_errors else None,
            # A plain product would stick at the smallest float, far above the true value.
            "fidelity": exp(fsum(log1p(-error) for error in errors)) if max(errors) < 1 else 0.0,
        }


def _steps(program: Any, physical: Sequence[int]) -> Iterator[Step]:
    place = dict(zip(program.qubits, physical, strict=True))
    for instruction in program.data:
        qubits = tuple(place[qubit] for qubit in instruction.qubits)
        if instruction.name == _BRANCH:
            yield from _steps(instruction.operation.blocks[0], qubits)
        elif instruction.name != "barrier":
            yield instruction.name, qubits


def route(circuit: Circuit, device: Device, memory_mb: float) -> Routed:
    if objection := device.objection(circuit):
        raise Unsupported(f"the circuit was refused: {objection}")
    registers = {register_name(i): qubits for i, qubits in enumerate(circuit.registers.values())}
    program = export.to_qiskit(replace(circuit, registers=registers), memory_mb)
    passes = generate_preset_pass_manager(
        _OPTIMISATION_LEVEL, target=device.target, seed_transpiler=_ROUTING_SEED
    )
    try:
        return Routed(device, circuit, passes.run(program))
    except TranspilerError as error:
        cause = f"Qiskit cannot route it to {device.name}: {error.message}"
        raise Unsupported(f"the circuit was refused: {cause}") from None
