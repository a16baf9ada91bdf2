"""The quantum tree searches of Booth et al., section 6.2."""

from abc import abstractmethod
from collections import Counter
from dataclasses import replace
from math import isqrt
from typing import TypeVar

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.deadline import Deadline
from qcsp.circuits.walks.window import Window
from qcsp.core.errors import TooLarge, Unsupported
from qcsp.core.numbers import counted, number
from qcsp.costs.node_qubits import NodeQubits
from qcsp.methods.base import Circuits, Context, Finder, Method, Outcome, Runs, ToVerdict
from qcsp.methods.tree_searches.declared import (
    BoundedOptions,
    ChunkyOptions,
    InferenceDetails,
    JwOptions,
    SearchDetails,
    SearchOptions,
)
from qcsp.methods.tree_searches.trials import mean_over_seeds
from qcsp.methods.trees import AT_THE_ROOT
from qcsp.methods.walks.foresight import EXACT_SECONDS, deadline_for, require_time
from qcsp.problems.instance import Instance
from qcsp.quantum.cp.exact_engine import ExactEngine
from qcsp.quantum.cp.filtering import Priced
from qcsp.quantum.cp.gate_engine import GateEngine
from qcsp.quantum.cp.jarret_wan import deciding_test
from qcsp.quantum.cp.ladder import deciding_run
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.run_circuits import RunCircuits
from qcsp.quantum.cp.tree_search import TreeSearch
from qcsp.quantum.cp.walk_device import Engine, WalkDevice, WalkRun
from qcsp.solvers.cp.search import BranchAndInfer
from qcsp.solvers.searches import search_for
from qcsp.trees.region import Region
from qcsp.trees.size import tree_size
from qcsp.trees.tree import BYTES_PER_NODE, MAX_NODES, Backtracking, Path, Preorder

# A step is two reflections, and each computes the propagation and undoes it (their Figure 5a).
PROPAGATIONS_PER_STEP = 4
# The exact engine holds the tree in two orders, with a few vectors over it. Gates take more.
_COPIES_OF_THE_TREE, _COPIES_AT_GATE_LEVEL = 4, 16
# Of the memory, for the results of earlier runs.
_REMEMBERED = 1 / 8
# Times √(T n), the reflections that the engine applies to rule a region out.
_REFLECTIONS_FACTOR = 40
# Each term of a window takes a rotation of its own, which is built and checked.
_MOST_TERMS = 2**19
_SAMPLED = "sampled from distributions computed exactly in a subspace"
_ON_GATES = "sampled from reflections simulated gate by gate; the counter summed analytically"
_NO_CIRCUIT = "propagate=true has no circuit; tree=cover has one"

SearchOptionsT = TypeVar("SearchOptionsT", bound=SearchOptions)


class TreeSearchMethod(Method[SearchOptionsT]):
    starts_low = True

    @abstractmethod
    def find(
        self, searches: TreeSearch, instance: Instance, options: SearchOptionsT
    ) -> Path | None: ...

    def largest_region(self, nodes: int, options: SearchOptionsT) -> int:
        """About how many nodes its longest walk covers, if there is no solution."""
        return nodes

    def run(self, instance: Instance, options: SearchOptionsT, context: Context) -> Outcome:
        search, deadline = search_for(instance, options.choice), deadline_for(options, context)
        exact, nodes = self._exact_engine(search, options, context, deadline)
        own = _own_engine(exact, search, options, context, deadline)
        searches = TreeSearch(LocalView(search), WalkDevice(own, context.seed), options.delta)
        found = self.find(searches, instance, options)
        outcome = _outcome(search, searches, found, nodes, options, context)
        if not outcome.runs:
            return outcome

        def runs_with(seed: int) -> Counter[WalkRun]:
            device = WalkDevice(exact, seed)
            self.find(TreeSearch(LocalView(search), device, options.delta), instance, options)
            return device.runs

        runs, model = searches.device.runs, instance.model
        mean = mean_over_seeds(
            runs, runs_with, exact, model, options.trials, context.seed, deadline
        )
        no_time = "there was no time for the other seeds of a mean"
        return replace(outcome, to_verdict=mean, message=None if mean else no_time)

    def finder(self, instance: Instance, options: SearchOptionsT, context: Context) -> Finder:
        search, deadline = search_for(instance, options.choice), deadline_for(options, context)
        exact, nodes = self._exact_engine(search, options, context, deadline)
        own = _own_engine(exact, search, options, context, deadline)

        def find(seed: int, delta: float | None) -> Outcome:
            searches = TreeSearch(LocalView(search), WalkDevice(own, seed), delta or options.delta)
            found = self.find(searches, instance, options)
            outcome = _outcome(search, searches, found, nodes, options, context)
            ran = ToVerdict.computed(searches.device.runs.items())
            return replace(outcome, to_verdict=ran if outcome.runs else None)

        return find

    def _exact_engine(
        self, search: Backtracking, options: SearchOptionsT, context: Context, deadline: Deadline
    ) -> tuple[ExactEngine, int]:
        """With the size of the tree, which only the record and the limits are told."""
        on_gates = context.backend != EXACT
        if on_gates and options.propagate:
            raise Unsupported(_NO_CIRCUIT)
        copies = _COPIES_AT_GATE_LEVEL if on_gates else _COPIES_OF_THE_TREE
        nodes = _held_tree(search, options, context.memory_mb / copies)
        size = len(nodes.depth)
        if not nodes.marked.any():
            scale = isqrt(self.largest_region(size, options) * search.depth)
            require_time(deadline, size * _REFLECTIONS_FACTOR * scale * EXACT_SECONDS)
        return ExactEngine(nodes, context.memory_mb * _REMEMBERED, deadline), size

    def circuits(
        self, instance: Instance, options: SearchOptionsT, context: Context, runs: Runs | None
    ) -> Circuits | None:
        search = search_for(instance, options.choice)
        if not runs or not search.depth:
            return None
        built = _circuits(search, options).of([run for run, _ in runs])
        return Circuits(zip(built, (shots for _, shots in runs), strict=True))


def _own_engine(
    exact: ExactEngine,
    search: Backtracking,
    options: SearchOptions,
    context: Context,
    deadline: Deadline,
) -> Engine:
    if context.backend == EXACT:
        return exact
    return GateEngine(_circuits(search, options), context.memory_mb * _REMEMBERED, deadline)


def _outcome(
    search: Backtracking,
    searches: TreeSearch,
    found: Path | None,
    nodes: int,
    options: SearchOptions,
    context: Context,
) -> Outcome:
    """Of one search, with its runs if they are to be counted."""
    device = searches.device
    details = SearchDetails(
        tree_depth=search.depth,
        classical_nodes=search.census(first_only=True).nodes,
        regions=searches.regions,
        nodes_read_classically=len(searches.view.asked),
        most_precision=max((run.window.precision for run in device.runs), default=0),
    )
    if isinstance(search, BranchAndInfer):
        details = {**details, **_inference_cost(search, options, device.steps, context.seed)}
    outcome = Outcome.of_search(
        None if found is None else search.solution_at(found),
        nodes=nodes,
        queries=device.steps,
        shots=device.runs.total(),
        guarantee=True,
        evidence=_SAMPLED if context.backend == EXACT else _ON_GATES,
        resolved=options.resolved,
        details=details,
        classical_part=_classical_part(searches, nodes),
    )
    if not options.sizes:
        return outcome
    if options.propagate:
        return replace(outcome, message=f"no gates are counted: {_NO_CIRCUIT}")
    # The record shows the first, so that is a widest one. With no run, it is the shortest there is.
    runs = sorted(
        device.runs.items(), key=lambda each: (len(each[0].region.root), -each[0].window.terms)
    )
    return replace(outcome, runs=runs or [(WalkRun(Region(), search.depth, Window.flat(1)), 0)])


def _held_tree(search: Backtracking, options: SearchOptions, memory_mb: float) -> Preorder:
    """One that is far too large is refused from an estimate, without the wait for a count."""
    room = min(MAX_NODES, int(memory_mb * 2**20 / BYTES_PER_NODE))
    size = tree_size(search, seed=0, most=room)
    if not size.exact or size.nodes > room:
        how = "at least" if size.at_least else "about"
        advice = (
            "" if options.choice.infers or options.propagate else "; tree=cover makes it smaller"
        )
        raise TooLarge(
            f"the tree has {how} {number(size.nodes)} nodes, more than the {room:,} that fit in "
            f"memory{advice}"
        )
    return search.preorder(memory_mb, int(size.nodes))


def _circuits(search: Backtracking, options: SearchOptions) -> RunCircuits:
    return RunCircuits(search, wide=options.layout == "wide")


def _classical_part(searches: TreeSearch, nodes: int) -> str | None:
    if nodes == 1:
        return AT_THE_ROOT
    levels = counted(searches.view.depth, "level")
    moves = f"went down {searches.classical_moves} of {levels} by classical moves"
    if not searches.device.runs:
        return f"{moves}, and needed no walk" if searches.classical_moves else "needed no walk"
    return moves if searches.classical_moves else None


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


class WalkJw(TreeSearchMethod[JwOptions]):
    def find(self, searches: TreeSearch, instance: Instance, options: JwOptions) -> Path | None:
        return searches.on_a_ladder() if options.window == "dolph" else searches.jarret_wan()

    def run(self, instance: Instance, options: JwOptions, context: Context) -> Outcome:
        if context.backend != COUNT:
            return super().run(instance, options, context)
        search = search_for(instance, options.choice)
        if options.propagate or not search.depth:
            raise Unsupported(
                _NO_CIRCUIT if options.propagate else "there is no variable to walk on"
            )
        size = tree_size(search, seed=0)
        if options.window == "dolph":
            run = deciding_run(search.depth, min(int(size.nodes), _MOST_TERMS**2))
            if run.window.terms > _MOST_TERMS:
                raise Unsupported(
                    f"a tree of {number(size.nodes)} nodes needs a window of over {_MOST_TERMS:,} "
                    "terms, which is too long to build; window=flat has no such limit"
                )
        else:
            run = deciding_test(search.depth, int(size.nodes), options.delta)
        (circuit,) = _circuits(search, options).of([run])
        return Outcome(
            circuit=circuit,
            nodes=int(size.nodes) if size.exact else None,
            given=("the tree's size" if size.exact else "an estimate of the tree's size",),
            message="this is one of the runs that would rule out a tree of this size; "
            "a search chooses its runs by what it measures, so only exact and sparse give totals",
            resolved=options.resolved,
            details=SearchDetails(tree_depth=search.depth),
        )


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
