"""The classical facts that the harness needs. They are found in a process of their own."""

from typing import TYPE_CHECKING

from qcsp.core.lazy import lazily
from qcsp.harness.planning.registry import declaration_of
from qcsp.harness.planning.task import Subject
from qcsp.harness.running.loading import instance_of, load_module
from qcsp.problems.colouring.graph import Graph

if TYPE_CHECKING:
    from qcsp.solvers import cpsat, dsatur
    from qcsp.solvers.cdcl import sat_solvers
    from qcsp.solvers.cp import search as cp
else:
    cpsat = lazily("qcsp.solvers.cpsat")
    dsatur = lazily("qcsp.solvers.dsatur")
    sat_solvers = lazily("qcsp.solvers.cdcl.sat_solvers")
    cp = lazily("qcsp.solvers.cp.search")


def referee_for(method: str, family: str) -> str:
    """A complete solver that shares neither a search nor an encoding with the method."""
    if family == "model":
        # Only these two take the global constraints whole, and an objective at all.
        return "cp" if method == "cpsat" else "cpsat"
    shares_encoding = declaration_of(method).uses_our_cnf and family != "sat"
    return "cpsat" if shares_encoding else "glucose"


def _solve(subject: Subject, referee: str) -> list[int] | None:
    instance = instance_of(subject)
    if referee == "cp":
        return cp.solve(instance.model, cp.Branching(order="smallest")).first_solution
    if referee == "cpsat":
        return cpsat.solve(instance.model, instance.symmetry_pins()).values

    return sat_solvers.solve(instance.model, referee, instance.symmetry_pins()).values


def is_satisfiable(subject: Subject, referee: str) -> bool:
    return _solve(subject, referee) is not None


def optimum(subject: Subject, referee: str) -> int | None:
    """The least value of the objective; None if there is no objective, or no solution."""
    objective = instance_of(subject).model.objective
    values = _solve(subject, referee) if objective else None
    return objective.value(values) if objective and values is not None else None


def chromatic_number(subject: Subject) -> int:
    graph = instance_of(subject)
    assert isinstance(graph, Graph)
    return max(dsatur.Dsatur(graph).fewest_colours().first_solution or [0])


def get_ready(subject: Subject, module: str) -> None:
    load_module(module)
    instance_of(subject)
