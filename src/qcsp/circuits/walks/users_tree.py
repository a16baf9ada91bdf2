"""The tree that a user's own `accept` and `reject` define."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from qcsp.circuits.gateset.gates import Gate
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Backtracking, Census, Path, Preorder


@dataclass(frozen=True)
class Predicate:
    """Gates that compute one bit about a node, and the Qrisp function that they came from."""

    function: Callable[[Any], Any]
    gates: Sequence[Gate]
    qubits: int
    result: int
    state_of: Callable[[Path], int]


@dataclass(frozen=True)
class Predicates:
    accept: Predicate
    reject: Predicate
    subspace_optimization: bool


@dataclass(frozen=True, eq=False)
class UsersTree(Backtracking):
    shape: StaticOrder
    """It says which variable each level assigns, and how many children a node has."""
    predicates: Predicates
    leaves: Mapping[Path, bool]
    """Each node without children, and whether it is accepted."""
    nodes: Sequence[Path]
    """In the order of a depth-first search."""

    @property
    def depth(self) -> int:
        return self.shape.depth

    def children(self, path: Path) -> int:
        return 0 if path in self.leaves else self.shape.width(1)

    def is_marked(self, path: Path) -> bool:
        return self.leaves.get(path, False)

    def solution_at(self, path: Path) -> list[int] | None:
        return self.shape.solution_at(path)

    def towards(self, path: Path, values: Sequence[int]) -> int:
        return self.shape.towards(path, values)

    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        seen, solutions = 0, list[Path]()
        for path in self.nodes[:max_nodes]:
            if len(out.depth):
                out.depth[seen], out.marked[seen] = len(path), self.is_marked(path)
            seen += 1
            solutions += [path] * self.is_marked(path)
            if len(solutions) >= max_solutions:
                break
        return Census(seen, len(solutions), self.solution_at(solutions[0]) if solutions else None)

    @property
    def work_a_node(self) -> float:
        return 500
