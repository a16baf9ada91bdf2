"""A search tree held in arrays, and the interface of whatever describes one."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.errors import TooLarge
from qcsp.core.jit import compiled, inlined

Path = tuple[int, ...]
"""A node, as the index of the child taken at each level."""

# The tree, its list of parents and the walk's two vectors. Building it takes less.
BYTES_PER_NODE = 24
MAX_NODES = 2**31 - 2
UNLIMITED = 2**62


class Preorder(NamedTuple):
    """Nodes in the order in which a depth-first search makes them. Empty arrays only count."""

    depth: NDArray[np.int32]
    marked: NDArray[np.bool_]

    @classmethod
    def of_size(cls, nodes: int) -> "Preorder":
        return cls(np.zeros(nodes, np.int32), np.zeros(nodes, np.bool_))


@inlined
def note_node(out: Preorder, node: int, depth: int, marked: bool) -> None:
    if len(out.depth):
        out.depth[node] = depth
        out.marked[node] = marked


@dataclass(frozen=True)
class Census:
    """What a depth-first search saw."""

    nodes: int
    solutions: int
    first_solution: list[int] | None


@dataclass(frozen=True)
class Tree:
    """Nodes in breadth-first order: x has the children first_child[x] to first_child[x + 1] − 1."""

    depth: int
    """The bound on the depth that the walk is told, whether or not any node lies that deep."""
    level_start: NDArray[np.int64]
    first_child: NDArray[np.int32]
    marked: NDArray[np.bool_]

    @classmethod
    def from_preorder(cls, depth: int, nodes: Preorder) -> "Tree":
        return cls(depth, *_breadth_first(nodes))

    @property
    def nodes(self) -> int:
        return len(self.marked)

    def path(self, node: int) -> Path:
        steps = []
        while node:
            parent = int(np.searchsorted(self.first_child, np.int32(node), side="right")) - 1
            steps.append(node - int(self.first_child[parent]))
            node = parent
        return tuple(reversed(steps))

    def below(self, path: Path) -> "Tree":
        """The subtree whose root is at `path`."""
        if not path:
            return self
        low = 0
        for step in path:
            low = int(self.first_child[low]) + step
        high = low + 1
        levels = []
        while low < high:
            levels.append((low, high))
            low, high = int(self.first_child[low]), int(self.first_child[high])
        degrees = np.concatenate([[1], *(np.diff(self.first_child[a : b + 1]) for a, b in levels)])
        return Tree(
            self.depth - len(path),
            np.cumsum([0, *(b - a for a, b in levels)]),
            np.cumsum(degrees, dtype=np.int32),
            np.concatenate([self.marked[a:b] for a, b in levels]),
        )


class Backtracking(ABC):
    """A backtracking algorithm on one instance. It defines a tree without building it."""

    @property
    @abstractmethod
    def depth(self) -> int: ...

    @abstractmethod
    def children(self, path: Path) -> int:
        """How many children a node has; none if it is rejected."""

    @abstractmethod
    def solution_at(self, path: Path) -> list[int] | None:
        """The model's values, if the path assigns every variable and breaks no constraint."""

    def is_marked(self, path: Path) -> bool:
        return len(path) == self.depth and self.solution_at(path) is not None

    def towards(self, path: Path, values: Sequence[int]) -> int | None:
        """The child on the way to a solution with these values, if the tree can tell."""
        return None

    @abstractmethod
    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        """Search depth first, until the tree ends or a limit is reached."""

    @property
    @abstractmethod
    def work_a_node(self) -> float:
        """Roughly, in elementary steps of about a nanosecond."""

    @property
    def work_a_probe(self) -> float:
        return (self.depth + 1) * self.work_a_node

    def estimates(self, probes: int, seed: int) -> NDArray[np.float64]:
        """Knuth's estimates of the number of nodes, as base-2 logarithms, from random descents."""
        random, logs = np.random.default_rng(seed), np.zeros(probes)
        for number in range(probes):
            path: Path = ()
            nodes = alike = 1
            while children := self.children(path):
                alike *= children
                nodes, path = nodes + alike, (*path, int(random.integers(children)))
            logs[number] = math.log2(nodes)
        return logs

    def census(self, *, first_only: bool = False) -> Census:
        """Count the tree, in memory that does not grow with it."""
        return self.search(Preorder.of_size(0), UNLIMITED, 1 if first_only else UNLIMITED)

    def tree(self, memory_mb: float, nodes: int | None = None) -> Tree:
        return Tree.from_preorder(self.depth, self.preorder(memory_mb, nodes))

    def preorder(self, memory_mb: float, nodes: int | None = None) -> Preorder:
        """`nodes` is their exact number, if it is already known."""
        most = min(MAX_NODES, int(memory_mb * 2**20 / BYTES_PER_NODE))
        nodes = nodes or self.search(Preorder.of_size(0), most + 1, UNLIMITED).nodes
        if nodes > most:
            raise TooLarge(
                f"the tree has more than {most:,} nodes, which is all that fit in memory"
            )
        out = Preorder.of_size(nodes)
        self.search(out, UNLIMITED, UNLIMITED)
        return out


@compiled
def _breadth_first(
    nodes: Preorder,
) -> tuple[NDArray[np.int64], NDArray[np.int32], NDArray[np.bool_]]:
    count = len(nodes.depth)
    level_start = np.zeros(nodes.depth.max() + 2, np.int64)
    for depth in nodes.depth:
        level_start[depth + 1] += 1
    level_start = np.cumsum(level_start)
    # Depth-first order visits each level from left to right, so one cursor a level sorts it.
    cursor = level_start.copy()
    first_child = np.full(count + 1, count, np.int32)
    marked = np.zeros(count, np.bool_)
    for index in range(count):
        depth = nodes.depth[index]
        first_child[cursor[depth]] = cursor[depth + 1]
        marked[cursor[depth]] = nodes.marked[index]
        cursor[depth] += 1
    return level_start, first_child, marked
