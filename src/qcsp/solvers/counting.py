"""Count a model's solutions exactly, and draw one uniformly."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import perm, prod
from random import Random

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.simple import NotEqual
from qcsp.problems.model import Model
from qcsp.solvers.cdcl import sat_solvers

# A hard model with few solutions suits a SAT solver, and an easy one with many suits splitting.
_MOST_TO_LIST = 500
_MOST_CACHED = 200_000

Domains = dict[int, tuple[int, ...]]
Constraints = frozenset[Constraint]


class Solutions:
    """`pins` may be fixed without losing all solutions. `watch` hears what share has been counted."""

    def __init__(
        self,
        model: Model,
        pins: Mapping[int, int] | None = None,
        watch: Callable[[float], None] = lambda _: None,
    ) -> None:
        model = model.with_globals_split()
        self._model, self._splitter = model, _Splitter(watch)
        hopeless = pins and sat_solvers.solve(model, "cadical", pins).values is None
        self._listed = [] if hopeless else sat_solvers.list_solutions(model, _MOST_TO_LIST + 1)
        self.count = len(self._listed)
        self._domains = dict(enumerate(model.domains))
        self._colours: tuple[int, ...] = ()
        if self.count > _MOST_TO_LIST:
            renamings = 1
            # Renaming the colours takes each colouring to just one with the clique's colours pinned.
            if pins and all(isinstance(each, NotEqual) for each in model.constraints):
                self._colours = model.domains[0]
                self._domains |= {variable: (value,) for variable, value in pins.items()}
                renamings = perm(len(self._colours), len(pins))
            self._pinned = self._splitter.count(self._domains, model.constraints)
            self.count = self._pinned * renamings
        # Drawing repeats parts of the count, so its pace says nothing.
        self._splitter.watch = lambda _: None

    def draw(self, random: Random) -> list[int]:
        if self.count <= _MOST_TO_LIST:
            return random.choice(sorted(self._listed))
        domains, rank = dict(self._domains), random.randrange(self._pinned)
        for variable, domain in self._domains.items():
            for value in domain:
                domains[variable] = (value,)
                if rank < (ways := self._splitter.count(domains, self._model.constraints)):
                    break
                rank -= ways
        renamed = dict(
            zip(self._colours, random.sample(self._colours, len(self._colours)), strict=True)
        )
        return [renamed.get(value, value) for (value,) in domains.values()]


@dataclass
class _Splitter:
    """Branch, and multiply the counts of parts that share no variable."""

    watch: Callable[[float], None] = lambda _: None
    done: float = 0
    known: dict[tuple[Constraints, tuple[tuple[int, tuple[int, ...]], ...]], int] = field(
        default_factory=dict
    )

    def count(self, domains: Domains, constraints: Iterable[Constraint], share: float = 1) -> int:
        """`share` is this call's part of the whole count, as if all branches were alike."""
        domains = dict(domains)
        left = _simplify(domains, constraints)
        ways, done = int(left is not None), self.done
        parts = list(_components(left or []))
        for variables, part in parts:
            own = {variable: domains.pop(variable) for variable in sorted(variables)}
            ways *= ways and self._count_connected(own, part, share / len(parts))
        self.done = done + share
        self.watch(self.done)
        return ways * prod(map(len, domains.values()))

    def _count_connected(self, domains: Domains, constraints: Constraints, share: float) -> int:
        key = (constraints, tuple(domains.items()))
        if key not in self.known:
            uses = Counter(variable for constraint in constraints for variable in constraint.scope)
            chosen = min(domains, key=lambda variable: len(domains[variable]) / uses[variable])
            share /= len(domains[chosen])
            ways = sum(
                self.count(domains | {chosen: (v,)}, constraints, share) for v in domains[chosen]
            )
            if len(self.known) > _MOST_CACHED:
                self.known.clear()
            self.known[key] = ways
        return self.known[key]


def _simplify(domains: Domains, constraints: Iterable[Constraint]) -> list[Constraint] | None:
    """Substitute fixed variables and narrow `domains` until nothing changes; None on a conflict."""
    while True:
        fixed = {variable: domain[0] for variable, domain in domains.items() if len(domain) == 1}
        for variable in fixed:
            del domains[variable]
        left = []
        for constraint in constraints:
            untouched = fixed.keys().isdisjoint(constraint.scope)
            for rest in [constraint] if untouched else constraint.given(fixed):
                match rest.scope:
                    case () if not rest.holds(()):
                        return None
                    case (only,):
                        domains[only] = tuple(v for v in domains[only] if rest.holds({only: v}))
                    case (_, *_):
                        left.append(rest)
        if not all(domains.values()):
            return None
        if all(len(domain) > 1 for domain in domains.values()):
            return left
        constraints = left


def _components(constraints: list[Constraint]) -> Iterator[tuple[set[int], Constraints]]:
    touching: dict[int, list[Constraint]] = {}
    for constraint in constraints:
        for variable in constraint.scope:
            touching.setdefault(variable, []).append(constraint)
    while touching:
        waiting, variables, part = [next(iter(touching))], set(), set()
        while waiting:
            variable = waiting.pop()
            variables.add(variable)
            for constraint in touching.pop(variable, []):
                if constraint not in part:
                    part.add(constraint)
                    waiting += constraint.scope
        yield variables, frozenset(part)
