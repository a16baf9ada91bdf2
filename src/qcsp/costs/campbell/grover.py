"""Grover's algorithm on k-SAT (section 2)."""

from dataclasses import dataclass
from decimal import Decimal

from qcsp.costs.algorithms import grover_iterations
from qcsp.costs.campbell.gates import Cost, GateSet
from qcsp.costs.campbell.workload import Workload

_GATES = GateSet()


@dataclass(frozen=True)
class SatOracle:
    """Algorithm 3."""

    k: int
    variables: int
    clauses: int

    @property
    def fan_out(self) -> Cost:
        return _GATES.cnot * 2

    @property
    def check_clauses(self) -> Cost:
        return _GATES.toffoli(self.k).copies(self.clauses) * 2

    @property
    def and_of_clauses(self) -> Cost:
        return _GATES.toffoli(self.clauses)

    @property
    def total(self) -> Cost:
        return self.fan_out + self.check_clauses + self.and_of_clauses

    def search(self) -> Workload:
        iteration = self.total + _GATES.toffoli(self.variables)
        qubits = self.clauses * (self.variables + 1) + 1
        return Workload.of(iteration, grover_iterations(Decimal(2) ** self.variables), qubits)
