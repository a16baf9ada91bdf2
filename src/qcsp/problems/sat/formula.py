"""A formula in conjunctive normal form."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcsp.core.numbers import counted
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.instance import Instance
from qcsp.problems.model import BOOLEAN, Model


@dataclass(frozen=True)
class Formula(Instance):
    family = "sat"
    comment = "c"

    variables: int
    clauses: tuple[tuple[int, ...], ...]

    def lower(self) -> Model:
        return Model((BOOLEAN,) * self.variables, tuple(map(Clause, self.clauses)))

    def solution(self, values: Sequence[int]) -> list[int]:
        return [number if value else -number for number, value in enumerate(values, start=1)]

    def violation(self, solution: Sequence[int]) -> str | None:
        if sorted(map(abs, solution)) != list(range(1, self.variables + 1)):
            return f"it does not give one literal for each of the {self.variables} variables"
        true = set(solution)
        for number, clause in enumerate(self.clauses, start=1):
            if true.isdisjoint(clause):
                return f"clause {number} is false: {' '.join(map(str, clause)) or 'it is empty'}"
        return None

    def summary(self) -> str:
        return f"SAT, {counted(self.variables, 'variable')}, {counted(len(self.clauses), 'clause')}"

    def body(self) -> str:
        lines = (" ".join(map(str, (*clause, 0))) + "\n" for clause in self.clauses)
        return f"p cnf {self.variables} {len(self.clauses)}\n" + "".join(lines)
