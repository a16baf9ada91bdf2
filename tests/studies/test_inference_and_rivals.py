import math
from itertools import product

import numpy as np
import pytest

from qcsp import Record
from qcsp.methods.entrants import QUANTUM
from qcsp.papers.published import campbell
from qcsp.studies import inference, optimising, rivals


def record(experiment, method, n, **fields):
    fields = {"status": "ok", "task": repr((method, n, fields)), "options": {}} | fields
    labels = {"family": "sat", "variables": n, "parameters": {"k": 3, "n": n}}
    return Record(experiment=experiment, method=method, seed=1, **labels, **fields)


def verdict(design, n, toffolis, answer="unsat", **fields):
    method = "bbht" if design == "Grover" else "walk-jw"
    costs = dict.fromkeys(("verdict_cx", "verdict_toffoli", "verdict_depth"), toffolis)
    graded = {"answer": answer, "correct": True, "digest": f"{n} {answer}", "qubits": n}
    options = {"tree": design, "space": "declared"}
    return record("inference", method, n, options=options, **costs, **graded, **fields)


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
        "sat, unsolvable",
        "walk, plain",
        "Grover",
        *[expected] * 2,
    ]


def iteration(n, toffolis):
    return record("rivals", "grover", n, options={"iterations": 1}, digest=str(n), toffoli=toffolis)


def qaoa(n, p):
    fields = {"p_success": p, "details": {"states": 2**n}, "digest": str(n), "toffoli": 30}
    return record("rivals", "qaoa", n, options={"layers": 3}, verdict_toffoli=30 / p, **fields)


def test_amplification_halves_qaoa_s_exponent():
    records = [each for n in (30, 35, 40) for each in (qaoa(n, 2 ** (-0.6 * n)), iteration(n, 10))]
    plain, amplified = rivals.findings(records).tables[0].rows
    assert (plain[2], plain[6]) == (0.6, pytest.approx(30 * 2**24))
    assert amplified[2] == pytest.approx(0.3, abs=0.005)
    # No search can beat Grover's with the number of solutions known, by much.
    assert 0.6 < amplified[6] / (70 * math.pi / 4 * 2**12) < 3


def test_other_experiments_give_no_findings():
    ours = (verdict("plain", 9, 9), *(qaoa(n, 0.1) for n in (9, 10, 11)))
    records = [each.model_copy(update={"experiment": "mine"}) for each in ours]
    assert (inference.findings(records).tables, rivals.findings(records).tables) == ([], [])


def test_a_method_that_is_no_entrant_is_no_rival():
    def walks(**options):
        fields = {"options": options, "verdict_toffoli": 99}
        return [record("rivals", "walk-jw", n, **fields) for n in (8, 10, 12)]

    (entrant,) = (each for each in QUANTUM if each.method == "walk-jw")
    (row,) = rivals.findings(walks(**entrant.options)).tables[0].rows
    assert (row[1], row[6]) == ("walk-jw", 99)
    assert rivals.findings(walks(tree="plain")).tables == []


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
            reach *= 1.3
        spent.append(work)
    found = rivals.amplified("toffoli", {"30": iteration(30, 7)}, qaoa(30, p))
    assert found == pytest.approx(np.mean(spent), rel=0.05)


def test_a_search_that_found_nothing_counts_above_all_the_others():
    records = []
    for n, flips in product((10, 20, 30), (1, 2, 3)):
        records.append(record("rivals", "walksat", n, answer="sat", queries=flips * n))
        if flips > 1:
            records.append(record("rivals", "walksat", n, answer="unknown", queries=flips))
    (row,) = rivals.findings(records).tables[0].rows
    assert row[5:7] == [30, 90]


def test_a_design_s_cost_is_the_median_of_its_instances_with_the_same_answer():
    records = [verdict("plain", 10, cost) for cost in (900, 0, 70)]
    found = inference.findings([*records, verdict("plain", 10, 3, "sat")])
    assert found.tables[1].rows == [
        ["sat, unsolvable", 10, "walk, plain", 3, 1, 10, 70, 70],
        ["sat, solvable", 10, "walk, plain", 1, 0, 10, 3, 3],
    ]


def test_a_size_at_which_a_task_was_stopped_has_no_median():
    records = [verdict("plain", 10, 5), verdict("plain", 10, None, status="timeout")]
    (row,) = inference.findings(records).tables[1].rows
    assert row[:3] == ["sat, unsolvable", 10, "walk, plain"]
    assert 5 not in row


def test_campbell_s_reflection_stands_beside_half_of_our_step():
    options = {"order": "dsatur", "layout": "wide", "tree": None}
    sizes = {"qubits": 7, "toffoli": 600, "depth": 80}
    step = record("inference", "walk-step", campbell.TABLE_8_VERTICES, options=options, **sizes)
    assert inference.findings([step]).tables[0].rows[1] == ["ours, layout=wide", 7, 300, None, 40]


def test_an_optimum_s_growth_counts_only_what_was_proved():
    def run(experiment, method, n, **fields):
        return record(experiment, method, n, answer="sat", **fields).model_copy(
            update={"family": "maxsat"}
        )

    live = dict(QUANTUM[0].options)
    sizes, unproved = (8, 10, 12), {"objective": 1, "proved": False}
    records = [
        *(run("optimising", "bbht", n, options=live, verdict_toffoli=2 ** (n / 2)) for n in sizes),
        *(run("optimising", "cp", n, nodes=2**n) for n in sizes),
        *(run("optimising-classical", "rc2", 4 * n, seconds=2**n) for n in sizes),
        *(run("optimising-classical", "probsat", n, seconds=1, details=unproved) for n in sizes),
        *(run("optimising-classical", "cpsat", n, seconds=n / 1100) for n in sizes),
    ]
    rows = optimising.findings(records).tables[0].rows
    exponents = {row[1]: row[2] for row in rows}
    assert exponents == {"bbht space=live": 0.5, "cp": 1, "rc2": 0.25, "cpsat": None}
    assert "too short to measure" in rows[-1][-1]
