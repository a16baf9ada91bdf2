"""The three DSATUR searches that Campbell's section 7.2 compares."""

from time import process_time

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.trees import graph_for
from qcsp.problems.instance import Instance
from qcsp.problems.options import Options


class Chromatic(Method[Options]):
    summary = (
        "find χ with DSATUR, then count its nodes for χ colours and the simplified tree for χ − 1"
    )

    def modules(self, options: Options, backend: str) -> tuple[str, ...]:
        return ("qcsp.classical.dsatur",)

    def run(self, instance: Instance, options: Options, context: Context) -> Outcome:
        from qcsp.classical.dsatur import Dsatur

        graph, colours = graph_for("chromatic", instance)
        dsatur = Dsatur(graph)
        best = dsatur.fewest_colours()
        chi = max(best.first_solution or [0])
        started = process_time()
        # Section 7.2's search for χ colours also goes on to rule out χ − 1.
        colouring = dsatur.search(chi, minimise=True)
        seconds = process_time() - started
        details = {
            "chi": chi,
            "clique": len(dsatur.clique),
            "nodes_to_find_chi": best.nodes,
            "nodes_to_first_colouring": dsatur.search(chi, max_solutions=1).nodes,
            "simplified_nodes": dsatur.search(chi - 1, simplified=True).nodes,
        }
        return Outcome.of_search(
            colouring.first_solution if chi <= colours else None,
            nodes=colouring.nodes,
            details=details,
            timings={"colour": seconds},
        )
