"""The amplification methods' options and details."""

from typing import Annotated, Literal, Self, TypedDict

from pydantic import Field, model_validator

from qcsp.backends.catalogue import BACKENDS, EXACT, modules_of
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.core.details import Detail, Worse
from qcsp.core.options import Options
from qcsp.core.user_files import CIRCUIT, is_user_file
from qcsp.methods.base import CountedOptions
from qcsp.methods.declaration import Declaration, deferred

OracleName = Literal["narrow", "flags", "low-depth"]
CircuitName = Annotated[str, Field(pattern=CIRCUIT)]


class ChoosesOracle(PlacingOptions):
    file_options = ("oracle",)

    oracle: OracleName | CircuitName | None = None

    @property
    def users_oracle(self) -> str | None:
        return self.oracle if is_user_file(self.oracle) else None

    @model_validator(mode="after")
    def _places_a_users_oracle(self) -> Self:
        if self.placed and not self.users_oracle:
            raise ValueError(f"{self.placed[0]} describes your own oracle; add oracle=CIRCUIT")
        return self


class OracleOptions(ChoosesOracle, CountedOptions):
    oracle: OracleName | CircuitName = Field(
        "narrow",
        description="fewest qubits, fewest gates, or Campbell's Algorithm 3; "
        "or your own, as FILE.qasm, FILE.qpy or FILE.py:function",
    )
    sums: Literal["in-place", "registers"] = Field("in-place", description="where sums are formed")
    adder: Literal["majority", "classical", "qft", "ripple"] = Field(
        "majority", description="ours, the thesis's two, or Qiskit's ripple-carry adder"
    )
    max_qubits: int | None = Field(
        None, ge=1, description="choose the oracle with the fewest gates within this width"
    )

    @model_validator(mode="after")
    def _ours_alone_has_parts(self) -> Self:
        if self.users_oracle and (self.sums, self.adder) != ("in-place", "majority"):
            raise ValueError("sums and adder apply only to our own oracles")
        return self

    @model_validator(mode="after")
    def _one_choice_of_oracle(self) -> Self:
        # The default counts as no choice, since a record's options spell it out.
        if self.max_qubits is not None and self.oracle != "narrow":
            raise ValueError("max_qubits chooses the oracle, so it does not go with oracle")
        return self


class ScheduleOptions(OracleOptions):
    iterations: int | None = Field(
        None, ge=0, le=10**150, description="default: chosen for min_solutions"
    )
    min_solutions: int = Field(1, ge=1, description="the fewest solutions to plan for")
    shots: int = Field(1024, ge=1, le=10**7, description="runs of the circuit")

    def least_fraction(self, states: int) -> float:
        return min(self.min_solutions, states) / states


class IntervalOptions(ScheduleOptions):
    max_solutions: int | None = Field(
        None, ge=1, description="the most solutions to plan for; default: min_solutions + 6"
    )

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.max_solutions is not None and self.max_solutions < self.min_solutions:
            raise ValueError("max_solutions is below min_solutions")
        return self


class FixedPointOptions(ScheduleOptions):
    delta: float = Field(0.1, ge=1e-12, lt=1, description="the failure probability of one shot")


class PiThirdOptions(FixedPointOptions):
    iterations: int | None = Field(
        None,
        ge=0,
        le=600,
        description="levels d, for (3^d − 1)/2 queries; default: enough for delta",
    )


class MizelOptions(ScheduleOptions):
    schedule: Literal["thesis", "cosine"] = Field(
        "thesis", description="the damping angles: as in the thesis's code, or read as cosines"
    )


class BbhtOptions(OracleOptions):
    delta: float = Field(0.001, ge=1e-30, lt=1, description="the chance of a wrong `unsat`")


class SpaceDetails(TypedDict):
    states: Annotated[int, Detail("the assignments that it searches")]


class ShotDetails(TypedDict, total=False):
    """Absent on the backend that only counts."""

    successes: Annotated[int, Detail("the shots that measured a solution")]
    success_interval: Annotated[tuple[float, float], Detail("the 95% interval of their share")]
    solutions: Annotated[int, Detail("all of them, on backend exact", Worse.ANY_CHANGE)]


class EarlyStopDetails(TypedDict, total=False):
    """Known where the backend holds the state."""

    mean_queries: Annotated[
        float, Detail("its queries on average, as it may stop early", Worse.MORE)
    ]


class ScheduleDetails(SpaceDetails, ShotDetails):
    pass


class MizelDetails(ScheduleDetails, EarlyStopDetails, total=False):
    p_flagged: Annotated[float, Detail("the probability that its flag reads 1")]


class BbhtDetails(SpaceDetails, EarlyStopDetails, total=False):
    longest_round: Annotated[int, Detail("the most iterations that one of its circuits had")]


def circuit_modules(backend: str) -> tuple[str, ...]:
    return ("qiskit.synthesis",) * (backend != EXACT) + modules_of(backend)


def _modules(_options: OracleOptions, backend: str) -> tuple[str, ...]:
    return ("qcsp.quantum.amplification.mizel", *circuit_modules(backend))


def _fixed(
    summary: str, name: str, options: type[Options], details: type = ScheduleDetails
) -> Declaration:
    make = deferred(f"amplification.schedules:{name}")
    return Declaration(summary, make, options, details, tuple(BACKENDS), _modules, one_shot=True)


METHODS = {
    "grover": _fixed(
        "Grover's search; by default with the iterations that minimise Nacar's equation 4.13",
        "GroverMethod",
        IntervalOptions,
    ),
    "bbht": Declaration(
        "Boyer, Brassard, Høyer and Tapp's search; says unsat within delta",
        deferred("amplification.bbht:Bbht"),
        BbhtOptions,
        BbhtDetails,
        tuple(BACKENDS),
        _modules,
        random_counts=(
            *("queries", "cx", "u3", "depth", "toffoli", "rotations"),
            *("total_cx", "total_toffoli", "total_depth"),
        ),
    ),
    "partial-diffusion": _fixed(
        "amplification with partial diffusion; by default minimising Nacar's equation 4.18",
        "PartialDiffusionMethod",
        IntervalOptions,
    ),
    "pi3": _fixed("Grover's recursive π/3 search", "PiThirdMethod", PiThirdOptions),
    "mizel": _fixed(
        "Mizel's damped search, which measures a flag after each iteration and stops on it",
        "MizelMethod",
        MizelOptions,
        MizelDetails,
    ),
    "fixed-point": _fixed(
        "fixed-point search with Yoder, Low and Chuang's phases",
        "FixedPointMethod",
        FixedPointOptions,
    ),
}
