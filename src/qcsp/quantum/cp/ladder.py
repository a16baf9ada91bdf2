"""Jarret and Wan's search with Dolph–Chebyshev windows. docs/walk-proofs.md has the proof.

The root's weight α moves on a ladder: up after a run that rejects, down after one that measures the
root. So it stays near the effective resistance if there is one, and else climbs to the top rung,
where rejections count as evidence that no node is marked.
"""

import math
from dataclasses import dataclass

from qcsp.circuits.walks.window import Window
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.walk_device import WalkDevice, WalkRun
from qcsp.trees.region import Region
from qcsp.trees.tree import Path


@dataclass(frozen=True)
class _Rung:
    length: float
    """Times √(α × the guess of the size), the window's terms."""
    ripple: float
    lengths_an_octave: int
    """Few lengths make few circuits."""
    growth: float
    """Of the guess, after a run that accepts in vain."""


# These set the cost, and none of them bears on the failure probability. They were tuned on small
# random formulas and graphs. Growth is slow, so that bad luck gives the cost no heavy tail.
_TOP, _SECOND = _Rung(1.7, 0.4, 4, 1.2), _Rung(1.2, 0.5, 2, 1.3)
_LOWER, _LOWEST = _Rung(1, 0.5, 2, 1.3), _Rung(1, 0.5, 2, 1.41)
_TOP_WEIGHT, _RUNG_RATIO, _STAKE = 5.5, 6, 0.9
_REJECTIONS_TO_BET, _REJECTIONS_TO_RETURN = 2, 3
_ROOTS_TO_GO_LOWER = 6
_FIRST_GUESS, _FIRST_GUESS_BELOW, _GROWTH_BELOW, _ALLOWANCE = 16, 8, 2, 30


@dataclass
class _Position:
    """Where a search of one subtree stands. Rung 0 is the top."""

    root: Path
    height: int
    size: float
    rung: int
    rejections: int = 0
    """In a row, on the second rung."""
    roots: int = 0
    """The accepted runs in a row that measured the root."""

    def __post_init__(self) -> None:
        self.lowest = max(1, int(math.log(_TOP_WEIGHT * self.height, _RUNG_RATIO)))
        self.rung = min(self.rung, self.lowest)

    @property
    def kind(self) -> _Rung:
        if self.rung < 2:
            return (_TOP, _SECOND)[self.rung]
        return _LOWER if self.rung < self.lowest else _LOWEST

    @property
    def run(self) -> WalkRun:
        alpha, kind = _TOP_WEIGHT * self.height / _RUNG_RATIO**self.rung, self.kind
        octaves = math.log2(kind.length * math.sqrt((alpha + 1) * self.size) / 4)
        quarter = 2 ** (round(kind.lengths_an_octave * octaves) / kind.lengths_an_octave)
        return WalkRun(Region(self.root), alpha, Window(4 * max(1, round(quarter)), kind.ripple))

    def rejected(self, highest: int) -> None:
        self.rejections += self.rung == 1
        if self.rung > 1 or self.rejections >= _REJECTIONS_TO_BET:
            self.rung = max(highest, self.rung - 1)

    def accepted(self, node: Path, growth: float) -> None:
        self.size, self.rejections = self.size * growth, 0
        self.roots = self.roots + 1 if node == self.root else 0
        # Among many solutions even the lowest weight is too high, and the guess would grow for ever.
        lowest = self.lowest + self.roots // _ROOTS_TO_GO_LOWER
        self.rung = min(lowest, self.rung + (node == self.root))


def deciding_run(height: int, nodes: float) -> WalkRun:
    """The run that it repeats to rule out a tree, once it has guessed the tree's size."""
    return _Position((), height, nodes, rung=0).run


@dataclass
class LadderSearch:
    view: LocalView
    device: WalkDevice
    delta: float
    classical_moves: int = 0
    """On the way to the solution, or to the node at which it gave its verdict."""

    def find(self) -> Path | None:
        root = self._past_only_children(())
        self.classical_moves = len(root)
        if (at := self._position(root, _FIRST_GUESS, rung=self.view.depth)) is None:
            return root if self.view.is_marked(Region(), root) else None
        # With a marked node its expected value never rises, so it reaches 1/δ at most δ of the time.
        wealth = 1.0
        while wealth * self.delta < 1:
            node = self._measure(at)
            if not at.rung:
                wealth *= 1 + _STAKE * _TOP_WEIGHT if node is None else 1 - _STAKE
            if node is None:
                at.rejected(highest=0)
            elif node != root and (found := self._below(node, at, math.inf)) is not None:
                return found
            else:
                at.accepted(node, at.kind.growth)
        return None

    def _below(self, node: Path, above: _Position, most_steps: float) -> Path | None:
        """A quick search below a measured node. Giving up rules nothing out."""
        allowed = _ALLOWANCE * math.sqrt(above.height * above.size)
        most_steps, root = (
            min(most_steps, self.device.steps + allowed),
            self._past_only_children(node),
        )
        found = root if self.view.is_marked(Region(), root) else None
        at = self._position(root, _FIRST_GUESS_BELOW, max(1, above.rung))
        while (
            at
            and found is None
            and at.rejections < _REJECTIONS_TO_RETURN
            and self.device.steps < most_steps
        ):
            if (measured := self._measure(at)) is None:
                at.rejected(highest=1)
                continue
            found = None if measured == root else self._below(measured, at, most_steps)
            at.accepted(measured, _GROWTH_BELOW if at.size < above.size else _LOWER.growth)
        if found is not None:
            self.classical_moves += len(root) - len(node)
        return found

    def _past_only_children(self, node: Path) -> Path:
        while not self.view.is_marked(Region(), node):
            if len(children := self.view.children(Region(), node)) != 1:
                break
            (node,) = children
        return node

    def _position(self, root: Path, nodes_a_level: int, rung: int) -> _Position | None:
        """None if the node needs no search."""
        if self.view.is_marked(Region(), root) or not self.view.children(Region(), root):
            return None
        height = self.view.height(Region(root))
        return _Position(root, height, nodes_a_level * height, rung)

    def _measure(self, at: _Position) -> Path | None:
        run = at.run
        return self.device.accepted_node(run.region, run.alpha, run.window)
