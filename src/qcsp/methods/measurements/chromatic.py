"""The three DSATUR searches that Campbell's section 7.2 compares."""

from time import process_time

from qcsp.core.options import Options
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.measurements.declared import ChromaticDetails
from qcsp.problems.instance import Instance
from qcsp.solvers.dsatur import Dsatur
from qcsp.solvers.searches import graph_for


class Chromatic(Method[Options]):
    def run(self, instance: Instance, options: Options, context: Context) -> Outcome:
        graph, colours = graph_for("chromatic", instance)
        dsatur = Dsatur(graph)
        best = dsatur.fewest_colours()
        chi = max(best.first_solution or [0])
        started = process_time()
        # Section 7.2's search for χ colours also goes on to rule out χ − 1.
        colouring = dsatur.search(chi, minimise=True)
        seconds = process_time() - started
        details = ChromaticDetails(
            chi=chi,
            clique=len(dsatur.clique),
            nodes_to_find_chi=best.nodes,
            nodes_to_first_colouring=dsatur.search(chi, max_solutions=1).nodes,
            simplified_nodes=dsatur.search(chi - 1, simplified=True).nodes,
        )
        return Outcome.of_search(
            colouring.first_solution if chi <= colours else None,
            nodes=colouring.nodes,
            details=details,
            timings={"colour": seconds},
        )
