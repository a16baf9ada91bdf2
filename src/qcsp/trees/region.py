"""The parts of a search tree that a walk can be confined to (Booth et al., section 6.2.2).

Paths compare as tuples in depth-first order, so two paths mark off a stretch of that order.
"""

from dataclasses import dataclass, replace

from qcsp.trees.tree import Path


@dataclass(frozen=True)
class Region:
    """The nodes below `root` from `start` up to but not including `stop`, with their ancestors."""

    root: Path = ()
    start: Path = ()
    stop: Path | None = None
    horizon: int | None = None
    """The depth at which it is cut. A node there that has children counts as marked."""

    @property
    def first(self) -> Path:
        return max(self.root, self.start)

    def holds(self, path: Path) -> bool:
        return (
            path[: len(self.root)] == self.root
            and path >= self.start[: len(path)]
            and (self.stop is None or path < self.stop)
            and (self.horizon is None or len(path) <= self.horizon)
        )

    def reduced(self) -> "Region":
        """The same nodes, without a `start` or `stop` that lies outside the root's subtree."""
        start, stop = (self._is_below(end) for end in (self.start, self.stop or ()))
        return replace(self, start=self.start if start else (), stop=self.stop if stop else None)

    def edges(self) -> list[Path]:
        """`start` and `stop` from the root on, where they lie below it."""
        ends = filter(self._is_below, (self.start, self.stop or ()))
        return [end[len(self.root) :] for end in ends]

    def _is_below(self, path: Path) -> bool:
        return path != self.root == path[: len(self.root)]
