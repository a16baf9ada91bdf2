"""Solve a model with OR-Tools' CP-SAT."""

from collections.abc import Mapping, Sequence

from ortools.sat.python import cp_model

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
    model: Model, pins: Mapping[int, int], seed: int = 0, improved: Improved = ignore
) -> Solved:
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
    status = solver.solve(program, _Listener(variables, improved) if model.objective else None)
    statistics = {"conflicts": solver.num_conflicts, "decisions": solver.num_branches}
    if status == cp_model.INFEASIBLE:
        return Solved(None, statistics)
    if status != cp_model.OPTIMAL:
        raise RuntimeError(f"CP-SAT ended with {solver.status_name(status)} {program.validate()}")
    return Solved([solver.value(variable) for variable in variables], statistics)
