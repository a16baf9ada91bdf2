"""Work that cannot end in time is refused, with the expected time and what would help."""

import time

import pytest
from support.running import INSTANCES

import qcsp
from qcsp.backends import deadline
from qcsp.backends.deadline import Deadline
from qcsp.backends.logbook import TooSlow
from qcsp.harness.planning.registry import method_named

FORMULA = qcsp.generate("sat", options={"n": 50, "ratio": 5})


def run(name, instance, backend, seconds, **options):
    method = method_named(name)
    return method.implementation.run(
        instance, method.options(**options), qcsp.Context(backend, 1, 4000, None, seconds)
    )


@pytest.mark.parametrize(
    ("name", "backend"),
    [("walk-detect", "exact"), ("walk-find", "sparse"), ("walk-jw", "exact"), ("walk-ak", "exact")],
)
def test_the_advice_helps(name, backend):
    with pytest.raises(TooSlow, match=r"would take .* the time limit is 5 s; tree=cover"):
        run(name, FORMULA, backend, 5)
    assert run(name, FORMULA, backend, 600, tree="cover").answer == "unsat"


@pytest.mark.slow
def test_the_record_says_so():
    (record,) = qcsp.solve(INSTANCES / "sudoku/booth-figure-1.sdk", "walk-detect", timeout=60)
    assert (record.status in ("timeout", "memory"), record.seconds) == (True, None)
    assert "would take" in record.message


@pytest.mark.parametrize(("limit", "finishes"), [(101, True), (10, False)])
def test_the_rest_is_judged_by_the_pace_so_far(monkeypatch, limit, finishes):
    done = 0
    monkeypatch.setattr(deadline.time, "thread_time", lambda: done / 10)
    try:
        for batch in Deadline(limit).paced(1000):
            done += batch
    except TooSlow as refusal:
        assert "about 99" in str(refusal)  # noqa: PT017
    assert done == 1000 if finishes else done < 10


def test_time_off_the_processor_brings_no_deadline_closer():
    deadline = Deadline(0.1)
    time.sleep(0.2)
    deadline.require(0.1)
    with pytest.raises(TooSlow):
        deadline.require(0.2)
