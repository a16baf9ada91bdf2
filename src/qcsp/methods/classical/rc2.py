"""The MaxSAT solver RC2, on our CNF encoding."""

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import SolverOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.cdcl import rc2


class Rc2(Method[SolverOptions]):
    def run(self, instance: Instance, options: SolverOptions, context: Context) -> Outcome:
        solved = rc2.solve(instance.model, options.pins(instance))
        return Outcome.of_search(solved.values, details=solved.statistics, timings=solved.timings)
