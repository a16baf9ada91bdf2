"""Run one level of a descent on nodes of its tree, and compare the result with their children."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from qcsp.backends.simulators.reuse.program import run_on_each
from qcsp.checking.verdict import Effort, Fault, Judgement
from qcsp.checking.walks.nodes import Subtree
from qcsp.checking.walks.reflections import strictly
from qcsp.circuits.gateset.circuit import Block, Undoing
from qcsp.circuits.promises import Descends
from qcsp.core.numbers import counted
from qcsp.trees.tree import Path

_MOST_ERROR = 1e-9
_WORDS_AT_ONCE = 2**18


def check_descent(
    level: Descends, solution: Callable[[], Sequence[int] | None], effort: Effort
) -> Judgement:
    """`solution` leads the check to a marked node."""
    tree = Subtree(level.search, level.root)
    every = tree.all_nodes(effort.nodes)
    # A node at the full depth has no level left to go through.
    families = {
        node: _family(level, tree, node)
        for node in every or tree.some_nodes(solution(), effort)
        if len(node) < tree.depth
    }
    if fault := next(_faults(level, families), None):
        node, does = fault
        message = f"a level {does} at the node {list(level.root + node)}"
        return Judgement.wrong(Fault("wrong descent", message))
    count = counted(len(families), "node")
    if every:
        return Judgement(
            "proved", f"by running a level on all {count} that it meets", len(families)
        )
    return Judgement(
        "tested", f"on {count}, down to depth {max(map(len, families))}", len(families)
    )


def _family(level: Descends, tree: Subtree, node: Path) -> tuple[int, list[int]]:
    """The basis state of a node, and those in which a level may leave it."""
    rules, whole = level.search.rules, level.root + node

    def qubit_of(literal: int) -> int:
        return 1 << level.holds[rules.variable_of[literal], rules.value_of[literal]]

    state = sum(map(qubit_of, level.search.literals_on(whole)[len(level.root) :]))
    children = tree.family(node).children
    last = (level.search.literals_on((*whole, child))[-1] for child in children)
    return state, [state | qubit_of(literal) | 1 << level.moved for literal in last] or [state]


def _faults(
    level: Descends, families: dict[Path, tuple[int, list[int]]]
) -> Iterator[tuple[Path, str]]:
    own, coin = (sum(1 << qubit for qubit in qubits) for qubits in (level.own, level.coin))
    nodes, forwards = list(families), [Block(strictly(block.gates)) for block in level.blocks]
    chances: dict[Path, dict[int, float]] = {node: defaultdict(float) for node in nodes}
    results = list(_results(forwards, [state for state, _ in families.values()], level.qubits))
    for source, state, amplitude in results:
        chances[nodes[source]][state & ~own] += abs(amplitude) ** 2
        if abs(amplitude.imag) > _MOST_ERROR:
            yield nodes[source], "borrows a qubit that is not at 0"
    for node, (_, wanted) in families.items():
        if chances[node].keys() != set(wanted):
            yield node, "does not lead to just the children"
        if any(abs(chance * len(wanted) - 1) > _MOST_ERROR for chance in chances[node].values()):
            yield node, "prefers one child to another"
    backwards = [Undoing(block) for block in reversed(level.blocks)]
    for child, state, _ in _results(backwards, [state for _, state, _ in results], level.qubits):
        node = nodes[results[child][0]]
        if state & ~coin != families[node][0]:
            yield node, "leaves more than its coin behind when it is undone"


def _results(
    blocks: Sequence[Block], states: Sequence[int], qubits: int
) -> Iterator[tuple[int, int, complex]]:
    """The index of each result's source, its basis state, and its amplitude."""
    words = qubits // 64 + 1
    batch = max(512, _WORDS_AT_ONCE // words)
    for start in range(0, len(states), batch):
        data = b"".join(state.to_bytes(8 * words, "little") for state in states[start:][:batch])
        rows = np.frombuffer(data, "<u8").reshape(-1, words).astype(np.uint64)
        for source, row, amplitude in zip(*run_on_each(blocks, rows), strict=True):
            yield start + source, int.from_bytes(row.astype("<u8").tobytes(), "little"), amplitude
