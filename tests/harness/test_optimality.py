import pytest
from support.running import INSTANCES, plugin, printed_records

from qcsp import Outcome, Record, rank, read
from qcsp.analysis.leagues import League, league_of, why_apart
from qcsp.harness.running.solutions import graded_solution

WORKSHOP = INSTANCES / "model/workshop.yaml"
CARELESS = """
from qcsp.methods.base import Method, Outcome

class Careless(Method):
    summary = "a solution, but not the best"

    def run(self, instance, options, context):
        return Outcome("sat", [1, 3, 2, 7, 4])
"""
STOPPED = """
from qcsp import Method

class Stopped(Method):
    summary = "a solution, and then no end"

    def run(self, instance, options, context):
        context.improved([1, 3, 2, 7, 4])
        while True:
            pass
"""


@pytest.mark.slow
def test_the_referee_confirms_an_optimum():
    (record,) = printed_records("solve", WORKSHOP, "--method", "cpsat")
    assert (record["solution"], record["details"]["objective"]) == ([2, 3, 4, 2, 4], 8)
    assert (record["correct"], record["checked_by"]) == (True, "the rules and cp")


def test_a_solution_that_is_not_the_best_is_wrong(tmp_path):
    env = plugin(tmp_path, CARELESS, "Careless")
    (record,) = printed_records("solve", WORKSHOP, "--method", "careless", env=env)
    assert record["correct"] is False
    assert "the objective is 18, but cpsat finds 8" in record["message"]


def test_a_missed_optimum_is_wrong_only_under_a_guarantee():
    fields = {"method": "m", "seed": 1, "status": "ok", "correct": False, "solution": [1]}
    missed = [Record(**fields, guarantee=g, details={"objective": 5}).wrong for g in (True, False)]
    assert (missed, Record(**fields, guarantee=False).wrong) == ([True, False], True)


def test_a_value_that_no_float_holds_is_not_rounded_in_silence(tmp_path):
    (file := tmp_path / "f.opb").write_text("min: +0.001 x1 +100000000000000 ;\n+1 x1 >= 1 ;\n")
    (instance,) = read(file)
    assert "from 100000000000000.001" in graded_solution(Outcome("sat", [1]), instance)["message"]


@pytest.mark.slow
def test_a_timeout_keeps_the_best_solution_as_unproved(tmp_path):
    env = plugin(tmp_path, STOPPED, "Stopped")
    (record,) = printed_records("solve", WORKSHOP, "--method", "stopped", "--timeout", 1, env=env)
    assert (record["status"], record["solution"]) == ("timeout", [1, 3, 2, 7, 4])
    assert (record["details"]["objective"], record["details"]["proved"]) == (18, False)
    assert "unproved" in record["message"]


@pytest.mark.slow
def test_the_ranking_proves_the_optimum_and_sets_qaoa_apart():
    records = rank(INSTANCES / "maxsat/five-cycle-cut.wcnf")
    *proving, qaoa = records
    assert {(r.objective, r.correct, r.unproved) for r in proving} == {(2, True, False)}
    assert (qaoa.method, qaoa.verdict_cx, why_apart(qaoa)) == ("qaoa", None, "it proves nothing")
    entrants = [record for record in records if league_of(record) is League.ENTRANT]
    assert len(entrants) == 3
    # Inference may settle the last search, which then takes no gates.
    proofs = [record.verdict_cx - record.details["to_best_cx"] for record in entrants]
    assert 0 <= min(proofs) < max(proofs)
