"""Boyer, Brassard, Høyer and Tapp's search for an unknown number of solutions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from qcsp.quantum.amplification.schedules import FixedPoint, angle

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
        guesses = rounds = iterations = 0.0
        going = 1.0
        for limit in self.limits():
            guesses += going / limit
            rounds += going * (1 - 1 / limit)
            iterations += going * (limit - 1) / 2
            going *= 1 - round_success(limit, fraction)
            if going < _NEGLIGIBLE:
                return Expected(guesses, rounds, iterations, 0, 1)
        if (last := self.last_run) is None:
            return Expected(guesses, rounds, iterations, 0, 1 - going)
        missed = 1 - last.success_among(*fraction.as_integer_ratio())
        return Expected(guesses, rounds, iterations, going, 1 - going * missed)

    def mean_queries(self, expected: Expected) -> float:
        last = self.last_run if expected.last_runs else None
        return expected.iterations + (expected.last_runs * last.queries if last else 0)


def progress(states: int, delta: float, fraction: float) -> Iterator[Progress]:
    queries, p_failed = 0.0, 1.0
    for limit in round_limits(states, delta):
        queries += p_failed * (limit - 1) / 2
        p_failed *= 1 - round_success(limit, fraction)
        yield Progress(queries, 1 - p_failed)
