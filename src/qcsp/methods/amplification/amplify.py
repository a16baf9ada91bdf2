"""What the amplification methods share: a space, a sampler, and one way to run a schedule."""

import math
from abc import abstractmethod
from collections.abc import Iterable, Iterator
from dataclasses import replace
from typing import TypeVar, cast

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.deadline import Deadline
from qcsp.checking.users import checked_oracle
from qcsp.circuits.amplification.oracle import OracleName, OracleStyle
from qcsp.circuits.promises import MarksSolutions
from qcsp.core.errors import Unsupported
from qcsp.core.intervals import clopper_pearson
from qcsp.methods.amplification.declared import (
    MizelDetails,
    OracleOptions,
    ScheduleOptions,
    SpaceDetails,
    SpaceOptions,
)
from qcsp.methods.base import (
    Answer,
    Baselines,
    Circuits,
    Context,
    Finder,
    Method,
    Outcome,
    Runs,
    ToVerdict,
    spread_of_repeats,
)
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification.samplers import (
    CircuitSampler,
    ExactSampler,
    Sampled,
    Sampler,
    Space,
)
from qcsp.quantum.amplification.schedules import Schedule
from qcsp.quantum.amplification.spaces import (
    MOST_BITS,
    Product,
    Settled,
    TreePaths,
    live_space,
    path_space,
)
from qcsp.solvers.searches import search_for
from qcsp.trees.inference.search import Inferring

SpaceOptionsT = TypeVar("SpaceOptionsT", bound=SpaceOptions)
ScheduleOptionsT = TypeVar("ScheduleOptionsT", bound=ScheduleOptions)


def oracle_for(
    instance: Instance, options: OracleOptions, context: Context
) -> OracleStyle | MarksSolutions:
    if options.users_oracle:
        return checked_oracle(options.users_oracle, context.home, instance, options)
    return OracleStyle(
        cast(OracleName, options.oracle), options.sums, options.adder, options.max_qubits
    )


def space_for(instance: Instance, options: SpaceOptions, context: Context) -> Space | Settled:
    # Backend exact stands in for a user's oracle only once that has passed.
    oracle = oracle_for(instance, options, context)
    model, pins = instance.model, instance.symmetry_pins()
    if options.space == "declared":
        return Product(model, oracle, pins)
    search = search_for(instance, options.choice)
    assert isinstance(search, Inferring)
    if options.space == "live":
        return live_space(search, model, oracle, pins)
    return path_space(search, model, pins, options.layout, options.max_qubits)


def circuit_sampler(space: Space, context: Context) -> CircuitSampler:
    deadline = Deadline(context.seconds, "backend exact needs no gates")
    limits = (context.memory_mb, context.logbook, deadline)
    return CircuitSampler(space, context.backend, context.seed, *limits)


def _exact_sampler(space: Space, context: Context) -> ExactSampler:
    advice = "backend exact has to count the solutions, and backend count gives the sizes alone"
    return ExactSampler(space, context.seed, Deadline(context.seconds, advice))


def sampler_for(space: Space, context: Context) -> Sampler:
    return (_exact_sampler if context.backend == EXACT else circuit_sampler)(space, context)


def states_to_plan_for(space: Space) -> int:
    if space.states.bit_length() > MOST_BITS + 1:
        raise Unsupported(
            f"all that is known beforehand is p ≥ 2^−{space.states.bit_length()}, "
            f"and amplification plans for no chance below 2^−{MOST_BITS}"
        )
    return space.states


def space_details(space: Space, sampler: Sampler | None = None) -> SpaceDetails:
    details = SpaceDetails()
    if space.states.bit_length() <= MOST_BITS + 1:
        details["states"] = space.states
    if isinstance(space, TreePaths) and isinstance(sampler, ExactSampler):
        details["p_descent"] = float(sampler.chance.p)
        if interval := sampler.chance.interval:
            details["p_descent_interval"] = interval
    return details


def around(mean: float, shots: float) -> list[tuple[int, float]]:
    """Two whole numbers of iterations, whose shots add up to `shots` and have this mean."""
    whole = math.floor(mean)
    both = [(whole + 1, shots * (mean - whole)), (whole, shots * (1 - (mean - whole)))]
    return [(count, share) for count, share in both if share]


def outcome_of_shots(sampled: Sampled, shots: int, states: int | None) -> Outcome:
    """For a circuit that is simply run again and again."""
    interval, exact = clopper_pearson(sampled.successes, shots), sampled.p_success is not None
    details = MizelDetails(successes=sampled.successes, success_interval=interval)
    if states is not None:
        details["states"] = states
    if sampled.solutions is not None:
        details["solutions"] = sampled.solutions
    if sampled.p_flagged is not None:
        details["p_flagged"] = sampled.p_flagged
    if sampled.mean_queries is not None:
        details["mean_queries"] = sampled.mean_queries
    return Outcome(
        "sat" if sampled.successes else "unknown",
        sampled.values,
        p_success=sampled.p_success if exact else sampled.successes / shots,
        p_success_interval=sampled.p_success_interval if exact else interval,
        shots=shots,
        evidence=sampled.evidence,
        details=details,
    )


class SearchesSpace(Method[SpaceOptionsT]):
    """It needs no circuit where inference leaves nothing to search."""

    @abstractmethod
    def search(self, space: Space, options: SpaceOptionsT, context: Context) -> Outcome: ...

    @abstractmethod
    def schedules(
        self, space: Space, options: SpaceOptionsT, runs: Runs | None
    ) -> Iterable[tuple[Schedule, int]]:
        """As `circuits` describes them."""

    def circuits(
        self, instance: Instance, options: SpaceOptionsT, context: Context, runs: Runs | None
    ) -> Circuits | None:
        if isinstance(space := space_for(instance, options, context), Settled):
            return None
        build = circuit_sampler(space, context).build
        return Circuits((build(each), n) for each, n in self.schedules(space, options, runs))

    def run(self, instance: Instance, options: SpaceOptionsT, context: Context) -> Outcome:
        return self.finder(instance, options, context)(context.seed, None)

    def finder(self, instance: Instance, options: SpaceOptionsT, context: Context) -> Finder:
        resolved = {} if options.space == "declared" else {"tree": options.choice.kind}
        space = space_for(instance, options, context)

        def find(seed: int, delta: float | None) -> Outcome:
            if isinstance(space, Settled):
                return Outcome.of_search(
                    space.values,
                    queries=0,
                    guarantee=True,
                    evidence="inferred classically",
                    resolved=resolved,
                    to_verdict=ToVerdict.computed([]),
                    classical_part="inference settled it before any circuit",
                )
            own = options.model_copy(update={"delta": delta} if delta else {})
            outcome = self.search(space, own, replace(context, seed=seed))
            return replace(outcome, resolved=resolved, classical_part=space.classical_part)

        return find


class FixedSchedule(SearchesSpace[ScheduleOptionsT]):
    """A method that fixes its iterations beforehand. One run is one shot."""

    @abstractmethod
    def schedule(self, options: ScheduleOptionsT, states: int) -> Schedule: ...

    def _planned(self, space: Space, options: ScheduleOptionsT) -> Schedule:
        told = options.iterations is not None
        return self.schedule(options, space.states if told else states_to_plan_for(space))

    def baselines(
        self, instance: Instance, options: ScheduleOptionsT, context: Context
    ) -> Baselines | None:
        """A guess is one assignment, drawn as the start state draws it."""
        if isinstance(space := space_for(instance, options, context), Settled):
            return None
        sampler = _exact_sampler(space, context)
        ideal = sampler.run(self._planned(space, options), 1)
        assert ideal.p_success is not None
        return Baselines(ideal.p_success, float(sampler.chance.p))

    def schedules(
        self, space: Space, options: ScheduleOptionsT, runs: Runs | None
    ) -> Iterator[tuple[Schedule, int]]:
        """A run is None, or the number of iterations after which a shot stops early."""
        for stop, shots in runs or [(None, options.shots)]:
            own = options if stop is None else options.model_copy(update={"iterations": stop})
            yield self._planned(space, own), shots

    def search(self, space: Space, options: ScheduleOptionsT, context: Context) -> Outcome:
        schedule, runs = self._planned(space, options), [(None, options.shots)]
        if context.backend == COUNT:
            return Outcome(
                queries=schedule.queries,
                circuit=circuit_sampler(space, context).build(schedule),
                runs=runs,
                details=space_details(space),
                to_verdict=ToVerdict.computed([(None, 1)]) if options.decides else None,
            )
        sampler = sampler_for(space, context)
        sampled = sampler.run(schedule, options.shots)
        outcome = outcome_of_shots(sampled, options.shots, None)
        outcome = replace(
            outcome,
            queries=schedule.queries,
            circuit=sampler.longest,
            runs=runs,
            details={**space_details(space, sampler), **outcome.details},
        )
        if options.decides:
            # One shot is enough: it shows a solution, or its failure is the verdict.
            answer: Answer = "sat" if sampled.successes else "unsat"
            one = ToVerdict.computed([(None, 1)])
            return replace(outcome, answer=answer, guarantee=True, to_verdict=one)
        if (queries := sampled.mean_queries) and (success := outcome.p_success):
            spread = spread_of_repeats(success, outcome.p_success_interval)
            if spread and (ends := sampled.mean_queries_interval):
                spread = spread[0] * ends[0] / queries, spread[1] * ends[1] / queries
            shots = around(queries, 1 / success)
            return replace(outcome, to_verdict=ToVerdict([shots], spread))
        return outcome
