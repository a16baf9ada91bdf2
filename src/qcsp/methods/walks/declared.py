"""The walks' options and details."""

from typing import Annotated, Any, Literal, NotRequired, Self, TypedDict

from pydantic import Field, model_validator

from qcsp.backends.catalogue import BACKENDS, EXACT, modules_of
from qcsp.core.details import Detail
from qcsp.core.user_files import PYTHON
from qcsp.methods.base import CountedOptions
from qcsp.methods.declaration import Declaration, deferred
from qcsp.methods.trees import TreeDetails, TreeOptions, tree_modules

FunctionName = Annotated[str, Field(pattern=PYTHON)]


class StepOptions(TreeOptions):
    file_options = ("accept", "reject")

    circuit: Literal["lean", "qrisp"] = Field("lean", description="ours, or Seidel's on Qrisp")
    layout: Literal["narrow", "wide"] = Field(
        "narrow", description="lean only: few qubits, or low depth with all levels side by side"
    )
    savings: Literal["all", "none", "fold", "late-start", "truncate", "relative-phase"] = Field(
        "all", description="lean only: use one idea alone, to measure it"
    )
    accept: FunctionName | None = Field(
        None, description="your own Qrisp function, as FILE.py:function; it implies circuit=qrisp"
    )
    reject: FunctionName | None = Field(None, description="the same; give both or neither")
    subspace_optimization: bool | None = Field(
        None,
        description="Qrisp's, for a reject that reads no register below a node; default: false",
    )

    @model_validator(mode="before")
    @classmethod
    def _on_qrisp(cls, given: dict[str, Any]) -> dict[str, Any]:
        return {"circuit": "qrisp", **given} if given.get("accept") else given

    @model_validator(mode="after")
    def _a_pair(self) -> Self:
        if (self.accept is None) != (self.reject is None):
            raise ValueError("give both accept and reject")
        if self.accept and self.circuit != "qrisp":
            raise ValueError("accept and reject are for circuit=qrisp")
        if self.subspace_optimization is not None and not self.accept:
            raise ValueError("subspace_optimization goes with your own accept and reject")
        return self

    @model_validator(mode="after")
    def _lean_only(self) -> Self:
        if self.circuit != "lean" and (self.layout, self.savings) != ("narrow", "all"):
            raise ValueError("layout and savings apply only to circuit=lean")
        return self


class WalkOptions(CountedOptions, StepOptions):
    delta: float = Field(0.001, ge=1e-30, lt=1, description="the failure probability allowed")
    bound: Literal["tight", "campbell"] = Field(
        "tight", description="how the precision and the shots follow from delta"
    )
    window: Literal["flat", "dolph"] = Field(
        "flat", description="how phase estimation weighs the powers of the step; dolph takes fewer"
    )
    root_weight: float | None = Field(
        None,
        ge=0.01,
        le=1e9,
        description="α: the root's children weigh √(αn); default: the best, or 1 with a precision",
    )
    precision: int | None = Field(
        None, ge=1, le=40, description="phase qubits m, for 2^m steps; default: enough for delta"
    )
    shots: int | None = Field(
        None, ge=1, le=10**7, description="repetitions of each detection; default: enough for delta"
    )
    tree_bound: int | None = Field(
        None, ge=1, description="your bound on the tree's size; default: it is counted classically"
    )
    counter: Literal["simulated", "summed"] | None = Field(
        None, description="lean on sparse only; default: summed analytically above precision 6"
    )

    @model_validator(mode="after")
    def _can_weigh_the_root(self) -> Self:
        if self.root_weight not in (None, 1) and (self.bound, self.circuit) != ("tight", "lean"):
            raise ValueError("bound=campbell and circuit=qrisp take only root_weight=1")
        return self

    @model_validator(mode="after")
    def _fits_the_window(self) -> Self:
        if self.window == "dolph":
            self._keeps_defaults("window=flat", "circuit", "savings", "bound", "precision")
        return self

    @property
    def takes_precision(self) -> bool:
        return self.window == "flat"

    def _keeps_defaults(self, owner: str, *names: str) -> None:
        for name in names:
            if (value := getattr(self, name)) != type(self).model_fields[name].default:
                raise ValueError(f"{name}={value} is for {owner}")


class DetectOptions(WalkOptions):
    detector: Literal["phase", "scatter"] = Field(
        "phase", description="phase estimation, or the shorter scattering test"
    )

    @model_validator(mode="after")
    def _fits_the_detector(self) -> Self:
        if self.detector == "scatter":
            of_phase = ("circuit", "savings", "bound", "window", "root_weight", "precision")
            self._keeps_defaults("detector=phase", *of_phase)
        return self

    @property
    def takes_precision(self) -> bool:
        return self.detector == "phase" and super().takes_precision


class WalkDetails(TreeDetails):
    estimated_nodes: NotRequired[
        Annotated[int, Detail("the tree's size, if it was too large to count")]
    ]
    precision: Annotated[int, Detail("the phase qubits of the first detection, or of its clock")]
    root_weight: Annotated[float, Detail("its α")]
    repetitions: Annotated[int, Detail("its shots")]
    threshold: Annotated[int, Detail("how many of them must accept")]


class PhaseDetails(WalkDetails, total=False):
    accepted: Annotated[int, Detail("how many did")]


class ScatterDetails(WalkDetails, total=False):
    bins: Annotated[int, Detail("the length of the scattering test's packet")]
    delay: Annotated[int, Detail("the empty bins after it")]


class DetectDetails(PhaseDetails, ScatterDetails):
    pass


class MoveDetails(TypedDict, total=False):
    detections_run: Annotated[int, Detail("at the root and below it")]
    unmeasured_moves: Annotated[int, Detail("classical moves on the way to the solution")]


class FindDetails(WalkDetails, MoveDetails):
    pass


def exact_walk_modules(options: TreeOptions, _backend: str = "") -> tuple[str, ...]:
    return (*tree_modules(options), "qcsp.quantum.walks.exact_walk")


def walk_modules(options: StepOptions, backend: str) -> tuple[str, ...]:
    builds = options.circuit == "qrisp" and backend != EXACT
    qrisp = ("qcsp.circuits.walks.seidel.walk",) * bool(builds or options.accept)
    return (*exact_walk_modules(options), *qrisp, *modules_of(backend))


METHODS = {
    "walk-detect": Declaration(
        "decide whether a solution exists, by phase estimation or a scattering test of the walk",
        deferred("walks.montanaro:WalkDetect"),
        DetectOptions,
        DetectDetails,
        tuple(BACKENDS),
        walk_modules,
    ),
    "walk-find": Declaration(
        "find a solution, by detection in ever smaller subtrees",
        deferred("walks.montanaro:WalkFind"),
        WalkOptions,
        FindDetails,
        tuple(BACKENDS),
        walk_modules,
        random_counts=("queries", "total_cx", "total_toffoli", "total_depth"),
    ),
}
