"""The measurements' options and details."""

from typing import Annotated, Literal, TypedDict

from pydantic import Field

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.core.details import Detail, Worse
from qcsp.core.options import Options
from qcsp.methods.classical.declared import DsaturDetails, FilterTallies
from qcsp.methods.declaration import Declaration, always, deferred
from qcsp.methods.trees import BranchingOptions, TreeDetails, TreeOptions
from qcsp.methods.walks.declared import StepOptions, exact_walk_modules, walk_modules


class ChromaticDetails(DsaturDetails):
    chi: Annotated[int, Detail("the chromatic number χ", Worse.ANY_CHANGE)]
    nodes_to_find_chi: Annotated[int, Detail("of the search that is not told χ")]
    nodes_to_first_colouring: Annotated[int, Detail("of the search that is told χ")]
    simplified_nodes: Annotated[int, Detail("of the walk's tree for χ − 1 colours", Worse.MORE)]


class BoundDetails(TreeDetails):
    scale: Annotated[float, Detail("√(Tn)")]
    least_steps: Annotated[
        int | None, Detail("from which p_accept stays low, if it does", Worse.MORE)
    ]
    lowest_p_accept: Annotated[float, Detail("over the lengths tried")]
    highest_p_over_b: Annotated[
        float, Detail("p_accept over Campbell's b = √(Tn)/M, at its highest")
    ]


class TraceOptions(TreeOptions):
    reflections: int = Field(4, ge=1, le=100, description="how many of R_A, R_B, R_A, … to apply")


class TraceDetails(TypedDict):
    paths: Annotated[list[list[int]], Detail("each node, as the child taken at each level")]
    marked: Annotated[list[bool], Detail("whether each node is a solution")]
    amplitudes: Annotated[list[list[float]], Detail("of each node, after each reflection")]


class DiffuserOptions(Options):
    depth: int = Field(ge=2, le=1000, description="depth n of the binary tree")
    heights: Literal["even", "odd"] = Field(description="which nodes it diffuses")


class FilterCostOptions(Options):
    shape: Literal["random", "staircase", "blocks", "complete"] = Field(
        description="the kind of graph"
    )
    n: int = Field(ge=2, le=5000, description="variables, and values")
    delta: float = Field(0.001, ge=1e-30, lt=1, description="the failure probability allowed")
    part: Literal["filter", "matching"] = Field(
        "filter", description="the whole filter in bounded-error mode, or exact mode's matching"
    )


class FilterStages(TypedDict, total=False):
    """A stage that was not reached is absent."""

    removed: Annotated[int, Detail("the edges that filtering removes")]
    classical_queries: Annotated[int, Detail("the edges that the whole classical filter reads")]
    phases: Annotated[int, Detail("of the quantum matching")]
    matching_queries: Annotated[int, Detail("of the quantum matching")]
    components_queries: Annotated[int, Detail("of Q-FindSCC")]
    identify_queries: Annotated[int, Detail("of Q-IdentifyEdges")]


class FilterCostDetails(FilterTallies, FilterStages):
    edges: Annotated[int, Detail("of the graph")]
    classical_phases: Annotated[int, Detail("of Hopcroft–Karp")]
    classical_matching_queries: Annotated[int, Detail("the edges that it reads", Worse.MORE)]
    search_failure: Annotated[float, Detail("the failure allowed to one quantum search")]


class NodeQubitsDetails(TreeDetails):
    node_qubits: Annotated[int, Detail("the sum of the next four", Worse.MORE)]
    level: Annotated[int, Detail("the qubits of Table 1's l")]
    branches: Annotated[int, Detail("of its b")]
    domains: Annotated[int, Detail("of its D")]
    removed_edges: Annotated[int, Detail("of its R")]
    most_children: Annotated[int, Detail("the bound B")]
    edges: Annotated[int, Detail("the sizes of all the domains, added up")]
    values: Annotated[int, Detail("the distinct values")]


class AdderOptions(Options):
    adder: Literal["majority", "classical", "qft", "ripple"] = Field(description="which adder")
    bits: int = Field(ge=1, le=32, description="the size of both registers")


METHODS = {
    "chromatic": Declaration(
        "find χ with DSATUR, then count its nodes for χ colours and the simplified tree for χ − 1",
        deferred("measurements.chromatic:Chromatic"),
        details=ChromaticDetails,
        modules=always("qcsp.solvers.dsatur"),
        nodes_are_work=True,
    ),
    "walk-step": Declaration(
        "count one whole controlled step R_B R_A; decides nothing",
        deferred("measurements.walk_step:WalkStep"),
        StepOptions,
        TreeDetails,
        (COUNT,),
        walk_modules,
    ),
    "walk-bound": Declaration(
        "the least number of steps from which p_accept stays low; says sat if it never does",
        deferred("measurements.walk_bound:WalkBound"),
        TreeOptions,
        BoundDetails,
        (EXACT,),
        exact_walk_modules,
        optimises=True,
    ),
    "walk-trace": Declaration(
        "record the walk's amplitudes on a small tree; decides nothing",
        deferred("measurements.walk_trace:WalkTrace"),
        TraceOptions,
        TraceDetails,
        (EXACT,),
        exact_walk_modules,
        optimises=True,
    ),
    "qrisp-diffuser": Declaration(
        "count one controlled Qrisp diffuser of a binary tree with empty oracles",
        deferred("measurements.qrisp_diffuser:QrispDiffuser"),
        DiffuserOptions,
        backends=(COUNT,),
        modules=always("qcsp.circuits.walks.seidel.walk"),
        takes_instance=False,
    ),
    "filter-cost": Declaration(
        "count the queries of classical and of quantum filtering on one random graph",
        deferred("measurements.filter_cost:FilterCost"),
        FilterCostOptions,
        FilterCostDetails,
        (EXACT,),
        always("qcsp.quantum.cp.filtering"),
        random_counts=("queries",),
        takes_instance=False,
    ),
    "node-qubits": Declaration(
        "the qubits that hold one node of a branch-and-infer tree (Booth, Table 1)",
        deferred("measurements.node_qubits:NodeQubitsMethod"),
        BranchingOptions,
        NodeQubitsDetails,
        modules=always("qcsp.solvers.cp.search"),
        optimises=True,
    ),
    "adder-size": Declaration(
        "count the gates that add one register into another of the same size",
        deferred("measurements.adder_size:AdderSize"),
        AdderOptions,
        backends=(COUNT,),
        takes_instance=False,
    ),
}
