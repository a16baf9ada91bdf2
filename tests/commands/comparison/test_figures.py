"""The results that methods keep in `details`, and what an answer rests on."""

from functools import cache

import pytest

import qcsp
from qcsp.commands.comparison.changes import Thresholds
from qcsp.commands.comparison.judge import Judge
from qcsp.commands.comparison.records import compare_records

TASK = {"instance": "i", "seed": 1, "status": "ok", "task": "t", "digest": "d"}


def changes(method, before, after, tasks=1):
    sides = (
        [qcsp.Record(**TASK | side | {"method": method, "task": str(i)}) for i in range(tasks)]
        for side in (before, after)
    )
    found = compare_records(*sides, Thresholds(), gate_times=False)
    found.to_markdown(), found.to_json()
    return {change.what: change.regression for change in found.changes}


def details(**values):
    return {"details": values}


@cache
def estimate(machine):
    formula = qcsp.generate("sat", options={"n": 8})
    return details(**qcsp.run_method(formula, "estimate", options={"machine": machine}).details)


def test_an_estimate_that_takes_longer_is_a_regression():
    fast, slow = estimate("gate-ns-e3"), estimate("trapped-ion")
    assert slow["details"]["quantum_seconds"] > 100 * fast["details"]["quantum_seconds"]
    assert changes("estimate", fast, fast) == {}
    assert changes("estimate", fast, slow)["quantum_seconds"] is True
    assert changes("estimate", slow, fast)["quantum_seconds"] is False


def test_each_algorithm_of_an_estimate_is_judged_by_its_fastest_design():
    before = estimate("gate-ns-e3")

    def with_qaoa(**cells):
        rows = before["details"]["designs"]
        rows = [row | cells if row["algorithm"] == "QAOA" else row for row in rows]
        return details(**before["details"] | {"designs": rows})

    dear, large = with_qaoa(least_seconds="1.0e+5000"), with_qaoa(too_large="why", least_seconds=0)
    assert changes("estimate", before, dear) == {"seconds for QAOA to find": True}
    assert changes("estimate", dear, before) == {"seconds for QAOA to find": False}
    assert changes("estimate", before, large) == {"seconds for QAOA to find": True}
    assert changes("estimate", large, before) == {"seconds for QAOA to find": False}


@pytest.mark.parametrize(
    ("method", "name", "before", "after", "regression"),
    [
        ("estimate", "physical_qubits", 100, 101, True),
        ("estimate", "physical_qubits", 100, None, True),
        ("estimate", "toffoli_count", 1e299, "1.000000e+302", True),
        ("estimate", "toffoli_count", "2.000000e+5000", "1.000000e+5000", False),
        ("node-qubits", "node_qubits", 10, 11, True),
        ("walk-bound", "least_steps", 10, 11, True),
        ("backtrack", "visited", 10, 11, True),
        ("backtrack", "solutions", 4, 3, True),
        ("chromatic", "chi", 4, 3, True),
        ("mizel", "mean_queries", 2.5, 2.6, True),
    ],
)
def test_a_detail_is_judged_in_its_direction(method, name, before, after, regression):
    sides = (details(designs=[], **{name: value}) for value in (before, after))
    assert changes(method, *sides) == {name: regression}


@pytest.mark.parametrize(
    ("method", "before", "after", "found"),
    [
        ("backtrack", {"nodes": 5}, {"nodes": 6}, {"nodes": True}),
        ("walk-detect", {"nodes": 5}, {"nodes": 6}, {"nodes": False}),
        ("cp-quantum", {"nodes": 5}, {"nodes": 6}, {}),
        ("grover", {"rotations": 5}, {"rotations": 6}, {"rotations": True}),
        ("bbht", {"rotations": 5}, {"rotations": 6}, {}),
        ("walk-find", {"queries": 5}, {"queries": 5000}, {"queries": False}),
        ("walk-detect", {"guarantee": True}, {"guarantee": False}, {"guarantee": True}),
        ("walk-detect", {"guarantee": False}, {"guarantee": True}, {}),
        ("grover", {}, {"given": ["the number of solutions"]}, {"given": True}),
        ("grover", {"given": ["the number of solutions"]}, {}, {}),
        ("cadical", {"answer": "unsat", "correct": True}, {"answer": "unsat"}, {"checked": False}),
    ],
)
def test_what_else_can_get_worse(method, before, after, found):
    assert changes(method, before, after) == found


def test_a_solver_s_work_is_judged_as_a_trend_and_not_where_the_clock_picks_it():
    assert changes("cadical", details(conflicts=5), details(conflicts=9)) == {}
    assert [*changes("cadical", details(conflicts=5), details(conflicts=9), 12).values()] == [True]
    assert changes("solver-time", details(work=5), details(work=9), 12) == {}


def test_a_change_of_the_objective_is_shown_in_every_digit():
    old, new = ([qcsp.Record(**TASK | valued(10**13 + n), method="cp")] for n in (2, 3))
    shown = compare_records(old, new, Thresholds(), gate_times=False).to_markdown()
    assert "| 10,000,000,000,002 | 10,000,000,000,003 |" in shown


def valued(value, sense="min", proved=True, **fields):
    return details(objective=value, sense=sense, proved=proved) | fields


@pytest.mark.parametrize(
    ("before", "after", "found"),
    [
        (valued(5), valued(5), {}),
        (valued(5), valued(5.5), {"objective": True}),
        (valued(5), valued(4), {"objective": False}),
        (valued(5, "max"), valued(4, "max"), {"objective": True}),
        (valued(5, "max"), valued(6, "max"), {"objective": False}),
        (valued(0), {}, {"objective": True}),
        (valued(5), valued(5, proved=False), {"proved": True}),
        (details(objective=5), valued(6), {"objective": True}),
        (valued(5, status="timeout"), valued(6, status="timeout"), {"objective": False}),
        (valued(5, status="timeout"), valued(6), {"objective": True, "status": False}),
    ],
)
def test_a_worse_value_is_a_regression(before, after, found):
    old, new = (qcsp.Record(**TASK | side, method="cp") for side in (before, after))
    judged = Judge(Thresholds(), gate_times=False).pair("task", old, new)
    assert {change.what: change.regression for change in judged} == found
