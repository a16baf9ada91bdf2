"""The exact engine behind a `WalkDevice`: it holds the tree, and cuts regions out of it."""

from dataclasses import replace
from functools import lru_cache, partial

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.core.jit import compiled
from qcsp.quantum.cp.walk_device import Engine, Readings, WalkRun
from qcsp.quantum.walks import exact_walk
from qcsp.trees.region import Region
from qcsp.trees.tree import Path, Preorder, Tree

_TREES_REMEMBERED = 4


class ExactEngine(Engine):
    def __init__(self, nodes: Preorder, memory_mb: float, deadline: Deadline = NO_DEADLINE) -> None:
        super().__init__(memory_mb)
        self._deadline = deadline
        self._nodes, self._ends = nodes, _subtree_ends(nodes.depth)
        self._tree = lru_cache(_TREES_REMEMBERED)(self.tree_of)
        self.node_steps = 0
        """Its work so far: each step that it has simulated, times the nodes that it covered."""

    def _simulate(self, run: WalkRun) -> Readings:
        tree, window = self._tree(run.region), run.window
        self.node_steps += tree.nodes * window.terms
        if run.reads_phase:
            unmarked = replace(tree, marked=np.zeros_like(tree.marked))
            return Readings.of(exact_walk.phase_distribution(unmarked, window.precision, run.alpha))
        if run.folds:
            state = exact_walk.windowed_state(tree, window.half(), run.alpha, self._deadline)
        else:
            state = exact_walk.accepted_state(tree, window.precision, run.alpha, self._deadline)
        return Readings.of(np.square(state, out=state), partial(self._path, run.region))

    def _path(self, region: Region, node: int) -> Path:
        path = region.root
        for step in self._tree(region).path(node) if node else ():
            # Along the region's first path, the earlier children are left out.
            on_edge = len(path) < len(region.first) and path == region.first[: len(path)]
            path += (step + (region.first[len(path)] if on_edge else 0),)
        return path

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
