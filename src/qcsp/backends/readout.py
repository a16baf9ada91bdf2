"""What a backend is asked, and what it returns."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.backends.logbook import Logbook


@dataclass(frozen=True)
class Request:
    shots: int
    seed: int
    memory_mb: float
    logbook: Logbook | None = None
    deadline: Deadline = NO_DEADLINE


@dataclass(frozen=True)
class Distribution:
    """The exact probabilities of a register's values. Values that are left out have none."""

    values: NDArray[np.int64]
    """Or Python's integers, for a register that is wider."""
    probabilities: NDArray[np.float64]

    @classmethod
    def of_dense(cls, probabilities: NDArray[np.float64]) -> "Distribution":
        # What is dropped is the square of rounding noise.
        values = np.flatnonzero(probabilities > 1e-24)
        return cls(values, probabilities[values])

    @classmethod
    def summing(cls, values: ArrayLike, probabilities: ArrayLike) -> "Distribution":
        """From values that may repeat."""
        try:
            values = np.asarray(values, np.int64)
        except OverflowError:
            values = np.asarray(values, object)
        distinct, group = np.unique(values, return_inverse=True)
        return cls(distinct, np.bincount(group, np.asarray(probabilities)).astype(np.float64))

    def probability_of(self, value: int) -> float:
        return min(1.0, float(self.probabilities[self.values == value].sum()))

    def sample(self, shots: int, seed: int) -> "Counter[tuple[int, ...]]":
        drawn = draw(self.probabilities, shots, np.random.default_rng(seed))
        return Counter({(int(self.values[index]),): times for index, times in drawn.items()})


@dataclass(frozen=True)
class Readout:
    counts: Counter[tuple[int, ...]]
    """How often each outcome was measured; an outcome has one value for each register."""
    first_register: Distribution | None
    """Known only where the backend holds the state."""
    p_stopped: float | None = None
    """For a circuit with an early stop: the probability that its qubit reads 1."""
    mean_segments: float | None = None
    """And how many of its segments a shot runs, on average."""
    evidence: str | None = None
    """How it was simulated, where the backend's own description does not say all."""


def reader_of(qubits: Sequence[int]) -> Callable[[int], int]:
    """A function from a basis state to a register's value, which takes runs of qubits at once."""
    runs: list[list[int]] = []
    for place, qubit in enumerate(qubits):
        if runs and qubit == qubits[place - 1] + 1:
            runs[-1][1] = 2 * runs[-1][1] + 1
        else:
            runs.append([qubit, 1, place])
    return lambda state: sum((state >> start & mask) << place for start, mask, place in runs)


def draw(weights: NDArray[np.float64], shots: int, random: np.random.Generator) -> dict[int, int]:
    """Sample indices in proportion to `weights`, and count them."""
    cumulative = np.cumsum(weights)
    drawn = np.searchsorted(cumulative, random.random(shots) * cumulative[-1], side="right")
    indices, times = np.unique(drawn, return_counts=True)
    return dict(zip(indices.tolist(), times.tolist(), strict=True))
