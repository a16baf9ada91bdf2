"""Count a model's solutions exactly, and draw one uniformly."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from math import perm, prod
from random import Random

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import NotEqual
from qcsp.problems.model import Model
from qcsp.solvers.cdcl import sat_solvers

# A hard model with few solutions suits a SAT solver, and an easy one with many suits splitting.
_MOST_TO_LIST = 500
_MOST_CACHED = 200_000
_MOST_BITS_OF_TOTALS = 2**15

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
        self._constraints, self._splitter = model.constraints, _Splitter(watch)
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
            if bound := splittable_bound(model):
                self._splitter.totals = _Totals.of(bound, _digit_bits(model))
                self._constraints = tuple(c for c in model.constraints if c is not bound)
            self._pinned = self._ways(self._domains)
            self.count = self._pinned * renamings
        # Drawing repeats parts of the count, so its pace says nothing.
        self._splitter.watch = lambda _: None

    def _ways(self, domains: Domains) -> int:
        return self._splitter.totals.in_all(self._splitter.count(domains, self._constraints))

    def draw(self, random: Random) -> list[int]:
        if self.count <= _MOST_TO_LIST:
            return random.choice(sorted(self._listed))
        domains, rank = dict(self._domains), random.randrange(self._pinned)
        for variable, domain in self._domains.items():
            for value in domain:
                domains[variable] = (value,)
                if rank < (ways := self._ways(domains)):
                    break
                rank -= ways
        renamed = dict(
            zip(self._colours, random.sample(self._colours, len(self._colours)), strict=True)
        )
        return [renamed.get(value, value) for (value,) in domains.values()]


def _digit_bits(model: Model) -> int:
    return prod(map(len, model.domains)).bit_length() + 1


def splittable_bound(model: Model) -> Capacity | None:
    """Its bound on a small, linear objective. As a constraint, that would tie all variables together."""
    bound = model.bound
    fits = bound and 0 <= bound.most * _digit_bits(model) <= _MOST_BITS_OF_TOTALS
    return bound if bound and fits and not bound.products else None


@dataclass(frozen=True)
class _Totals:
    """Counts by total load, as the digits of one integer, so that multiplying two convolves them.

    With no loads, that integer is the plain count.
    """

    loads: Mapping[int, Mapping[int, int]] = field(default_factory=dict)
    bits: int = 0
    """Of a digit, which is more than any count needs."""
    mask: int = -1
    """The digits of the totals that are within the bound."""

    @classmethod
    def of(cls, bound: Capacity, bits: int) -> "_Totals":
        loads = {
            variable: {value: min(load, bound.most + 1) for value, load in table}
            for variable, table in bound.loads
        }
        return cls(loads, bits, (1 << bits * (bound.most + 1)) - 1)

    def of_free(self, variable: int, values: tuple[int, ...]) -> int:
        if variable not in self.loads:
            return len(values)
        return sum(1 << self.bits * self.loads[variable][value] for value in values)

    def in_all(self, counts: int) -> int:
        """The sum of the digits, as in casting out nines."""
        return counts % ((1 << self.bits) - 1) if self.bits else counts


@dataclass
class _Splitter:
    """Branch, and multiply the counts of parts that share no variable."""

    watch: Callable[[float], None] = lambda _: None
    totals: _Totals = field(default_factory=_Totals)
    done: float = 0
    known: dict[tuple[Constraints, tuple[tuple[int, tuple[int, ...]], ...]], int] = field(
        default_factory=dict
    )

    def count(self, domains: Domains, constraints: Iterable[Constraint], share: float = 1) -> int:
        """`share` is this call's part of the whole count, as if all branches were alike."""
        domains, settled, mask = dict(domains), Domains(), self.totals.mask
        left = _simplify(domains, constraints, settled)
        ways, done = int(left is not None), self.done
        parts = list(_components(left or []))
        for variables, part in parts:
            own = {variable: domains.pop(variable) for variable in sorted(variables)}
            ways = ways and (ways * self._count_connected(own, part, share / len(parts))) & mask
        self.done = done + share
        self.watch(self.done)
        for variable, values in (domains | settled).items():
            ways = (ways * self.totals.of_free(variable, values)) & mask
        return ways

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


def _simplify(
    domains: Domains, constraints: Iterable[Constraint], settled: Domains
) -> list[Constraint] | None:
    """Move fixed variables to `settled` and narrow `domains` until nothing changes; None on a conflict."""
    while True:
        fixed = {variable: domain[0] for variable, domain in domains.items() if len(domain) == 1}
        for variable in fixed:
            settled[variable] = domains.pop(variable)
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
