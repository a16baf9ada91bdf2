"""Constraint programming: a classical search, with classical or quantum filtering."""

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import CpDetails, CpQuantumDetails, CpQuantumOptions
from qcsp.methods.trees import BranchingOptions
from qcsp.problems.instance import Instance
from qcsp.quantum.cp.filtering import QuantumMatcher
from qcsp.solvers.cp.pruning import Matcher
from qcsp.solvers.cp.search import Branching, solve

SAMPLED_SEARCH = "sampled from Grover's exact distribution"


class Cp(Method[BranchingOptions]):
    def run(self, instance: Instance, options: BranchingOptions, context: Context) -> Outcome:
        matcher = Matcher()
        census = solve(
            instance.model, Branching(options.branching, options.order), matcher, context.improved
        )
        return Outcome.of_search(
            census.first_solution,
            nodes=census.nodes,
            queries=matcher.queries,
            details=CpDetails(matching_calls=matcher.calls),
        )


class CpQuantum(Method[CpQuantumOptions]):
    def run(self, instance: Instance, options: CpQuantumOptions, context: Context) -> Outcome:
        matcher = QuantumMatcher(options.mode, options.delta, context.seed, options.quantum_calls)
        census = solve(
            instance.model, Branching(options.branching, options.order), matcher, context.improved
        )
        quantum, ran = matcher.quantum, matcher.tally["quantum_calls"] > 0
        return Outcome.of_search(
            census.first_solution,
            message=None if ran else "no constraint needed a matching, so nothing quantum ran",
            nodes=census.nodes,
            queries=matcher.queries,
            guarantee=options.mode != "heuristic",
            evidence=SAMPLED_SEARCH if ran else "classical",
            details=CpQuantumDetails(
                matching_calls=matcher.calls,
                quantum_queries=quantum.queries,
                classical_queries=matcher.scanner.queries,
                searches=quantum.searches,
                grover_iterations=quantum.iterations,
                qram_writes=quantum.qram_writes,
                quantum_calls=matcher.tally["quantum_calls"],
                fallbacks=matcher.tally["fallbacks"],
                wrong_prunings=matcher.tally["wrong_prunings"],
                missed_prunings=matcher.tally["missed_prunings"],
            ),
        )
