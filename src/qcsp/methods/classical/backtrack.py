"""Classical backtracking over the tree that the quantum walk explores."""

from qcsp.methods.base import Context, Finder, Method, Outcome
from qcsp.methods.classical.declared import BacktrackDetails, BacktrackOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.searches import search_for


class Backtrack(Method[BacktrackOptions]):
    def run(self, instance: Instance, options: BacktrackOptions, context: Context) -> Outcome:
        search = search_for(instance, options.choice)
        census = search.census(first_only=options.until == "first")
        whole = options.until == "end" or not census.solutions
        details = BacktrackDetails(tree_depth=search.depth)
        if whole:
            details["solutions"] = census.solutions
        else:
            details["visited"] = census.nodes
        return Outcome.of_search(
            census.first_solution,
            nodes=census.nodes if whole else None,
            resolved=options.resolved,
            details=details,
        )

    def finder(self, instance: Instance, options: BacktrackOptions, context: Context) -> Finder:
        """Under a bound it stops at the first solution, and its nodes are those that it visited."""
        search = search_for(instance, options.choice)
        census, details = search.census(first_only=True), BacktrackDetails(tree_depth=search.depth)
        return lambda _seed, _delta: Outcome.of_search(
            census.first_solution, nodes=census.nodes, resolved=options.resolved, details=details
        )
