"""The amplification methods' options and details."""

from typing import Annotated, Literal, NotRequired, Self, TypedDict

from pydantic import Field, model_validator

from qcsp.backends.catalogue import BACKENDS, EXACT, modules_of
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.core.details import Detail, Worse
from qcsp.core.options import Options
from qcsp.core.user_files import CIRCUIT, is_user_file
from qcsp.methods.base import CountedOptions
from qcsp.methods.declaration import Declaration, deferred
from qcsp.trees.choice import OrderName, TreeChoice

OracleName = Literal["narrow", "flags", "shared", "low-depth"]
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
        description="fewest qubits, a flag for each constraint, fewest gates, or Campbell's Algorithm 3; "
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


class SpaceOptions(OracleOptions):
    space: Literal["declared", "live", "paths"] = Field(
        "declared",
        description="the product of the domains; that of the values that are live at the tree's "
        "root; or a random descent of the tree",
    )
    tree: Literal["forward", "cover"] | None = Field(
        None, description="for live and paths; default: cover, which infers most"
    )
    order: OrderName = Field("natural", description="for paths: the order of the variables")
    symmetry: bool = Field(
        False, description="for live and paths, on a graph: skip colourings that repeat others"
    )
    layout: Literal["narrow", "wide", "kept"] | None = Field(
        None,
        description="for paths: fewest qubits; fewer gates, the default; or fewest gates, with "
        "new ancillas at each level",
    )

    @model_validator(mode="after")
    def _fits_the_space(self) -> Self:
        if self.space == "declared" and (self.tree or self.symmetry):
            raise ValueError("tree and symmetry need space=live or space=paths")
        if self.space != "paths" and (self.layout or self.order != "natural"):
            raise ValueError("order and layout need space=paths")
        oracle = (self.oracle, self.sums, self.adder)
        if self.space == "paths" and oracle != ("narrow", "in-place", "majority"):
            raise ValueError("space=paths needs no oracle, so it takes no oracle, sums or adder")
        if self.layout and self.max_qubits:
            raise ValueError("max_qubits chooses the layout, so it does not go with layout")
        return self

    @property
    def choice(self) -> TreeChoice:
        return TreeChoice(self.tree or "cover", self.order, symmetry=self.symmetry)


class ScheduleOptions(SpaceOptions):
    iterations: int | None = Field(
        None, ge=0, le=10**150, description="default: chosen for min_solutions"
    )
    min_solutions: int = Field(1, ge=1, description="the fewest solutions to plan for")
    shots: int = Field(1024, ge=1, le=10**7, description="runs of the circuit")

    def least_fraction(self, states: int) -> float:
        return min(self.min_solutions, states) / states

    @property
    def decides(self) -> bool:
        """Whether finding no solution means that there is none."""
        return False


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
    decide: bool = Field(False, description="say unsat, within delta, if no shot finds a solution")

    @model_validator(mode="after")
    def _plans_for_one_solution(self) -> Self:
        if self.decide and (self.iterations is not None or self.min_solutions > 1):
            raise ValueError("decide=true must plan for one solution, so it chooses its iterations")
        return self

    @property
    def decides(self) -> bool:
        return self.decide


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


class BbhtOptions(SpaceOptions):
    unseeded = ("trials",)

    delta: float = Field(0.001, ge=1e-30, lt=1, description="the chance of a wrong `unsat`")
    ending: Literal["rounds", "fixed-point"] = Field(
        "rounds", description="before it says unsat: more rounds, or one fixed-point run"
    )
    trials: int | None = Field(
        None,
        ge=2,
        le=10**5,
        description="with an objective: the seeds behind the expected gates; default: 4 to 32",
    )


class SpaceDetails(TypedDict):
    states: NotRequired[
        Annotated[
            int,
            Detail(
                "the assignments that it searches; for paths, the bound on 1/p, "
                "unless that has over 1,000 bits"
            ),
        ]
    ]
    p_descent: NotRequired[
        Annotated[
            float, Detail("for paths, on backend exact: p, that a descent ends on a solution")
        ]
    ]
    p_descent_interval: NotRequired[
        Annotated[tuple[float, float], Detail("its 95% interval, if it was sampled")]
    ]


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


def _modules(options: SpaceOptions, backend: str) -> tuple[str, ...]:
    trees = ("qcsp.trees.inference.search", "qcsp.trees.inference.descents")
    infers = options.space != "declared"
    return ("qcsp.quantum.amplification.mizel", *trees * infers, *circuit_modules(backend))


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
