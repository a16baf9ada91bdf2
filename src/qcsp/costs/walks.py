"""The walks on one instance. Every cost model takes its trees, plans and steps from here."""

from collections.abc import Iterable
from functools import cache

from qcsp.checking.promises import require
from qcsp.checking.verdict import Passed
from qcsp.circuits.gateset.circuit import Promise
from qcsp.circuits.walks.choose import step_of
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.costs.algorithms import FAILURE_PROBABILITY, plan_for
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.detection import DetectionPlan
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import OrderName, TreeChoice, TreeKind
from qcsp.trees.size import TreeSize, knuth, tree_size
from qcsp.trees.tree import Backtracking

# Elementary steps for counting one tree: about a second's.
_COUNTING = 1e9
# No machine can walk a tree above this size, so a few probes say enough.
_FEW_PROBES, _OUT_OF_REACH = 30, 10**60


class Walks:
    def __init__(
        self, instance: Instance, order: OrderName, seed: int, *, symmetry: bool = False
    ) -> None:
        self.instance, self.order, self.seed, self._symmetry = instance, order, seed, symmetry
        self.search = cache(self._search)
        self._sizes: dict[TreeKind, TreeSize] = {}
        self.check: Passed | None = None
        """The weakest verdict on the circuits that have been priced."""

    def on(self, other: Instance) -> "Walks":
        return Walks(other, self.order, self.seed, symmetry=self._symmetry)

    def require(self, promises: Iterable[Promise], instance: Instance | None = None) -> None:
        """No circuit is priced unchecked. One that searches under a bound has its own `instance`."""
        if (verdict := require(promises, instance or self.instance)) and self.check != "tested":
            self.check = verdict.passed

    def _search(self, kind: TreeKind) -> Backtracking:
        return search_for(self.instance, TreeChoice(kind, self.order, symmetry=self._symmetry))

    def quick_size(self, kind: TreeKind) -> TreeSize:
        """For a choice among several trees."""
        search = self.search(kind)
        if (size := knuth(search, _FEW_PROBES, self.seed)).nodes <= _OUT_OF_REACH:
            size = tree_size(search, self.seed, int(_COUNTING / search.work_a_node))
        self._sizes[kind] = size
        return size

    def careful_size(self, kind: TreeKind) -> TreeSize:
        """With more patience, unless the tree has been counted already."""
        if kind not in self._sizes or not self._sizes[kind].exact:
            self._sizes[kind] = tree_size(self.search(kind), self.seed)
        return self._sizes[kind]

    def nodes(self, kind: TreeKind) -> int:
        """As they were found last."""
        return int(self._sizes[kind].nodes)

    def plan(self, kind: TreeKind, delta: float = FAILURE_PROBABILITY) -> DetectionPlan:
        return plan_for(self.nodes(kind), self.search(kind).depth, delta)

    def step(self, kind: TreeKind, *, wide: bool, delta: float = FAILURE_PROBABILITY) -> Step:
        return step_of(self.search(kind), StepStyle(self.plan(kind, delta).root_weight, wide))
