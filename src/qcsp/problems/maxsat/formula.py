"""A formula whose soft clauses may be broken, each at the price of its weight."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

from qcsp.core.numbers import counted
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.problems.reading.decimals import Exact, common_unit, spelt
from qcsp.problems.sat.formula import Formula


@dataclass(frozen=True)
class WeightedFormula(Instance):
    family = "maxsat"
    comment = "c"

    hard: Formula
    soft: tuple[tuple[Exact, tuple[int, ...]], ...]

    def lower(self) -> Model:
        unit = common_unit([weight for weight, _ in self.soft])
        broken = tuple(
            (weight // unit, tuple((abs(literal) - 1, int(literal < 0)) for literal in clause))
            for weight, clause in self.soft
        )
        hard = self.hard.lower()
        return Model(hard.domains, (*hard.constraints, Minimize((), (), broken, Fraction(unit))))

    def solution(self, values: Sequence[int]) -> list[int]:
        return self.hard.solution(values)

    def violation(self, solution: Sequence[int]) -> str | None:
        return self.hard.violation(solution)

    def value(self, solution: Sequence[int]) -> Fraction:
        true = set(solution)
        return Fraction(sum(weight for weight, clause in self.soft if true.isdisjoint(clause)))

    def summary(self) -> str:
        clauses = f"{len(self.hard.clauses):,} hard and {counted(len(self.soft), 'soft clause')}"
        return f"MaxSAT, {counted(self.hard.variables, 'variable')}, {clauses}"

    def body(self) -> str:
        """In the older dialect, whose header keeps the variables that no clause has."""
        top = int(sum(max(weight, -weight) for weight, _ in self.soft)) + 1
        weighted = [*((top, clause) for clause in self.hard.clauses), *self.soft]
        lines = (" ".join((spelt(w), *map(str, clause), "0\n")) for w, clause in weighted)
        return f"p wcnf {self.hard.variables} {len(weighted)} {top}\n" + "".join(lines)
