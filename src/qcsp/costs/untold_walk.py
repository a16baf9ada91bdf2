"""The mean effort of `walk-jw window=dolph`, the walk that is not told its tree's size.

Its own search runs on the exact engine: on the tree itself if that is small, and else on a stand-in.
"""

import math
from collections import Counter
from dataclasses import dataclass, replace
from decimal import Decimal
from fractions import Fraction
from functools import cache
from typing import Self

import numpy as np

from qcsp.problems.sat.generator import Parameters, generate
from qcsp.quantum.cp.exact_engine import ExactEngine
from qcsp.quantum.cp.ladder import LadderSearch
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.walk_device import WalkDevice, WalkRun
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice
from qcsp.trees.tree import UNLIMITED, Backtracking, Preorder

_SEEDS, _MEMORY_MB = 48, 500
# Nodes × √(nodes × depth), for about a second of the engine.
_MOST_TO_SIMULATE = 10**7
# Its tree has about as many nodes as can be simulated.
_STAND_IN = Parameters(k=3, n=80, kind="unsolvable")


@dataclass(frozen=True)
class WalkEffort:
    """Means over whole searches."""

    steps: Fraction
    """Of R_B R_A, in folded circuits."""
    shots: Fraction
    window_rotations: Fraction
    precision: int
    """The counter's qubits in the longest run of all."""

    @classmethod
    def of(cls, runs: Counter[WalkRun]) -> Self:
        return cls(
            Fraction(sum(shots * (run.window.terms // 2 - 1) for run, shots in runs.items())),
            Fraction(runs.total()),
            # The window is made and undone, with a rotation for each value of the folded counter.
            Fraction(sum(shots * 2**run.window.precision for run, shots in runs.items())),
            max((run.window.precision for run in runs), default=1),
        )

    def __mul__(self, share: Fraction) -> "WalkEffort":
        counts = (self.steps, self.shots, self.window_rotations)
        steps, shots, rotations = (count * share for count in counts)
        return WalkEffort(steps, shots, rotations, self.precision)


class SimulatedWalk:
    def __init__(self, search: Backtracking) -> None:
        self._search, self._view = search, LocalView(search)
        self._engine = ExactEngine(search.preorder(_MEMORY_MB), _MEMORY_MB)

    @classmethod
    def if_small(cls, search: Backtracking) -> Self | None:
        too_many = math.ceil((_MOST_TO_SIMULATE**2 / max(1, search.depth)) ** (1 / 3)) + 2
        nodes = search.search(Preorder.of_size(0), too_many, UNLIMITED).nodes
        return cls(search) if nodes < too_many and can_simulate(nodes, search.depth) else None

    def find(self, delta: float, seed: int) -> tuple[list[int] | None, Counter[WalkRun]]:
        path = LadderSearch(self._view, device := WalkDevice(self._engine, seed), delta).find()
        return None if path is None else self._search.solution_at(path), device.runs


def can_simulate(nodes: int, depth: int) -> bool:
    return nodes * math.isqrt(nodes * depth) <= _MOST_TO_SIMULATE


def modelled_effort(nodes: int, depth: int, delta: float) -> WalkEffort:
    """To rule out a tree that has no solution. Every run is as long as √(nodes × depth) makes it."""
    effort, scale = _on_the_stand_in(delta)
    longer = Fraction((Decimal(nodes * max(depth, 1)) / scale).sqrt())
    return replace(
        effort,
        steps=effort.steps * longer,
        window_rotations=effort.window_rotations * longer,
        precision=effort.precision + (math.ceil(longer) - 1).bit_length(),
    )


@cache
def _on_the_stand_in(delta: float) -> tuple[WalkEffort, int]:
    """With its nodes × depth."""
    search = search_for(generate(_STAND_IN, seed=0), TreeChoice("forward", "occurrence"))
    return simulated_effort(search, delta, seed=0), search.census().nodes * search.depth


def simulated_effort(search: Backtracking, delta: float, seed: int) -> WalkEffort:
    walk, runs = SimulatedWalk(search), Counter[WalkRun]()
    for each in np.random.default_rng(seed).integers(2**63, size=_SEEDS).tolist():
        runs += walk.find(delta, each)[1]
    return WalkEffort.of(runs) * Fraction(1, _SEEDS)
