"""Which edges lie in a matching of every left vertex? Booth et al., Algorithms 2 and 3.

In the directed graph G_M a matched edge points from left to right, and any other from right to
left. Its vertices are numbered with the left ones first.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from qcsp.solvers.cp.matching import FREE, Bipartite, Matching, Scanner, hopcroft_karp

UNSEEN = -1


@dataclass(frozen=True)
class Support:
    kept: list[list[int]]
    """For each left vertex, the neighbours that it has in some such matching."""
    optional: set[int]
    """The right vertices that some such matching leaves free."""


class Matcher:
    """The core of every matching filter. It counts its calls and its queries."""

    def __init__(self) -> None:
        self.scanner, self.calls = Scanner(), 0

    @property
    def queries(self) -> int:
        return self.scanner.queries

    def support(self, graph: Bipartite, start: Matching | None = None) -> Support | None:
        """None if no matching covers the left side. `start` is grown in place."""
        self.calls += 1
        if graph.left > graph.right:
            return None
        matching = start or Matching.empty(graph)
        hopcroft_karp(graph, self.scanner, matching)
        return None if matching.free_left else remove_edges(graph, self.scanner, matching)


def remove_edges(graph: Bipartite, scanner: Scanner, matching: Matching) -> Support:
    optional = reached_from_free(graph, scanner, matching)
    component = components(graph, scanner, matching)
    scanner.queries += graph.edges
    kept = [
        [
            neighbour
            for neighbour in neighbours
            if neighbour in optional
            or component[vertex] == component[graph.left + neighbour]
            or neighbour == matching.of_left[vertex]
        ]
        for vertex, neighbours in enumerate(graph.neighbours)
    ]
    return Support(kept, optional)


def reached_from_free(graph: Bipartite, scanner: Scanner, matching: Matching) -> set[int]:
    """FindSimplePaths. The paper's used edges are those that meet these right vertices."""
    reached = [vertex for vertex, partner in enumerate(matching.of_right) if partner == FREE]
    seen = scanner.table([0] * graph.left)
    for vertex in reached:
        for taker in scanner.each(graph.takers[vertex], seen, 0):
            seen[taker] = 1
            reached.append(matching.of_left[taker])
    return set(reached)


def components(graph: Bipartite, scanner: Scanner, matching: Matching) -> list[int]:
    """Tarjan's strongly connected components of G_M, for a matching of every left vertex."""
    arcs: list[Sequence[int]] = [(graph.left + partner,) for partner in matching.of_left]
    for takers, partner in zip(graph.takers, matching.of_right, strict=True):
        arcs.append([taker for taker in takers if taker != partner])
    scanner.queries += graph.edges
    index, low, component = ([UNSEEN] * len(arcs) for _ in range(3))
    stack: list[int] = []
    visits: list[tuple[int, Iterator[int]]] = []
    count = 0
    for start in range(len(arcs)):
        if index[start] == UNSEEN:
            visits.append((start, iter(arcs[start])))
        while visits:
            vertex, successors = visits[-1]
            if index[vertex] == UNSEEN:
                index[vertex] = low[vertex] = count
                count += 1
                stack.append(vertex)
            for successor in successors:
                if index[successor] == UNSEEN:
                    visits.append((successor, iter(arcs[successor])))
                    break
                if component[successor] == UNSEEN and index[successor] < low[vertex]:
                    low[vertex] = index[successor]
            else:
                visits.pop()
                if low[vertex] < index[vertex]:
                    parent = visits[-1][0]
                    low[parent] = min(low[parent], low[vertex])
                    continue
                while component[vertex] == UNSEEN:
                    component[stack.pop()] = index[vertex]
    return component
