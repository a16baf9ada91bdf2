"""Run an amplification schedule, and check each measured assignment classically."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import astuple, dataclass, replace
from functools import cache, cached_property
from random import Random

import numpy as np

from qcsp.backends import catalogue
from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.backends.logbook import Logbook
from qcsp.backends.readout import Request
from qcsp.circuits.amplification.amplifier import Iteration, Skeleton
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.registers import register_size
from qcsp.problems.model import Model
from qcsp.quantum.amplification.chances import Chance
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import Schedule

# Beyond this many iterations, one typical iteration is counted in the place of each.
_MOST_TO_COUNT_SINGLY = 200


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
    p_success_interval: tuple[float, float] | None = None
    """If `p_success` rests on a sampled chance, as is the next."""
    mean_queries_interval: tuple[float, float] | None = None


class Space(ABC):
    """What is searched. `spaces.py` has the kinds."""

    classical_part: str | None = None
    start_cost = 0.0
    """Roughly, the gates of its start state as a share of an iteration's."""
    _chance: Chance | None = None

    @property
    @abstractmethod
    def states(self) -> int:
        """If there is a solution, the start state gives one at least once in so many shots."""

    @abstractmethod
    def _find_chance(self, seed: int, deadline: Deadline) -> Chance: ...

    def chance(self, seed: int, deadline: Deadline) -> Chance:
        """It is found once, for all the searches of this space."""
        if self._chance is None:
            self._chance = self._find_chance(seed, deadline)
        return self._chance

    @abstractmethod
    def amplifier(self, *, with_flag: bool, only_signs: bool = True) -> Skeleton: ...

    @abstractmethod
    def solution(self, reading: int) -> list[int] | None:
        """From what its circuits measure, if that is one."""


class Sampler(ABC):
    longest: Circuit | None = None

    @abstractmethod
    def run(self, schedule: Schedule, shots: int) -> Sampled: ...


class ExactSampler(Sampler):
    def __init__(self, space: Space, seed: int, deadline: Deadline) -> None:
        self._space, self._seed, self._random, self._deadline = space, seed, Random(seed), deadline

    @cached_property
    def chance(self) -> Chance:
        return self._space.chance(self._seed, self._deadline)

    def run(self, schedule: Schedule, shots: int) -> Sampled:
        chance, p_flagged, mean_queries = self.chance, None, None
        if isinstance(schedule, Mizel):
            p_flagged, p_success, mean_queries = astuple(schedule.result(float(chance.p)))
        else:
            p_success = schedule.success_among(*chance.p.as_integer_ratio())
        p_success = min(1.0, p_success)
        successes = int(
            np.random.default_rng(self._random.getrandbits(63)).binomial(shots, p_success)
        )
        values = chance.draw(self._random) if successes else None
        sampled = Sampled(successes, values, p_success, chance.solutions, p_flagged, mean_queries)
        if (ends := chance.interval) is None:
            return sampled
        if isinstance(schedule, Mizel) and mean_queries:
            sampled = replace(sampled, mean_queries_interval=schedule.mean_queries_range(*ends))
        evidence = f"computed in a subspace, from a chance sampled in {chance.descents:,} descents"
        return replace(sampled, evidence=evidence, p_success_interval=schedule.success_range(*ends))


class CircuitSampler(Sampler):
    def __init__(
        self,
        space: Space,
        backend: str,
        seed: int,
        memory_mb: float,
        logbook: Logbook | None = None,
        deadline: Deadline = NO_DEADLINE,
    ) -> None:
        self._space, self._backend = space, backend
        self._random, self._limits = Random(seed), (memory_mb, logbook, deadline)

    def build(self, schedule: Schedule) -> Circuit:
        only_signs = schedule.typical == Iteration()
        amplifier = self._space.amplifier(with_flag=schedule.uses_flag, only_signs=only_signs)
        queries, flag = schedule.queries, schedule.measures_flag
        if queries <= _MOST_TO_COUNT_SINGLY:
            return amplifier.circuit(schedule.iterations, queries, measure_flag=flag)
        return amplifier.like(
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
        return sample(circuit, self._backend, request, self._space.solution)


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
