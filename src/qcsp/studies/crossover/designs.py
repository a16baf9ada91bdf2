"""One design at every size: its gates follow a power of n, and its repeats an exponential."""

import math
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields
from decimal import Decimal
from fractions import Fraction
from functools import partial
from typing import Any, ClassVar

import numpy as np

from qcsp.analysis.fits import coefficients
from qcsp.costs.algorithms import plan_for, unknown_chance
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.untold_walk import modelled_effort
from qcsp.methods.entrants import DELTA
from qcsp.quantum.amplification.spaces import MOST_BITS
from qcsp.studies.crossover.growth import ResampledGrowth


def _power_law(sizes: Sequence[int], values: Sequence[int], n: int) -> int:
    power, log_factor = coefficients(np.log(np.maximum(values, 1)), np.log(sizes))
    return round(math.exp(power * math.log(n) + log_factor)) if any(values) else 0


@dataclass(frozen=True)
class GrowingLoop:
    counted: Sequence[tuple[int, Mapping[str, Any]]]
    """Sizes, each with the stored `Loop` there."""

    def at(self, n: int) -> Loop:
        power_law = partial(_power_law, [size for size, _ in self.counted], n=n)
        loops, names = [loop for _, loop in self.counted], [f.name for f in fields(MachineCounts)]
        step, once = (
            MachineCounts(*(power_law([loop[part][name] for loop in loops]) for name in names))
            for part in ("step", "once")
        )
        return Loop(power_law([loop["qubits"] for loop in loops]), step, once)


@dataclass(frozen=True)
class GrowingDesign(ABC):
    """It is told nothing about its instance."""

    algorithm: str
    name: str
    law: ResampledGrowth | None
    """Of its tree's nodes, or of one over its start state's chance. Without one, that is 2^n."""
    root: ClassVar[int] = 2
    """Its cost grows as this root of its law."""

    @property
    def slope(self) -> float:
        return self.law.fit.slope if self.law else 1

    def log_odds(self, n: int) -> float:
        return max(0, self.law.log_at(n)) if self.law else n

    @abstractmethod
    def at(self, n: int) -> Computation:
        """What a verdict is expected to take."""


def operations(counts: MachineCounts) -> int:
    return counts.toffolis + counts.t_gates + counts.rotations + counts.measurements


@dataclass(frozen=True)
class GrowingRun(GrowingDesign):
    """A method that was run whole. Its law is that of its `operations` to a verdict."""

    root = 1
    law: ResampledGrowth
    qubits: Mapping[int, int]
    """By size."""
    mix: MachineCounts
    """The kinds of gate and the layers keep these proportions."""

    def at(self, n: int) -> Computation:
        times = Fraction(Decimal(2) ** Decimal(self.log_odds(n))) / max(1, operations(self.mix))
        qubits = _power_law(list(self.qubits), list(self.qubits.values()), n)
        return Computation(max(1, qubits), self.mix * times)


@dataclass(frozen=True)
class LoopingDesign(GrowingDesign):
    loop: GrowingLoop


class GrowingGrover(LoopingDesign):
    """Fixed-point search of all assignments of a formula."""

    def at(self, n: int, delta: float = DELTA) -> Computation:
        return self.loop.at(n).search(2**n, delta)


class GrowingWalk(LoopingDesign):
    def nodes(self, n: int) -> int:
        return math.ceil(Decimal(2) ** Decimal(self.log_odds(n)))

    def at(self, n: int) -> Computation:
        return self.loop.at(n).untold(modelled_effort(self.nodes(n), n, DELTA))

    def told(self, n: int, delta: float) -> Computation:
        """If it were given its tree's size."""
        return self.loop.at(n).detection(plan_for(self.nodes(n), n, delta))


@dataclass(frozen=True)
class GrowingAmplification(LoopingDesign):
    """On a solvable formula. With a `layer`, its start state is QAOA."""

    layer: GrowingLoop | None = None
    layers: int = 0

    def iteration(self, n: int, layers: int) -> Loop:
        return self.loop.at(n).after(self.layer.at(n), layers) if self.layer else self.loop.at(n)

    def at(self, n: int) -> Computation:
        return self.iteration(n, self.layers).repeated(*mean_rounds(n, self.log_odds(n)))


def mean_rounds(n: int, log_odds: float) -> tuple[float, float]:
    """The iterations and shots for a chance of 2^−log_odds, which is no worse than a guess."""
    bits = min(n, MOST_BITS)
    return unknown_chance(2**bits, DELTA, 2 ** -min(log_odds, bits))
