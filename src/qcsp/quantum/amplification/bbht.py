"""Boyer, Brassard, Høyer and Tapp's search for an unknown number of solutions."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from typing import Literal

from qcsp.quantum.amplification.schedules import FixedPoint, angle, angles_between

Ending = Literal["rounds", "fixed-point"]

GROWTH = 6 / 5
# They allow any growth below 4/3, and this one takes about the fewest iterations on average.
_QUICK_GROWTH = 1.3
# Once so few searches are still going, the later rounds add nothing to a mean.
_NEGLIGIBLE = 1e-30
# With any solution at all, a round that draws from √N iterations or more fails at most this often.
_ROUND_FAILURE = 3 / 4


def round_limits(states: int, delta: float) -> Iterator[int]:
    """Each round runs Grover's search for a random number of iterations below its limit."""
    ceiling, limit = math.isqrt(states - 1) + 1, 1.0
    while math.ceil(limit) < ceiling:
        yield math.ceil(limit)
        limit *= GROWTH
    for _ in range(math.ceil(math.log(delta) / math.log(_ROUND_FAILURE))):
        yield ceiling


def round_success(limit: int, fraction: float) -> float:
    """Their Lemma 2."""
    if fraction in (0, 1):
        return fraction
    theta = angle(fraction)
    return max(0.0, 0.5 - math.sin(4 * limit * theta) / (4 * limit * math.sin(2 * theta)))


def _round_bound(limit: int, first: float, last: float, side: int) -> float:
    """On `round_success` between two angles: from below if `side` is −1, and from above if 1."""
    ends = (side * round_success(limit, math.sin(theta) ** 2) for theta in (first, last))
    # Its second derivative in the angle is below 8 limit² / 3.
    by_curvature = max(ends) + min(2, limit * (last - first)) ** 2 / 3
    # Lemma 2 keeps it this close to a half.
    swing = 1 / max(2, 4 * limit * min(math.sin(2 * first), math.sin(2 * last)))
    return side * min(by_curvature, side / 2 + swing)


@dataclass(frozen=True)
class Progress:
    """After some rounds: the queries spent on average, and the chance that one has succeeded."""

    mean_queries: float
    p_found: float


@dataclass(frozen=True)
class Expected:
    """What a search runs, on average."""

    guesses: float
    """Rounds with no iteration."""
    rounds: float
    """The other rounds."""
    iterations: float
    """Of those."""
    last_runs: float
    p_found: float


@dataclass(frozen=True)
class Rounds:
    """A search of a space in which a solution, if there is one, has a chance of 1/`states` or more."""

    states: int
    delta: float
    ending: Ending = "rounds"

    def limits(self) -> Iterator[int]:
        if self.ending == "rounds":
            yield from round_limits(self.states, self.delta)
            return
        # Longer rounds make `unsat` dearer, and shorter ones the finding of a rare solution.
        most, limit = max(1, math.isqrt(self.states) // 2), 1.0
        while limit <= most:
            yield math.ceil(limit)
            limit *= _QUICK_GROWTH

    @property
    def last_run(self) -> FixedPoint | None:
        """If there is one, it alone gives the guarantee, and the rounds only serve to stop early."""
        if self.ending == "rounds":
            return None
        return FixedPoint.for_at_least(1 / self.states, self.delta)

    def expected(self, fraction: float) -> Expected:
        found = self._expected(partial(round_success, fraction=fraction))
        if not (found.last_runs and (last := self.last_run)):
            return found
        missed = 1 - last.success_among(*fraction.as_integer_ratio())
        return replace(found, p_found=1 - found.last_runs * missed)

    def bounds(self, low: float, high: float) -> Iterator[Expected]:
        """At any fraction from `low` to `high`, what is run lies between two of these.

        They take every round at its best or its worst, in one small part of that range.
        """
        for first, last in pairwise(angles_between(low, high)):
            for side in (-1, 1):
                yield self._expected(partial(_round_bound, first=first, last=last, side=side))

    def _expected(self, success: Callable[[int], float]) -> Expected:
        """From the success of a round with each limit. `p_found` leaves out the last run."""
        guesses = rounds = iterations = 0.0
        going = 1.0
        for limit in self.limits():
            guesses += going / limit
            rounds += going * (1 - 1 / limit)
            iterations += going * (limit - 1) / 2
            going *= 1 - success(limit)
            if going < _NEGLIGIBLE:
                return Expected(guesses, rounds, iterations, 0, 1)
        return Expected(
            guesses, rounds, iterations, 0 if self.ending == "rounds" else going, 1 - going
        )

    def mean_queries(self, expected: Expected) -> float:
        last = self.last_run if expected.last_runs else None
        return expected.iterations + (expected.last_runs * last.queries if last else 0)


def progress(states: int, delta: float, fraction: float) -> Iterator[Progress]:
    queries, p_failed = 0.0, 1.0
    for limit in round_limits(states, delta):
        queries += p_failed * (limit - 1) / 2
        p_failed *= 1 - round_success(limit, fraction)
        yield Progress(queries, 1 - p_failed)
