"""The modelled run time of the gates to a verdict."""

import math
from collections.abc import Mapping
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from typing import Any, Self

from qcsp.circuits.gateset.circuit import Circuit
from qcsp.costs.machine.any_circuit import computation_of
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.machine import Machine
from qcsp.costs.machine.quotes import Design, for_json
from qcsp.methods.declaration import ModelledDetails

NamedMachine = tuple[str, Machine]


@dataclass(frozen=True)
class CostliestShot:
    """One shot of the circuit that takes most of a task's gates. The others are taken to be like it."""

    work: Computation
    cx: int

    @classmethod
    def of(cls, circuit: Circuit) -> Self:
        cx = sum(times * block.lowered.cx for block, times in circuit.series.uses().items())
        return cls(computation_of(circuit), cx)

    def on(self, machine: NamedMachine, record: Mapping[str, Any]) -> ModelledDetails:
        # A circuit with no CX is repeated too, and then only its depth tells how often.
        expected, own = ("verdict_cx", self.cx) if self.cx else ("verdict_depth", record["depth"])
        counts = self.work.counts * (Fraction(record[expected]) / own if own else 1)
        # Rotations are not in proportion: a search may have them only in its last circuit.
        if (rotations := math.ceil(record.get("verdict_rotations") or 0)) > counts.rotations:
            in_turn = counts.rotation_depth + rotations - counts.rotations
            counts = replace(counts, rotations=rotations, rotation_depth=in_turn)
        work = Computation(max(self.work.qubits, record["qubits"]), counts)
        quote = Design(record["method"], "", "find", work).on(*machine)
        return ModelledDetails(
            machine=quote.machine,
            logical_qubits=work.qubits,
            machine_counts=asdict(counts),
            physical_qubits=quote.footprint.physical_qubits if quote.footprint else None,
            quantum_seconds=quote.footprint.seconds if quote.footprint else None,
            least_seconds=for_json(quote.least_seconds),
        )
