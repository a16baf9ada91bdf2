"""Run an amplification schedule, and check each measured assignment classically."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property
from math import prod
from random import Random

import numpy as np

from qcsp.backends import catalogue
from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.backends.logbook import Logbook
from qcsp.backends.readout import Request
from qcsp.circuits.amplification.amplifier import Amplifier, Iteration
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.promises import MarksSolutions
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.problems.model import Model
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import Schedule
from qcsp.solvers.counting import Solutions

# A fraction of solutions must stay within the range of a float.
_MOST_BITS = 1000
# Beyond this many iterations, one typical iteration is counted in the place of each.
_MOST_TO_COUNT_SINGLY = 200


def search_space(model: Model) -> int:
    if sum(register_size(len(domain)) for domain in model.domains) > _MOST_BITS:
        raise Unsupported(f"amplification takes assignments of up to {_MOST_BITS} bits")
    return prod(map(len, model.domains))


@dataclass(frozen=True)
class Sampled:
    successes: int
    values: list[int] | None
    """One of the solutions measured."""
    p_success: float | None
    """Exact, where the backend can tell."""
    solutions: int | None = None
    """All that there are, where they were counted."""
    p_flagged: float | None = None
    """Of a circuit that stops early on a flag, as is the next."""
    mean_queries: float | None = None
    evidence: str | None = None


class Sampler(ABC):
    longest: Circuit | None = None

    @abstractmethod
    def run(self, schedule: Schedule, shots: int) -> Sampled: ...


class ExactSampler(Sampler):
    """It counts the solutions to play the part of the device; no algorithm sees the count."""

    def __init__(
        self, model: Model, pins: Mapping[int, int], seed: int, deadline: Deadline
    ) -> None:
        self._model, self._pins, self._random, self._deadline = model, pins, Random(seed), deadline

    @cached_property
    def _solutions(self) -> Solutions:
        return Solutions(self._model, self._pins, self._deadline.watch)

    def run(self, schedule: Schedule, shots: int) -> Sampled:
        solutions, states = self._solutions.count, search_space(self._model)
        if isinstance(schedule, Mizel):
            result = schedule.result(solutions / states)
            p_success, p_flagged, mean_queries = (
                result.p_success,
                result.p_flagged,
                result.mean_queries,
            )
        else:
            p_success, p_flagged, mean_queries = (
                schedule.success_among(solutions, states),
                None,
                None,
            )
        p_success = min(1.0, p_success)
        successes = int(
            np.random.default_rng(self._random.getrandbits(63)).binomial(shots, p_success)
        )
        values = self._solutions.draw(self._random) if successes else None
        return Sampled(successes, values, p_success, solutions, p_flagged, mean_queries)


class CircuitSampler(Sampler):
    def __init__(
        self,
        model: Model,
        oracle: OracleStyle | MarksSolutions,
        backend: str,
        seed: int,
        memory_mb: float,
        logbook: Logbook | None = None,
        deadline: Deadline = NO_DEADLINE,
    ) -> None:
        self._model, self._oracle, self._backend = model, oracle, backend
        self._random, self._limits = Random(seed), (memory_mb, logbook, deadline)
        self._amplifier: Amplifier | None = None
        self._solution = checker(model)

    def build(self, schedule: Schedule) -> Circuit:
        if self._amplifier is None:
            self._amplifier = Amplifier(
                self._model,
                self._oracle,
                with_flag=schedule.uses_flag,
                only_signs=schedule.typical == Iteration(),
            )
        queries, flag = schedule.queries, schedule.measures_flag
        if queries <= _MOST_TO_COUNT_SINGLY:
            return self._amplifier.circuit(schedule.iterations, queries, measure_flag=flag)
        return self._amplifier.like(
            schedule.typical,
            schedule.iterations,
            queries,
            opening=schedule.opening,
            measure_flag=flag,
        )

    def run(self, schedule: Schedule, shots: int) -> Sampled:
        circuit = self.build(schedule)
        if self.longest is None or circuit.series.length > self.longest.series.length:
            self.longest = circuit
        request = Request(shots, self._random.getrandbits(63), *self._limits)
        return sample(circuit, self._backend, request, self._solution)


def checker(model: Model) -> Callable[[int], list[int] | None]:
    """From a reading of the variables' registers to a solution, if it is one."""

    @cache
    def solution(reading: int) -> list[int] | None:
        values = []
        for domain in model.domains:
            reading, index = divmod(reading, 2 ** register_size(len(domain)))
            # Noise gives codes outside a domain.
            if index >= len(domain):
                return None
            values.append(domain[index])
        return values if model.satisfied_by(values) else None

    return solution


def sample(
    circuit: Circuit, backend: str, request: Request, solution: Callable[[int], list[int] | None]
) -> Sampled:
    readout = catalogue.run(circuit, backend, request)
    hits = {reading: n for (reading,), n in readout.counts.items() if solution(reading)}
    p_success = None
    if exact := readout.first_register:
        solved = [solution(reading) is not None for reading in exact.values.tolist()]
        p_success = min(1.0, float(exact.probabilities[solved].sum()))
    return Sampled(
        sum(hits.values()),
        solution(max(hits, key=hits.__getitem__)) if hits else None,
        p_success,
        p_flagged=readout.p_stopped,
        mean_queries=readout.mean_segments,
        evidence=readout.evidence,
    )
