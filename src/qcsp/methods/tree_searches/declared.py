"""The tree searches' options and details."""

from typing import Annotated, Literal, Self, TypedDict

from pydantic import Field, model_validator

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.core.details import Detail, Worse
from qcsp.core.options import Options
from qcsp.methods.base import CountedOptions
from qcsp.methods.declaration import Declaration, deferred
from qcsp.methods.trees import TreeDetails, TreeOptions
from qcsp.methods.walks.declared import exact_walk_modules


class SearchOptions(CountedOptions, TreeOptions):
    unseeded = ("sizes", "layout", "trials")

    delta: float = Field(0.001, ge=1e-30, lt=1, description="the failure probability allowed")
    filtering: Literal["classical", "quantum"] = Field(
        "classical", description="with propagate: the filter whose cost each walk step pays"
    )
    layout: Literal["narrow", "wide"] = Field(
        "narrow", description="few qubits, or fewer gates and low depth"
    )
    trials: int | None = Field(
        None,
        ge=2,
        le=10**5,
        description="the seeds behind the expected gates; default: 4 to 64, by their cost",
    )

    @model_validator(mode="after")
    def _has_a_filter(self) -> Self:
        if self.filtering == "quantum" and not self.propagate:
            raise ValueError("filtering=quantum needs propagate=true")
        return self


class JwOptions(SearchOptions):
    window: Literal["flat", "dolph"] = Field(
        "flat", description="plain phase estimation, or shorter runs in an order that suits them"
    )


class ChunkyOptions(SearchOptions):
    chunk: int = Field(64, ge=1, le=10**7, description="χ, the nodes in each chunk")


class BoundedOptions(SearchOptions):
    levels: int = Field(4, ge=1, description="L*, the levels that one quantum search covers")


class InferenceDetails(TypedDict, total=False):
    """With `propagate`."""

    costliest_node_queries: Annotated[
        int, Detail("the edges that the costliest node's filters read")
    ]
    modelled_filter_queries: Annotated[
        int, Detail("that for each propagation of each step", Worse.MORE_ON_MOST_TASKS)
    ]
    node_qubits: Annotated[
        int, Detail("the qubits that hold a node, by Booth's Table 1", Worse.MORE)
    ]


class SearchDetails(TreeDetails, InferenceDetails, total=False):
    """Backend `count` runs no search, and so has none of these."""

    classical_nodes: Annotated[int, Detail("the nodes that classical backtracking visits")]
    regions: Annotated[int, Detail("the parts of the tree that it searched")]
    nodes_read_classically: Annotated[int, Detail("the nodes that it looked at outside a walk")]
    most_precision: Annotated[int, Detail("the phase qubits of its longest walk")]


def _search(
    summary: str, name: str, options: type[Options] = SearchOptions, *more_backends: str
) -> Declaration:
    return Declaration(
        summary,
        deferred(f"tree_searches.booth:{name}"),
        options,
        SearchDetails,
        (EXACT, "sparse", *more_backends),
        lambda own, _: (*exact_walk_modules(own), "qcsp.quantum.cp.exact_engine"),
        random_counts=(
            *("queries", "qubits", "cx", "u3", "depth", "toffoli", "rotations"),
            *("total_cx", "total_toffoli", "total_depth"),
        ),
    )


METHODS = {
    "walk-jw": _search(
        "find a solution by estimating the tree's effective resistance (Jarret and Wan)",
        "WalkJw",
        JwOptions,
        COUNT,
    ),
    "walk-ak": _search(
        "search the first 1, 2, 4, … nodes, by tree size estimation (Ambainis and Kokainis)",
        "WalkAk",
    ),
    "walk-chunky": _search(
        "search the tree in chunks of about χ nodes (Booth, section 6.2.2)",
        "WalkChunky",
        ChunkyOptions,
    ),
    "walk-bounded": _search(
        "search the tree a few levels at a time (Booth, section 6.2.2)",
        "WalkBounded",
        BoundedOptions,
    ),
}
