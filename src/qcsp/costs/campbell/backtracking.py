"""The whole detection: K phase estimations side by side, each of M steps (section 4.1)."""

from dataclasses import dataclass
from decimal import Decimal

from qcsp.core.numbers import log2
from qcsp.costs.algorithms import FAILURE_PROBABILITY
from qcsp.costs.campbell.walk_step import Reflection
from qcsp.costs.campbell.workload import Workload
from qcsp.quantum.walks.detection import STEPS_FACTOR, Vote


def repetitions() -> int:
    return Vote.failing_at_most(FAILURE_PROBABILITY).repetitions


@dataclass(frozen=True)
class Detection:
    nodes: Decimal
    depth: int
    steps_factor: float = STEPS_FACTOR

    @property
    def steps(self) -> Decimal:
        return Decimal(self.steps_factor) * (self.nodes * max(self.depth, 1)).sqrt()

    def reflection(self, kind: type[Reflection], constraints: int, k: int) -> Reflection:
        return kind(self.depth, constraints, k, log2(2 * self.steps))

    def workload(self, kind: type[Reflection], constraints: int, k: int) -> Workload:
        reflection = self.reflection(kind, constraints, k)
        step = reflection.total(with_root=True) + reflection.total(with_root=False)
        return Workload.of(step, self.steps, reflection.qubits, repetitions())
