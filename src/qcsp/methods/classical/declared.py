"""The classical methods' options and details."""

from typing import Annotated, Literal, TypedDict

from pydantic import Field

from qcsp.backends.catalogue import EXACT
from qcsp.core.details import Detail, Worse
from qcsp.core.options import Options
from qcsp.methods.declaration import Declaration, always, deferred
from qcsp.methods.trees import BranchingOptions, TreeDetails, TreeOptions, tree_modules
from qcsp.problems.instance import Instance


class SolverOptions(Options):
    break_symmetry: bool = Field(True, description="fix the colours of one clique of a graph")

    def pins(self, instance: Instance) -> dict[int, int]:
        return instance.symmetry_pins() if self.break_symmetry else {}


class SolverDetails(TypedDict, total=False):
    """Absent where the answer needed no solver, and for PicoSAT, which reports none."""

    conflicts: Annotated[
        int, Detail("the solver's conflicts; PicoSAT reports no work", Worse.MORE_ON_MOST_TASKS)
    ]
    decisions: Annotated[int, Detail("its decisions")]
    propagations: Annotated[int, Detail("its unit propagations; CP-SAT reports none")]


class FlipOptions(Options):
    max_flips: int = Field(10**7, ge=0, le=10**18, description="then it answers unknown")
    restart: int | None = Field(
        None,
        ge=1,
        description="start again after this many flips for each variable; default: never",
    )


class WalkSatOptions(FlipOptions):
    noise: float | None = Field(
        None,
        ge=0,
        le=1,
        description="the chance of a random flip; default: by clause length and size",
    )
    ties: Literal["random", "lm"] | None = Field(
        None, description="lm is WalkSATlm's linear make; default: lm above 3 literals a clause"
    )


class ProbSatOptions(FlipOptions):
    cb: float | None = Field(
        None, ge=1, le=100, description="how fast a flip's chance falls; default: by clause length"
    )


class FlipDetails(TypedDict):
    tries: Annotated[int, Detail("the random assignments that it started from")]


class BacktrackOptions(TreeOptions):
    until: Literal["end", "first"] = Field(
        "end", description="count the whole tree and its solutions, or stop at the first solution"
    )


class BacktrackDetails(TreeDetails, total=False):
    solutions: Annotated[int, Detail("all of them, if it saw the whole tree", Worse.ANY_CHANGE)]
    visited: Annotated[int, Detail("the nodes up to the first solution, if it stopped", Worse.MORE)]


class DsaturDetails(TypedDict):
    clique: Annotated[int, Detail("the size of the clique that it colours first")]


class CpDetails(TypedDict):
    matching_calls: Annotated[int, Detail("the filterings that needed a matching")]


class CpQuantumOptions(BranchingOptions):
    mode: Literal["exact", "bounded-error", "heuristic"] = Field(
        "exact", description="never wrong; wrong with probability delta; or with no guarantee"
    )
    delta: float = Field(
        0.001,
        ge=1e-30,
        lt=1,
        description="failure allowed: of the run, or of one search (heuristic; exact, if over 0.1)",
    )
    quantum_calls: int = Field(
        1000, ge=1, le=10**12, description="bounded-error only: later filterings are classical"
    )


class FilterTallies(TypedDict, total=False):
    quantum_calls: Annotated[int, Detail("the filterings that searched with Grover's algorithm")]
    fallbacks: Annotated[int, Detail("the short matchings that exact mode caught and redid")]
    wrong_prunings: Annotated[int, Detail("edges removed in error", Worse.MORE_ON_MOST_TASKS)]
    missed_prunings: Annotated[int, Detail("edges kept in error")]
    qram_writes: Annotated[int, Detail("to set the QRAM up", Worse.MORE_ON_MOST_TASKS)]


class CpQuantumDetails(CpDetails, FilterTallies):
    quantum_queries: Annotated[int, Detail("the edges that it read in superposition")]
    classical_queries: Annotated[int, Detail("the edges that it read classically")]
    searches: Annotated[int, Detail("Grover searches")]
    grover_iterations: Annotated[int, Detail("the iterations of all of them")]


def _cdcl(summary: str, solver: str) -> Declaration:
    return Declaration(
        summary,
        deferred(f"classical.cdcl:{solver}"),
        SolverOptions,
        SolverDetails,
        modules=always("qcsp.solvers.cdcl.sat_solvers"),
        uses_our_cnf=True,
    )


def _local_search(summary: str, solver: str, options: type[Options]) -> Declaration:
    return Declaration(
        summary,
        deferred(f"classical.local_search:{solver}"),
        options,
        FlipDetails,
        modules=always("qcsp.solvers.local_search"),
        random_counts=("queries",),
    )


METHODS = {
    "picosat": _cdcl("PicoSAT, through pycosat", "Picosat"),
    "maple": _cdcl("MapleLCMDistChronoBT, through PySAT", "Maple"),
    "cadical": _cdcl("CaDiCaL 1.9.5, through PySAT", "Cadical"),
    "cpsat": Declaration(
        "OR-Tools CP-SAT, with one worker",
        deferred("classical.cpsat:CpSat"),
        SolverOptions,
        SolverDetails,
        optimises=True,
        modules=always("qcsp.solvers.cpsat"),
    ),
    "rc2": Declaration(
        "the MaxSAT solver RC2, through PySAT",
        deferred("classical.rc2:Rc2"),
        SolverOptions,
        SolverDetails,
        modules=always("qcsp.solvers.cdcl.rc2"),
        optimises=True,
        uses_our_cnf=True,
    ),
    "walksat": _local_search(
        "WalkSAT local search, as WalkSATlm on long clauses; never answers unsat",
        "WalkSat",
        WalkSatOptions,
    ),
    "probsat": _local_search(
        "probSAT local search; never answers unsat", "ProbSat", ProbSatOptions
    ),
    "backtrack": Declaration(
        "depth-first search; counts the search tree",
        deferred("classical.backtrack:Backtrack"),
        BacktrackOptions,
        BacktrackDetails,
        modules=tree_modules,
        nodes_are_work=True,
    ),
    "dsatur": Declaration(
        "DSATUR (Campbell, section 6); nodes are those made until the first colouring",
        deferred("classical.dsatur:DsaturMethod"),
        details=DsaturDetails,
        modules=always("qcsp.solvers.dsatur"),
        nodes_are_work=True,
    ),
    "cp": Declaration(
        "branch and infer, with filtering by matching; queries are the edges that it reads",
        deferred("classical.cp:Cp"),
        BranchingOptions,
        CpDetails,
        modules=always("qcsp.solvers.cp.search"),
        optimises=True,
        nodes_are_work=True,
    ),
    "cp-quantum": Declaration(
        "cp with quantum search inside its matching filters (Booth, sections 5 and 6.1)",
        deferred("classical.cp:CpQuantum"),
        CpQuantumOptions,
        CpQuantumDetails,
        backends=(EXACT,),
        modules=always("qcsp.solvers.cp.search"),
        optimises=True,
        random_counts=("queries", "nodes"),
    ),
}
