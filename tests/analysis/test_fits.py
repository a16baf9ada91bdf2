import numpy as np
import pytest
from scipy import stats

from qcsp.analysis.fits import Fit, coefficients

X = np.array([1.0, 2, 4, 5, 9, 11])
Y = np.array([3.1, 4.8, 9.5, 10.7, 19.4, 22.6])


def test_a_line_and_its_interval_equal_scipy_s():
    theirs, ours = stats.linregress(X, Y), Fit.of(Y, X)
    margin = stats.t.ppf(0.975, len(X) - 2) * theirs.stderr
    slope = ours.slope()
    assert (slope.value, ours.intercept) == pytest.approx((theirs.slope, theirs.intercept))
    assert (slope.low, slope.high) == pytest.approx((theirs.slope - margin, theirs.slope + margin))
    assert coefficients(np.column_stack([Y, -Y]), X)[0] == pytest.approx(
        [theirs.slope, -theirs.slope]
    )


def test_known_errors_give_an_interval_that_holds_the_slope_19_times_in_20():
    random, errors = np.random.default_rng(1), np.array([2, 0.1, 0.1, 0.1, 0.5, 1])
    slopes = [
        Fit.of(3 * X + random.normal(0, errors), X, errors=errors).slope() for _ in range(2000)
    ]
    assert np.mean([slope.low < 3 < slope.high for slope in slopes]) == pytest.approx(
        0.95, abs=0.015
    )


def test_two_sizes_that_move_together_determine_nothing():
    assert Fit.of(Y, X, X**2).determined
    assert not Fit.of(Y, X, 2 * X).determined
