"""Run phase estimation of the walk below a node, and report only what a device would measure."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from time import perf_counter

import numpy as np

from qcsp.backends import catalogue
from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.backends.logbook import Logbook
from qcsp.backends.readout import Request, draw
from qcsp.backends.simulators.reuse import walk as reusing
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.circuits.walks.window import Window
from qcsp.quantum.walks import exact_walk
from qcsp.quantum.walks.detection import DetectionPlan, DetectionRun
from qcsp.trees.tree import Backtracking, Path, Tree

_STATES_KEPT, _MOST_NODES_KEPT = 32, 10**5


@dataclass(frozen=True)
class Measured:
    accepted: int
    nodes: list[Path]
    """Where the accepted runs ended, from the root of the whole tree; empty unless asked for."""


class Walker(ABC):
    """It keeps the account, so that no algorithm can use a step without paying for it."""

    def __init__(self, seed: int) -> None:
        self.random = np.random.default_rng(seed)
        self.steps = self.shots = 0
        self.runs: list[tuple[DetectionRun, int]] = []
        self.first_accepted: int | None = None
        self.first_p_accept: float | None = None
        self.first_circuit: Circuit | None = None
        self.timings: dict[str, float] = {}

    def measure(self, root: Path, plan: DetectionPlan, *, locate: bool) -> Measured:
        p_accept, accepted, nodes = self._estimate(root, plan, locate)
        if not self.runs:
            self.first_p_accept, self.first_accepted = p_accept, accepted
        self.runs.append(plan.run_at(root))
        self.shots += plan.vote.repetitions
        self.steps += plan.steps
        return Measured(accepted, sorted(root + node for node in nodes))

    @abstractmethod
    def _estimate(
        self, root: Path, plan: DetectionPlan, locate: bool
    ) -> tuple[float | None, int, set[Path]]:
        """`p_accept` if it is known exactly, the number of accepted runs, and their nodes."""


class ExactWalker(Walker):
    def __init__(self, tree: Tree, seed: int, deadline: Deadline = NO_DEADLINE) -> None:
        super().__init__(seed)
        self._tree, self._deadline = tree, deadline
        # A search that is repeated for its mean cost meets the same subtrees again.
        kept = _STATES_KEPT if tree.nodes <= _MOST_NODES_KEPT else 0
        self._accepted = lru_cache(kept)(self._accepted_weights)

    def _accepted_weights(self, root: Path, plan: DetectionPlan) -> tuple[Tree, exact_walk.Vector]:
        tree = self._tree.below(root)
        alpha = plan.root_weight * tree.depth
        if plan.dolph:
            weights = exact_walk.windowed_state(tree, plan.dolph.half(), alpha, self._deadline)
        else:
            weights = exact_walk.accepted_state(tree, plan.precision, alpha, self._deadline)
        weights *= weights
        return tree, weights

    def _estimate(
        self, root: Path, plan: DetectionPlan, locate: bool
    ) -> tuple[float, int, set[Path]]:
        shots = plan.vote.repetitions
        if not (locate or plan.dolph):
            tree = self._tree.below(root)
            alpha = plan.root_weight * tree.depth
            p_accept = exact_walk.p_accept(tree, plan.precision, alpha, self._deadline)
            return p_accept, int(self.random.binomial(shots, p_accept)), set()
        tree, weights = self._accepted(root, plan)
        p_accept = min(1.0, float(weights.sum()))
        accepted = int(self.random.binomial(shots, p_accept))
        return (
            p_accept,
            accepted,
            set(map(tree.path, draw(weights, accepted * locate, self.random))),
        )


class CircuitWalker(Walker):
    def __init__(
        self,
        search: Backtracking,
        build: Callable[[Path, float, int, Window | None], WalkCircuit],
        backend: str,
        seed: int,
        sum_counter: bool,
        memory_mb: float,
        logbook: Logbook | None = None,
        deadline: Deadline = NO_DEADLINE,
    ) -> None:
        super().__init__(seed)
        self._search, self._build, self._backend = search, build, backend
        self._sum_counter, self._limits = sum_counter, (memory_mb, logbook, deadline)

    def _estimate(
        self, root: Path, plan: DetectionPlan, locate: bool
    ) -> tuple[float | None, int, set[Path]]:
        started = perf_counter()
        walk = self._build(root, plan.root_weight, plan.precision, plan.dolph)
        circuit = walk.circuit if locate else walk.detection_only()
        self.first_circuit = self.first_circuit or circuit
        built = perf_counter()
        request = Request(plan.vote.repetitions, int(self.random.integers(2**63)), *self._limits)
        if self._sum_counter and walk.reflections:
            readout = reusing.run(circuit, walk.reflections(), request, plan.dolph)
        else:
            readout = catalogue.run(circuit, self._backend, request)
        spent = Counter({"build": built - started, "simulate": perf_counter() - built})
        self.timings = dict(spent + Counter(self.timings))
        accepted = {outcome: times for outcome, times in readout.counts.items() if not outcome[0]}
        nodes = {walk.path_of(outcome[1]) for outcome in accepted} if locate else set()
        return (
            readout.first_register.probability_of(0) if readout.first_register else None,
            sum(accepted.values()),
            {node for node in nodes if node is not None and self._is_node(root, node)},
        )

    def _is_node(self, root: Path, path: Path) -> bool:
        """Noise can give a reading that names no node of the tree."""
        return len(root + path) <= self._search.depth and all(
            child < self._search.children(root + path[:level]) for level, child in enumerate(path)
        )
