"""Find a marked node by estimating the effective resistance (Jarret and Wan).

Let the root's children weigh √α, and let phase estimation use M powers of the walk. With marked
nodes at resistance R ≤ L from the root, it accepts with probability at least α / (α + R). With none
among T nodes, it accepts with probability at most (1 + α(T − 1)) / M².
"""

import math
from dataclasses import replace

from qcsp.circuits.walks.window import Window
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.walk_device import WalkDevice, WalkRun
from qcsp.trees.region import Region
from qcsp.trees.tree import Path

# These set the cost, and none of them bears on the failure probability.
_LIGHT_FACTOR, _STEPS_FACTOR, _TRIES_TO_MOVE = 2, 1, 8
_FALSE_ALARM = 1 / 2
"""A bound on how often a test passes an unmarked region that is no larger than was guessed."""


def window_for(nodes: float, alpha: float, factor: float) -> Window:
    """The shortest flat one with M ≥ factor × √(1 + α × nodes)."""
    return Window.flat(max(1, math.ceil(math.log2(factor * math.sqrt(1 + alpha * nodes)))))


def _test(height: int, size: float, rarity: float) -> tuple[int, float, Window]:
    # The steps grow as K √(K w), which is least where each run divides the risk by about 16.
    runs = max(1, round(math.log(rarity, 16)))
    alpha = (rarity ** (1 / runs) - 1) * height
    return runs, alpha, window_for(size, alpha, math.sqrt(runs / _FALSE_ALARM))


def deciding_test(height: int, nodes: int, delta: float) -> WalkRun:
    """The run that its first test repeats, if it has guessed the tree's size by then."""
    return WalkRun(Region(), *_test(height, nodes, 2 / delta)[1:])


class Finder:
    """Its k-th test may overlook marked nodes with probability δ / k(k + 1), which sums to δ."""

    def __init__(self, view: LocalView, device: WalkDevice, delta: float) -> None:
        self._view, self._device, self._delta = view, device, delta
        self._tests = 0

    def find(self, region: Region, size: float = 1, most: float = math.inf) -> Path | None:
        """`size` is a first guess of the region's size; it grows, up to `most`, until it is decided."""
        if self._view.is_marked(region, region.root):
            return region.root
        if not self._view.children(region, region.root):
            return None
        patience = 0
        while self._accepts_lightly(region, size) or self._may_be_marked(region, size):
            if (found := self._descend(region, size, patience)) is not None:
                return found
            # Each round costs twice the last, so its chance of bad luck must fall below a half.
            size, patience = min(4 * size, most), patience + 1
        return None

    def _accepts_lightly(self, region: Region, size: float) -> bool:
        """One short run. It rules nothing out, so it spends none of the failure probability."""
        alpha = self._view.height(region)
        window = window_for(size, alpha, _LIGHT_FACTOR)
        return self._device.accepted_node(region, alpha, window) is not None

    def _may_be_marked(self, region: Region, size: float) -> bool:
        """With α = wL, a region that has a marked node rejects K runs at most (1 + w)^−K of the time."""
        self._tests += 1
        rarity = self._tests * (self._tests + 1) / self._delta
        runs, alpha, window = _test(self._view.height(region), size, rarity)
        return any(
            self._device.accepted_node(region, alpha, window) is not None for _ in range(runs)
        )

    def _descend(self, region: Region, size: float, patience: int) -> Path | None:
        """It gives up when more than `patience` moves have failed."""
        while not self._view.is_marked(region, region.root):
            if (node := self._move(region, size)) is not None:
                region = replace(region, root=node)
            elif (patience := patience - 1) < 0:
                return None
        return region.root

    def _move(self, region: Region, size: float) -> Path | None:
        """With α near R, an accepted run measures a node along the flow to the marked ones."""
        if (alpha := self.resistance(region, size)) is None:
            return None
        window = window_for(size, alpha, _STEPS_FACTOR)
        nodes = (self._device.accepted_node(region, alpha, window) for _ in range(_TRIES_TO_MOVE))
        return next((node for node in nodes if node not in (None, region.root)), None)

    def resistance(self, region: Region, size: float) -> float | None:
        """Double α until two runs of three accept. None if even α = 2L is too little."""
        if not (children := len(self._view.children(region, region.root))):
            return None
        alpha, most = 1 / children, 2 * self._view.height(region)
        while True:
            run = (region, alpha, window_for(size, alpha, _STEPS_FACTOR))
            accepted = (self._device.accepted_node(*run) is not None for _ in range(3))
            first, second = next(accepted), next(accepted)
            if first if first == second else next(accepted):
                return alpha
            if alpha >= most:
                return None
            alpha = min(2 * alpha, most)
