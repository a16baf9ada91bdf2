"""Quantum search of a list held in QRAM: the one primitive of the quantum filters."""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qcsp.quantum.amplification.bbht import round_limits
from qcsp.solvers.cp.matching import Scanner

Ints = NDArray[np.int64]
Marks = NDArray[np.bool_]

READS_PER_ITERATION = 2
"""Grover's oracle loads an entry, marks it, and loads it again to clear the register."""


def measure(marks: Marks, iterations: Ints, random: np.random.Generator) -> Ints:
    """The position measured after each of these numbers of Grover iterations."""
    marked, unmarked = marks.nonzero()[0], (~marks).nonzero()[0]
    hit, place = random.random((2, len(iterations)))
    angle = np.arcsin(np.sqrt(len(marked) / len(marks)))
    hits = hit < np.sin((2 * iterations + 1) * angle) ** 2 if len(unmarked) else hit < 1
    ranks = np.where(hits, place * len(marked), len(marked) + place * len(unmarked))
    return np.asarray(np.concatenate([marked, unmarked])[ranks.astype(np.int64)])


@lru_cache(maxsize=4096)
def _limits(length: int, failure: float) -> Ints:
    return np.fromiter(round_limits(length, failure), np.int64)


class QuantumScanner(Scanner):
    """Each search overlooks the wanted items with probability at most `failure`.

    A caller learns one item or none, and never how many there are.
    """

    def __init__(self, failure: float, random: np.random.Generator) -> None:
        super().__init__()
        self.failure, self._random = failure, random
        self.searches = self.iterations = self.qram_writes = 0

    def find(self, items: Ints, wanted: Callable[[Ints], Marks]) -> int | None:
        """Boyer, Brassard, Høyer and Tapp's rounds. Each reads back what it measured, to check it."""
        if len(items) < 2:
            self.queries += len(items)
            return next(iter(items[wanted(items)].tolist()), None)
        self.searches += 1
        marks, limits = wanted(items), _limits(len(items), self.failure)
        # All rounds are drawn at once, and those after the first success are dropped.
        iterations = (self._random.random(len(limits)) * limits).astype(np.int64)
        measured = measure(marks, iterations, self._random)
        successes = marks[measured].nonzero()[0]
        rounds = int(successes[0]) + 1 if len(successes) else len(limits)
        spent = int(iterations[:rounds].sum())
        self.iterations += spent
        self.queries += READS_PER_ITERATION * spent + rounds
        return int(items[measured[rounds - 1]]) if len(successes) else None

    def table(self, entries: list[int]) -> Ints:
        self.qram_writes += len(entries)
        return np.array(entries, np.int64)

    def each(self, items: Sequence[int], labels: Any, label: int) -> Iterator[int]:
        stored = np.asarray(items, np.int64)
        while (item := self.find(stored, lambda items: labels[items] == label)) is not None:
            self.qram_writes += 1
            yield item

    def least(self, items: Ints, keys: Ints, below: int) -> int:
        """Dürr and Høyer: the least of the items' keys, or `below` if none is less.

        It stops when a search finds nothing, so it errs only if that one search does.
        """

        def lower(items: Ints) -> Marks:
            return keys[items] < below

        while (item := self.find(items, lower)) is not None:
            below = int(keys[item])
        return below
