"""Run a walk's reflections on nodes, and compare the result with Montanaro's diffusers."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from math import sqrt

import numpy as np

from qcsp.backends.simulators.reuse.program import run_on_each
from qcsp.checking.verdict import Effort, Fault, Judgement
from qcsp.checking.walks.nodes import Subtree
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Gate, Phase, X
from qcsp.circuits.promises import ReflectionGates, ReflectsTree
from qcsp.core.numbers import counted
from qcsp.trees.tree import Path

# Qrisp computes some angles in single precision.
_MOST_ERROR = 1e-4
_WORDS_AT_ONCE = 2**15
Vector = dict[Path, float]


def check_reflections(
    walk: ReflectsTree, solution: Callable[[], Sequence[int] | None], effort: Effort
) -> Judgement:
    """`solution` leads the check to a marked node."""
    tree = Subtree(walk.search, walk.root, walk.region, marks=walk.marks)
    every = tree.all_nodes(effort.nodes)
    runner = _Runner(walk, tree)
    # Each node is looked at while the search still remembers its parent.
    nodes = list(dict.fromkeys(map(runner.met, every or tree.some_nodes(solution(), effort))))
    seen: set[Block] = set()
    for reflection in sorted(walk.reflections, key=lambda each: -len(each.blocks)):
        if not seen.issuperset(reflection.blocks):
            seen.update(reflection.blocks)
            if fault := runner.fault_in(reflection, nodes):
                return Judgement.wrong(fault)
    count = counted(len(nodes), "node")
    if every:
        return Judgement(
            "proved", f"by running the reflections on all {count} of the tree", len(nodes)
        )
    return Judgement("tested", f"on {count}, down to depth {max(map(len, nodes))}", len(nodes))


def strictly(gates: Sequence[Gate]) -> Iterator[Gate]:
    """The simulator skips an `And`'s sign and a gate's spare qubits. Here both show as phases."""
    for gate in gates:
        if isinstance(gate, And):
            yield Phase(gate.negates)
        elif isinstance(gate, X | Phase):
            # No number of turns by one radian makes a whole turn.
            yield from (Phase(((qubit, True),), 1.0) for qubit in gate.spare)
        yield gate


class _Runner:
    def __init__(self, walk: ReflectsTree, tree: Subtree) -> None:
        self._walk, self._tree, self._words = walk, tree, walk.qubits // 64 + 1
        self._state_of = cache(walk.state_of)
        self._strict = cache(lambda block: Block(strictly(block.gates)))

    def met(self, node: Path) -> Path:
        self._state_of(node)
        for child in self._tree.family(node).children:
            self._state_of((*node, child))
        return node

    def _reflected(
        self, vector: Vector, parity: int, on: bool, reflection: ReflectionGates
    ) -> Vector:
        root_weight = reflection.root_weight or self._walk.root_weight
        result: Vector = defaultdict(float)
        for node, amplitude in vector.items():
            result[node] += amplitude
            if len(node) % 2 != parity and not node:
                continue
            centre = node if len(node) % 2 == parity else node[:-1]
            family = self._tree.family(centre)
            if family.marked or not (on or (reflection.root_only and centre)):
                continue
            weight = 1 if centre else sqrt(root_weight * self._tree.depth)
            psi = {centre: 1.0} | {(*centre, child): weight for child in family.children}
            overlap = 2 * amplitude * psi[node] / (1 + len(family.children) * weight**2)
            for member, share in psi.items():
                result[member] -= overlap * share
        return result

    def _wanted(self, reflection: ReflectionGates, node: Path, on: bool) -> dict[int, float]:
        vector = {node: 1.0}
        for parity in reflection.parities:
            vector = self._reflected(vector, parity, on, reflection)
        control = on << reflection.control
        return {self._state_of(path) | control: amplitude for path, amplitude in vector.items()}

    def _results(
        self, blocks: Sequence[Block], states: Sequence[int]
    ) -> Iterator[dict[int, complex]]:
        size, batch = 8 * self._words, max(256, _WORDS_AT_ONCE // self._words)
        for start in range(0, len(states), batch):
            some = states[start : start + batch]
            data = b"".join(state.to_bytes(size, "little") for state in some)
            rows = np.frombuffer(data, "<u8").reshape(len(some), -1).astype(np.uint64)
            sources, rows, amplitudes = run_on_each(map(self._strict, blocks), rows)
            found: list[dict[int, complex]] = [defaultdict(complex) for _ in some]
            data = rows.astype("<u8").tobytes()
            for row, (source, each) in enumerate(
                zip(sources.tolist(), amplitudes.tolist(), strict=True)
            ):
                found[source][int.from_bytes(data[row * size : (row + 1) * size], "little")] += each
            yield from found

    def fault_in(self, reflection: ReflectionGates, nodes: Sequence[Path]) -> Fault | None:
        deepest = reflection.deepest
        reached = [node for node in nodes if deepest is None or len(node) <= deepest]
        # The root with the control off comes first: it stays put, and so shows the global phase.
        waiting = [()] if reflection.root_only else reached
        cases = [((), False), *((node, False) for node in waiting), *((n, True) for n in reached)]
        states = [self._state_of(node) | on << reflection.control for node, on in cases]
        phase = None
        for (node, on), state, found in zip(
            cases, states, self._results(reflection.blocks, states), strict=True
        ):
            phase = found[state] if phase is None else phase
            wanted = self._wanted(reflection, node, on)
            errors = {
                s: abs(found[s] - phase * wanted.get(s, 0)) for s in found.keys() | wanted.keys()
            }
            if max(errors.values()) > _MOST_ERROR or abs(abs(phase) - 1) > _MOST_ERROR:
                strays = [
                    s for s, error in errors.items() if s not in wanted and error > _MOST_ERROR
                ]
                return self._fault(reflection, node, on, strays, state)
        return None

    def _fault(
        self, reflection: ReflectionGates, node: Path, on: bool, strays: Sequence[int], state: int
    ) -> Fault:
        family, whole = self._tree.family(node), self._tree.root + node
        kind = (
            "marked"
            if family.marked
            else f"has {counted(len(family.children), 'child', 'children')}"
        )
        name = " then ".join(("R_A", "R_B")[parity] for parity in reflection.parities)
        does = "gives wrong amplitudes"
        if strays:
            does = (
                f"changes qubit {(strays[0] ^ state).bit_length() - 1} so that it leaves the tree"
            )
        return Fault(
            "wrong reflection",
            f"{name}{'' if on else ', with its control off,'} {does} at the node {list(whole)}, "
            f"which {'is ' * family.marked}{kind}",
        )
