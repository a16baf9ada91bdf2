"""Grover's search when the number of solutions is unknown."""

from collections import Counter
from random import Random

from qcsp.backends.catalogue import COUNT, EXACT, backend_named
from qcsp.methods.amplification.amplify import circuit_sampler, sampler_for
from qcsp.methods.amplification.declared import BbhtDetails, BbhtOptions
from qcsp.methods.base import Circuits, Context, Method, Outcome, Runs
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification import bbht
from qcsp.quantum.amplification.samplers import search_space
from qcsp.quantum.amplification.schedules import Grover


def _to_unsat(instance: Instance, options: BbhtOptions) -> Runs:
    """The longest circuit that it may run, and the mean one for each round that `unsat` takes."""
    limits = list(bbht.round_limits(search_space(instance.model), options.delta))
    mean, extra = divmod((sum(limits) - len(limits)) // 2, len(limits))
    return [(limits[-1] - 1, 0), (mean + 1, extra), (mean, len(limits) - extra)]


class Bbht(Method[BbhtOptions]):
    def circuits(
        self, instance: Instance, options: BbhtOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        sampler = circuit_sampler(instance, options, context)
        runs = runs or _to_unsat(instance, options)
        return Circuits((sampler.build(Grover(iterations)), shots) for iterations, shots in runs)

    def run(self, instance: Instance, options: BbhtOptions, context: Context) -> Outcome:
        states = search_space(instance.model)
        limits = list(bbht.round_limits(states, options.delta))
        if context.backend == COUNT:
            runs = _to_unsat(instance, options)
            circuit = circuit_sampler(instance, options, context).build(Grover(runs[0][0]))
            return Outcome(
                queries=runs[0][0], circuit=circuit, runs=runs, details=BbhtDetails(states=states)
            )
        sampler, random = sampler_for(instance, options, context), Random(f"rounds {context.seed}")
        counts, fraction = [], None
        for limit in limits:
            counts.append(random.randrange(limit))
            sampled = sampler.run(Grover(counts[-1]), shots=1)
            if len(counts) == 1:
                # The first round has no iterations, so it succeeds as often as a guess.
                fraction = sampled.p_success
            if sampled.successes:
                break
        details = BbhtDetails(states=states, longest_round=max(counts))
        p_says_sat, evidence = None, sampled.evidence or backend_named(context.backend).evidence
        if fraction is not None:
            *_, end = bbht.progress(states, options.delta, fraction)
            p_says_sat, details["mean_queries"] = end.p_found, end.mean_queries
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
            runs=sorted(Counter(counts).items(), reverse=True),
            details=details,
        )
