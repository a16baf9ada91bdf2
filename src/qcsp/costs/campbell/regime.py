"""Hardware parameters (Table 1, and section 8 for the decoder)."""

from typing import Self

from pydantic import Field

from qcsp.core.options import Options

SECONDS_A_DAY = 86_400


class Regime(Options):
    measurement_ns: float = Field(ge=1e-6, le=1e12)
    gate_ns: float = Field(ge=1e-6, le=1e12)
    cycle_ns: float = Field(ge=1e-6, le=1e12)
    """One cycle of the surface code."""
    error_rate: float = Field(ge=1e-12, le=5e-3)
    """Of a physical gate. The factories' formulas break down near the code's threshold of 1%."""
    decoder_speedup: float = Field(default=1, ge=1e-6, le=1e18)
    """How much faster than a CPU the processor that decodes the surface code is."""

    @classmethod
    def realistic(cls) -> Self:
        return cls(measurement_ns=50, gate_ns=30, cycle_ns=200, error_rate=1e-3, decoder_speedup=1)

    @classmethod
    def plausible(cls) -> Self:
        return cls(measurement_ns=5, gate_ns=3, cycle_ns=20, error_rate=1e-4, decoder_speedup=100)

    @classmethod
    def optimistic(cls) -> Self:
        return cls(
            measurement_ns=0.5, gate_ns=0.3, cycle_ns=2, error_rate=1e-5, decoder_speedup=1e6
        )


REGIMES = {
    "realistic": Regime.realistic(),
    "plausible": Regime.plausible(),
    "optimistic": Regime.optimistic(),
}
