"""The quantum tree searches of Booth et al., section 6.2, on the exact engine."""

from abc import abstractmethod
from math import isqrt
from typing import TypeVar

from qcsp.costs.node_qubits import NodeQubits
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.tree_searches.declared import (
    BoundedOptions,
    ChunkyOptions,
    InferenceDetails,
    SearchDetails,
    SearchOptions,
)
from qcsp.methods.walks.foresight import EXACT_SECONDS, deadline_for, require_time
from qcsp.problems.instance import Instance
from qcsp.quantum.cp.filtering import Priced
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.tree_search import TreeSearch
from qcsp.quantum.cp.walk_device import WalkDevice
from qcsp.solvers.cp.search import BranchAndInfer
from qcsp.solvers.searches import search_for
from qcsp.trees.tree import Path

# A step is two reflections, and each computes the propagation and undoes it (their Figure 5a).
PROPAGATIONS_PER_STEP = 4
# The device holds the tree in two orders, with a few vectors over it.
_COPIES_OF_THE_TREE = 4
# Times √(T n), the reflections that the engine applies to rule a region out.
_REFLECTIONS_FACTOR = 40


SearchOptionsT = TypeVar("SearchOptionsT", bound=SearchOptions)


class TreeSearchMethod(Method[SearchOptionsT]):
    @abstractmethod
    def find(
        self, searches: TreeSearch, instance: Instance, options: SearchOptionsT
    ) -> Path | None: ...

    def largest_region(self, nodes: int, options: SearchOptionsT) -> int:
        """About how many nodes its longest walk covers, if there is no solution."""
        return nodes

    def run(self, instance: Instance, options: SearchOptionsT, context: Context) -> Outcome:
        search, deadline = search_for(instance, options.choice), deadline_for(options, context)
        nodes = search.preorder(context.memory_mb / _COPIES_OF_THE_TREE)
        if not nodes.marked.any():
            scale = isqrt(self.largest_region(len(nodes.depth), options) * search.depth)
            require_time(deadline, len(nodes.depth) * _REFLECTIONS_FACTOR * scale * EXACT_SECONDS)
        view, device = LocalView(search), WalkDevice(nodes, context.seed, deadline)
        searches = TreeSearch(view, device, options.delta)
        found = self.find(searches, instance, options)
        details = SearchDetails(
            tree_depth=search.depth,
            classical_nodes=search.census(first_only=True).nodes,
            regions=searches.regions,
            nodes_read_classically=len(view.asked),
            most_precision=device.most_precision,
        )
        if isinstance(search, BranchAndInfer):
            details = {**details, **_inference_cost(search, options, device.steps, context.seed)}
        return Outcome.of_search(
            None if found is None else search.solution_at(found),
            nodes=len(nodes.depth),
            queries=device.steps,
            shots=device.shots,
            guarantee=True,
            evidence="sampled from distributions computed exactly in a subspace",
            resolved=options.resolved,
            details=details,
        )


def _inference_cost(
    search: BranchAndInfer, options: SearchOptions, steps: int, seed: int
) -> InferenceDetails:
    """In superposition every propagation costs as much as the costliest node's (section 6.3)."""
    model, propagations = search.model, PROPAGATIONS_PER_STEP * steps
    if options.filtering == "quantum":
        # Inside a unitary the errors add as amplitudes, hence the square (Appendix D).
        failure = (options.delta / max(1, propagations * search.most_calls)) ** 2
        search = BranchAndInfer(model, search.branching, Priced(failure, seed))
        search.census()
    qubits = NodeQubits.of(model, search.depth, search.branching.most_children(model))
    return InferenceDetails(
        costliest_node_queries=search.most_queries,
        modelled_filter_queries=propagations * search.most_queries,
        node_qubits=qubits.total,
    )


class WalkJw(TreeSearchMethod[SearchOptions]):
    def find(self, searches: TreeSearch, instance: Instance, options: SearchOptions) -> Path | None:
        return searches.jarret_wan()


class WalkAk(TreeSearchMethod[SearchOptions]):
    def find(self, searches: TreeSearch, instance: Instance, options: SearchOptions) -> Path | None:
        return searches.ambainis_kokainis()


class WalkChunky(TreeSearchMethod[ChunkyOptions]):
    def find(self, searches: TreeSearch, instance: Instance, options: ChunkyOptions) -> Path | None:
        return searches.chunky(options.chunk)

    def largest_region(self, nodes: int, options: ChunkyOptions) -> int:
        return min(nodes, options.chunk)


class WalkBounded(TreeSearchMethod[BoundedOptions]):
    def find(
        self, searches: TreeSearch, instance: Instance, options: BoundedOptions
    ) -> Path | None:
        return searches.bounded(options.levels, max(map(len, instance.model.domains), default=1))

    def largest_region(self, nodes: int, options: BoundedOptions) -> int:
        return min(nodes, 1 << min(options.levels, nodes.bit_length()))
