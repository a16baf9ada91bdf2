"""Random instances of growing size, and the largest that is solved in a day (section 1.2)."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal
from itertools import count, takewhile

from qcsp.costs.campbell.backtracking import Detection
from qcsp.costs.campbell.grover import SatOracle
from qcsp.costs.campbell.regime import SECONDS_A_DAY, Regime
from qcsp.costs.campbell.walk_step import ColouringReflection, Reflection, SatReflection
from qcsp.costs.campbell.workload import Workload
from qcsp.problems.sat.generator import THRESHOLD_RATIOS
from qcsp.quantum.walks.detection import STEPS_FACTOR

SIMPLIFIED_DSATUR_GROWTH = 4
"""Section 7.2's allowance for the tree that the quantum algorithm walks."""
SMALLEST, LARGEST = 16, 2000


@dataclass(frozen=True)
class Exponential:
    """2^(slope × n + intercept)."""

    slope: float
    intercept: float

    def at(self, n: int) -> Decimal:
        return Decimal(2) ** Decimal(self.slope * n + self.intercept)


def chromatic_estimate(n: int) -> float:
    """Equation 1, for G(n, 1/2)."""
    return n / (2 * math.log2(n) - 2 * math.log2(math.log2(n)) - 1)


@dataclass(frozen=True)
class Scenario(ABC):
    classical_seconds: Exponential

    @abstractmethod
    def workload(self, n: int) -> Workload: ...

    def largest_in_a_day(self, regime: Regime) -> int | None:
        """None if even the smallest takes longer, or if the fit hardly grows."""
        sizes = takewhile(
            lambda n: n <= LARGEST and self.workload(n).seconds(regime) <= SECONDS_A_DAY,
            count(SMALLEST),
        )
        largest = max(sizes, default=None)
        return None if largest == LARGEST else largest

    def speedup(self, n: int, regime: Regime) -> Decimal:
        return self.classical_seconds.at(n) / self.workload(n).seconds(regime)


@dataclass(frozen=True)
class SatGrover(Scenario):
    k: int

    def oracle(self, n: int) -> SatOracle:
        return SatOracle(self.k, n, round(THRESHOLD_RATIOS[self.k] * n))

    def workload(self, n: int) -> Workload:
        return self.oracle(n).search()


@dataclass(frozen=True, kw_only=True)
class WalkScenario(Scenario):
    nodes: Exponential
    steps_factor: float = STEPS_FACTOR

    @abstractmethod
    def _shape(self, n: int) -> tuple[float, type[Reflection], int, int]:
        """The growth of the tree, the kind of reflection, the constraints, and k."""

    def detection(self, n: int) -> Detection:
        return Detection(self.nodes.at(n) * Decimal(self._shape(n)[0]), n, self.steps_factor)

    def reflection(self, n: int) -> Reflection:
        return self.detection(n).reflection(*self._shape(n)[1:])

    def workload(self, n: int) -> Workload:
        return self.detection(n).workload(*self._shape(n)[1:])


@dataclass(frozen=True, kw_only=True)
class SatWalk(WalkScenario):
    k: int
    kind: type[SatReflection] = SatReflection

    def _shape(self, n: int) -> tuple[float, type[Reflection], int, int]:
        return self.kind.TREE_GROWTH, self.kind, round(THRESHOLD_RATIOS[self.k] * n), self.k


@dataclass(frozen=True, kw_only=True)
class ColouringWalk(WalkScenario):
    growth: float = SIMPLIFIED_DSATUR_GROWTH
    kind: type[ColouringReflection] = ColouringReflection

    def _shape(self, n: int) -> tuple[float, type[Reflection], int, int]:
        return self.growth, self.kind, n * (n - 1) // 4, math.ceil(chromatic_estimate(n))
