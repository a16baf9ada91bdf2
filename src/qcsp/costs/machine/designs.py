"""Our best circuits for one instance, counted whole."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import cached_property

from qcsp.circuits.amplification.amplifier import Amplifier, Iteration
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.promises import MarksSolutions
from qcsp.circuits.variational.qaoa import qaoa_circuit
from qcsp.core.errors import Unsupported
from qcsp.costs.algorithms import (
    AMPLIFIED_QAOA,
    BACKTRACKING,
    GROVER,
    QAOA,
    qaoa_layer_name,
    unknown_chance,
)
from qcsp.costs.machine.any_circuit import loop_of, loop_of_iteration
from qcsp.costs.machine.computations import Loop
from qcsp.costs.machine.quotes import Basis, Design
from qcsp.costs.untold_walk import can_simulate, modelled_effort, simulated_effort
from qcsp.costs.walks import Walks
from qcsp.quantum.amplification.schedules import FixedPoint
from qcsp.trees.choice import TreeKind, walk_name
from qcsp.trees.inference.search import Inferring
from qcsp.trees.size import TreeSize
from qcsp.trees.tree import Backtracking

# Above this, the circuits take minutes to build.
_MOST_LITERALS = 100_000
# A narrow step takes longer to build than a wide one, and only saves qubits.
_MOST_TOFFOLIS_TO_NARROW, _MOST_NODES_TO_NARROW = 100_000, 10**50
# A step that infers costs tens of plain ones, so a walk this much longer than another cannot win.
_HOPELESS = 10**4
# Any angle that is no multiple of π/4 costs the same.
_ANY_ANGLE = 0.1
_TOLD = ("the tree's size",)

Oracles = Mapping[str, OracleStyle | MarksSolutions]
ORACLES: Oracles = {
    "low-depth": OracleStyle("low-depth", "registers"),
    "flags": OracleStyle("flags", "in-place"),
}


class Designs:
    def __init__(
        self, walks: Walks, delta: float, tree: TreeKind | None = None, oracles: Oracles = ORACLES
    ) -> None:
        """With no `tree`, the walk is priced on each that applies."""
        self._walks, self._instance, self._tree = walks, walks.instance, tree
        self._oracles, self._delta = oracles, delta
        self._states = math.prod(map(len, self._instance.model.domains))
        self.trees: dict[str, TreeSize] = {}
        self.loops: dict[str, Loop] = {}
        self._walked: dict[TreeKind, list[str]] = {}
        self.notes: list[str] = []
        self.found: list[Design] = []
        self.can_be_built = False
        with self.noting_refusals():
            self._add_all()

    @contextmanager
    def noting_refusals(self) -> Iterator[None]:
        try:
            yield
        except Unsupported as reason:
            if str(reason) not in self.notes:
                self.notes.append(str(reason))

    def _add_all(self) -> None:
        model = self._instance.model
        literals = sum(len(constraint.scope) for constraint in model.constraints)
        literals += (
            sum(len(pairs) for _, pairs in model.objective.products) if model.objective else 0
        )
        if max(literals, sum(map(len, model.domains))) > _MOST_LITERALS:
            raise Unsupported(f"our circuits are not built for over {_MOST_LITERALS:,} literals")
        self.can_be_built = True
        # What follows plans one search, and an optimisation has many.
        if model.objective:
            return
        for option, oracle in self._oracles.items():
            name = f"oracle={option}"
            amplifier = Amplifier(model, oracle, with_flag=False, only_signs=False)
            self._walks.require(amplifier.promises)
            self.loops[name] = loop_of_iteration(amplifier, FixedPoint.typical)
            work = self.loops[name].search(self._states, self._delta)
            self.add_entrant(Design(GROVER, name, "decide", work))
        with self.noting_refusals():
            self._add_walks()

    def add_entrant(self, deciding: Design) -> None:
        """It finds a solution as it decides."""
        self.found += [deciding, replace(deciding, goal="find")]

    def _kinds(self) -> list[TreeKind]:
        if self._tree:
            return [self._tree]
        kinds: list[TreeKind] = ["plain", "forward"]
        if not _same_inference(self._walks.search("forward"), self._walks.search("cover")):
            kinds.append("cover")
        return [*kinds, "dsatur"] if self._instance.family == "colouring" else kinds

    def _add_walks(self) -> None:
        kinds = self._kinds()
        self.trees = {kind: self._walks.quick_size(kind) for kind in kinds}
        # To price such a walk would credit the machine with what building its circuit has found out.
        if trivial := [tree for tree, size in self.trees.items() if size.nodes == 1]:
            self.notes.append(
                f"no walk is priced on {' or '.join(trivial)}: its root decides classically"
            )
        steps = {
            kind: self._walks.plan(kind, self._delta).steps for kind in kinds if kind not in trivial
        }
        for kind, own in steps.items():
            if own <= _HOPELESS * min(steps.values()) or kind == "plain":
                with self.noting_refusals():
                    self.found += self._walk(kind)

    def _walk(self, kind: TreeKind) -> Iterator[Design]:
        nodes, sampled = int(self.trees[kind].nodes), not self.trees[kind].exact
        plan, depth = self._walks.plan(kind, self._delta), self._walks.search(kind).depth
        most_children = max(map(len, self._instance.model.domains))
        for name, loop in self.walk_loops(self._walks, kind):
            self._walked.setdefault(kind, []).append(name)
            finding = loop.finding(nodes, depth, most_children, self._delta)
            yield Design(BACKTRACKING, name, "decide", loop.detection(plan), sampled, _TOLD)
            yield Design(BACKTRACKING, name, "find", finding, sampled, _TOLD, "at worst")

    def walk_loops(self, walks: Walks, kind: TreeKind) -> Iterator[tuple[str, Loop]]:
        """In each layout that is worth building."""
        for layout in ("wide", "narrow"):
            name = walk_name(kind, layout)
            step = walks.step(kind, wide=layout == "wide", delta=self._delta)
            self.loops[name] = loop = Loop.of_walk(step)
            self._walks.require([step.promise(walks.search(kind))], walks.instance)
            yield name, loop
            if (
                loop.step.toffolis > _MOST_TOFFOLIS_TO_NARROW
                or walks.nodes(kind) > _MOST_NODES_TO_NARROW
            ):
                break

    def add_untold_walks(self) -> None:
        """On each step that has been built."""
        for kind, names in self._walked.items():
            size, search = self.trees[kind], self._walks.search(kind)
            basis: Basis = "modelled"
            if size.exact and can_simulate(int(size.nodes), search.depth):
                effort, basis = simulated_effort(search, self._delta, self._walks.seed), "simulated"
            else:
                effort = modelled_effort(int(size.nodes), search.depth, self._delta)
            if not effort.shots:
                self.notes.append(f"walk-jw is not priced on {kind}: classical moves decide it")
            for name in names if effort.shots else ():
                work = self.loops[name].untold(effort)
                self.add_entrant(
                    Design(BACKTRACKING, name, "decide", work, not size.exact, (), basis)
                )

    def add_qaoa(self, layers: int, p_success: float) -> None:
        """Neither way to find a solution is told `p_success`. If that is 0, one run is priced."""
        for layout in ("wide", "narrow"):
            name, angles = f"layers={layers} layout={layout}", [(_ANY_ANGLE, _ANY_ANGLE)]
            circuit = qaoa_circuit(self._instance.model, angles, wide=layout == "wide")
            self._walks.require(circuit.promises())
            self.loops[qaoa_layer_name(layout)] = layer = loop_of(circuit)
            if not p_success:
                self.found.append(Design(QAOA, name, "run once", layer.repeated(layers)))
                continue
            repeated = layer.repeated(layers / p_success, 1 / p_success)
            if self._instance.model.objective:
                self.found.append(Design(QAOA, name, "unproved", repeated))
                continue
            self.found.append(Design(QAOA, name, "find", repeated))
            rounds = unknown_chance(self._states, self._delta, p_success)
            for oracle, loop in self._sign_loops.items():
                work = loop.after(layer, layers).repeated(*rounds)
                self.found.append(Design(AMPLIFIED_QAOA, f"{name} oracle={oracle}", "find", work))

    @cached_property
    def _sign_loops(self) -> dict[str, Loop]:
        """Grover's own iteration with each oracle."""
        loops = {}
        for option, oracle in self._oracles.items():
            amplifier = Amplifier(self._instance.model, oracle, with_flag=False)
            self._walks.require(amplifier.promises)
            loops[option] = loop_of_iteration(amplifier, Iteration())
        return loops


def _same_inference(forward: Backtracking, cover: Backtracking) -> bool:
    assert isinstance(forward, Inferring)
    assert isinstance(cover, Inferring)
    rules = cover.rules
    return rules.items == forward.rules.items and not (rules.digits or rules.capacities)
