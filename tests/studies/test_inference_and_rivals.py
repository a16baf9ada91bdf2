import math
from itertools import product

import numpy as np
import pytest

import qcsp
from qcsp import Record
from qcsp.circuits.gateset.counting import count
from qcsp.harness.running.sizing import sizes_of
from qcsp.papers.published import campbell
from qcsp.studies import inference, rivals


def record(experiment, method, n, **fields):
    fields = {"status": "ok", "task": repr((method, n, fields)), "options": {}} | fields
    labels = {"family": "sat", "variables": n, "parameters": {"k": 3, "n": n}}
    return Record(experiment=experiment, method=method, seed=1, **labels, **fields)


def verdict(design, n, toffolis):
    method = "fixed-point" if design == "Grover" else "walk-detect"
    sizes = {"qubits": n, "total_toffoli": toffolis, "total_depth": toffolis}
    return record("inference", method, n, options={"tree": design}, **sizes)


@pytest.mark.parametrize(
    ("walk", "expected"),
    [
        ([1, 1, 1], "at all sizes, from 10"),
        ([1, 99, 1], "from 30"),
        ([1, 1, 99], "not at 30, the largest"),
        ([50, 50, 50], "the same"),
    ],
)
def test_a_design_overtakes_only_where_it_stays_ahead(walk, expected):
    records = [verdict("Grover", n, 50) for n in (10, 20, 30)]
    records += [verdict("plain", n, cost) for n, cost in zip((10, 20, 30), walk, strict=True)]
    assert inference.findings(records).tables[0].rows[0] == [
        "sat",
        "plain",
        "Grover",
        *[expected] * 2,
    ]


def prices(n):
    parts = [("grover", {"iterations": 1}), ("qaoa", {"layers": 1})]
    parts += [("walk-step", {"tree": tree}) for tree in ("plain", "cover")]
    return [record("rivals-prices", name, n, options=own, toffoli=10) for name, own in parts]


def test_amplification_halves_qaoa_s_exponent():
    def qaoa(n):
        fields = {"p_success": 2 ** (-0.6 * n), "details": {"states": 2**n}}
        return record("rivals", "qaoa", n, options={"layers": 3}, **fields)

    records = [each for n in (30, 35, 40) for each in (qaoa(n), *prices(n))]
    plain, amplified = rivals.findings(records).tables[0].rows
    assert (plain[2], plain[6]) == (0.6, pytest.approx(30 * 2**24))
    assert amplified[2] == pytest.approx(0.3, abs=0.005)
    # No search can beat Grover's with the number of solutions known, by much.
    assert 0.6 < amplified[6] / (70 * math.pi / 4 * 2**12) < 3


def test_other_experiments_give_no_findings():
    records = [
        each.model_copy(update={"experiment": "mine"})
        for each in (verdict("plain", 9, 9), *prices(9))
    ]
    assert (inference.findings(records).tables, rivals.findings(records).tables) == ([], [])


def test_the_walk_s_work_is_that_of_its_counted_circuits():
    records, counted = [], {}
    for n in (8, 10, 12):
        formula = qcsp.generate("sat", options={"n": n, "kind": "solvable"})
        step = qcsp.run_method(formula, "walk-step", options={"tree": "cover"}).circuit
        found = qcsp.run_method(formula, "walk-detect", backend="sparse", options={"tree": "cover"})
        counted[n] = sizes_of([(found.circuit, found.shots)], formula)["total_toffoli"]
        *others, cover = prices(n)
        records += [*others, cover.model_copy(update={"toffoli": count(step).toffoli})]
        ran = {"queries": found.queries, "answer": "sat", "options": {"tree": "cover"}}
        records.append(record("rivals", "walk-find", n, **ran))
    (row,) = rivals.findings(records).tables[0].rows
    assert (row[1], row[6]) == ("walk, cover", pytest.approx(counted[12], rel=0.05))


def test_an_amplified_iteration_undoes_and_redoes_qaoa():
    """Against BBHT's rounds, sampled."""
    random, p, spent = np.random.default_rng(1), 0.004, []
    for _ in range(4000):
        reach, work = 1.0, 0
        while True:
            turns = random.integers(math.ceil(reach))
            work += 30 + turns * (30 + 30 + 7)
            if random.random() < math.sin((2 * turns + 1) * math.asin(math.sqrt(p))) ** 2:
                break
            reach *= 6 / 5
        spent.append(work)
    run = record(
        "rivals", "qaoa", 30, options={"layers": 3}, p_success=p, details={"states": 2**30}
    )
    found = rivals.amplified(run, {"layer": 10, "iteration": 7})
    assert found == pytest.approx(np.mean(spent), rel=0.05)


def test_a_search_that_found_nothing_counts_above_all_the_others():
    records = [each for n in (10, 20, 30) for each in prices(n)]
    for n, flips in product((10, 20, 30), (1, 2, 3)):
        records.append(record("rivals", "walksat", n, answer="sat", queries=flips * n))
        if flips > 1:
            records.append(record("rivals", "walksat", n, answer="unknown", queries=flips))
    (row,) = rivals.findings(records).tables[0].rows
    assert row[5:7] == [30, 90]


def test_a_design_s_cost_is_the_median_of_its_instances():
    found = inference.findings([verdict("plain", 10, cost) for cost in (900, 5, 70)])
    assert found.tables[1].rows == [["sat", 10, "plain", 3, 0, 10, 70, 70]]


def test_campbell_s_reflection_stands_beside_half_of_our_step():
    options = {"order": "dsatur", "layout": "wide", "tree": None}
    sizes = {"qubits": 7, "toffoli": 600, "depth": 80}
    step = record("inference", "walk-step", campbell.TABLE_8_VERTICES, options=options, **sizes)
    assert inference.findings([step]).tables[0].rows[1] == ["ours, layout=wide", 7, 300, None, 40]
