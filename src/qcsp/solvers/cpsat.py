"""Solve a model with OR-Tools' CP-SAT."""

import math
from collections.abc import Mapping, Sequence

from ortools.sat.python import cp_model

from qcsp.core.errors import TooLarge
from qcsp.problems.model import BOOLEAN, Improved, Model, ignore
from qcsp.solvers.cdcl.sat_solvers import Solved
from qcsp.solvers.cpsat_poster import TAKEN_WHOLE, Poster


class _Listener(cp_model.CpSolverSolutionCallback):
    def __init__(self, variables: Sequence[cp_model.IntVar], improved: Improved) -> None:
        super().__init__()
        self._variables, self._improved = variables, improved

    def on_solution_callback(self) -> None:
        self._improved([self.value(variable) for variable in self._variables])


def solve(
    model: Model,
    pins: Mapping[int, int],
    seed: int = 0,
    improved: Improved = ignore,
    most_work: float = math.inf,
) -> Solved:
    """`most_work` is its deterministic time."""
    program = cp_model.CpModel()
    variables = [
        program.new_bool_var("")
        if domain == BOOLEAN
        else program.new_int_var_from_domain(cp_model.Domain.from_values(domain), "")
        for domain in model.domains
    ]
    poster = Poster(program, variables, model)
    for constraint in model.in_terms_of(TAKEN_WHOLE).constraints:
        poster.post(constraint)
    for variable, value in pins.items():
        program.add(variables[variable] == value)
    solver = cp_model.CpSolver()
    # One worker keeps the result independent of the machine's core count.
    solver.parameters.num_workers = 1
    solver.parameters.random_seed = seed % 2**31
    solver.parameters.max_deterministic_time = most_work
    status = solver.solve(program, _Listener(variables, improved) if model.objective else None)
    statistics = {"conflicts": solver.num_conflicts, "decisions": solver.num_branches}
    if status == cp_model.INFEASIBLE:
        return Solved(None, statistics)
    if status in (cp_model.FEASIBLE, cp_model.UNKNOWN) and most_work < math.inf:
        raise TooLarge("CP-SAT did not finish in the work allowed")
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)} {program.validate()}")
    return Solved([solver.value(variable) for variable in variables], statistics)
