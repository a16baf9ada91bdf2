"""The amplification algorithms: each one's iterations, and their exact effect.

The state stays in the span of the uniform superpositions of solutions and of the rest, so the
success probability depends only on `fraction`, the share of assignments that are solutions.
"""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import repeat
from typing import Any, ClassVar

import mpmath

from qcsp.circuits.amplification.amplifier import Iteration

# Beyond this many radians in all, a float's rounding would show in the success.
_MOST_FLOAT_PHASE = 1e4
# In radians of the fastest wave: the step between a sweep's points, and the longest sweep.
_SWEEP_STEP, _LONGEST_SWEEP = 0.04, 100
_FEWEST_STEPS = 64


def _maths(fraction: float) -> Any:
    """`Schedule.success_among` passes a fraction with more digits than a float has."""
    return mpmath if isinstance(fraction, mpmath.mpf) else math


def angle(fraction: float) -> Any:
    maths = _maths(fraction)
    return maths.asin(maths.sqrt(fraction))


def angles_between(low: float, high: float, steps: int = _FEWEST_STEPS) -> list[float]:
    first, last = angle(low), angle(high)
    return [first + (last - first) * step / steps for step in range(steps + 1)]


def range_of(
    chance: Callable[[float], float], queries: int, low: float, high: float
) -> tuple[float, float]:
    """Bounds on a probability after so many queries, for all fractions from `low` to `high`.

    It is a sum of waves in the angle, of frequency 4 `queries` + 2 at most. Bernstein's
    inequality then limits its curvature, and so how far it can pass the nearest point of a sweep.
    """
    phase = (4 * queries + 2) * (angle(high) - angle(low))
    if phase > _LONGEST_SWEEP:
        return 0, 1
    steps = max(_FEWEST_STEPS, math.ceil(phase / _SWEEP_STEP))
    found = [chance(math.sin(theta) ** 2) for theta in angles_between(low, high, steps)]
    margin = (phase / steps) ** 2 / 16
    return max(0, min(found) - margin), min(1, max(found) + margin)


def grover_success(iterations: float, fraction: float) -> float:
    """Nacar, equation 3.18."""
    return float(_maths(fraction).sin((2 * iterations + 1) * angle(fraction)) ** 2)


def grover_optimum(fraction: float) -> float:
    """Nacar, equation 3.17: the real number of iterations at the first peak."""
    return math.pi / (4 * float(angle(fraction))) - 0.5


def partial_diffusion_amplitudes(iterations: float, fraction: float) -> tuple[float, float]:
    """Of the solutions with the flag at 0 and at 1: Nacar, equations 3.22 and 3.23, times √M."""
    # cos θ = 1 − fraction, in a form that keeps its digits when the fraction is tiny.
    theta = 2 * angle(fraction / 2)
    scale, sin = 1 / math.sqrt(2 - fraction), _maths(fraction).sin
    return scale * float(sin((iterations + 1) * theta)), -scale * float(sin(iterations * theta))


def partial_diffusion_success(iterations: float, fraction: float) -> float:
    return sum(amplitude**2 for amplitude in partial_diffusion_amplitudes(iterations, fraction))


class Schedule(ABC):
    uses_flag: ClassVar[bool] = False
    measures_flag: ClassVar[bool] = False
    typical: ClassVar[Iteration] = Iteration(1, 1)
    """After `opening`, each iteration has the gates of this one, though perhaps other angles."""

    @property
    def opening(self) -> list[Iteration]:
        return []

    @property
    @abstractmethod
    def queries(self) -> int: ...

    def iterations(self) -> Iterator[Iteration]:
        return repeat(self.typical, self.queries)

    @abstractmethod
    def success(self, fraction: float) -> float:
        """The probability of measuring a solution."""

    def success_range(self, low: float, high: float) -> tuple[float, float]:
        """It holds the success at every fraction from `low` to `high`."""
        return range_of(self.success, self.queries, low, high)

    def success_among(self, solutions: int, states: int) -> float:
        """Right however many times the state has turned right round."""
        if self.queries * angle(solutions / states) < _MOST_FLOAT_PHASE:
            return self.success(solutions / states)
        with mpmath.workprec(64 + 2 * self.queries.bit_length()):
            return float(self.success(mpmath.mpf(solutions) / states))


@dataclass(frozen=True)
class Repeated(Schedule):
    count: int

    @property
    def queries(self) -> int:
        return self.count


class Grover(Repeated):
    typical = Iteration()

    def success(self, fraction: float) -> float:
        return grover_success(self.count, fraction)


class PartialDiffusion(Repeated):
    """Younes, Rowe and Miller's algorithm (Nacar, section 3.4)."""

    uses_flag, typical = True, Iteration(flag_turn=math.pi)

    def success(self, fraction: float) -> float:
        return partial_diffusion_success(self.count, fraction)


@dataclass(frozen=True)
class PiThird(Schedule):
    """Grover's π/3 search (Nacar, section 3.5): each level cubes the failure probability."""

    levels: int

    @classmethod
    def failing_at_most(cls, delta: float, fraction: float) -> "PiThird":
        levels = 0
        while 1 - cls(levels).success(fraction) > delta:
            levels += 1
        return cls(levels)

    @property
    def queries(self) -> int:
        return int(3**self.levels - 1) // 2

    def iterations(self) -> Iterator[Iteration]:
        # The phases in order of time, for solutions and for the start state in turn.
        phases: list[float] = []
        for _ in range(self.levels):
            undone = [-phase for phase in reversed(phases)]
            phases = [*phases, math.pi / 3, *undone, math.pi / 3, *phases]
        return map(Iteration, phases[0::2], phases[1::2])

    def success(self, fraction: float) -> float:
        return 1.0 if fraction == 1 else -math.expm1(3**self.levels * math.log1p(-fraction))

    def success_range(self, low: float, high: float) -> tuple[float, float]:
        return self.success(low), self.success(high)


@dataclass(frozen=True)
class FixedPoint(Repeated):
    """Yoder, Low and Chuang's phases: above some fraction, it fails at most `delta` of the time."""

    delta: float

    @classmethod
    def for_at_least(cls, fraction: float, delta: float) -> "FixedPoint":
        reach = math.atanh(math.sqrt(fraction)) if fraction < 1 else math.inf
        return cls(max(0, math.ceil((math.acosh(delta**-0.5) / reach - 1) / 2)), delta)

    @property
    def _degree(self) -> int:
        return 2 * self.count + 1

    @property
    def _stretch(self) -> float:
        """Their 1/γ is the cosh of this."""
        return math.acosh(self.delta**-0.5) / self._degree

    def _alpha(self, number: int) -> float:
        slope = math.tan(math.tau * number / self._degree) * math.tanh(self._stretch)
        return 2 * math.atan2(1, slope)

    def iterations(self) -> Iterator[Iteration]:
        for number in range(1, self.count + 1):
            yield Iteration(-self._alpha(self.count + 1 - number), -self._alpha(number))

    def success(self, fraction: float) -> float:
        # x² − 1 for the argument x of the Chebyshev polynomial, which lies very close to 1.
        maths = _maths(fraction)
        stretch = maths.acosh(1 / maths.sqrt(self.delta)) / self._degree
        excess = maths.sinh(stretch) ** 2 * (1 - fraction) - fraction
        if excess > 0:
            chebyshev = maths.cosh(self._degree * maths.asinh(maths.sqrt(excess)))
        else:
            chebyshev = maths.cos(self._degree * angle(-excess))
        return max(0.0, float(1 - self.delta * chebyshev**2)) if fraction else 0.0

    def success_range(self, low: float, high: float) -> tuple[float, float]:
        """The success rises until it reaches 1 − `delta`, and never falls below that again."""
        floor, last = 1 - self.delta, self.success(high)
        return min(self.success(low), floor), last if last < floor else 1
