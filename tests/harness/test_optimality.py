import pytest
from support.running import INSTANCES, plugin, printed_records

from qcsp import Record

WORKSHOP = INSTANCES / "model/workshop.yaml"
CARELESS = """
from qcsp.methods.base import Method, Outcome

class Careless(Method):
    summary = "a solution, but not the best"

    def run(self, instance, options, context):
        return Outcome("sat", [1, 3, 2, 7, 4])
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
