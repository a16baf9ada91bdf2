"""The tree searches of Booth et al., section 6.2. Each returns a solution's node, or None.

A node that is returned has been checked classically, so the one possible error is to overlook a
solution. That needs a `Finder` to fail on the way to it, which has probability at most `delta`.
"""

from dataclasses import dataclass, replace

from qcsp.quantum.cp.jarret_wan import Finder
from qcsp.quantum.cp.ladder import LadderSearch
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.tree_size import stop_after
from qcsp.quantum.cp.walk_device import WalkDevice
from qcsp.trees.region import Region
from qcsp.trees.tree import Path

# A solution that is overlooked in one region is in all the later ones, so only the last must be sure.
_EARLY_DELTA = 0.1
_ROOM = 4


@dataclass
class TreeSearch:
    view: LocalView
    device: WalkDevice
    delta: float
    regions: int = 0
    """How many regions it has searched."""
    classical_moves: int = 0
    """The levels that it went down without a measurement, on the way to its answer."""

    def _finder(self) -> Finder:
        return Finder(self.view, self.device, self.delta)

    def jarret_wan(self) -> Path | None:
        self.regions += 1
        return self._finder().find(Region())

    def on_a_ladder(self) -> Path | None:
        ladder = LadderSearch(self.view, self.device, self.delta)
        found = ladder.find()
        self.regions, self.classical_moves = 1, ladder.classical_moves
        return found

    def ambainis_kokainis(self) -> Path | None:
        """Search the first τ nodes, for τ = 1, 2, 4 and so on. The last region is the whole tree."""
        nodes, stop = 1, stop_after(self.view, self.device, (), 1)
        while True:
            self.regions += 1
            delta = self.delta if stop is None else max(self.delta, _EARLY_DELTA)
            found = Finder(self.view, self.device, delta).find(Region(stop=stop), nodes)
            if found is not None or stop is None:
                return found
            nodes, stop = 2 * nodes, stop_after(self.view, self.device, stop, nodes)

    def chunky(self, chunk: int) -> Path | None:
        """Each chunk starts where the last one stopped, so they cover the tree whatever their sizes."""
        start: Path | None = ()
        while start is not None:
            stop = stop_after(self.view, self.device, start, chunk)
            self.regions += 1
            found = self._finder().find(Region(start=start, stop=stop), chunk + len(start))
            if found is not None:
                return found
            start = stop
        return None

    def bounded(self, levels: int, most_children: int) -> Path | None:
        """Find the open nodes `levels` below a root, one by one, and go on from each."""
        # No run is longer than a full tree of that height calls for, with room to tell it from noise.
        most = _ROOM * 2 * max(2, most_children) ** min(levels, self.view.depth)
        # The way to a solution passes through many regions, so they share one failure budget.
        finder, waiting = self._finder(), [Region(horizon=levels)]
        while waiting:
            region = waiting.pop()
            self.regions += 1
            if (found := finder.find(region, most=most)) is None:
                continue
            if self.view.solution_at(found) is not None:
                return found
            if (later := self.view.after(region, found)) is not None:
                waiting.append(replace(region, start=later))
            if region.first < found:
                waiting.append(replace(region, stop=found))
            waiting.append(Region(found, horizon=len(found) + levels))
        return None
