"""The options and details of `estimate` and `solver-time`."""

from collections.abc import Mapping
from typing import Annotated, Any, Literal, NotRequired, TypedDict

from pydantic import Field, field_validator, model_validator

from qcsp.core.details import Detail, Worse
from qcsp.core.errors import unknown_name
from qcsp.core.options import Options, in_any_case
from qcsp.costs.machine.machine import DEFAULT_MACHINE, MACHINES, Machine
from qcsp.methods.amplification.declared import ChoosesOracle, CircuitName, OracleName
from qcsp.methods.declaration import Declaration, always, deferred
from qcsp.methods.entrants import DELTA
from qcsp.trees.choice import OrderName


class OwnMachine(Machine):
    """A config's machine, whole, so that a task holds its content."""

    name: str


class EstimateOptions(ChoosesOracle):
    machine: str | OwnMachine = Field(
        DEFAULT_MACHINE, description=f"{', '.join(MACHINES)}, or one of the config's"
    )
    tree: Literal["plain", "forward", "cover", "dsatur"] | None = Field(
        None, description="price the walk on this tree alone; default: on each that applies"
    )
    order: OrderName = Field(
        "occurrence", description="the order of the variables in the search tree"
    )
    layers: int = Field(4, ge=0, le=100, description="of QAOA; 0 leaves it out")
    delta: float = Field(DELTA, ge=1e-12, lt=1, description="the chance of a wrong `unsat`")
    oracle: OracleName | CircuitName | None = Field(
        None, description="price Grover with this oracle alone, which may be your own"
    )

    @model_validator(mode="before")
    @classmethod
    def _either_spelling(cls, given: dict[str, Any]) -> dict[str, Any]:
        """The walks take `order=dsatur` for that tree too."""
        if str(given.get("order")).lower() != "dsatur":
            return given
        if given.get("tree") not in (None, "dsatur"):
            raise ValueError(
                f"order=dsatur is a tree of its own; tree={given['tree']} needs no order"
            )
        return {key: value for key, value in given.items() if key != "order"} | {"tree": "dsatur"}

    @field_validator("machine", mode="before")
    @classmethod
    def _known(cls, given: object) -> object:
        if isinstance(given, dict):
            return OwnMachine(**given)
        if (name := in_any_case(str(given), MACHINES)) not in MACHINES:
            raise ValueError(unknown_name("machine", name, MACHINES))
        return name

    @property
    def named_machine(self) -> tuple[str, Machine]:
        if isinstance(self.machine, str):
            return self.machine, MACHINES[self.machine]
        return self.machine.name, self.machine


def with_machines(options: Mapping[str, Any], own: Mapping[str, Machine]) -> dict[str, Any]:
    """The options, with the whole machine wherever they name one of a config's."""

    def whole(given: Any) -> Any:
        if isinstance(given, list):
            return list(map(whole, given))
        if isinstance(given, str) and (name := in_any_case(given, own)) in own:
            return {"name": name, **own[name].model_dump()}
        return given

    named = any(key.lower() == "machine" for key in options)
    asked = options if named else {"machine": DEFAULT_MACHINE, **options}
    return {key: whole(v) if key.lower() == "machine" else v for key, v in asked.items()}


Large = float | str
"""Text, such as "1.2e+3500", where it is beyond any float."""


class EstimateDetails(TypedDict):
    """Of the cheapest design that is told nothing, down to `quantum_seconds`. Null where it does not fit."""

    algorithm: Annotated[str, Detail("Grover, descent, backtracking or QAOA")]
    circuit: Annotated[str, Detail("the options that build its circuit")]
    goal: Annotated[str, Detail("decide, or find where it cannot say `unsat`")]
    given: NotRequired[Annotated[list[str], Detail("what it is told, which is nothing")]]
    basis: NotRequired[Annotated[str, Detail("how its expected repeats were found")]]
    sampled_tree: Annotated[bool, Detail("whether its tree was too large to count")]
    machine: Annotated[str, Detail("the machine's name")]
    logical_qubits: Annotated[int, Detail("before routing", Worse.MORE)]
    toffoli_count: Annotated[Large, Detail("the CCZ states that it consumes", Worse.MORE)]
    t_count: Annotated[Large, Detail("its T gates", Worse.MORE)]
    rotation_count: Annotated[Large, Detail("its rotations", Worse.MORE)]
    measurement_count: Annotated[Large, Detail("its measurements")]
    code_distance: Annotated[int | None, Detail("of the surface code")]
    factories: Annotated[int | None, Detail("how many make its states")]
    factory_qubits: Annotated[int | None, Detail("their physical qubits")]
    physical_qubits: Annotated[
        int | None, Detail("modelled, for the cheapest design", Worse.MORE, label="physical qubits")
    ]
    least_seconds: Annotated[Large, Detail("its run time, or a floor under it")]
    too_large: Annotated[str | None, Detail("why it does not fit the machine")]
    quantum_seconds: Annotated[
        float | None, Detail("modelled, for the cheapest design", Worse.MORE, label="run time")
    ]
    delta: NotRequired[Annotated[float, Detail("the chance of a wrong `unsat`")]]
    designs: Annotated[list[dict[str, Any]], Detail("the same for every design, with `seconds`")]
    trees: Annotated[dict[str, dict[str, Any]], Detail("each tree's size")]
    loops: Annotated[
        dict[str, dict[str, Any]], Detail("the gates of the part that each circuit repeats")
    ]


SolverName = Literal["cadical", "maple", "cpsat", "dsatur", "backtrack", "walksat", "probsat"]
LOCAL_SEARCHES = ("walksat", "probsat")


class SolverTimeOptions(Options):
    solver: SolverName
    runs: int = Field(5, ge=1, le=1000, description="the median counts; fewer after a second")
    max_flips: int = Field(10**7, ge=0, le=10**18, description="of each run of a local search")


class SolverTimeDetails(TypedDict):
    # No change is worse, since the clock decides how many runs it is the median of.
    work: Annotated[int, Detail("the median run's propagations, branches, nodes or flips")]


_TREES = ("qcsp.trees.plain.static_order", "qcsp.solvers.dsatur")


def _solver_modules(options: SolverTimeOptions, _backend: str) -> tuple[str, ...]:
    """One list for most solvers lets them share a worker."""
    cpsat = ("qcsp.solvers.cpsat",) * (options.solver == "cpsat")
    return (*_TREES, "qcsp.solvers.local_search", *cpsat)


METHODS = {
    "estimate": Declaration(
        "model our cheapest design on an error-corrected machine; decides nothing",
        deferred("estimate.method:EstimateMethod"),
        EstimateOptions,
        EstimateDetails,
        modules=always(*_TREES, "qcsp.trees.inference.search", "qcsp.costs.machine.sequential"),
        optimises=True,
    ),
    "solver-time": Declaration(
        "time a classical solver without its start-up, and count its work",
        deferred("estimate.solver_time:SolverTime"),
        SolverTimeOptions,
        SolverTimeDetails,
        modules=_solver_modules,
        optimises=True,
    ),
}
