"""The machines, each a surface code on a square grid."""

from typing import Self

from pydantic import Field, model_validator

from qcsp.core.options import Options

MOST_DISTANCE = 49


class Machine(Options):
    error_rate: float = Field(ge=1e-6, le=5e-3, description="of a physical gate or measurement")
    t_error_rate: float | None = Field(
        default=None, ge=1e-9, le=5e-3, description="of a physical T gate; default: error_rate"
    )
    gate_ns: float = Field(ge=1e-3, le=1e9)
    measurement_ns: float = Field(ge=1e-3, le=1e9)
    reaction_ns: float | None = Field(
        default=None, ge=1e-3, le=1e12, description="if set, a whole layer of gates takes this long"
    )
    max_qubits: float = Field(default=1e9, ge=1, description="physical")
    error_budget: float = Field(
        default=0.01, ge=1e-6, le=0.5, description="the chance of any fault in a computation"
    )

    @model_validator(mode="after")
    def _is_modelled(self) -> Self:
        if self.reaction_ns and (self.error_rate > 1e-3 or self.t_error_rate):
            raise ValueError(
                "reaction_ns assumes cultivated T states: "
                "it needs an error_rate of 0.001 or less, and takes no t_error_rate"
            )
        return self

    @property
    def cycle_ns(self) -> float:
        """One round of the surface code."""
        return 4 * self.gate_ns + 2 * self.measurement_ns

    @classmethod
    def superconducting(cls, error_rate: float) -> Self:
        """qdk's qubit_gate_ns_e3 and _e4."""
        return cls(error_rate=error_rate, gate_ns=50, measurement_ns=100)

    @classmethod
    def trapped_ion(cls) -> Self:
        """qdk's qubit_gate_us_e4."""
        return cls(error_rate=1e-4, t_error_rate=1e-6, gate_ns=1e5, measurement_ns=1e5)

    @classmethod
    def reaction_limited(cls) -> Self:
        """Gidney's of 2025. Only the round's 1 µs matters, not how it is split."""
        return cls(error_rate=1e-3, gate_ns=50, measurement_ns=400, reaction_ns=10_000)


DEFAULT_MACHINE = "gate-ns-e3"
MACHINES = {
    DEFAULT_MACHINE: Machine.superconducting(1e-3),
    "gate-ns-e4": Machine.superconducting(1e-4),
    "trapped-ion": Machine.trapped_ion(),
    "reaction-limited": Machine.reaction_limited(),
}
