"""The model under the conventions that the paper's numbers follow, though its text does not.

It serves only to reproduce the tables. docs/claims.md says how each convention is known.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import ClassVar, Self

from qcsp.costs.campbell.factory import toffoli_round
from qcsp.costs.campbell.gates import GateSet
from qcsp.costs.campbell.regime import SECONDS_A_DAY, Regime
from qcsp.costs.campbell.walk_step import ColouringReflection, Reflection, SatReflection

_GATES = GateSet(controlled=1, free_uncompute=False)


@dataclass(frozen=True)
class _AsPublished(Reflection):
    gates: GateSet = _GATES

    _SCRATCH_PASSES: ClassVar[int] = 1

    @property
    def _swapped_registers(self) -> int:
        return self.variables**2

    @property
    def on_even_levels(self) -> Self:
        return replace(self, gates=replace(_GATES, controlled=2))


class PublishedSatReflection(_AsPublished, SatReflection):
    pass


class PublishedColouringReflection(_AsPublished, ColouringReflection):
    pass


def factory_qubits(toffolis: Decimal, regime: Regime) -> Decimal:
    """Only the last round of distillation, spread over a day whatever the run time."""
    cycles = Decimal(SECONDS_A_DAY * 1e9 / regime.cycle_ns)
    return toffolis * toffoli_round(toffolis, regime.error_rate) / cycles
