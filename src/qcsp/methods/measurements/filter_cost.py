"""One `alldifferent` filtering, done classically and with quantum search on the same graph."""

from qcsp.methods.base import Context, Outcome, Probe
from qcsp.methods.classical.cp import SAMPLED_SEARCH
from qcsp.methods.measurements.declared import FilterCostDetails, FilterCostOptions, FilterStages
from qcsp.quantum.cp.filtering import QuantumMatcher
from qcsp.solvers.cp.matching import Matching, Scanner, hopcroft_karp
from qcsp.solvers.cp.pruning import remove_edges
from qcsp.solvers.cp.random_graphs import random_graph


class FilterCost(Probe[FilterCostOptions]):
    def run(self, options: FilterCostOptions, context: Context) -> Outcome:
        graph = random_graph(options.shape, options.n, context.seed)
        scanner, matching = Scanner(), Matching.empty(graph)
        phases = hopcroft_karp(graph, scanner, matching)
        matching_queries, stages = scanner.queries, FilterStages()
        whole = options.part == "filter"
        # Another seed, so that the measurements are independent of the graph.
        matcher = QuantumMatcher(
            "bounded-error" if whole else "exact", options.delta, context.seed + 1
        )
        if whole:
            kept = remove_edges(graph, scanner, matching).kept
            stages["removed"] = graph.edges - sum(map(len, kept))
            stages["classical_queries"] = scanner.queries
            matcher.support(graph)
        else:
            matcher.match(graph, Matching.empty(graph))
        details = FilterCostDetails(
            edges=graph.edges,
            classical_phases=phases,
            classical_matching_queries=matching_queries,
            search_failure=matcher.quantum.failure,
            qram_writes=matcher.quantum.qram_writes,
        )
        return Outcome(
            queries=matcher.queries,
            evidence=SAMPLED_SEARCH,
            details={**details, **stages, **matcher.tally},
        )
