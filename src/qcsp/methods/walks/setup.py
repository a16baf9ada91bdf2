"""Turn a walk's options into a tree, its plans and a walker, and its run into a record."""

from functools import cache, cached_property, lru_cache

from qcsp.backends.catalogue import EXACT
from qcsp.backends.simulators.sparse import MAX_QUBITS
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.core.errors import Unsupported
from qcsp.methods.base import Context
from qcsp.methods.walks.circuits import Builder
from qcsp.methods.walks.declared import WalkDetails, WalkOptions
from qcsp.methods.walks.planning import Planner
from qcsp.methods.walks.sized import SizedWalk
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.detection import DetectionPlan
from qcsp.quantum.walks.find import detections_on_a_path
from qcsp.quantum.walks.walkers import CircuitWalker, ExactWalker, Walker

# Up to these the whole circuit is simulated, counter and all.
_MOST_PRECISION_WITH_COUNTER, _MOST_NODES_WITH_COUNTER = 6, 10_000


class WalkSetup(SizedWalk):
    def __init__(
        self, instance: Instance, options: WalkOptions, context: Context, *, finds: bool = False
    ) -> None:
        super().__init__(instance, options, context)
        self._planner = Planner(options, detections_on_a_path(self.search.depth) if finds else 1)
        self.plan_for = cache(self._plan_for)
        self.circuit_at = lru_cache(1)(Builder(options, self.search).detection)

    def _reflections_for(self, nodes: int) -> int:
        return self._planner.plan(nodes, self.search.depth).window.terms

    @property
    def _needs_size(self) -> bool:
        return self._planner.needs_size

    def _plan_for(self, depth: int) -> DetectionPlan:
        """For a subtree of this depth."""
        return self._planner.plan(int(self.size.nodes), depth)

    @property
    def plan(self) -> DetectionPlan:
        return self.plan_for(self.search.depth)

    def root_circuit(self) -> WalkCircuit:
        return self.circuit_at(*self.plan.run_at(())[0])

    @cached_property
    def sums_counter(self) -> bool:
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
        context, summed = self.context, self.sums_counter
        if context.backend == EXACT:
            return ExactWalker(self.tree, context.seed, self.deadline)
        limits = (context.memory_mb, context.logbook, self.deadline)
        return CircuitWalker(
            self.search, self.circuit_at, context.backend, context.seed, summed, *limits
        )

    def _doubt_at(self, nodes: int) -> str | None:
        bound, depth = self.options.tree_bound, self.search.depth
        # A bound that is too low may do for the root's plan and not for a subtree's.
        subtrees = self._planner.detections - 1 if bound and bound < nodes else 0
        depths = range(depth, depth - subtrees - 1, -1)
        doubts = (self._planner.doubt(self.plan_for(each), nodes, each) for each in depths)
        return next(filter(None, doubts), None)

    @property
    def details(self) -> WalkDetails:
        return self._details(self.plan.precision, self.plan.root_weight, self.plan.vote)
