"""The classical facts that the harness needs. They are found in a process of their own."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from qcsp.core.lazy import lazily
from qcsp.core.numbers import plainly
from qcsp.harness.planning.registry import declaration_of
from qcsp.harness.planning.task import Subject
from qcsp.harness.running.loading import instance_of, load_module
from qcsp.harness.running.solutions import graded_solution
from qcsp.methods.base import Outcome
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.model import Model

if TYPE_CHECKING:
    from qcsp.solvers import cpsat, dsatur
    from qcsp.solvers.cdcl import rc2, sat_solvers
    from qcsp.solvers.cp import search as cp
else:
    cpsat = lazily("qcsp.solvers.cpsat")
    dsatur = lazily("qcsp.solvers.dsatur")
    sat_solvers = lazily("qcsp.solvers.cdcl.sat_solvers")
    rc2 = lazily("qcsp.solvers.cdcl.rc2")
    cp = lazily("qcsp.solvers.cp.search")

# CP-SAT grades these, and this is who grades CP-SAT. Only cp also takes global constraints whole.
_WITH_OBJECTIVES = {"model": "cp", "program": "rc2", "maxsat": "rc2"}


def referee_for(method: str, family: str) -> str:
    """A complete solver that shares neither a search nor an encoding with the method."""
    if family in _WITH_OBJECTIVES:
        return _WITH_OBJECTIVES[family] if method == "cpsat" else "cpsat"
    shares_encoding = declaration_of(method).uses_our_cnf and family != "sat"
    return "cpsat" if shares_encoding else "glucose"


def _solve(model: Model, referee: str, pins: Mapping[int, int]) -> list[int] | None:
    if referee == "cp":
        return cp.solve(model, cp.Branching(order="smallest")).first_solution
    if referee == "cpsat":
        return cpsat.solve(model, pins).values
    if referee == "rc2":
        return rc2.solve(model, pins).values
    return sat_solvers.solve(model, referee, pins).values


def is_satisfiable(subject: Subject, referee: str) -> bool:
    instance = instance_of(subject)
    return _solve(instance.model.bounded_by(None), referee, instance.symmetry_pins()) is not None


def optimum(subject: Subject, referee: str) -> float | None:
    """The best value in the file's units, or None if there is no solution."""
    model = instance_of(subject).model
    assert model.objective
    if (values := _solve(model, referee, {})) is None:
        return None
    return plainly(model.objective.in_file_units(model.objective.value(values)))


def best_conceivable(subject: Subject) -> float:
    """The value if every term were at its best at once."""
    model = instance_of(subject).model
    assert model.objective
    return plainly(
        model.objective.in_file_units(model.objective.limits_of_solutions(model.domains)[0])
    )


def best_so_far(subject: Subject, values: list[int], message: str) -> dict[str, Any]:
    """The fields of a task that was stopped after it had found these values."""
    outcome = Outcome("sat", values, message, optimal=False)
    return {"answer": "sat"} | graded_solution(outcome, instance_of(subject))


def chromatic_number(subject: Subject) -> int:
    graph = instance_of(subject)
    assert isinstance(graph, Graph)
    return max(dsatur.Dsatur(graph).fewest_colours().first_solution or [0])


def get_ready(subject: Subject, module: str) -> None:
    load_module(module)
    instance_of(subject)
