"""Grover's search when the number of solutions is unknown."""

from collections import Counter
from collections.abc import Iterator, Sequence
from random import Random
from typing import cast

from qcsp.backends.catalogue import COUNT, EXACT, backend_named
from qcsp.methods.amplification.amplify import (
    SearchesSpace,
    around,
    circuit_sampler,
    sampler_for,
    space_details,
    states_to_plan_for,
)
from qcsp.methods.amplification.declared import BbhtDetails, BbhtOptions
from qcsp.methods.base import Context, Outcome, Runs, ToVerdict
from qcsp.quantum.amplification.bbht import Expected, Rounds
from qcsp.quantum.amplification.samplers import ExactSampler, Sampler, Space
from qcsp.quantum.amplification.schedules import Grover, Schedule

# A run is a number of Grover's iterations, or this.
_LAST_RUN = "fixed-point"


def _evenly(iterations: int, rounds: int) -> list[tuple[int, int]]:
    """Rounds with just as many gates in all, as two circuits."""
    mean, extra = divmod(iterations, rounds)
    return [(mean + 1, extra), (mean, rounds - extra)]


def _to_unsat(plan: Rounds) -> Runs:
    """The longest circuit that it may run, and the mean one for each round that `unsat` takes."""
    limits = list(plan.limits())
    longest = (_LAST_RUN, 1) if plan.last_run else (limits[-1] - 1, 0)
    return [longest, *_evenly((sum(limits) - len(limits)) // 2, len(limits))]


def _few_circuits(counts: Sequence[int]) -> Runs:
    """A search may have thousands of rounds, and each iteration after the first adds the same."""
    longest, *others = sorted(counts, reverse=True)
    rest = [count for count in others if count]
    runs = Counter({longest: 1})
    runs.update(dict(_evenly(sum(rest), len(rest))) if rest else {})
    runs[0] += len(others) - len(rest)
    return list((+runs).items())


def _to_verdict(plan: Rounds, expected: Expected, space: Space, sampler: Sampler) -> ToVerdict:
    runs: list[tuple[int | str, float]] = [(0, expected.guesses)]
    if expected.rounds:
        runs += around(max(1, expected.iterations / expected.rounds), expected.rounds)
    if expected.last_runs:
        runs.append((_LAST_RUN, expected.last_runs))
    if not (isinstance(sampler, ExactSampler) and (ends := sampler.chance.interval)):
        return ToVerdict.computed(runs)
    costs = [
        plan.mean_queries(each) + space.start_cost * (each.guesses + each.rounds + each.last_runs)
        for each in (expected, *plan.bounds(*ends))
    ]
    return ToVerdict([runs], (min(costs) / costs[0], max(costs) / costs[0]))


class Bbht(SearchesSpace[BbhtOptions]):
    def schedules(
        self, space: Space, options: BbhtOptions, runs: Runs | None
    ) -> Iterator[tuple[Schedule, int]]:
        plan = Rounds(
            space.states if runs else states_to_plan_for(space), options.delta, options.ending
        )
        for run, shots in runs or _to_unsat(plan):
            last = plan.last_run if run == _LAST_RUN else None
            yield last or Grover(run), shots

    def search(self, space: Space, options: BbhtOptions, context: Context) -> Outcome:
        if context.backend == COUNT:
            return self._counted(space, options, context)
        plan = Rounds(space.states, options.delta, options.ending)
        sampler, random = sampler_for(space, context), Random(f"rounds {context.seed}")
        if isinstance(sampler, ExactSampler) and not sampler.chance.p:
            states_to_plan_for(space)
        counts, fraction = [], None
        for limit in plan.limits():
            counts.append(random.randrange(limit))
            sampled = sampler.run(Grover(counts[-1]), shots=1)
            if len(counts) == 1:
                # The first round has no iterations, so it succeeds as often as a guess.
                fraction = sampled.p_success
            if sampled.successes:
                break
        as_published = (options.space, options.ending) == ("declared", "rounds")
        runs = (
            sorted(Counter(counts).items(), reverse=True) if as_published else _few_circuits(counts)
        )
        if not sampled.successes and (last := plan.last_run):
            sampled, runs = sampler.run(last, shots=1), [(_LAST_RUN, 1), *runs]
            counts.append(last.queries)
        details = cast(BbhtDetails, space_details(space, sampler))
        details["longest_round"] = max(counts)
        p_says_sat, evidence = None, sampled.evidence or backend_named(context.backend).evidence
        to_verdict = None
        if fraction is not None:
            expected = plan.expected(fraction)
            p_says_sat, details["mean_queries"] = expected.p_found, plan.mean_queries(expected)
            to_verdict = _to_verdict(plan, expected, space, sampler)
            if context.backend != EXACT:
                evidence += "; p_success computed from the simulated share of solutions"
        return Outcome.of_search(
            sampled.values,
            p_says_sat=p_says_sat,
            shots=len(counts),
            queries=sum(counts),
            guarantee=True,
            evidence=evidence,
            circuit=sampler.longest,
            runs=runs,
            details=details,
            to_verdict=to_verdict,
        )

    def _counted(self, space: Space, options: BbhtOptions, context: Context) -> Outcome:
        runs = _to_unsat(Rounds(states_to_plan_for(space), options.delta, options.ending))
        longest, _ = next(self.schedules(space, options, runs))
        circuit = circuit_sampler(space, context).build(longest)
        return Outcome(
            queries=longest.queries, circuit=circuit, runs=runs, details=space_details(space)
        )
