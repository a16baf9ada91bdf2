"""What the amplification methods share: the choice of a sampler, and one way to run a schedule."""

from abc import abstractmethod
from dataclasses import replace
from typing import TypeVar, cast

from qcsp.backends.catalogue import COUNT, EXACT
from qcsp.backends.deadline import Deadline
from qcsp.checking.users import checked_oracle
from qcsp.circuits.amplification.oracle import OracleName, OracleStyle
from qcsp.circuits.promises import MarksSolutions
from qcsp.core.intervals import clopper_pearson
from qcsp.methods.amplification.declared import (
    MizelDetails,
    OracleOptions,
    ScheduleOptions,
    SpaceDetails,
)
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification.samplers import (
    CircuitSampler,
    ExactSampler,
    Sampled,
    Sampler,
    search_space,
)
from qcsp.quantum.amplification.schedules import Schedule

ScheduleOptionsT = TypeVar("ScheduleOptionsT", bound=ScheduleOptions)


def oracle_for(
    instance: Instance, options: OracleOptions, context: Context
) -> OracleStyle | MarksSolutions:
    if options.users_oracle:
        return checked_oracle(options.users_oracle, context.home, instance, options)
    return OracleStyle(
        cast(OracleName, options.oracle), options.sums, options.adder, options.max_qubits
    )


def circuit_sampler(instance: Instance, options: OracleOptions, context: Context) -> CircuitSampler:
    oracle = oracle_for(instance, options, context)
    deadline = Deadline(context.seconds, "backend exact needs no gates")
    limits = (context.memory_mb, context.logbook, deadline)
    return CircuitSampler(instance.model, oracle, context.backend, context.seed, *limits)


def _exact_sampler(instance: Instance, context: Context) -> Sampler:
    advice = "backend exact has to count the solutions, and backend count gives the sizes alone"
    deadline = Deadline(context.seconds, advice)
    return ExactSampler(instance.model, instance.symmetry_pins(), context.seed, deadline)


def sampler_for(instance: Instance, options: OracleOptions, context: Context) -> Sampler:
    if context.backend == EXACT:
        # It stands in for a user's oracle only once that has passed.
        oracle_for(instance, options, context)
        return _exact_sampler(instance, context)
    return circuit_sampler(instance, options, context)


def outcome_of_shots(sampled: Sampled, shots: int, states: int) -> Outcome:
    """For a circuit that is simply run again and again."""
    interval, exact = clopper_pearson(sampled.successes, shots), sampled.p_success is not None
    details = MizelDetails(states=states, successes=sampled.successes, success_interval=interval)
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
        p_success_interval=None if exact else interval,
        shots=shots,
        evidence=sampled.evidence,
        details=details,
    )


class FixedSchedule(Method[ScheduleOptionsT]):
    """A method that fixes its iterations beforehand. One run is one shot."""

    @abstractmethod
    def schedule(self, options: ScheduleOptionsT, states: int) -> Schedule: ...

    def baselines(
        self, instance: Instance, options: ScheduleOptionsT, context: Context
    ) -> Baselines:
        """A guess is one assignment, drawn evenly from the domains."""
        states = search_space(instance.model)
        ideal = _exact_sampler(instance, context).run(self.schedule(options, states), 1)
        assert ideal.p_success is not None
        assert ideal.solutions is not None
        return Baselines(ideal.p_success, ideal.solutions / states)

    def circuits(
        self, instance: Instance, options: ScheduleOptionsT, context: Context, runs: Runs | None
    ) -> Circuits:
        schedule = self.schedule(options, search_space(instance.model))
        circuit = circuit_sampler(instance, options, context).build(schedule)
        return Circuits([(circuit, options.shots)])

    def run(self, instance: Instance, options: ScheduleOptionsT, context: Context) -> Outcome:
        states = search_space(instance.model)
        schedule = self.schedule(options, states)
        if context.backend == COUNT:
            return Outcome(
                queries=schedule.queries,
                circuit=circuit_sampler(instance, options, context).build(schedule),
                runs=[(None, options.shots)],
                details=SpaceDetails(states=states),
            )
        sampler = sampler_for(instance, options, context)
        outcome = outcome_of_shots(sampler.run(schedule, options.shots), options.shots, states)
        return replace(outcome, queries=schedule.queries, circuit=sampler.longest)
