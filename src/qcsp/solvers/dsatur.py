"""DSATUR (Campbell, Khurana and Montanaro, section 6).

Colour a large clique, then always branch on the vertex whose neighbours show the most colours.
Ties go to the higher degree, then the lower number. A vertex tries the colours in use and one more.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcsp.core.errors import TooLarge
from qcsp.problems.colouring.graph import Graph
from qcsp.solvers import dsatur_kernel
from qcsp.trees.recent import Recent
from qcsp.trees.tree import UNLIMITED, Backtracking, Census, Path, Preorder

# The kernel holds two bit matrices with a row and a column for each vertex.
MAX_VERTICES = 50_000


@dataclass(frozen=True)
class Dsatur:
    graph: Graph

    @cached_property
    def clique(self) -> list[int]:
        return self.graph.large_clique()

    @cached_property
    def _rank(self) -> dsatur_kernel.Ints:
        return np.argsort(self.graph.by_degree())

    @cached_property
    def _adjacent(self) -> dsatur_kernel.Words:
        vertices = self.graph.vertices
        if vertices > MAX_VERTICES:
            raise TooLarge(f"DSATUR takes graphs of up to {MAX_VERTICES:,} vertices")
        adjacent = np.zeros((vertices, (vertices + 63) // 64), np.uint64)
        ends = self._rank[np.array(self.graph.edges, np.int64).reshape(-1, 2)]
        for row, column in (ends.T, ends.T[::-1]):
            bit = np.uint64(1) << (column & 63).astype(np.uint64)
            np.bitwise_or.at(adjacent, (row, column >> 6), bit)
        return adjacent

    def search(
        self,
        colours: int,
        *,
        simplified: bool = False,
        minimise: bool = False,
        out: Preorder | None = None,
        max_nodes: int = UNLIMITED,
        max_solutions: int = UNLIMITED,
    ) -> Census:
        nodes, solutions, kept = dsatur_kernel.search(
            self._adjacent,
            self._rank[self.clique],
            min(colours, self.graph.vertices),
            simplified,
            minimise,
            out or Preorder.of_size(0),
            max_nodes,
            max_solutions,
        )
        return Census(nodes, solutions, kept[self._rank].tolist() if solutions else None)

    def fewest_colours(self) -> Census:
        """Branch and bound; the solution is a colouring with χ colours."""
        return self.search(self.graph.vertices, minimise=True)


@dataclass(frozen=True)
class _Coloured:
    colour: dict[int, int]
    seen: dict[int, int]
    """For each other vertex, by falling degree, a bit for each colour among its neighbours."""

    def next_vertex(self) -> int:
        return max(self.seen, key=lambda vertex: self.seen[vertex].bit_count())

    def paint(self, vertex: int, colour: int, graph: Graph) -> None:
        self.colour[vertex] = colour
        del self.seen[vertex]
        for other in graph.neighbours[vertex] & self.seen.keys():
            self.seen[other] |= 1 << colour


@dataclass(frozen=True)
class SimplifiedDsatur(Backtracking):
    """The tree that Campbell's quantum algorithm walks: it tries a neighbour's colour too."""

    dsatur: Dsatur
    colours: int

    @property
    def depth(self) -> int:
        return self.dsatur.graph.vertices - len(self.dsatur.clique)

    def colouring_at(self, path: Path) -> dict[int, int] | None:
        """None at a rejected node."""
        node = self._node(path)
        return None if node is None else node.colour

    @cached_property
    def _node(self) -> Recent[_Coloured | None]:
        graph, clique = self.dsatur.graph, self.dsatur.clique
        root = _Coloured({}, dict.fromkeys(graph.by_degree(), 0))
        for colour, vertex in enumerate(clique, start=1):
            root.paint(vertex, colour, graph)
        return Recent(root if len(clique) <= self.colours else None, self._follow)

    def _follow(self, above: _Coloured | None, _depth: int, steps: Path) -> _Coloured | None:
        node = None if above is None else _Coloured(dict(above.colour), dict(above.seen))
        for step in steps:
            if node is None or node.seen[vertex := node.next_vertex()] >> step + 1 & 1:
                return None
            node.paint(vertex, step + 1, self.dsatur.graph)
        return node

    def vertex_at(self, path: Path) -> int:
        """The one that a node's children colour."""
        node = self._node(path)
        assert node is not None
        return node.next_vertex()

    def towards(self, path: Path, values: Sequence[int]) -> int | None:
        if (node := self._node(path)) is None:
            return None
        # The tree holds each colouring once, with its colours numbered in their order of use.
        renamed = {values[vertex]: colour for vertex, colour in node.colour.items()}
        return renamed.get(values[node.next_vertex()], len(renamed) + 1) - 1

    def children(self, path: Path) -> int:
        colour = self.colouring_at(path)
        if colour is None or len(path) == self.depth:
            return 0
        return min(max(colour.values()) + 1, self.colours)

    def solution_at(self, path: Path) -> list[int] | None:
        colour = self.colouring_at(path) if len(path) == self.depth else None
        return None if colour is None else [colour[vertex] for vertex in sorted(colour)]

    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        return self.dsatur.search(
            self.colours, simplified=True, out=out, max_nodes=max_nodes, max_solutions=max_solutions
        )

    @property
    def work_a_node(self) -> float:
        return 30 + self.depth / 2

    @property
    def work_a_probe(self) -> float:
        return (self.depth + 1) * (10_000 + self.dsatur.graph.vertices * self.colours)

    def estimates(self, probes: int, seed: int) -> NDArray[np.float64]:
        random = np.random.default_rng(seed)
        return np.array([_probe(self, random) for _ in range(probes)])


def _probe(search: SimplifiedDsatur, random: np.random.Generator) -> float:
    graph, clique = search.dsatur.graph, search.dsatur.clique
    if len(clique) > search.colours:
        return 0.0
    by_degree = np.array(graph.by_degree())
    blocked = np.zeros((graph.vertices, min(search.colours, graph.vertices)), bool)
    coloured = np.zeros(graph.vertices, bool)

    def paint(vertex: int, colour: int) -> None:
        coloured[vertex], blocked[list(graph.neighbours[vertex]), colour] = True, True

    for colour, vertex in enumerate(clique):
        paint(vertex, colour)
    nodes, alike, in_use = 1, 1, len(clique)
    for _ in range(search.depth):
        vertex = int(by_degree[np.where(coloured, -1, blocked.sum(axis=1))[by_degree].argmax()])
        children = min(in_use + 1, search.colours)
        free = np.flatnonzero(~blocked[vertex, :children])
        nodes, alike = nodes + alike * children, alike * len(free)
        if not alike:
            break
        colour = int(random.choice(free))
        paint(vertex, colour)
        in_use = max(in_use, colour + 1)
    return math.log2(nodes)


def warm_up() -> None:
    Dsatur(Graph(2, ())).fewest_colours()
