"""The nodes that a walk is checked on: all of a small tree, or some of every kind and depth."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from random import Random

import numpy as np

from qcsp.checking.verdict import Effort
from qcsp.trees.region import Region
from qcsp.trees.tree import UNLIMITED, Backtracking, Path, Preorder

# Elementary steps that the tree's kernel may take to look for a deep node.
_LOOKING = 2e7
_SIBLINGS = 3


@dataclass(frozen=True)
class Star:
    """A node, as its own diffuser sees it."""

    children: Sequence[int]
    marked: bool


class Subtree:
    """Paths start at its root."""

    def __init__(
        self, search: Backtracking, root: Path, region: Region | None = None, *, marks: bool = True
    ) -> None:
        region = region or Region(root)
        self.search, self.root, self._region, self._marks = search, root, region, marks
        self.depth = min(search.depth, region.horizon or search.depth) - len(root)
        self._families: dict[Path, Star] = {}

    def family(self, path: Path) -> Star:
        if path not in self._families:
            whole = self.root + path
            every = range(self.search.children(whole))
            held = [child for child in every if self._region.holds((*whole, child))]
            cut_off = len(whole) == self._region.horizon and bool(every)
            marked = self._marks and (cut_off or self.search.is_marked(whole))
            self._families[path] = Star(held, marked)
        return self._families[path]

    def all_nodes(self, most: int) -> list[Path] | None:
        found, waiting = list[Path](), list[Path]([()])
        while waiting:
            found.append(path := waiting.pop())
            waiting += [(*path, child) for child in self.family(path).children]
            if len(found) + len(waiting) > most:
                return None
        return found

    def some_nodes(self, solution: Sequence[int] | None, effort: Effort) -> Iterator[Path]:
        """Along the region's edges, to a solution, to the deepest node in sight, and at random."""
        for edge in self._region.edges():
            for above in (edge[:depth] for depth in range(len(edge))):
                yield from (above, *((*above, child) for child in self.family(above).children))
        random = Random(0)
        # In a very deep tree, each descent takes every few levels, and the last ones.
        stride = 1 + self.depth // (2 * effort.nodes)
        for number in range(effort.descents + 2):
            aim = self._deepest() if number == 1 else ()
            path: Path = ()
            yield path
            while children := self.family(path).children:
                order = random.sample(children, len(children))
                chosen = aim[len(path)] if len(path) < len(aim) else None
                if solution and not number:
                    chosen = self.search.towards(self.root + path, solution)
                if chosen is None or chosen not in children:
                    chosen = next((c for c in order if self._goes_on((*path, c))), order[0])
                ends = not self.family((*path, chosen)).children
                if ends or len(path) < 2 or (len(path) + number) % stride == 0:
                    yield from ((*path, child) for child in [*order[:_SIBLINGS], chosen])
                path = (*path, chosen)

    def _goes_on(self, path: Path) -> bool:
        return self.family(path) != Star([], marked=False)

    def _deepest(self) -> Path:
        """The first marked or deepest node among those that a short search sees."""
        if self.root:
            return ()
        most = max(self.depth + 1, int(_LOOKING / self.search.work_a_node))
        nodes = self.search.search(Preorder.of_size(0), most, UNLIMITED).nodes
        self.search.search(seen := Preorder.of_size(nodes), nodes, UNLIMITED)
        last = int(np.argmax(2 * seen.depth + seen.marked))
        path = [0] * (int(seen.depth.max()) + 2)
        for depth in seen.depth[: last + 1].tolist():
            path[depth], path[depth + 1] = path[depth] + 1, 0
        return tuple(count - 1 for count in path[1 : seen.depth[last] + 1])
