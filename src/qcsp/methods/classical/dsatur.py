"""DSATUR, the baseline for colouring."""

from qcsp.core.options import Options
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import DsaturDetails
from qcsp.problems.instance import Instance
from qcsp.solvers.dsatur import Dsatur
from qcsp.solvers.searches import graph_for


class DsaturMethod(Method[Options]):
    def run(self, instance: Instance, options: Options, context: Context) -> Outcome:
        graph, colours = graph_for("dsatur", instance)
        dsatur = Dsatur(graph)
        census = dsatur.search(colours, max_solutions=1)
        details = DsaturDetails(clique=len(dsatur.clique))
        return Outcome.of_search(census.first_solution, nodes=census.nodes, details=details)
