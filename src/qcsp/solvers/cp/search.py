"""Branch-and-infer search (Booth et al., section 2.3), as a tree and as a solver."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Literal

from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.model import Improved, Model, ignore
from qcsp.solvers.cp.filters import TAKEN_WHOLE
from qcsp.solvers.cp.matching_filters import Domain
from qcsp.solvers.cp.propagation import Domains, Propagator
from qcsp.solvers.cp.pruning import Matcher
from qcsp.trees.choice import BranchingName, OrderName
from qcsp.trees.plain.static_order import variable_order
from qcsp.trees.tree import UNLIMITED, Backtracking, Census, Path, Preorder

_NODES_REMEMBERED = 4096


@dataclass(frozen=True)
class Branching:
    """The operator h. Values are tried from the least."""

    rule: BranchingName = "value"
    order: OrderName | Literal["smallest"] = "natural"

    def parts(self, domain: Domain) -> list[Domain]:
        values = sorted(domain)
        if self.rule == "value":
            return [frozenset([value]) for value in values]
        cut = 1 if self.rule == "two-way" else len(values) // 2
        return [frozenset(values[:cut]), frozenset(values[cut:])]

    def depth(self, model: Model) -> int:
        """The bound L, from the domains as declared."""
        spare = [len(domain) - 1 for domain in model.domains]
        if self.rule == "value":
            return sum(map(bool, spare))
        return sum(spare if self.rule == "two-way" else map(int.bit_length, spare))

    def most_children(self, model: Model) -> int:
        """The bound B."""
        return max(map(len, model.domains), default=1) if self.rule == "value" else 2


@dataclass(frozen=True)
class Node:
    """A node before it is filtered. `branched` is the variable that its parent narrowed."""

    domains: Domains
    branched: int | None = None
    depth: int = 0


class BranchAndInfer(Backtracking):
    """A node is rejected if filtering fails there, and marked if it leaves one value in each domain."""

    def __init__(
        self,
        model: Model,
        branching: Branching,
        matcher: Matcher | None = None,
        *,
        warm: bool = False,
    ) -> None:
        """`warm` keeps matchings from node to node, which a walk in superposition cannot."""
        self.model, self.branching, self.matcher = model, branching, matcher or Matcher()
        self.most_queries = self.most_calls = 0
        """What the matching core has spent on the costliest node."""
        self._propagator = Propagator(
            model.in_terms_of(TAKEN_WHOLE).constraints, self.matcher, warm=warm
        )
        self._order = variable_order(
            model, "natural" if branching.order == "smallest" else branching.order
        )
        self._root = Node(tuple(map(frozenset, model.domains)))
        self._at = lru_cache(_NODES_REMEMBERED)(self._filtered_at)
        self._always_stale: list[int] = []

    @property
    def depth(self) -> int:
        return self.branching.depth(self.model)

    @property
    def work_a_node(self) -> float:
        return 20_000 * (1 + math.sqrt(len(self.model.constraints)))

    def _filter(self, node: Node) -> Domains | None:
        stale = None
        if node.branched is not None:
            stale = self._always_stale + self._propagator.watching.get(node.branched, [])
        queries, calls = self.matcher.queries, self.matcher.calls
        domains = self._propagator.fixed_point(node.domains, stale)
        self.most_queries = max(self.most_queries, self.matcher.queries - queries)
        self.most_calls = max(self.most_calls, self.matcher.calls - calls)
        return domains

    def _branch(self, domains: Domains | None, depth: int) -> list[Node]:
        if domains is None or not (unfixed := [v for v in self._order if len(domains[v]) > 1]):
            return []
        smallest = self.branching.order == "smallest"
        chosen = min(unfixed, key=lambda v: len(domains[v])) if smallest else unfixed[0]
        return [
            Node((*domains[:chosen], part, *domains[chosen + 1 :]), chosen, depth + 1)
            for part in self.branching.parts(domains[chosen])
        ]

    def _filtered_at(self, path: Path) -> Domains | None:
        if not path:
            return self._filter(self._root)
        return self._filter(self._branch(self._at(path[:-1]), len(path) - 1)[path[-1]])

    def _domains_at(self, path: Path) -> Domains | None:
        # From the root down, so that a deep path needs no deep recursion.
        return [self._at(path[:length]) for length in range(len(path) + 1)][-1]

    def children(self, path: Path) -> int:
        return len(self._branch(self._domains_at(path), len(path)))

    def solution_at(self, path: Path) -> list[int] | None:
        return _values(self._domains_at(path))

    def _visit(self) -> Iterator[tuple[int, list[int] | None]]:
        """Each node's depth and solution, depth first."""
        waiting = [self._root]
        while waiting:
            node = waiting.pop()
            domains = self._filter(node)
            yield node.depth, _values(domains)
            waiting += reversed(self._branch(domains, node.depth))

    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        nodes, solutions, first = 0, 0, None
        for depth, values in self._visit():
            if len(out.depth):
                out.depth[nodes], out.marked[nodes] = depth, values is not None
            nodes += 1
            if values is not None:
                solutions, first = solutions + 1, values if first is None else first
            if nodes >= max_nodes or solutions >= max_solutions:
                break
        return Census(nodes, solutions, first)

    def best(self, objective: Minimize, improved: Improved) -> Census:
        """Search on past each solution, under a bound that only better ones meet."""
        constraints = self._propagator.constraints
        place = constraints.index(objective)
        # At first, a bound that every assignment meets.
        bound = objective.at_most(0, self.model.domains)
        constraints[place], self._always_stale = replace(bound, most=UNLIMITED), [place]
        nodes, solutions, best = 0, 0, None
        for _, values in self._visit():
            nodes += 1
            if values is not None:
                solutions, best = solutions + 1, values
                constraints[place] = replace(bound, most=bound.most + objective.value(values) - 1)
                improved(values)
                if objective.value(values) == objective.floor:
                    break
        return Census(nodes, solutions, best)


def _values(domains: Domains | None) -> list[int] | None:
    if domains is None or any(len(domain) > 1 for domain in domains):
        return None
    return [value for (value,) in domains]


def solve(
    model: Model, branching: Branching, matcher: Matcher | None = None, improved: Improved = ignore
) -> Census:
    """The first solution, or with an objective the best."""
    search = BranchAndInfer(model, branching, matcher, warm=True)
    if model.objective:
        return search.best(model.objective, improved)
    return search.census(first_only=True)
