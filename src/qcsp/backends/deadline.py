"""Refuse work that clearly cannot end within a task's time limit, instead of waiting for it."""

import math
import time
from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal

from qcsp.backends.logbook import TooSlow
from qcsp.core.numbers import duration

# "Clearly": a machine's speed varies, and a refusal that was wrong loses a result.
_TOLERANCE = 1.5
_SECONDS_TO_JUDGE, _SECONDS_TO_GUESS = 0.5, 2


@dataclass(frozen=True)
class Deadline:
    seconds: float = math.inf
    advice: str = ""
    """The option that would help."""
    started: float = field(default_factory=time.process_time)
    """In CPU time, which is what the limit counts."""

    def require(self, expected_seconds: float | Decimal, how: str = "about") -> None:
        spent = time.process_time() - self.started
        if expected_seconds > _TOLERANCE * self.seconds - spent:
            total = duration(Decimal(expected_seconds) + Decimal(spent))
            cause = f"it would take {how} {total}, and the time limit is {self.seconds:g} s"
            raise TooSlow("; ".join(filter(None, [cause, self.advice])))

    def watch(self, share_done: float) -> None:
        """For work whose pace can rise vastly: the more time is gone, the less doubt it gets."""
        spent = time.process_time() - self.started
        if spent > _SECONDS_TO_GUESS:
            expected = spent / max(share_done, 1e-300)
            if expected * (spent / self.seconds) ** 2 > _TOLERANCE * self.seconds:
                self.require(expected, "at its pace so far")

    def paced(self, rounds: int) -> Iterator[int]:
        """Split equally costly rounds into batches, and judge the rest by those already done."""
        done, began = 0, time.thread_time()
        while done < rounds:
            # CPU time, so that a busy moment is not extrapolated.
            if (spent := time.thread_time() - began) > _SECONDS_TO_JUDGE and done:
                self.require(spent * (rounds - done) / done)
            batch = min(rounds - done, max(1, done // 2)) if self.seconds < math.inf else rounds
            yield batch
            done += batch


NO_DEADLINE = Deadline()
