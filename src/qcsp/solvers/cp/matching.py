"""Maximum matching in a bipartite graph, written once for classical and for quantum search."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

FREE = -1
_UNLABELLED = -1


@dataclass(frozen=True)
class Bipartite:
    """Left vertex x is joined to the right vertices `neighbours[x]`, each below `right`."""

    neighbours: Sequence[Sequence[int]]
    right: int

    @property
    def left(self) -> int:
        return len(self.neighbours)

    @cached_property
    def edges(self) -> int:
        return sum(map(len, self.neighbours))

    @cached_property
    def takers(self) -> list[list[int]]:
        """The neighbours of each right vertex."""
        takers: list[list[int]] = [[] for _ in range(self.right)]
        for vertex, neighbours in enumerate(self.neighbours):
            for neighbour in neighbours:
                takers[neighbour].append(vertex)
        return takers


@dataclass(frozen=True)
class Matching:
    """Each vertex's partner, or FREE."""

    of_left: list[int]
    of_right: list[int]

    @classmethod
    def empty(cls, graph: Bipartite) -> "Matching":
        return cls([FREE] * graph.left, [FREE] * graph.right)

    @property
    def free_left(self) -> list[int]:
        return [vertex for vertex, partner in enumerate(self.of_left) if partner == FREE]

    @property
    def size(self) -> int:
        return len(self.of_left) - len(self.free_left)


class Scanner:
    """Looks through adjacency lists in order. One query reads one entry."""

    def __init__(self) -> None:
        self.queries = 0

    def table(self, entries: list[int]) -> Any:
        """Store a label for each vertex where `each` can read it."""
        return entries

    def each(self, items: Sequence[int], labels: Any, label: int) -> Iterator[int]:
        """The items that have this label. The caller relabels each one that it is given."""
        for item in items:
            self.queries += 1
            if labels[item] == label:
                yield item


def hopcroft_karp(graph: Bipartite, scanner: Scanner, matching: Matching) -> int:
    """Grow `matching` until no augmenting path is found, and return the number of phases.

    The first phase is a greedy pass, in which the vertices with the fewest neighbours choose first.
    A scanner that overlooks items leaves a matching that is valid, but perhaps not maximum.
    """
    phases = 0
    while starts := sorted(matching.free_left, key=lambda vertex: len(graph.neighbours[vertex])):
        phases += 1
        layers = _layers(graph, scanner, matching, starts)
        if layers is None:
            break
        grown = [_augment(graph, scanner, matching, start, layers) for start in starts]
        if not any(grown):
            break
    return phases


def _layers(graph: Bipartite, scanner: Scanner, matching: Matching, frontier: list[int]) -> Any:
    """For each right vertex, the step at which a shortest augmenting path may enter it."""
    layers, step = scanner.table([_UNLABELLED] * graph.right), 0
    while frontier:
        found: list[int] = []
        for vertex in frontier:
            for neighbour in scanner.each(graph.neighbours[vertex], layers, _UNLABELLED):
                if matching.of_right[neighbour] == FREE:
                    # The paths end at this step, so the rest of it need not be read.
                    for other in found:
                        layers[other] = _UNLABELLED
                    for other, partner in enumerate(matching.of_right):
                        if partner == FREE:
                            layers[other] = step
                    return layers
                layers[neighbour] = step
                found.append(neighbour)
        frontier, step = [matching.of_right[neighbour] for neighbour in found], step + 1
    return None


def _augment(
    graph: Bipartite, scanner: Scanner, matching: Matching, start: int, layers: Any
) -> bool:
    path, entered = [start], list[int]()
    scans = [scanner.each(graph.neighbours[start], layers, 0)]
    while scans:
        neighbour = next(scans[-1], None)
        if neighbour is None:
            del path[-1], scans[-1], entered[-1:]
            continue
        layers[neighbour] = _UNLABELLED
        entered.append(neighbour)
        if (partner := matching.of_right[neighbour]) == FREE:
            for left, right in zip(path, entered, strict=True):
                matching.of_left[left], matching.of_right[right] = right, left
            return True
        path.append(partner)
        scans.append(scanner.each(graph.neighbours[partner], layers, len(scans)))
    return False


def konig_cover(
    graph: Bipartite, scanner: Scanner, matching: Matching
) -> tuple[set[int], set[int]]:
    """Left and right vertices that cover every edge: as many as `matching` if it is maximum."""
    reached, right = matching.free_left, set()
    seen = scanner.table([0] * graph.right)
    for vertex in reached:
        for neighbour in scanner.each(graph.neighbours[vertex], seen, 0):
            seen[neighbour] = 1
            right.add(neighbour)
            if matching.of_right[neighbour] != FREE:
                reached.append(matching.of_right[neighbour])
    return set(range(graph.left)).difference(reached), right
