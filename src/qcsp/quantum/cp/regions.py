"""What a search may ask classically about a region."""

from qcsp.trees.region import Region
from qcsp.trees.tree import Backtracking, Path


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
