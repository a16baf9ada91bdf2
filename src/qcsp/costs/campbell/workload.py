"""A whole computation, and what it takes on a machine (sections 1.1 and 8).

Totals are decimals, since a large instance's pass the range of a float.
"""

from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from qcsp.costs.campbell.factory import toffoli_spacetime
from qcsp.costs.campbell.gates import Cost
from qcsp.costs.campbell.regime import Regime

DECODING_SECONDS = 440e-6 / 5000
"""CPU time for one physical qubit and one cycle."""
_NANOSECOND = Decimal("1e-9")


@dataclass(frozen=True)
class Workload:
    depth: Decimal
    count: Decimal
    """Toffoli and T gates alike; both are priced as Toffolis."""
    logical_qubits: int

    @classmethod
    def of(cls, step: Cost, steps: Decimal, qubits: int, copies: int = 1) -> Self:
        """`copies` run side by side, so they add gates and qubits but no depth."""
        return cls(
            Decimal(step.depth) * steps, Decimal(step.count) * steps * copies, qubits * copies
        )

    def seconds(self, regime: Regime) -> Decimal:
        """Each layer takes one measurement."""
        return self.depth * Decimal(regime.measurement_ns) * _NANOSECOND

    def factory_qubits(self, regime: Regime) -> Decimal:
        """Algorithm 20, line 10."""
        cycles = self.depth * Decimal(regime.measurement_ns / regime.cycle_ns)
        return _spacetime(self.count, regime) / cycles if cycles else Decimal(0)

    def decoding_seconds(self, regime: Regime) -> Decimal:
        return decoding_seconds(self.count, regime)


def _spacetime(toffolis: Decimal, regime: Regime) -> Decimal:
    return toffolis * toffoli_spacetime(toffolis, regime.error_rate)


def decoding_seconds(toffolis: Decimal, regime: Regime) -> Decimal:
    """The processor time that decodes the factories' surface code."""
    return _spacetime(toffolis, regime) * Decimal(DECODING_SECONDS / regime.decoder_speedup)
