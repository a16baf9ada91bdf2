"""The propagation function F: Booth et al., Algorithm 1."""

from collections import deque
from collections.abc import Iterable, Sequence

from qcsp.problems.constraints.base import Constraint
from qcsp.solvers.cp.core import Core
from qcsp.solvers.cp.filters import filtered
from qcsp.solvers.cp.matching_filters import Domain
from qcsp.solvers.cp.pruning import Matcher

Domains = tuple[Domain, ...]


class Propagator:
    """It skips each constraint whose domains have not changed since it was last filtered."""

    def __init__(
        self, constraints: Sequence[Constraint], matcher: Matcher, *, warm: bool = False
    ) -> None:
        self.constraints = list(constraints)
        self._cores = [Core(matcher, warm=warm) for _ in constraints]
        self.watching: dict[int, list[int]] = {}
        for number, constraint in enumerate(constraints):
            for variable in constraint.scope:
                self.watching.setdefault(variable, []).append(number)

    def fixed_point(self, domains: Domains, stale: Iterable[int] | None = None) -> Domains | None:
        """None is the flag 0, and singletons are the flag 1. By default all constraints are stale."""
        current = list(domains)
        waiting = deque(range(len(self.constraints)) if stale is None else dict.fromkeys(stale))
        queued = set(waiting)
        while waiting:
            number = waiting.popleft()
            queued.remove(number)
            changes = filtered(self.constraints[number], current, self._cores[number])
            if changes is None:
                return None
            for variable, kept in changes:
                if current[variable] <= kept:
                    continue
                current[variable] &= kept
                if not current[variable]:
                    return None
                waiting += [other for other in self.watching[variable] if other not in queued]
                queued.update(self.watching[variable])
        return tuple(current)
