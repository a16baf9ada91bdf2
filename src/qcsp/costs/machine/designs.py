"""Our best circuits for one instance, counted whole."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

from qcsp.circuits.amplification.amplifier import Amplifier
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.promises import MarksSolutions
from qcsp.circuits.variational.qaoa import Angles, qaoa_circuit
from qcsp.core.errors import Unsupported
from qcsp.costs.algorithms import BACKTRACKING, FAILURE_PROBABILITY, GROVER, QAOA
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.counts import OnAMachine, read_out
from qcsp.costs.machine.quotes import Design
from qcsp.costs.walks import Walks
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

Oracles = Mapping[str, OracleStyle | MarksSolutions]
ORACLES: Oracles = {
    "low-depth": OracleStyle("low-depth", "registers"),
    "flags": OracleStyle("flags", "in-place"),
}


class Designs:
    def __init__(
        self, walks: Walks, tree: TreeKind | None = None, oracles: Oracles = ORACLES
    ) -> None:
        """With no `tree`, the walk is priced on each that applies."""
        self._walks, self._instance, self._tree = walks, walks.instance, tree
        self._oracles = oracles
        self.trees: dict[str, TreeSize] = {}
        self.loops: dict[str, Loop] = {}
        self.notes: list[str] = []
        self.found: list[Design] = []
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
        if model.objective:
            raise Unsupported("our circuits cannot minimize an objective")
        literals = sum(len(constraint.scope) for constraint in model.constraints)
        if max(literals, sum(map(len, model.domains))) > _MOST_LITERALS:
            raise Unsupported(f"our circuits are not built for over {_MOST_LITERALS:,} literals")
        states = math.prod(map(len, model.domains))
        for option, oracle in self._oracles.items():
            name, amplifier = f"oracle={option}", Amplifier(model, oracle, with_flag=False)
            self._walks.require(amplifier.promises)
            self.loops[name] = Loop.of_grover(amplifier)
            work = self.loops[name].search(states)
            self.found += [Design(GROVER, name, "decide", work), Design(GROVER, name, "find", work)]
        with self.noting_refusals():
            self._add_walks()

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
        steps = {kind: self._walks.plan(kind).steps for kind in kinds if kind not in trivial}
        for kind, own in steps.items():
            if own <= _HOPELESS * min(steps.values()) or kind == "plain":
                with self.noting_refusals():
                    self.found += self._walk(kind)

    def _walk(self, kind: TreeKind) -> Iterator[Design]:
        nodes, sampled = int(self.trees[kind].nodes), not self.trees[kind].exact
        plan, depth = self._walks.plan(kind), self._walks.search(kind).depth
        most_children = max(map(len, self._instance.model.domains))
        for layout in ("wide", "narrow"):
            name = walk_name(kind, layout)
            step = self._walks.step(kind, wide=layout == "wide")
            self.loops[name] = loop = Loop.of_walk(step)
            self._walks.require([step.promise(self._walks.search(kind))])
            descent = loop.descent(nodes, depth, most_children)
            yield Design(BACKTRACKING, name, "decide", loop.detection(plan), sampled)
            yield Design(BACKTRACKING, name, "find", descent, sampled)
            if loop.step.toffolis > _MOST_TOFFOLIS_TO_NARROW or nodes > _MOST_NODES_TO_NARROW:
                break

    def add_qaoa(self, angles: Angles, p_success: float) -> None:
        """Enough runs to find a solution; or one, if `p_success` is 0."""
        circuit, name = qaoa_circuit(self._instance.model, angles), f"layers={len(angles)}"
        self._walks.require(circuit.promises())
        values = circuit.registers["values"]
        run = Computation(
            circuit.qubits, tally(circuit.blocks, OnAMachine(values)) + read_out(len(values))
        )
        if p_success:
            runs = math.log(FAILURE_PROBABILITY) / math.log1p(-min(p_success, 0.99))
            run *= math.ceil(runs)
        self.found.append(Design(QAOA, name, "find" if p_success else "run once", run))


def _same_inference(forward: Backtracking, cover: Backtracking) -> bool:
    assert isinstance(forward, Inferring)
    assert isinstance(cover, Inferring)
    rules = cover.rules
    return rules.items == forward.rules.items and not (rules.digits or rules.capacities)
