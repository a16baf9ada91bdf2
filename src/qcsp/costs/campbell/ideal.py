"""The best that a square-root speed-up can do in a day, with no fault tolerance (Table 2)."""

import math
from dataclasses import dataclass

from qcsp.costs.campbell.regime import SECONDS_A_DAY, Regime

CLASSICAL_SECONDS_AN_EVALUATION = 1000 / 1e9
"""1000 cycles at 1 GHz."""


def most_depth(regime: Regime) -> float:
    return SECONDS_A_DAY / (regime.gate_ns * 1e-9)


@dataclass(frozen=True)
class IdealSearch:
    oracle_depth: float
    regime: Regime

    @property
    def largest(self) -> int:
        return math.floor(2 * math.log2(most_depth(self.regime) / self.oracle_depth))

    @property
    def classical_seconds(self) -> float:
        return math.ldexp(CLASSICAL_SECONDS_AN_EVALUATION, self.largest)

    @property
    def speedup(self) -> float:
        quantum_seconds = (
            self.oracle_depth * math.sqrt(2**self.largest) * self.regime.gate_ns * 1e-9
        )
        return self.classical_seconds / quantum_seconds
