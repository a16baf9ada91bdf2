"""OR-Tools' CP-SAT."""

from time import process_time

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import SolverOptions
from qcsp.problems.instance import Instance
from qcsp.solvers import cpsat


class CpSat(Method[SolverOptions]):
    def run(self, instance: Instance, options: SolverOptions, context: Context) -> Outcome:
        start = process_time()
        solved = cpsat.solve(instance.model, options.pins(instance), context.seed, context.improved)
        timings = {"solve_cpu": process_time() - start}
        return Outcome.of_search(solved.values, details=solved.statistics, timings=timings)
