"""Choose the number of iterations when only a range for the number of solutions is assumed."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from statistics import fmean

import numpy as np
from scipy.optimize import minimize_scalar

from qcsp.quantum.amplification.schedules import angle

Success = Callable[[float, float], float]
"""The success probability after a real number of iterations, at a fraction of solutions."""

_MOST_COUNTS = 1000
_GRID = 300


@dataclass(frozen=True)
class Assumption:
    """Each number of solutions from `least` to `most`, among `states`, is equally likely."""

    least: int
    most: int
    states: int

    def fractions(self) -> list[float]:
        """All of them, or evenly spaced ones where there are very many."""
        span = self.most - self.least
        steps = min(span, _MOST_COUNTS - 1)
        return [(self.least + span * i // max(steps, 1)) / self.states for i in range(steps + 1)]

    def squared_error(self, success: Success, iterations: float) -> float:
        """Nacar, equations 4.13 and 4.18, as section 4.6 evaluates them."""
        return fmean((1 - success(iterations, fraction)) ** 2 for fraction in self.fractions())

    @property
    def _longest(self) -> float:
        """Partial diffusion's first peak for the fewest solutions; Grover's comes √2 sooner."""
        return float(math.sqrt(2) * math.pi / (4 * angle(self.least / self.states)))

    def best_real(self, success: Success) -> float:
        longest = self._longest

        def error(share: float) -> float:
            return self.squared_error(success, share * longest)

        # Many solutions peak early, so the grid is fine near zero too.
        finest = math.sqrt(self.least / self.most) / _GRID
        grid = np.union1d(np.linspace(0, 1, _GRID), np.geomspace(finest, 1, _GRID)).tolist()
        best = min(range(len(grid)), key=lambda index: error(grid[index]))
        bounds = grid[max(best - 1, 0)], grid[min(best + 1, len(grid) - 1)]
        return float(minimize_scalar(error, bounds=bounds, options={"xatol": 1e-12}).x * longest)

    def best_whole(self, success: Success) -> int:
        if self._longest < _GRID:
            near = range(math.floor(self._longest) + 1)
        else:
            below = math.floor(self.best_real(success))
            near = range(below, below + 2)
        return min(near, key=lambda count: round(self.squared_error(success, count), 12))
