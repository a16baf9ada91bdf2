"""The quantum computer that a tree search runs on. It returns measurement outcomes only."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qcsp.circuits.walks.window import Vector, Window
from qcsp.trees.region import Region
from qcsp.trees.tree import Path


@dataclass(frozen=True)
class WalkRun:
    """All that one circuit is built from."""

    region: Region
    alpha: float
    """The root's children weigh √alpha."""
    window: Window
    reads_phase: bool = False
    """Then no node is marked, and the whole phase is read, not only whether it is zero."""

    @property
    def folds(self) -> bool:
        """Folding moves the node that is measured, so plain phase estimation goes without it."""
        return self.window.ripple is not None


@dataclass(frozen=True)
class Readings:
    """The chances of a run's readings: of each phase, or of accepting and measuring each node."""

    cumulative: Vector
    path_of: Callable[[int], Path]

    @classmethod
    def of(cls, chances: Vector, path_of: Callable[[int], Path] = lambda _: ()) -> "Readings":
        return cls(np.cumsum(chances, out=chances), path_of)


class Engine(ABC):
    """It remembers the latest runs, since searches with other seeds repeat most of them."""

    def __init__(self, memory_mb: float) -> None:
        self._room, self._known = memory_mb * 2**20, dict[WalkRun, Readings]()

    def readings(self, run: WalkRun) -> Readings:
        if (found := self._known.pop(run, None)) is None:
            found = self._simulate(run)
            self._room -= found.cumulative.nbytes
            while self._room < 0 and self._known:
                self._room += self._known.pop(next(iter(self._known))).cumulative.nbytes
        self._known[run] = found
        return found

    @abstractmethod
    def _simulate(self, run: WalkRun) -> Readings: ...


class WalkDevice:
    """It keeps the account, so that no algorithm can use a step without paying for it."""

    def __init__(self, engine: Engine, seed: int) -> None:
        self._engine, self._random = engine, np.random.default_rng(seed)
        self.runs, self.steps = Counter[WalkRun](), 0

    def accepted_node(self, region: Region, alpha: float, window: Window) -> Path | None:
        """One phase estimation: the node that is measured if the phase reads zero."""
        readings = self._paid(WalkRun(region.reduced(), alpha, window))
        node = int(np.searchsorted(readings.cumulative, self._random.random(), side="right"))
        return None if node == len(readings.cumulative) else readings.path_of(node)

    def unmarked_phase(self, region: Region, alpha: float, window: Window) -> float:
        """A phase from 0 to π, measured on the walk that marks no node."""
        chances = self._paid(WalkRun(region.reduced(), alpha, window, reads_phase=True)).cumulative
        reading = int(np.searchsorted(chances / chances[-1], self._random.random(), side="right"))
        return 2 * np.pi * min(reading, window.terms - reading) / window.terms

    def _paid(self, run: WalkRun) -> Readings:
        self.runs[run] += 1
        self.steps += run.window.terms - 1
        return self._engine.readings(run)
