import re
from collections import Counter
from itertools import count

import pytest

from qcsp.commands.comparison.benchmarks import judge_benchmarks
from qcsp.commands.comparison.changes import Thresholds
from qcsp.commands.comparison.timing import paired_times

COUNT, TIME = "a.track_cx('sat')", "a.time_it('sat')"
MEAN, ERROR = "a.track_queries('sat')", "a.track_queries_error('sat')"
BEFORE = {COUNT: 100, TIME: 1.0, MEAN: 50, ERROR: 2}


@pytest.mark.parametrize(
    ("changed", "times", "found"),
    [
        ({}, True, []),
        ({COUNT: 101}, False, [(COUNT, True)]),
        ({COUNT: 99}, False, [(COUNT, False)]),
        ({COUNT: None}, False, [(COUNT, True)]),
        ({TIME: 1.3}, True, []),
        ({TIME: 2.0}, False, [(TIME, False)]),
        ({TIME: 2.0}, True, [(TIME, True)]),
        ({MEAN: 55, ERROR: 3}, False, []),
        ({MEAN: 70}, False, [(MEAN, True)]),
        ({"a.track_new": None}, False, [("a.track_new", False)]),
    ],
)
def test_what_is_reported_and_what_is_a_regression(changed, times, found):
    changes, compared = judge_benchmarks(BEFORE, BEFORE | changed, Thresholds(), times)
    assert ([(change.subject, change.regression) for change in changes], compared) == (found, 3)


@pytest.mark.parametrize("name", [COUNT, TIME, MEAN])
def test_a_benchmark_that_fails_on_the_base_alone_is_noted(name):
    changes, compared = judge_benchmarks(BEFORE | {name: None}, BEFORE, Thresholds(), True)
    found = [(c.subject, c.before, c.after, c.regression) for c in changes]
    assert (found, compared) == ([(name, "failed", BEFORE[name], False)], 2)


def test_a_slowdown_must_hold_in_most_rounds():
    rounds, runs = count(), Counter()

    def old(pattern, _environment):
        return {name: 1.0 for name in ("steady", "fluke", "slower") if re.search(pattern, name)}

    def new(pattern, environment):
        times = {"steady": 1.1, "fluke": 1.0 if next(rounds) else 2.0, "slower": 2.0}
        runs.update(list(old(pattern, environment)))
        return {name: times[name] for name in old(pattern, environment)}

    assert paired_times([old, new], "", 1.5)[1] == {"steady": 1.1, "fluke": 1.0, "slower": 2.0}
    assert runs["slower"] == 3 * runs["steady"]
