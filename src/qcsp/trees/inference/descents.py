"""Random descents of a tree that infers: to a uniformly chosen child, until there is none."""

from collections.abc import Iterator, Sequence
from itertools import groupby
from math import prod

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled
from qcsp.core.lazy import lazily
from qcsp.problems.constraints.simple import AllDifferent, LinearSum, NotEqual
from qcsp.problems.model import BOOLEAN, Model
from qcsp.trees.inference import kernel
from qcsp.trees.inference.search import Inferring
from qcsp.trees.inference.tables import Ints, RuleTables
from qcsp.trees.tree import Path, Tree

nx = lazily("networkx")

# Enough for the seeds of an optimisation to draw theirs independently, or nearly.
_SOLUTIONS_KEPT = 256


def forced_path(search: Inferring) -> Path:
    """From the root, for as long as each node has just one child."""
    path: Path = ()
    while search.children(path) == 1:
        path += (0,)
    return path


def live_domains(search: Inferring, path: Path = ()) -> tuple[tuple[int, ...], ...]:
    """The values that each variable has at a node, or can still take below it. Some may be empty."""
    rules, assigned = search.rules, search.literals_on(path)
    literals = sorted([*assigned, *search.live_at(assigned)])
    domains = {
        variable: tuple(rules.value_of[literal] for literal in own)
        for variable, own in groupby(literals, rules.variable_of.__getitem__)
    }
    return tuple(domains.get(variable, ()) for variable in range(search.depth))


def chances_of_nodes(tree: Tree) -> NDArray[np.float64]:
    """For each node, that a descent passes through it."""
    chances = np.ones(tree.nodes)
    for low, high in zip(tree.level_start[:-2], tree.level_start[1:-1], strict=True):
        children = np.diff(tree.first_child[low : high + 1])
        below = np.repeat(chances[low:high] / np.maximum(children, 1), children)
        chances[high : high + len(below)] = below
    return chances


def chance_of_solution(search: Inferring, values: Sequence[int]) -> float:
    """That a descent ends on just these values. A graph's symmetry may have cut them off."""
    rules = search.rules
    literals = [rules.literals(variable, [value])[0] for variable, value in enumerate(values)]
    return _chance_of(search.tables, np.array(literals, np.int64))


def sampled_descents(search: Inferring, descents: int, seed: int) -> tuple[int, list[list[int]]]:
    """How many ended on a solution, and the values of the first few that did."""
    hits, met = _sample(search.tables, descents, seed % 2**32)
    return hits, [[search.rules.value_of[literal] for literal in each] for each in met]


def most_odds(model: Model, domains: Sequence[Sequence[int]]) -> int:
    """A descent from a node with these live `domains` succeeds once in so many, or never.

    The node has two children or more. docs/amplification.md has the proof, which reads no other node.
    """
    sizes = {variable: len(domain) for variable, domain in enumerate(domains) if len(domain) > 1}
    rivals: dict[int, set[int]] = {variable: set() for variable in sizes}
    sums = [frozenset(c.scope) for c in model.constraints if _is_equation(c)]
    for part in model.basic_constraints():
        if isinstance(part, NotEqual) and part.first in sizes and part.second in sizes:
            rivals[part.first].add(part.second)
            rivals[part.second].add(part.first)
    declared = [c.scope for c in model.constraints if isinstance(c, AllDifferent)]
    by_cliques = []
    for clique in _disjoint_cliques(rivals, declared):
        values = len({value for variable in clique for value in domains[variable]})
        largest_first = sorted(map(sizes.__getitem__, clique), reverse=True)
        factors = [max(1, min(size, values - done)) for done, size in enumerate(largest_first)]
        is_a_sum = any(scope & sizes.keys() == set(clique) for scope in sums)
        by_cliques += [*factors[:-1], 1] if is_a_sum else factors
    values = len({value for variable in sizes for value in domains[variable]})
    parts = nx.number_connected_components(nx.Graph(rivals))
    by_neighbours = [values] * parts + [values - 1] * (len(sizes) - parts)
    # Whichever variable comes last, each child that it gives is a solution.
    return min(prod(sorted(factors)[1:]) for factors in (by_cliques, by_neighbours))


def _is_equation(constraint: object) -> bool:
    return isinstance(constraint, LinearSum) and all(constraint.weights)


def _disjoint_cliques(
    rivals: dict[int, set[int]], declared: Sequence[Sequence[int]]
) -> Iterator[list[int]]:
    left = set(rivals)
    for scope in sorted(declared, key=len, reverse=True):
        if len(clique := sorted(left.intersection(scope))) > 1:
            left.difference_update(clique)
            yield clique
    while left:
        clique, common = [], left
        while common:
            clique.append(max(sorted(common), key=lambda each: len(rivals[each] & common)))
            common = common & rivals[clique[-1]]
        left.difference_update(clique)
        yield clique


@compiled
def _chance_of(tables: RuleTables, literal_of: Ints) -> float:
    state, chance = kernel.state_at(tables, literal_of[:0]), 1.0
    for _ in range(len(literal_of)):
        children, wanted = kernel.branches(tables, state)[0], kernel.NONE
        for child in children:
            if child == literal_of[tables.variable_of[child]]:
                wanted = child
        if wanted == kernel.NONE:
            return 0.0
        chance /= len(children)
        kernel.assign(tables, state, wanted)
    return chance


@compiled
def _sample(tables: RuleTables, descents: int, seed: int) -> tuple[int, Ints]:
    np.random.seed(seed)
    root = kernel.state_at(tables, np.empty(0, np.int64))
    hits, met = 0, np.empty((_SOLUTIONS_KEPT, len(root.chosen)), np.int64)
    for _ in range(descents):
        state = kernel.NodeState(
            root.live.copy(), root.chosen.copy(), root.options.copy(), root.trail.copy()
        )
        children, marked = kernel.branches(tables, state)
        while len(children):
            kernel.assign(tables, state, children[np.random.randint(len(children))])
            children, marked = kernel.branches(tables, state)
        if marked and hits < _SOLUTIONS_KEPT:
            for variable in range(len(state.chosen)):
                met[hits, variable] = state.chosen[variable]
        hits += marked
    return hits, met[:hits]


def warm_up() -> None:
    search = Inferring.of(Model((BOOLEAN,), ()), cover=True)
    sampled_descents(search, 1, 0)
    chance_of_solution(search, [0])
