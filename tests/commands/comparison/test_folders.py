import numpy as np
import pytest

import qcsp
from qcsp.commands.comparison.changes import Thresholds
from qcsp.commands.comparison.records import compare_records
from qcsp.report.tables import to_csv

BASE = {
    **{
        "instance": "=a|b",
        "method": "grover",
        "seed": 1,
        "status": "ok",
        "task": "t",
        "digest": "d",
    },
    **{"answer": "sat", "correct": True, "solution": [1, -2], "p_success": 0.9, "seconds": 1.0},
    **{"cx": 100, "qubits": 9, "depth": 50, "queries": 7, "options": {"shots": 5}},
}
BASE |= {"p_accept": 0.6, "device": {"two_qubit": 300}}
OTHER = BASE | {"task": "u", "instance": "other"}


def folder(path, rows, verdict="reproduced", timed=False):
    path.mkdir()
    records = [qcsp.Record(**row).row() for row in rows]
    columns = list(qcsp.Record(**BASE).row())
    (path / "results.csv").write_text(to_csv(columns, [record.values() for record in records]))
    (path / "claims.csv").write_text(f"paper,claim,verdict,timed\np,c,{verdict},{timed}\n")
    return path


@pytest.fixture
def compare(tmp_path):
    def compare(rows, verdict="reproduced", timed=False, **keywords):
        before = folder(tmp_path / "a", [BASE, OTHER], timed=timed)
        return qcsp.compare(before, folder(tmp_path / "b", rows, verdict, timed), **keywords)

    return compare


def test_results_read_back_whole(tmp_path):
    assert qcsp.load_results(folder(tmp_path / "a", [BASE])) == [qcsp.Record(**BASE)]


@pytest.mark.parametrize(
    ("changed", "named"),
    [
        ({"code": "other", "instance": "renamed"}, []),
        ({"cx": 101}, ["cx"]),
        ({"cx": 99, "p_success": 0.95}, []),
        ({"cx": None}, ["cx"]),
        ({"qubits": 10, "queries": 70}, ["queries", "qubits"]),
        ({"p_success": 0.89}, ["p_success"]),
        ({"correct": False, "cx": 500}, ["wrong answer", "cx"]),
        ({"correct": False, "guarantee": False, "solution": None}, []),
        ({"correct": False, "guarantee": False}, ["wrong answer"]),
        ({"p_accept": 0.55}, ["p_accept"]),
        ({"p_accept": 0.65}, []),
        ({"device": {"two_qubit": 301}}, ["routed two_qubit"]),
        ({"status": "timeout"}, ["status"]),
        ({"digest": "e"}, ["the instance changed"]),
        ({"seed": 2, "task": "v"}, ["task"]),
        ({"seconds": 9.0}, []),
    ],
)
def test_what_counts_as_a_regression_worst_first(compare, changed, named):
    assert [change.what for change in compare([BASE | changed, OTHER]).regressions] == named


def test_times_and_thresholds_on_request(compare):
    found = compare(
        [BASE | {"seconds": 9.0, "cx": 104}, OTHER], times=True, thresholds={"counts": 0.05}
    )
    assert [change.what for change in found.regressions] == ["seconds"]
    assert "| REGRESSION | =a\\|b grover | seconds | 1 | 9 |" in found.to_markdown()


@pytest.mark.parametrize("timed", [False, True])
def test_a_claim_no_longer_reproduced_unless_it_rests_on_times(compare, timed):
    assert len(compare([BASE, OTHER], "differs", timed).regressions) == (not timed)


@pytest.mark.parametrize(
    "rows", [[], [BASE | {"task": "v"}], [BASE | {"status": "error"}, OTHER | {"status": "error"}]]
)
def test_an_empty_comparison_is_never_a_pass(compare, rows):
    with pytest.raises(qcsp.CannotMeasure):
        compare(rows)


def test_sampled_rates_are_judged_beyond_their_noise_and_their_number():
    random = np.random.default_rng(1)

    def sample(rates):
        sampled = {"shots": 1000, "p_success_interval": (0, 1)}
        return [
            qcsp.Record(
                **BASE | sampled | {"task": str(i), "p_success": random.binomial(1000, p) / 1000}
            )
            for i, p in enumerate(rates)
        ]

    before = sample([0.5] * 300)
    assert not compare_records(before, sample([0.5] * 300), Thresholds(), False).regressions
    worse = compare_records(before, sample([0.35] + [0.5] * 299), Thresholds(), False)
    assert [change.after < 0.4 for change in worse.regressions] == [True]


def regressions(before, after):
    sides = ([qcsp.Record(**BASE | side), qcsp.Record(**OTHER)] for side in (before, after))
    return [change.what for change in compare_records(*sides, Thresholds(), False).regressions]


def test_a_task_that_now_finishes_must_be_right():
    unfinished = {"status": "timeout", "answer": "unknown", "correct": None, "solution": None}
    assert regressions(unfinished, {}) == []
    assert regressions(unfinished, {"correct": False}) == ["wrong answer"]


def test_an_unsolvable_instance_must_not_accept_more_often():
    unsat = {"answer": "unsat", "solution": None, "p_accept": 0.01}
    assert regressions(unsat, unsat | {"p_accept": 0.02}) == ["p_accept"]
    assert regressions(unsat, unsat | {"p_accept": 0.001}) == []


@pytest.mark.parametrize(("p_ideal", "worse"), [(0.9, 0.4), (0.1, 0.8)])
def test_a_sampled_p_accept_must_not_move_towards_guessing(p_ideal, worse):
    noisy = {"p_accept_interval": (0, 1), "shots": 500, "p_ideal": p_ideal, "p_guess": 0.25}
    assert regressions(noisy, noisy | {"p_accept": worse}) == ["sampled p_accept"]
    for harmless in (0.58, 0.62, 1.2 - worse):
        assert regressions(noisy, noisy | {"p_accept": harmless}) == []


def test_the_count_backend_draws_nothing():
    for backend, named in (("sparse", []), ("count", ["cx"])):
        bbht = {"method": "bbht", "backend": backend}
        assert regressions(bbht, bbht | {"cx": 101}) == named


def test_claims_cannot_vanish_with_their_file(tmp_path):
    whole, bare = (folder(tmp_path / name, [BASE]) for name in "ab")
    (bare / "claims.csv").unlink()
    assert qcsp.compare(bare, whole).regressions == []
    with pytest.raises(qcsp.InputError, match=r"claims\.csv"):
        qcsp.compare(whole, bare)


def test_a_random_count_is_a_regression_only_as_a_trend():
    def runs(queries):
        found = {"method": "walk-find"}
        return [
            qcsp.Record(**BASE | found | {"task": str(i), "queries": q})
            for i, q in enumerate(queries)
        ]

    before = runs([10] * 12)
    assert not compare_records(before, runs([5, 20] * 6), Thresholds(), False).regressions
    assert compare_records(before, runs([20] * 12), Thresholds(), False).regressions


def test_a_damaged_results_file_names_its_line(tmp_path):
    file = folder(tmp_path / "a", [BASE, OTHER]) / "results.csv"
    file.write_text(file.read_text()[:-40])
    with pytest.raises(qcsp.InputError, match="line 3"):
        qcsp.load_results(file.parent)
