"""Mizel's search. It has no closed form, so its two amplitudes are followed step by step."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from qcsp.circuits.amplification.amplifier import Iteration
from qcsp.core.errors import Unsupported
from qcsp.core.jit import compiled
from qcsp.quantum.amplification.schedules import Repeated, grover_optimum, range_of

MizelAngles = Literal["thesis", "cosine"]
_MOST_MIZEL_ITERATIONS = 10**10


@dataclass(frozen=True)
class MizelResult:
    p_flagged: float
    p_success: float
    """A solution may also be measured with the flag still at 0."""
    mean_queries: float


@dataclass(frozen=True)
class Mizel(Repeated):
    """Mizel's critically damped search (Nacar, section 3.6).

    With c_n = (1 − sin(π/2n)) / (1 + sin(π/2n)), `thesis` turns the flag by π/2 and then by c_n
    from n = 2, as the thesis's code does. `cosine` turns it by 2 arccos c_n from n = 1.
    """

    angles: MizelAngles
    uses_flag = measures_flag = True
    typical = Iteration(flag_turn=1)

    @property
    def opening(self) -> list[Iteration]:
        return list(islice(self.iterations(), 1))

    @staticmethod
    def judicious_count(fraction: float) -> float:
        return 1.5 * grover_optimum(fraction)

    def iterations(self) -> Iterator[Iteration]:
        cosine = self.angles == "cosine"
        return (Iteration(flag_turn=_mizel_turn(n, cosine)) for n in range(1, self.count + 1))

    def result(self, fraction: float) -> MizelResult:
        if self.count > _MOST_MIZEL_ITERATIONS:
            raise Unsupported(
                f"it has no closed form, and {self.count:.3g} iterations are too many to follow"
            )
        return MizelResult(*_mizel(self.count, self.angles == "cosine", float(fraction)))

    def success(self, fraction: float) -> float:
        return self.result(fraction).p_success

    def mean_queries_range(self, low: float, high: float) -> tuple[float, float]:
        """Over `count`, they are the chance that a shot reaches an iteration chosen at random."""
        count = self.count
        least, most = range_of(lambda p: self.result(p).mean_queries / count, count, low, high)
        return max(1, least * count), most * count


@compiled
def _mizel_turn(number: int, cosine: bool) -> float:
    sine = math.sin(math.pi / (2 * number))
    if cosine:
        # 2 arccos c_n, in a form that keeps its digits as c_n nears 1.
        return 4 * math.atan(math.sqrt(sine))
    return math.pi / 2 if number == 1 else (1 - sine) / (1 + sine)


@compiled
def _mizel(count: int, cosine: bool, fraction: float) -> tuple[float, float, float]:
    start_good, start_bad = math.sqrt(fraction), math.sqrt(1 - fraction)
    good, bad, flagged, queries = start_good, start_bad, 0.0, 0.0
    for number in range(1, count + 1):
        queries += 1 - flagged
        half_turn = _mizel_turn(number, cosine) / 2
        flagged += (good * math.sin(half_turn)) ** 2
        good *= -math.cos(half_turn)
        overlap = 2 * (good * start_good + bad * start_bad)
        good, bad = good - overlap * start_good, bad - overlap * start_bad
    return flagged, flagged + good**2, queries


def warm_up() -> None:
    schedule = Mizel(1, "thesis")
    schedule.result(0.5)
    list(schedule.iterations())
