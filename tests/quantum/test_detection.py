from fractions import Fraction
from math import comb, sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qcsp.quantum.walks.detection import DetectionPlan, Vote, campbell_precision, fewest_steps


def at_least(k, n, p):
    return sum(comb(n, i) * p**i * (1 - p) ** (n - i) for i in range(k, n + 1))


def test_a_failure_probability_of_a_tenth_takes_campbell_s_79_runs():
    assert Vote.failing_at_most(0.1).repetitions == 79


@pytest.mark.parametrize("delta", [0.3, 0.1, 0.01])
def test_the_vote_meets_delta_and_no_shorter_one_does(delta):
    def worse(runs, threshold):
        return max(1 - at_least(threshold, runs, 0.5), at_least(threshold, runs, 2 / sqrt(32)))

    vote = Vote.failing_at_most(delta)
    assert worse(vote.repetitions, vote.threshold) <= delta
    assert all(worse(vote.repetitions - 1, t) > delta for t in range(vote.repetitions))
    assert vote.p_marked(0.4) == pytest.approx(at_least(vote.threshold, vote.repetitions, 0.4))


@given(st.integers(1, 10**12), st.integers(1, 500))
def test_the_precision_is_the_least_that_is_enough(nodes, depth):
    steps = 2 ** campbell_precision(nodes, depth)
    assert (steps // 2) ** 2 < 32**2 * nodes * depth <= steps**2


def worse_error(plan, nodes, depth):
    """Straight from the two bounds."""
    runs, threshold, weight = plan.vote.repetitions, plan.vote.threshold, Fraction(plan.root_weight)
    unmarked = min(1, (1 + weight * depth * (nodes - 1)) / 4**plan.precision)
    missed = at_least(runs - threshold + 1, runs, float(1 / (weight + 1)))
    return max(missed, at_least(threshold, runs, float(unmarked)))


@given(
    st.integers(1, 10**6) | st.integers(1, 10**400),
    st.integers(1, 500),
    st.sampled_from([0.5, 0.1, 1e-3, 1e-12]),
    st.sampled_from([None, 0.5, 1, 6]),
)
def test_the_plan_meets_delta(nodes, depth, delta, weight):
    plan = fewest_steps(nodes, depth, delta, weight)
    assert worse_error(plan, nodes, depth) <= delta
    assert plan.failure(nodes, depth) == pytest.approx(worse_error(plan, nodes, depth), rel=1e-3)
    assert weight in (None, plan.root_weight)


def test_a_failure_of_a_thousandth_takes_under_100_root_t_n_steps():
    sizes = [*range(1, 200), *(round(1000 * 1.004**i) for i in range(400))]
    ratios = [fewest_steps(t, n, 1e-3).steps / sqrt(t * n) for t in sizes for n in (1, 7)]
    assert max(ratios) <= 100


@pytest.mark.parametrize(("nodes", "depth"), [(9, 3), (377, 20), (5000, 12)])
def test_no_plan_on_a_grid_takes_fewer_steps(nodes, depth):
    best = fewest_steps(nodes, depth, 0.01)
    cheaper = (
        DetectionPlan(1.1**i, precision, Vote(runs, threshold))
        for precision in range(best.precision - 3, best.precision + 5)
        for runs in range(1, (best.steps - 1) // (2**precision - 1) + 1)
        for threshold in range(runs // 3 + 1, min(runs, 30) + 1)
        for i in range(0, 50, 3)
    )
    assert min(plan.failure(nodes, depth) for plan in cheaper) > 0.01
