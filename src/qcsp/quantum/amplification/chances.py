"""The chance p that the start state gives a solution. It plays the device; no algorithm sees it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from math import fsum, prod
from random import Random

import numpy as np

from qcsp.backends.deadline import Deadline
from qcsp.core.errors import Unsupported
from qcsp.core.intervals import clopper_pearson
from qcsp.problems.constraints.bounds import SumAtMost
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import LinearSum
from qcsp.problems.model import Model
from qcsp.solvers.cdcl import sat_solvers
from qcsp.solvers.counting import Solutions, splittable_bound
from qcsp.trees.inference import descents
from qcsp.trees.inference.search import Inferring
from qcsp.trees.tree import UNLIMITED, Preorder

# Elementary steps, so that every machine agrees: to count a tree, and for two sizes of sample.
_COUNTING, _FIRST_SAMPLE, _SECOND_SAMPLE = 5e8, 5e8, 5e9
# An optimisation has many bounds, and the loose ones leave solutions that are quickly met.
_AT_FIRST_UNDER_A_BOUND = 0.04
_FEWEST_DESCENTS, _ENOUGH_HITS, _MOST_TO_LIST = 300, 100, 2000
_LONG_SUM = 16
_LEAST_CHANCE = 1e-300


@dataclass(frozen=True)
class Chance:
    p: Fraction
    draw: Callable[[Random], list[int]]
    """A solution, as likely as the start state makes it."""
    solutions: int | None = None
    """In the space, where they were counted."""
    descents: int | None = None
    """Those from which p was sampled, if it is not exact."""

    @property
    def interval(self) -> tuple[float, float] | None:
        """The 95% interval of a sampled p."""
        if self.descents is None:
            return None
        return clopper_pearson(int(self.p * self.descents), self.descents)


def chance_in_product(model: Model, pins: Mapping[int, int], deadline: Deadline) -> Chance:
    states = prod(map(len, model.domains))
    bound = splittable_bound(model)
    has_long_sum = any(
        isinstance(each, Capacity | SumAtMost | LinearSum) and len(each.scope) > _LONG_SUM
        for each in model.constraints
        if each is not bound
    )
    if model.bound or has_long_sum:
        # Such a sum prunes a tree, but ties the variables together so that a count cannot be split.
        share = _AT_FIRST_UNDER_A_BOUND if bound and not has_long_sum else 10
        if counted := counted_guess(Inferring.of(model, cover=True), states, share):
            return counted
    solutions = Solutions(model, pins, deadline.watch)
    return Chance(Fraction(solutions.count, states), solutions.draw, solutions.count)


def chance_of_descent(
    search: Inferring, model: Model, pins: Mapping[int, int], seed: int
) -> Chance:
    """Exact if the tree is small or the solutions are few, and otherwise sampled.

    `pins` may be fixed without losing all solutions.
    """
    for share in (_AT_FIRST_UNDER_A_BOUND, 1) if model.bound else (1,):
        first = counted_or_sampled(search, seed, share)
        if first.descents is None or first.p * first.descents >= _ENOUGH_HITS:
            return first
    hopeless = pins and sat_solvers.solve(model, "cadical", pins).values is None
    listed = [] if hopeless else sat_solvers.list_solutions(model, _MOST_TO_LIST + 1)
    if len(listed) <= _MOST_TO_LIST:
        return _from_list(search, sorted(listed))
    if (second := _sampled(search, _SECOND_SAMPLE, seed + 1)).p:
        return second
    raise Unsupported(
        f"the chance of a descent is unknown: the tree is too large to count, there are over "
        f"{_MOST_TO_LIST:,} solutions, and none of {second.descents:,} descents met one"
    )


def counted_or_sampled(search: Inferring, seed: int, share: float = 1) -> Chance:
    """A descent's chance for a fixed amount of work. A sample may meet few solutions, or none."""
    nodes = _nodes_within(search, share * _COUNTING)
    return _from_tree(search, nodes) if nodes else _sampled(search, share * _FIRST_SAMPLE, seed)


def counted_guess(search: Inferring, states: int, share: float) -> Chance | None:
    """The chance of a guess among so many states, if that share of the work counts the tree."""
    if not (nodes := _nodes_within(search, share * _COUNTING)):
        return None
    counted = _from_tree(search, nodes, alike=True)
    return replace(counted, p=Fraction(counted.solutions or 0, states))


def _nodes_within(search: Inferring, work: float) -> int | None:
    most = max(1, int(work / search.work_a_node))
    nodes = search.search(Preorder.of_size(0), most + 1, UNLIMITED).nodes
    return nodes if nodes <= most else None


def _from_tree(search: Inferring, nodes: int, *, alike: bool = False) -> Chance:
    """With `alike`, the solutions are drawn uniformly."""
    tree = search.tree(UNLIMITED, nodes)
    marked = np.flatnonzero(tree.marked)
    weights = descents.chances_of_nodes(tree)[marked].tolist()

    def draw(random: Random) -> list[int]:
        (node,) = random.choices(marked.tolist(), None if alike else weights)
        values = search.solution_at(tree.path(node))
        assert values is not None
        return values

    return Chance(_total(weights), draw, len(marked))


def _from_list(search: Inferring, solutions: list[list[int]]) -> Chance:
    weights = [descents.chance_of_solution(search, values) for values in solutions]
    in_tree = sum(map(bool, weights))
    return Chance(_total(weights), lambda random: random.choices(solutions, weights)[0], in_tree)


def _total(weights: list[float]) -> Fraction:
    if weights and max(weights) < _LEAST_CHANCE:
        raise Unsupported(f"the chance of a descent is below {_LEAST_CHANCE:g}")
    return Fraction(min(1.0, fsum(weights)))


def _sampled(search: Inferring, work: float, seed: int) -> Chance:
    count = max(_FEWEST_DESCENTS, int(work / search.work_a_probe))
    hits, met = descents.sampled_descents(search, count, seed)
    return Chance(Fraction(hits, count), lambda random: random.choice(met), descents=count)
