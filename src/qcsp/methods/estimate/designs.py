"""Our best circuits for one instance, counted whole."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from qcsp.circuits.amplification.amplifier import Amplifier
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.variational.qaoa import Angles, qaoa_circuit
from qcsp.circuits.walks.step import StepStyle
from qcsp.classical.inference.search import Inferring
from qcsp.classical.tree import Backtracking
from qcsp.classical.tree_size import TreeSize, knuth, tree_size
from qcsp.costs.whole.algorithms import Computation, Loop, plan_for
from qcsp.costs.whole.counts import OnAMachine, read_out
from qcsp.costs.whole.quotes import BACKTRACKING, GROVER, QAOA, Design
from qcsp.costs.workload import FAILURE_PROBABILITY
from qcsp.methods.estimate.options import EstimateOptions
from qcsp.methods.trees import TreeOptions
from qcsp.methods.variational.angles import choose
from qcsp.methods.variational.options import QaoaOptions
from qcsp.methods.walks.circuits import step_of
from qcsp.problems.errors import Unsupported
from qcsp.problems.instance import Instance
from qcsp.problems.options import parse_options
from qcsp.quantum.qaoa.runs import landscape_within
from qcsp.quantum.qaoa.state import success

# Above this, the circuits take minutes to build.
_MOST_LITERALS = 100_000
# Elementary steps for counting one tree: about a second's.
_COUNTING = 1e9
# No machine can walk a tree above this size, so a few probes say enough.
_FEW_PROBES, _OUT_OF_REACH = 30, 10**60
# A narrow step takes longer to build than a wide one, and only saves qubits.
_MOST_TOFFOLIS_TO_NARROW, _MOST_NODES_TO_NARROW = 100_000, 10**50
_MOST_QAOA_STATES, _QAOA_MB = 2**20, 1000
# A step that infers costs tens of plain ones, so a walk this much longer than another cannot win.
_HOPELESS = 10**4
# Any angle that is no multiple of π/4 costs the same.
_ANY_ANGLE = 0.1

_ORACLES = (OracleStyle("low-depth", "registers"), OracleStyle("flags", "in-place"))


class Designs:
    def __init__(self, instance: Instance, options: EstimateOptions, seed: int) -> None:
        self._instance, self._options, self._seed = instance, options, seed
        self.trees: dict[str, TreeSize] = {}
        self.loops: dict[str, Loop] = {}
        self.notes: list[str] = []
        self.found: list[Design] = []
        with self._noting_refusals():
            self._add_all()

    @contextmanager
    def _noting_refusals(self) -> Iterator[None]:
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
        for style in _ORACLES:
            name = f"oracle={style.oracle}"
            self.loops[name] = Loop.of_grover(Amplifier(model, style, with_flag=False))
            work = self.loops[name].search(states)
            self.found += [Design(GROVER, name, "decide", work), Design(GROVER, name, "find", work)]
        with self._noting_refusals():
            self._add_walks()
        if self._options.layers:
            self.found.append(self._qaoa(states))

    def _searches(self) -> dict[str, Backtracking]:
        def search(tree: str) -> Backtracking:
            given = {"tree": tree, "order": self._options.order}
            options = {"order": tree} if tree == "dsatur" else given
            return parse_options(TreeOptions, options, "estimate").search(self._instance)

        if self._options.tree:
            return {self._options.tree: search(self._options.tree)}
        trees = ["plain", "forward", "cover"] + ["dsatur"] * (self._instance.family == "colouring")
        searches = {tree: search(tree) for tree in trees}
        if _same_inference(searches["forward"], searches["cover"]):
            del searches["cover"]
        return searches

    def _add_walks(self) -> None:
        searches = self._searches()
        for tree, search in searches.items():
            self.trees[tree] = _size(search, self._seed)
        # To price such a walk would credit the machine with what building its circuit has found out.
        if trivial := [tree for tree, size in self.trees.items() if size.nodes == 1]:
            self.notes.append(
                f"no walk is priced on {' or '.join(trivial)}: its root decides classically"
            )
        searches = {tree: search for tree, search in searches.items() if tree not in trivial}
        steps = {t: plan_for(int(self.trees[t].nodes), s.depth).steps for t, s in searches.items()}
        for tree, search in searches.items():
            if steps[tree] <= _HOPELESS * min(steps.values()) or tree == "plain":
                with self._noting_refusals():
                    self.found += self._walk(tree, search)

    def _walk(self, tree: str, search: Backtracking) -> Iterator[Design]:
        nodes, sampled = int(self.trees[tree].nodes), not self.trees[tree].exact
        plan = plan_for(nodes, search.depth)
        most_children = max(map(len, self._instance.model.domains))
        for layout in ("wide", "narrow"):
            name = walk_name(tree, layout)
            style = StepStyle(plan.root_weight, wide=layout == "wide")
            self.loops[name] = loop = Loop.of_walk(step_of(search, style))
            descent = loop.descent(nodes, search.depth, most_children)
            yield Design(BACKTRACKING, name, "decide", loop.detection(plan), sampled)
            yield Design(BACKTRACKING, name, "find", descent, sampled)
            if loop.step.toffolis > _MOST_TOFFOLIS_TO_NARROW or nodes > _MOST_NODES_TO_NARROW:
                break

    def _qaoa(self, states: int) -> Design:
        model, layers = self._instance.model, self._options.layers
        angles: Angles = [(_ANY_ANGLE, _ANY_ANGLE)] * layers
        p_success = 0.0
        if states <= _MOST_QAOA_STATES:
            landscape = landscape_within(model, _QAOA_MB)
            if landscape.solutions:
                options = parse_options(QaoaOptions, {"layers": layers}, "estimate")
                angles = choose(self._instance, options, _QAOA_MB).angles
                p_success = success(landscape, angles)
        circuit = qaoa_circuit(model, angles)
        values = circuit.registers["values"]
        run = Computation(
            circuit.qubits, tally(circuit.blocks, OnAMachine(values)) + read_out(len(values))
        )
        if not p_success:
            return Design(QAOA, f"layers={layers}", "run once", run)
        runs = math.log(FAILURE_PROBABILITY) / math.log1p(-min(p_success, 0.99))
        return Design(QAOA, f"layers={layers}", "find", run * math.ceil(runs))


def _size(search: Backtracking, seed: int) -> TreeSize:
    if (glance := knuth(search, _FEW_PROBES, seed)).nodes > _OUT_OF_REACH:
        return glance
    return tree_size(search, seed, int(_COUNTING / search.work_a_node))


def walk_name(tree: str, layout: str) -> str:
    return f"{'order' if tree == 'dsatur' else 'tree'}={tree} layout={layout}"


def _same_inference(forward: Backtracking, cover: Backtracking) -> bool:
    assert isinstance(forward, Inferring)
    assert isinstance(cover, Inferring)
    rules = cover.rules
    return rules.items == forward.rules.items and not (rules.digits or rules.capacities)
