"""The T-depth and T/Toffoli count of one of our own circuits, priced as the paper prices gates."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qcsp.circuits.gateset.gates import And, Gate, Phase, U, X, angles_off
from qcsp.circuits.gateset.tally import PricingRule
from qcsp.costs.campbell.gates import Cost, GateSet, rotation

_GATES = GateSet()


@dataclass(frozen=True)
class AsCampbellPrices(PricingRule[Cost]):
    """A gate of c controls takes c − 1 Toffolis, and undoing an AND is paid for in full."""

    log_uses: float
    """log2 of how often the gates are used, which sets the accuracy of their rotations."""

    price = Cost
    depths = ("depth",)

    def steps(self, gates: Sequence[Gate]) -> Iterator[tuple[Cost, Sequence[int]]]:
        return map(self._step, gates)

    def _step(self, gate: Gate) -> tuple[Cost, list[int]]:
        if isinstance(gate, U):
            return self._turn(gate.theta, gate.phi, gate.lam), [gate.target]
        qubits = [qubit for qubit, _ in gate.controls]
        match gate:
            case And(target) | X(target):
                spare = gate.spare if isinstance(gate, X) else ()
                return _GATES.toffoli(len(qubits)), [*qubits, target, *spare]
            case Phase(_, angle, spare) if angle == math.pi:
                return _GATES.toffoli(len(qubits) - 1), [*qubits, *spare]
            case Phase(_, angle, spare):
                return _GATES.toffoli(len(qubits)) * 2 + self._turn(angle), [*qubits, *spare]

    def _turn(self, *angles: float) -> Cost:
        if not angles_off(angles, math.pi / 2):
            return Cost()
        return rotation(self.log_uses) if angles_off(angles, math.pi / 4) else Cost(1, 1)
