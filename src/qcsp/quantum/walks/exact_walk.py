"""Montanaro's walk, computed exactly on a real vector with one amplitude for each tree node.

The kernels apply −R_A and −R_B, whose product is the same step. Those leave a rejected node alone,
and most nodes are rejected.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.core.jit import compiled
from qcsp.trees.tree import Preorder, Tree

Vector = NDArray[np.float64]
Nodes = NDArray[np.uint32]


class Stars(NamedTuple):
    """The nodes that the negated reflections act at: those of R_A, then those of R_B."""

    weight: float
    """Of the root's children."""
    root_children: int
    """None of them if the root is marked."""
    first_child: Nodes
    parents: Nodes
    """Without the root."""
    parents_of: NDArray[np.int64]
    negated: Nodes
    """The marked nodes, and for R_B the root."""
    negated_of: NDArray[np.int64]

    @classmethod
    def of(cls, tree: Tree, alpha: float | None = None) -> "Stars":
        """The root's children weigh √alpha, and alpha is the depth unless it is given."""
        first_child = tree.first_child.view(np.uint32)
        lists = _list_stars(tree.level_start, first_child, tree.marked)
        root_children = 0 if tree.marked[0] else int(first_child[1]) - 1
        return cls(float(alpha or tree.depth) ** 0.5, root_children, first_child, *lists)

    def reflect(self, state: Vector, parity: int) -> None:
        """Apply R_A (the diffusers at even depth) or R_B (at odd depth) in place."""
        _reflect(self, state, parity)
        np.negative(state, out=state)


def root_state(tree: Tree) -> Vector:
    state = np.zeros(tree.nodes)
    state[0] = 1
    return state


def _sum_of_powers(tree: Tree, stars: Stars, terms: int, deadline: Deadline) -> Vector:
    total = root_state(tree)
    for steps in deadline.paced(terms - 1):
        _horner(stars, total, np.ones(steps))
    return total


def accepted_state(
    tree: Tree, precision: int, alpha: float | None = None, deadline: Deadline = NO_DEADLINE
) -> Vector:
    """(1/M) Σ_{j<M} (R_B R_A)^j |root⟩: what is left once the phase register reads zero."""
    total = _sum_of_powers(tree, Stars.of(tree, alpha), 2**precision, deadline)
    total /= 2**precision
    return total


def windowed_state(
    tree: Tree, half: Vector, alpha: float, deadline: Deadline = NO_DEADLINE
) -> Vector:
    """(1 + R_A) Σ_j half[j] (R_B R_A)^j |root⟩: what a folded circuit leaves when it accepts."""
    stars, total = Stars.of(tree, alpha), root_state(tree)
    total[0] = half[-1]
    left = half[-2::-1].copy()
    for steps in deadline.paced(len(left)):
        _horner(stars, total, left[:steps])
        left = left[steps:]
    mirrored = total.copy()
    _reflect(stars, mirrored, 0)
    total -= mirrored
    return total


def p_accept(
    tree: Tree, precision: int, alpha: float | None = None, deadline: Deadline = NO_DEADLINE
) -> float:
    """The squared norm of `accepted_state`, in half the steps: `fold` in docs/walk-circuits.md."""
    stars = Stars.of(tree, alpha)
    total = _sum_of_powers(tree, stars, 2 ** (precision - 1), deadline)
    mirrored = total.copy()
    _reflect(stars, mirrored, 0)
    total -= mirrored
    return min(1.0, float(np.einsum("i,i", total, total)) / 4.0**precision)


def phase_distribution(tree: Tree, precision: int, alpha: float) -> Vector:
    """The probability of each reading k of phase estimation, which stands for the phase 2πk/M."""
    return phases_from(_returns(Stars.of(tree, alpha), root_state(tree), 2**precision))


def phases_from(returns: Vector) -> Vector:
    """The same from ⟨root|W^j|root⟩, for each j below M."""
    size = len(returns)
    # Two of the M powers of the walk lie j apart in M − j ways, in either order.
    spectrum = 2 * np.fft.fft(returns * np.arange(size, 0, -1)).real - size
    return np.asarray(np.maximum(spectrum / size**2, 0))


@compiled
def _list_stars(
    level_start: NDArray[np.int64], first_child: Nodes, marked: NDArray[np.bool_]
) -> tuple[Nodes, NDArray[np.int64], Nodes, NDArray[np.int64]]:
    # Pages that are never written take no memory.
    parents, negated = np.empty(len(marked), np.uint32), np.empty(len(marked) + 1, np.uint32)
    parents_of, negated_of = np.zeros(3, np.int64), np.zeros(3, np.int64)
    inner = flipped = 0
    for parity in range(2):
        if parity:
            negated[flipped] = 0
            flipped += 1
        for level in range(parity, len(level_start) - 1, 2):
            for node in range(level_start[level], level_start[level + 1]):
                if marked[node]:
                    negated[flipped] = node
                    flipped += 1
                elif node:
                    parents[inner] = node
                    inner += first_child[node + 1] > first_child[node]
        parents_of[parity + 1], negated_of[parity + 1] = inner, flipped
    return parents[:inner], parents_of, negated[:flipped], negated_of


@compiled
def _reflect(stars: Stars, state: Vector, parity: int) -> None:
    first_child, weight = stars.first_child, stars.weight
    for node in stars.negated[stars.negated_of[parity] : stars.negated_of[parity + 1]]:
        state[node] = -state[node]
    if not parity:
        children = state[1 : 1 + stars.root_children]
        twice = 2 * (state[0] + weight * children.sum()) / (1 + weight**2 * len(children))
        state[0] = twice - state[0]
        for index in range(len(children)):
            children[index] = weight * twice - children[index]
    for node in stars.parents[stars.parents_of[parity] : stars.parents_of[parity + 1]]:
        # Unsigned indices spare the compiler a test for negative ones.
        low, high = np.uint64(first_child[node]), np.uint64(first_child[node + np.uint64(1)])
        if high - low == 2:
            own, left, right = state[node], state[low], state[low + np.uint64(1)]
            twice = (own + left + right) * 2 / 3
            state[node], state[low] = twice - own, twice - left
            state[low + np.uint64(1)] = twice - right
            continue
        total = state[node]
        for child in range(low, high):
            total += state[child]
        twice = 2 * total / (1 + (high - low))
        state[node] = twice - state[node]
        for child in range(low, high):
            state[child] = twice - state[child]


@compiled
def _horner(stars: Stars, total: Vector, weights: Vector) -> None:
    """Each step takes `total` to W total + weight |root⟩, with no second vector."""
    for weight in weights:
        for parity in range(2):
            _reflect(stars, total, parity)
        total[0] += weight


@compiled
def _returns(stars: Stars, state: Vector, count: int) -> Vector:
    """⟨root|(R_B R_A)^j|root⟩ for each j below `count`."""
    returns = np.ones(count)
    for power in range(1, count):
        for parity in range(2):
            _reflect(stars, state, parity)
        returns[power] = state[0]
    return returns


def warm_up() -> None:
    tree = Tree.from_preorder(0, Preorder.of_size(1))
    p_accept(tree, 2)
    phase_distribution(tree, 1, 1)
