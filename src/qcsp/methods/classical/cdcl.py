"""The SAT solvers, on our CNF encoding."""

from typing import ClassVar

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import SolverOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.cdcl import sat_solvers


class SatSolver(Method[SolverOptions]):
    solver: ClassVar[str]

    def run(self, instance: Instance, options: SolverOptions, context: Context) -> Outcome:
        solved = sat_solvers.solve(instance.model, self.solver, options.pins(instance))
        return Outcome.of_search(solved.values, details=solved.statistics, timings=solved.timings)


class Picosat(SatSolver):
    solver = "picosat"


class Maple(SatSolver):
    solver = "maple"


class Cadical(SatSolver):
    solver = "cadical"
