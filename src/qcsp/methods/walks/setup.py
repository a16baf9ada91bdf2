"""Turn a walk's options into a tree, its plans and a walker, and its run into a record."""

from decimal import Decimal
from functools import cache, cached_property, lru_cache

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.devices.names import on_device
from qcsp.backends.simulators.sparse import MAX_QUBITS
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.core.errors import Unsupported
from qcsp.core.numbers import number
from qcsp.methods.base import Context, Outcome
from qcsp.methods.walks.circuits import Builder, for_its_circuit
from qcsp.methods.walks.declared import WalkDetails, WalkOptions
from qcsp.methods.walks.foresight import Foresight, deadline_for
from qcsp.methods.walks.planning import Planner
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.detection import DetectionPlan
from qcsp.quantum.walks.find import detections_on_a_path
from qcsp.quantum.walks.walkers import CircuitWalker, ExactWalker, Walker
from qcsp.trees.size import TreeSize, tree_size
from qcsp.trees.tree import Tree

# Up to these the whole circuit is simulated, counter and all.
_MOST_PRECISION_WITH_COUNTER, _MOST_NODES_WITH_COUNTER = 6, 10_000
REUSED_EVIDENCE = (
    "reflections simulated gate by gate, once on each basis state reached, and reused; "
    "the counter summed analytically"
)


class WalkSetup:
    def __init__(
        self, instance: Instance, options: WalkOptions, context: Context, *, finds: bool = False
    ) -> None:
        self.options, self.search = for_its_circuit(instance, options, context)
        self.context, self.deadline = context, deadline_for(options, context)
        self._planner = Planner(options, detections_on_a_path(self.search.depth) if finds else 1)
        self.plan_for = cache(self._plan_for)
        self.circuit_at = lru_cache(1)(Builder(options, self.search).detection)

    @cached_property
    def size(self) -> TreeSize:
        backend, precision = self.context.backend, self.options.precision
        # A short walk at gate level sees only the top of the tree, however large the rest is.
        stays_shallow = backend != EXACT and precision and 2**precision <= self.search.depth
        if backend == COUNT or on_device(backend) or stays_shallow:
            return tree_size(self.search, seed=0)

        def reflections_for(nodes: int) -> int:
            return int(2 ** self._planner.plan(nodes, self.search.depth).precision)

        foresight = Foresight(
            self.search, self.options, reflections_for, self.context, self.deadline
        )
        return TreeSize(Decimal(foresight.nodes()))

    @property
    def size_note(self) -> str | None:
        nodes = number(self.size.nodes)
        return None if self.size.exact else f"the tree's size is estimated, at {nodes} nodes"

    @cached_property
    def tree(self) -> Tree:
        nodes = int(self.size.nodes) if self.size.exact else None
        return self.search.tree(self.context.memory_mb, nodes)

    def _plan_for(self, depth: int) -> DetectionPlan:
        """For a subtree of this depth."""
        return self._planner.plan(int(self.size.nodes), depth)

    @property
    def plan(self) -> DetectionPlan:
        return self.plan_for(self.search.depth)

    def root_circuit(self) -> WalkCircuit:
        return self.circuit_at((), self.plan.root_weight, self.plan.precision)

    @cached_property
    def _sums_counter(self) -> bool:
        options = self.options
        whole_lean = options.circuit == "lean" and options.savings == "all"
        possible = whole_lean and self.context.backend == "sparse"
        if options.counter == "summed" and not possible:
            raise Unsupported("counter=summed needs backend sparse, circuit=lean and savings=all")
        if options.counter or not possible:
            return options.counter == "summed"
        long = self.plan.precision > _MOST_PRECISION_WITH_COUNTER

        large = long or self.size.nodes > _MOST_NODES_WITH_COUNTER
        return large or self.root_circuit().circuit.qubits > MAX_QUBITS

    def walker(self) -> Walker:
        context, summed = self.context, self._sums_counter
        if context.backend == EXACT:
            return ExactWalker(self.tree, context.seed, self.deadline)
        limits = (context.memory_mb, context.logbook, self.deadline)
        return CircuitWalker(
            self.search, self.circuit_at, context.backend, context.seed, summed, *limits
        )

    def _doubt(self) -> str | None:
        size, bound, depth = self.size, self.options.tree_bound, self.search.depth
        nodes = int(size.nodes) if size.exact else bound
        if nodes is None:
            return f"{self.size_note}; give tree_bound to vouch for it"
        # A bound that is too low may do for the root's plan and not for a subtree's.
        subtrees = self._planner.detections - 1 if bound and bound < nodes else 0
        depths = range(depth, depth - subtrees - 1, -1)
        doubts = (self._planner.doubt(self.plan_for(each), nodes, each) for each in depths)
        return next(filter(None, doubts), None)

    @property
    def details(self) -> WalkDetails:
        plan = self.plan
        details = WalkDetails(
            tree_depth=self.search.depth,
            precision=plan.precision,
            root_weight=plan.root_weight,
            repetitions=plan.vote.repetitions,
            threshold=plan.vote.threshold,
        )
        if not self.size.exact:
            details["estimated_nodes"] = int(self.size.nodes)
        return details

    def account(self) -> Outcome:
        """How the walk was set up. What it found is still to be filled in."""
        size, doubt = self.size, self._doubt()
        handed = "the tree's size" if size.exact else "an estimate of the tree's size"
        return Outcome(
            nodes=int(size.nodes) if size.exact else None,
            guarantee=not doubt,
            message=doubt and f"no guarantee: {doubt}",
            given=(handed,) if self._planner.needs_size else (),
            evidence=REUSED_EVIDENCE if self._sums_counter else None,
            resolved=self.options.resolved,
            details=self.details,
        )
