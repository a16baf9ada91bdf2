"""What `walk-jw` does under each bound of an optimisation, and the price of it all."""

from fractions import Fraction
from functools import cache
from random import Random

from qcsp.core.errors import Unsupported
from qcsp.costs.algorithms import BACKTRACKING
from qcsp.costs.machine.designs import Designs
from qcsp.costs.machine.quotes import Design
from qcsp.costs.untold_walk import SimulatedWalk, WalkEffort, modelled_effort
from qcsp.costs.walks import Walks
from qcsp.methods.estimate.courses import Courses, PlannedSearch, Reference
from qcsp.methods.tree_searches.booth import WalkJw
from qcsp.problems.bounded import Bounded
from qcsp.trees.choice import TreeKind

# Of ruling out the tree under the optimum. A looser bound has a larger tree, but more solutions.
_SHARE_TO_FIND = Fraction(1, 5)


class BranchAndBound:
    def __init__(self, walks: Walks, reference: Reference, kind: TreeKind) -> None:
        self._walks, self._reference, self._kind = walks, reference, kind
        self._under = cache(lambda most: walks.on(Bounded(walks.instance, most)))
        self._size = cache(lambda most: self._under(most).quick_size(kind))
        self._simulated = cache(lambda most: SimulatedWalk.if_small(self._under(most).search(kind)))
        self._sampled = False

    def add_to(self, designs: Designs, delta: float) -> None:
        seed, bisects = self._walks.seed, WalkJw.starts_low
        courses = Courses.of(self._search, self._reference, delta, seed, bisects=bisects)
        if (most := courses.costliest) is None:
            raise Unsupported(f"walk-jw is not priced on {self._kind}: classical moves decide it")
        best = self._reference.best
        designs.trees[self._kind] = self._size(self._reference.limits[1] if best is None else best)
        # The step is planned for its own tree's size.
        self._size(most)
        for name, loop in designs.walk_loops(self._under(most), self._kind):
            work = courses.mean(loop.untold)
            designs.add_entrant(
                Design(BACKTRACKING, name, "decide", work, self._sampled, (), courses.basis)
            )

    def _search(self, most: int, delta: float, random: Random) -> PlannedSearch[WalkEffort]:
        values = self._reference.within(most)
        # Trees grow with their bound, so the one under the optimum may spare a count.
        tightest = values[0] if values else most
        if self._simulated(tightest) and (walk := self._simulated(most)):
            solution, runs = walk.find(delta, random.getrandbits(63))
            effort, found = WalkEffort.of(runs), self._reference.value(solution)
            return PlannedSearch(found, "simulated", effort if effort.shots else None, effort.steps)
        size, depth = self._size(tightest), self._under(tightest).search(self._kind).depth
        self._sampled |= not size.exact
        effort = modelled_effort(int(size.nodes), depth, delta)
        if not values:
            return PlannedSearch(None, "modelled", effort, effort.steps)
        effort *= _SHARE_TO_FIND
        return PlannedSearch(random.choice(values), "modelled", effort, effort.steps)
