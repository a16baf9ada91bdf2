"""The parts of a search tree that a walk can be confined to (Booth et al., section 6.2.2).

Paths compare as tuples in depth-first order, so two paths mark off a stretch of that order.
"""

from dataclasses import dataclass

from qcsp.trees.tree import Backtracking, Path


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


class LocalView:
    """All that an algorithm may learn classically: facts about single nodes, which it counts."""

    def __init__(self, search: Backtracking) -> None:
        self._search, self.depth = search, search.depth
        self.asked: set[Path] = set()

    def solution_at(self, path: Path) -> list[int] | None:
        self.asked.add(path)
        return self._search.solution_at(path)

    def children(self, region: Region, path: Path) -> list[Path]:
        self.asked.add(path)
        paths = [(*path, child) for child in range(self._search.children(path))]
        return list(filter(region.holds, paths))

    def is_marked(self, region: Region, path: Path) -> bool:
        at_horizon = len(path) == region.horizon and bool(self.children(Region(), path))
        return at_horizon or self.solution_at(path) is not None

    def height(self, region: Region) -> int:
        return min(self.depth, region.horizon or self.depth) - len(region.root)

    def after(self, region: Region, path: Path) -> Path | None:
        """The first node of the region that follows `path` and all below it."""
        while len(path) > len(region.root):
            if later := [other for other in self.children(region, path[:-1]) if other > path]:
                return later[0]
            path = path[:-1]
        return None
