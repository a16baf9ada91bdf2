"""An instance with an objective, as a question with a yes or a no."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcsp.problems.instance import Instance
from qcsp.problems.model import Model


@dataclass(frozen=True)
class Bounded(Instance):
    """Its solutions are those of `whole` whose value in the model is at most `most`, or all."""

    family = "bounded"

    whole: Instance
    most: int | None

    def lower(self) -> Model:
        return self.whole.model.bounded_by(self.most)

    def solution(self, values: Sequence[int]) -> list[int]:
        return self.whole.solution(values)

    def violation(self, solution: Sequence[int]) -> str | None:
        if (broken := self.whole.violation(solution)) or self.most is None:
            return broken
        objective, value = self.whole.model.objective, self.whole.value(solution)
        assert objective is not None
        assert value is not None
        bound = objective.in_file_units(self.most)
        worse = value < bound if objective.maximises else value > bound
        return f"its objective, {value}, is worse than the bound of {bound}" if worse else None

    def body(self) -> str:
        return f"{self.whole.digest} at most {self.most}"

    def solution_text(self, solution: Sequence[int]) -> str:
        return self.whole.solution_text(solution)

    def variable_name(self, variable: int) -> str:
        return self.whole.variable_name(variable)
