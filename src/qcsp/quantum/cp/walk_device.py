"""The exact engine as a device: it holds the tree, and returns measurement outcomes only."""

from dataclasses import replace
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.core.jit import compiled
from qcsp.quantum.cp.regions import Region
from qcsp.quantum.walks import exact_walk
from qcsp.quantum.walks.exact_walk import Vector
from qcsp.trees.tree import Path, Preorder, Tree

_STATES_REMEMBERED = 2


class WalkDevice:
    """It keeps the account, so that no algorithm can use a step without paying for it."""

    def __init__(self, nodes: Preorder, seed: int, deadline: Deadline = NO_DEADLINE) -> None:
        self._deadline = deadline
        self._nodes, self._ends = nodes, _subtree_ends(nodes.depth)
        self._random = np.random.default_rng(seed)
        self._tree = lru_cache(1)(self.tree_of)
        self._accepted = lru_cache(_STATES_REMEMBERED)(self._accepted_weights)
        self._phases = lru_cache(1)(self._phase_weights)
        self.steps = self.shots = self.most_precision = 0

    def accepted_node(self, region: Region, alpha: float, precision: int) -> Path | None:
        """One phase estimation: the node that is measured if the phase reads zero."""
        self._pay(precision)
        weights = self._accepted(region, alpha, precision)
        node = int(np.searchsorted(weights, self._random.random(), side="right"))
        if node == len(weights):
            return None
        path = region.root
        for step in self._tree(region).path(node):
            # Along the region's first path, the earlier children are left out.
            on_edge = len(path) < len(region.first) and path == region.first[: len(path)]
            path += (step + (region.first[len(path)] if on_edge else 0),)
        return path

    def unmarked_phase(self, region: Region, alpha: float, precision: int) -> float:
        """A phase from 0 to π, measured on the walk that marks no node."""
        self._pay(precision)
        size = 2**precision
        reading = self._random.choice(size, p=self._phases(region, alpha, precision))
        return float(2 * np.pi * min(reading, size - reading) / size)

    def _pay(self, precision: int) -> None:
        self.shots += 1
        self.steps += 2**precision - 1
        self.most_precision = max(self.most_precision, precision)

    def _accepted_weights(self, region: Region, alpha: float, precision: int) -> Vector:
        state = exact_walk.accepted_state(self._tree(region), precision, alpha, self._deadline)
        return np.cumsum(state**2)

    def _phase_weights(self, region: Region, alpha: float, precision: int) -> Vector:
        tree = self._tree(region)
        unmarked = replace(tree, marked=np.zeros_like(tree.marked))
        weights = exact_walk.phase_distribution(unmarked, precision, alpha)
        return np.asarray(weights / weights.sum())

    def _positions(self, path: Path) -> list[int]:
        """Where each node of the path stands in depth-first order, from the root."""
        positions = [0]
        for step in path:
            position = positions[-1] + 1
            for _ in range(step):
                position = int(self._ends[position])
            positions.append(position)
        return positions

    def tree_of(self, region: Region) -> Tree:
        """The engine's own copy of a region. No algorithm calls this."""
        top = len(region.root)
        lead = self._positions(region.first)[top:]
        end = int(self._ends[lead[0]])
        if region.stop is not None:
            end = min(end, self._positions(region.stop)[-1])
        chosen = np.concatenate([np.array(lead[:-1], np.int64), np.arange(lead[-1], end)])
        if region.horizon is not None:
            chosen = chosen[self._nodes.depth[chosen] <= region.horizon]
        depth, marked = self._nodes.depth[chosen], self._nodes.marked[chosen]
        if region.horizon is not None:
            marked |= (depth == region.horizon) & (self._ends[chosen] > chosen + 1)
        depth -= top
        return Tree.from_preorder(int(depth.max()), Preorder(depth, marked))


@compiled
def _subtree_ends(depth: NDArray[np.int32]) -> NDArray[np.int32]:
    """For each node in depth-first order, the position just past its subtree."""
    ends = np.empty(len(depth), np.int32)
    for node in range(len(depth) - 1, -1, -1):
        end = node + 1
        while end < len(depth) and depth[end] > depth[node]:
            end = ends[end]
        ends[node] = end
    return ends


def warm_up() -> None:
    _subtree_ends(np.zeros(1, np.int32))
