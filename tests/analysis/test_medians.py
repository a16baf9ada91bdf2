import numpy as np
import pytest

from qcsp.analysis.medians import Sample


def test_a_median_s_interval_is_that_of_its_order_statistics():
    """Of 10,001 values, the ranks within 1.96 √n / 2 = 98 of the middle."""
    found = Sample(np.arange(-5000, 5001).tolist()).median()
    assert (found.value, found.high - found.low) == (0, pytest.approx(2 * 98, rel=0.08))


def test_a_quantile_among_the_censored_values_is_unknown():
    assert Sample([1, 2, 3], censored=2).quantile(0.5) == 3
    assert Sample([1, 2], censored=3).quantile(0.5) is None
