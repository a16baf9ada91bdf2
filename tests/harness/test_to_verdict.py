"""The expected gates to a verdict."""

import json
import math
from statistics import fmean, stdev

import pytest
from scipy import stats

import qcsp
from qcsp.harness.running.to_verdict import of_a_repeated_shot, verdict_fields
from qcsp.methods.base import ToVerdict
from qcsp.methods.entrants import QUANTUM

SOLVABLE = qcsp.generate("sat", options={"n": 8, "kind": "solvable"})
UNSOLVABLE = qcsp.generate("sat", options={"n": 8, "kind": "unsolvable"})


def gates_of(size):
    return {"cx": 10 * size, "toffoli": size, "depth": 3 * size, "rotations": None}


def test_a_mean_over_seeds_has_student_s_interval():
    samples = [[(1, 4), (5, 2)], [(5, 3)], [(1, 20)], [(2, 6)]]
    totals = [14, 15, 20, 12]
    fields = verdict_fields(ToVerdict(samples), gates_of)
    assert fields["verdict_toffoli"] == fmean(totals)
    ends = stats.t.interval(0.95, 3, fmean(totals), stats.sem(totals))
    assert fields["verdict_toffoli_interval"] == pytest.approx(ends)
    assert fields["verdict_basis"] == "mean of 4 seeds"
    assert "verdict_rotations" not in fields


def test_a_count_may_pass_the_range_of_a_float():
    fields = verdict_fields(ToVerdict.computed([(10**400, 2.5)]), gates_of)
    assert fields["verdict_cx"] == 25 * 10**400
    assert qcsp.Record(method="m", seed=1, status="ok", **fields).verdict_cx == 25 * 10**400


@pytest.mark.slow
@pytest.mark.parametrize("method", ["grover", "qaoa"])
def test_a_repeated_shot_costs_its_gates_over_its_success_whatever_the_shots(method):
    for shots in (1, 1024):
        (record,) = qcsp.solve(SOLVABLE, method, options={"shots": shots})
        assert record.verdict_cx == pytest.approx(record.cx / record.p_success)
        assert record.verdict_depth == pytest.approx(record.depth / record.p_success)
        assert record.total_cx == shots * record.cx
    (record,) = qcsp.solve(UNSOLVABLE, method)
    assert (record.verdict_cx, record.verdict_basis) == (None, None)


def test_a_sampled_success_that_may_be_0_keeps_its_basis_and_has_no_interval():
    expected = of_a_repeated_shot(None, {"p_success": 0.5, "p_success_interval": (0, 1)})
    fields = verdict_fields(expected, lambda _: {"cx": 10})
    assert fields == {"verdict_basis": "from a sampled chance", "verdict_cx": 20}


@pytest.mark.slow
def test_a_sampled_success_gives_the_cost_an_interval():
    formula = qcsp.read([[1, 2], [-1, 2], [1, -2]])[0]
    (noisy,) = qcsp.solve(formula, "grover", options={"iterations": 1}, backend="noisy:torino")
    least, most = noisy.p_success_interval
    assert noisy.verdict_cx_interval == pytest.approx((noisy.cx / most, noisy.cx / least))
    assert noisy.verdict_basis == "from a sampled chance"


@pytest.mark.slow
@pytest.mark.parametrize("instance", [SOLVABLE, UNSOLVABLE], ids=["sat", "unsat"])
def test_the_expected_gates_are_the_mean_of_what_runs_really_take(instance, tmp_path):
    (tmp_path / "f.cnf").write_text(instance.text())
    deciding = (each for each in QUANTUM if each.method != "qaoa")
    methods = [{"method": each.method, "with": each.options, "repeats": 25} for each in deciding]
    experiment = {"instances": [{"files": "f.cnf"}], "methods": methods}
    (tmp_path / "c.yaml").write_text(json.dumps({"experiments": {"e": experiment}}))
    records = qcsp.run(tmp_path / "c.yaml", out=tmp_path / "out").records()
    searches = {}
    for record in records:
        searches.setdefault(str(record.options), []).append(record)
    assert len(searches) == 3
    for runs in searches.values():
        taken, expected = [run.total_cx for run in runs], fmean(run.verdict_cx for run in runs)
        noise = 4 * stdev(taken) / math.sqrt(len(taken))
        assert fmean(taken) == pytest.approx(expected, abs=noise, rel=1e-3)


@pytest.mark.slow
def test_a_walk_that_ends_at_its_root_costs_nothing_and_still_has_sizes():
    (record,) = qcsp.solve([[1], [-1]], "walk-find", family="sat", options={"tree": "cover"})
    assert (record.answer, record.verdict_cx, record.message) == ("unsat", 0, None)
    assert record.qubits
    assert "root" in record.classical_part
