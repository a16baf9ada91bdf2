"""Booth et al.'s quantum RemoveEdges (section 5.1.3, Appendix A), and the modes of section 6.1."""

import math
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Literal

import numpy as np

from qcsp.quantum.cp.list_search import Ints, Marks, QuantumScanner
from qcsp.solvers.cp import pruning
from qcsp.solvers.cp.matching import Bipartite, Matching, hopcroft_karp, konig_cover
from qcsp.solvers.cp.pruning import UNSEEN, Matcher, Support

Mode = Literal["exact", "bounded-error", "heuristic"]

HASTY_FAILURE = 0.1
"""What one search may miss where the matching is checked afterwards."""


def find_components(graph: Bipartite, scanner: QuantumScanner, matching: Matching) -> list[int]:
    """Q-FindSCC, Algorithms 4 and 5, on G_M as `pruning` numbers it."""
    count = graph.left + graph.right
    arcs = [np.array([graph.left + partner]) for partner in matching.of_left]
    for takers, partner in zip(graph.takers, matching.of_right, strict=True):
        # The matched edge stays in the stored list, and reads as the null vertex `count`.
        stored = np.array(takers, np.int64)
        arcs.append(np.where(stored == partner, count, stored))
    index = scanner.table([UNSEEN] * count + [count])
    index_on_stack = scanner.table([count] * (count + 1))
    low, component = [UNSEEN] * count, [UNSEEN] * count
    stack: list[int] = []
    discovered = 0
    for start in range(count):
        visits = [start] if index[start] == UNSEEN else []
        while visits:
            vertex = visits[-1]
            if index[vertex] == UNSEEN:
                index[vertex] = index_on_stack[vertex] = low[vertex] = discovered
                discovered += 1
                stack.append(vertex)
            successor = scanner.find(arcs[vertex], lambda items: index[items] == UNSEEN)
            if successor is not None:
                visits.append(successor)
                continue
            visits.pop()
            low[vertex] = scanner.least(arcs[vertex], index_on_stack, below=low[vertex])
            if visits:
                low[visits[-1]] = min(low[visits[-1]], low[vertex])
            while low[vertex] == index[vertex] and component[vertex] == UNSEEN:
                member = stack.pop()
                component[member], index_on_stack[member] = low[vertex], count
    # Each vertex is given its index, put on the stack and taken off it.
    scanner.qram_writes += 3 * count
    return component


def identify_edges(
    graph: Bipartite,
    scanner: QuantumScanner,
    matching: Matching,
    optional: set[int],
    component: list[int],
) -> list[list[int]]:
    """Q-IdentifyEdges: search out the edges to remove, and return those that are left."""
    component_of = scanner.table(component[graph.left :])
    used = scanner.table([vertex in optional for vertex in range(graph.right)])
    removed_from = scanner.table([UNSEEN] * graph.right)

    def kept(vertex: int) -> list[int]:
        def removable(items: Ints) -> Marks:
            apart: Marks = (component_of[items] != component[vertex]) & (used[items] == 0)
            new: Marks = (items != matching.of_left[vertex]) & (removed_from[items] != vertex)
            return apart & new

        neighbours = np.array(graph.neighbours[vertex], np.int64)
        while (found := scanner.find(neighbours, removable)) is not None:
            removed_from[found] = vertex
            scanner.qram_writes += 1
        return list(neighbours[removed_from[neighbours] != vertex].tolist())

    return [kept(vertex) for vertex in range(graph.left)]


def searches_at_risk(graph: Bipartite) -> int:
    """A bound on one call's searches that have something to find. No other search can fail."""
    phases = 2 * math.isqrt(graph.left) + 3
    return phases * 2 * graph.right + (graph.left + graph.right) + 2 * graph.edges + 1


class QuantumMatcher(Matcher):
    """The matching core on quantum search. Its classical parts read through `scanner`."""

    def __init__(self, mode: Mode, delta: float, seed: int, most_calls: int = 1) -> None:
        """In the bounded-error mode the first `most_calls` calls are quantum, and share `delta`."""
        super().__init__()
        self._mode, self._delta, self._most_calls = mode, delta, most_calls
        self.quantum = QuantumScanner(delta, np.random.default_rng(seed))
        self.tally: Counter[str] = Counter()

    @property
    def queries(self) -> int:
        return self.scanner.queries + self.quantum.queries

    def support(self, graph: Bipartite, start: Matching | None = None) -> Support | None:
        spent = self._mode == "bounded-error" and self.tally["quantum_calls"] >= self._most_calls
        if spent or graph.left > graph.right:
            return super().support(graph, start)
        self.calls += 1
        self.tally["quantum_calls"] += 1
        matching = start or Matching.empty(graph)
        self.match(graph, matching)
        support = None if matching.free_left else self._remove_edges(graph, matching)
        self._audit(graph, support)
        return support

    def match(self, graph: Bipartite, matching: Matching) -> None:
        """A matching of every left vertex proves itself, so only a smaller one needs care."""
        self.quantum.qram_writes += graph.edges
        with self._stage("matching"):
            hasty = self._delta if self._mode == "heuristic" else max(self._delta, HASTY_FAILURE)
            self._grow(graph, matching, hasty)
            if self._mode == "bounded-error":
                self._grow(
                    graph, matching, self._delta / self._most_calls / searches_at_risk(graph)
                )
            elif self._mode == "exact":
                cover = konig_cover(graph, self.scanner, matching)
                if sum(map(len, cover)) > matching.size:
                    self.tally["fallbacks"] += 1
                    hopcroft_karp(graph, self.scanner, matching)

    def _grow(self, graph: Bipartite, matching: Matching, failure: float) -> None:
        """The searches that follow keep this failure probability."""
        self.quantum.failure = failure
        self.tally["phases"] += hopcroft_karp(graph, self.quantum, matching)

    @contextmanager
    def _stage(self, name: str) -> Iterator[None]:
        before = self.queries
        yield
        self.tally[f"{name}_queries"] += self.queries - before

    def _remove_edges(self, graph: Bipartite, matching: Matching) -> Support:
        if self._mode == "exact":
            return pruning.remove_edges(graph, self.scanner, matching)
        optional = pruning.reached_from_free(graph, self.scanner, matching)
        # G_M is read through the lists of the right side.
        self.quantum.qram_writes += graph.edges
        with self._stage("components"):
            component = find_components(graph, self.quantum, matching)
        with self._stage("identify"):
            kept = identify_edges(graph, self.quantum, matching, optional, component)
        return Support(kept, optional)

    def _audit(self, graph: Bipartite, support: Support | None) -> None:
        """Compare with the classical result. Only the tally learns of it, and it costs no query."""
        given, right = _edges(support), _edges(Matcher().support(graph))
        self.tally["wrong_prunings"] += len(right - given)
        self.tally["missed_prunings"] += len(given - right)


def _edges(support: Support | None) -> set[tuple[int, int]]:
    kept = support.kept if support else []
    return {(vertex, neighbour) for vertex, row in enumerate(kept) for neighbour in row}


class Priced(Matcher):
    """Gives the classical result at the quantum filter's price, so that the tree stays the same."""

    def __init__(self, failure: float, seed: int) -> None:
        super().__init__()
        self._failure = failure
        self._seeds = np.random.default_rng(seed)

    def support(self, graph: Bipartite, start: Matching | None = None) -> Support | None:
        quantum = QuantumMatcher("bounded-error", self._failure, int(self._seeds.integers(2**63)))
        quantum.support(graph)
        self.calls += 1
        self.scanner.queries += quantum.queries
        return Matcher().support(graph, start)
