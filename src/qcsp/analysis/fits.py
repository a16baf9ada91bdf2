"""The one way in which a line is fitted: by least squares, with 95% intervals."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.special import stdtrit

from qcsp.analysis.margins import Z_95, Interval
from qcsp.core.intervals import CONFIDENCE

Floats = NDArray[np.float64]
FEWEST_TO_FIT = 3
"""Sizes. Through two any law fits, so there is no telling how good a line is."""
SHORTEST_SECONDS = 0.01
"""Below this, a solver's time says more about caches and clocks than about the instance."""


def _design(points: int, xs: Sequence[ArrayLike]) -> Floats:
    return np.column_stack([*xs, np.ones(points)])


def coefficients(y: ArrayLike, *xs: ArrayLike) -> Floats:
    """A slope for each x, and then the intercept. Each column of a 2-D `y` gets its own."""
    values = np.asarray(y, np.float64)
    return np.asarray(np.linalg.lstsq(_design(len(values), xs), values)[0], np.float64)


@dataclass(frozen=True)
class Fit:
    """y = Σ slope × x + intercept. With no x, the intercept is the mean."""

    coefficients: Floats
    covariance: Floats
    quantile: float
    determined: bool
    """False if the xs depend on each other, so that other slopes would fit as well."""

    @classmethod
    def of(cls, y: ArrayLike, *xs: ArrayLike, errors: ArrayLike | None = None) -> Self:
        """The intervals follow from the points' standard `errors`, or else from their scatter."""
        values, found = np.asarray(y, np.float64), coefficients(y, *xs)
        design = _design(len(values), xs)
        spare, weights = len(values) - len(found), np.linalg.pinv(design)
        if errors is not None:
            variances, quantile = np.square(errors), Z_95
        else:
            scatter = np.sum((values - design @ found) ** 2) / max(spare, 1)
            variances = np.full(len(values), scatter)
            quantile = float(stdtrit(spare, (1 + CONFIDENCE) / 2))
        determined = bool(np.linalg.matrix_rank(design) == len(found))
        return cls(found, (weights * variances) @ weights.T, quantile, determined)

    @property
    def intercept(self) -> float:
        return float(self.coefficients[-1])

    def slope(self, which: int = 0) -> Interval:
        return self._combined(np.eye(len(self.coefficients))[which])

    def at(self, *xs: float) -> Interval:
        return self._combined(np.array([*xs, 1]))

    def _combined(self, weights: Floats) -> Interval:
        value = float(weights @ self.coefficients)
        error = self.quantile * float(np.sqrt(weights @ self.covariance @ weights))
        return Interval(value, value - error, value + error)
