"""Hold a method's solution against the instance's rules, and work out its objective."""

from fractions import Fraction
from typing import Any

from qcsp.core.numbers import plainly
from qcsp.methods.base import Outcome
from qcsp.methods.declaration import ObjectiveDetails
from qcsp.problems.instance import Instance
from qcsp.problems.reading.decimals import spelt

UNPROVED = "its value is unproved"


def graded_solution(outcome: Outcome, instance: Instance | None) -> dict[str, Any]:
    """The record's fields that follow from the solution, if there is one."""
    if instance is None:
        return {}
    if outcome.values is None:
        # A method that only decides can narrow the value down without meeting a solution.
        has_value = "objective" in outcome.details and instance.model.objective
        return _valued(outcome, instance, outcome.details["objective"]) if has_value else {}
    if len(outcome.values) != len(instance.model.domains):
        raise ValueError("the method must return one value for each variable of the model")
    values = [int(value) for value in outcome.values]
    solution = instance.solution(values)
    violation = instance.violation(solution)
    if violation is None and outcome.answer != "sat":
        violation = f"it came with the answer {outcome.answer}"
    graded = {"solution": solution, "correct": violation is None, "checked_by": "the rules"}
    if violation:
        return graded | {"message": f"the solution is wrong: {violation}"}
    if (objective := instance.model.objective) is None:
        return graded
    value = objective.in_file_units(objective.value(values))
    if value != instance.value(solution):
        raise RuntimeError(f"the model and the family's rules disagree on the value of {solution}")
    if Fraction(str(stored := plainly(value))) != value:
        note = f"its objective is rounded in this record, from {spelt(value)}"
        outcome = outcome.noting(note)
    return graded | _valued(outcome, instance, stored)


def _valued(outcome: Outcome, instance: Instance, value: float) -> dict[str, Any]:
    assert instance.model.objective
    sense = "max" if instance.model.objective.maximises else "min"
    own = ObjectiveDetails(objective=value, sense=sense, proved=outcome.optimal)
    return {
        "details": {**outcome.details, **own},
        "message": outcome.noting(None if outcome.optimal else UNPROVED).message,
    }
