"""WalkSAT and probSAT. They find solutions, and can never show that there is none."""

from abc import abstractmethod
from typing import Any, TypeVar

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.classical.declared import FlipDetails, FlipOptions, ProbSatOptions, WalkSatOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.local_search import LocalSearch, ProbSatRule, WalkSatRule

Value = TypeVar("Value")

# By the length of the clauses. The first entry serves shorter ones too, and the last longer ones.
# Those for 2 suit the encodings of puzzles and graphs, which are mostly pairs.
NOISE = {2: 0.3, 3: 0.567, 4: 0.48, 5: 0.39, 6: 0.2, 7: 0.12, 8: 0.3}
# On 8-SAT less noise suits more variables, as scripts/tune_walksat.py shows. By the fewest variables.
_NOISE_FOR_8 = {0: NOISE[8], 24: 0.25, 37: 0.15}
_MAKE_WEIGHTS = {4: (3, 1), 5: (3, 2), 6: (4, 3), 7: (5, 4), 8: (6, 5)}
_CB = {2: 3.0, 3: 2.06, 4: 2.85, 5: 3.7, 6: 5.1, 7: 5.4}


def _for_length(table: dict[int, Value], k: int) -> Value:
    return table[min(max(k, min(table)), max(table))]


def _noise(k: int, variables: int) -> float:
    if k < max(NOISE):
        return _for_length(NOISE, k)
    return _NOISE_FOR_8[max(fewest for fewest in _NOISE_FOR_8 if fewest <= variables)]


FlipOptionsT = TypeVar("FlipOptionsT", bound=FlipOptions)


class Flipping(Method[FlipOptionsT]):
    @abstractmethod
    def rule(
        self, options: FlipOptionsT, k: int, variables: int
    ) -> tuple[WalkSatRule | ProbSatRule, dict[str, Any]]:
        """For clauses of k literals, with the values that it chose for options left open."""

    def run(self, instance: Instance, options: FlipOptionsT, context: Context) -> Outcome:
        search = LocalSearch(instance.model)
        rule, resolved = self.rule(options, search.clause_length, len(instance.model.domains))
        found = search.run(rule, options.max_flips, context.seed, options.restart)
        work: dict[str, Any] = {"queries": found.flips, "details": FlipDetails(tries=found.tries)}
        if found.values is not None:
            return Outcome("sat", found.values, resolved=resolved, **work)
        message = f"no solution in {found.flips:,} flips"
        if not found.tries:
            message = "the encoding has an empty clause, which no flip can satisfy"
        return Outcome(message=message, resolved=resolved, **work)


class WalkSat(Flipping[WalkSatOptions]):
    def rule(
        self, options: WalkSatOptions, k: int, variables: int
    ) -> tuple[WalkSatRule, dict[str, Any]]:
        noise = _noise(k, variables) if options.noise is None else options.noise
        ties = options.ties or ("lm" if k > 3 else "random")
        weights = _for_length(_MAKE_WEIGHTS, k) if ties == "lm" else (0, 0)
        return WalkSatRule(noise, weights), {"noise": noise, "ties": ties}


class ProbSat(Flipping[ProbSatOptions]):
    def rule(
        self, options: ProbSatOptions, k: int, variables: int
    ) -> tuple[ProbSatRule, dict[str, Any]]:
        cb = options.cb or _for_length(_CB, k)
        return ProbSatRule(cb, polynomial=k <= 3), {"cb": cb}
