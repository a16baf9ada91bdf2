"""What follows from a sampled chance must hold at every chance in its interval."""

import numpy as np
import pytest

from qcsp.core.intervals import clopper_pearson
from qcsp.quantum.amplification.bbht import Rounds
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import FixedPoint, Grover, PartialDiffusion, PiThird

SAMPLES = [(1, 300), (3, 10**5), (100, 10**4), (290, 300), (300, 300)]
ROUNDING = 1e-12


def sweep(function, hits, descents, points=4001):
    found = [function(p) for p in np.linspace(*clopper_pearson(hits, descents), points).tolist()]
    return min(found), max(found)


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(
    "schedule",
    [
        *map(Grover, (0, 7, 40, 150, 10**4)),
        *map(PartialDiffusion, (1, 40, 10**4)),
        *(PiThird(2), PiThird(12), FixedPoint(9, 0.001), FixedPoint(10**4, 0.001)),
        *(Mizel(12, "thesis"), Mizel(40, "cosine")),
    ],
    ids=repr,
)
def test_the_range_of_a_success_holds_a_fine_sweep_and_little_more(schedule, sample):
    least, most = sweep(schedule.success, *sample)
    low, high = schedule.success_range(*clopper_pearson(*sample))
    assert low - ROUNDING <= least <= most <= high + ROUNDING
    if (low, high) != (0, 1) or isinstance(schedule, Grover | FixedPoint | PiThird):
        assert (low, high) == pytest.approx((least, most), abs=0.002)


@pytest.mark.parametrize("sample", SAMPLES)
def test_so_does_that_of_mizel_s_queries(sample):
    schedule = Mizel(30, "cosine")
    least, most = sweep(lambda p: schedule.result(p).mean_queries, *sample)
    low, high = schedule.mean_queries_range(*clopper_pearson(*sample))
    assert least - 0.01 < low <= least <= most <= high < most + 0.01


@pytest.mark.parametrize("sample", SAMPLES)
@pytest.mark.parametrize(
    "plan", [Rounds(2**20, 0.01), Rounds(2**18, 0.01, "fixed-point")], ids=repr
)
def test_so_does_that_of_a_search_s_cost(plan, sample):
    def cost(expected):
        return plan.mean_queries(expected) + expected.guesses + expected.rounds

    least, most = sweep(lambda p: cost(plan.expected(p)), *sample, points=1001)
    bounds = [cost(each) for each in plan.bounds(*clopper_pearson(*sample))]
    assert 0.95 * least < min(bounds) <= least + ROUNDING
    assert most - ROUNDING <= max(bounds) < 1.05 * most
