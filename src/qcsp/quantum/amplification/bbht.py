"""Boyer, Brassard, Høyer and Tapp's search for an unknown number of solutions."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from qcsp.quantum.amplification.schedules import angle

GROWTH = 6 / 5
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


def progress(states: int, delta: float, fraction: float) -> Iterator[Progress]:
    queries, p_failed = 0.0, 1.0
    for limit in round_limits(states, delta):
        queries += p_failed * (limit - 1) / 2
        p_failed *= 1 - round_success(limit, fraction)
        yield Progress(queries, 1 - p_failed)
