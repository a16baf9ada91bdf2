"""An integer program: bounded whole variables, rows, and perhaps an objective."""

import operator
import re
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property

from qcsp.core.numbers import counted
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.problems.program.lowering import LoweredProgram, lowered
from qcsp.problems.program.parts import ProgramRow, Terms, Variable, total
from qcsp.problems.reading.decimals import spelt

_RELATIONS = {"<=": operator.le, "=": operator.eq, ">=": operator.ge}
_NOT_IN_A_NAME = re.compile(r"^[^A-Za-z_]|[^\w#.,()\[\]{}$@!?&|'/^-]", re.ASCII)


@dataclass(frozen=True)
class Program(Instance):
    """A solution lists the values of the file's variables, in the file's order."""

    family = "program"
    comment = "*"

    variables: tuple[Variable, ...]
    rows: tuple[ProgramRow, ...]
    objective: Terms = ()
    maximises: bool = False

    @cached_property
    def _lowered(self) -> LoweredProgram:
        return lowered(self.variables, self.rows, self.objective, self.maximises)

    def lower(self) -> Model:
        return self._lowered.model

    def solution(self, values: Sequence[int]) -> list[int]:
        return self._lowered.restored(values)

    def violation(self, solution: Sequence[int]) -> str | None:
        if len(solution) != len(self.variables):
            return f"it has {len(solution)} values, not {len(self.variables)}"
        for (name, low, high), value in zip(self.variables, solution, strict=True):
            if (low is not None and value < low) or (high is not None and value > high):
                return f"{value} is outside the bounds of {name}"
        for number, row in enumerate(self.rows, start=1):
            if not _RELATIONS[row.relation](left := total(row.terms, solution), row.bound):
                broken = f"{spelt(left)} is not {row.relation} {spelt(row.bound)}"
                return f"it breaks constraint {number}: {broken}"
        return None

    def value(self, solution: Sequence[int]) -> Fraction | None:
        return Fraction(total(self.objective, solution)) if self.objective else None

    def variable_name(self, variable: int) -> str:
        return self.variables[self._lowered.searched[variable]].name

    def summary(self) -> str:
        sizes = counted(len(self.variables), "variable"), counted(len(self.rows), "constraint")
        goal = f", an objective to {'maximise' if self.maximises else 'minimise'}"
        return f"Integer program, {', '.join(sizes)}{goal if self.objective else ''}"

    def solution_text(self, solution: Sequence[int]) -> str:
        pairs = zip(self.variables, solution, strict=True)
        return "\n".join(f"{variable.name} = {value}" for variable, value in pairs)

    def body(self) -> str:
        """OPB, with a declaration of each variable unless they are the bits x1, x2 and so on."""
        names = [_NOT_IN_A_NAME.sub(_escaped, variable.name) for variable in self.variables]

        def written(terms: Terms) -> str:
            words = []
            for weight, factors in terms:
                words.append(spelt(weight) if weight < 0 else f"+{spelt(weight)}")
                words += [names[f - 1] if f > 0 else f"~{names[-f - 1]}" for f in factors]
            return " ".join(words)

        lines = [f"* #variable= {len(names)} #constraint= {len(self.rows)}"]
        if any(each != Variable(f"x{n}") for n, each in enumerate(self.variables, start=1)):
            lines += [
                f"int: {name} {'-inf' if low is None else low} {'inf' if high is None else high} ;"
                for name, (_, low, high) in zip(names, self.variables, strict=True)
            ]
        if self.objective:
            lines.append(f"{'max' if self.maximises else 'min'}: {written(self.objective)} ;")
        lines += [f"{written(row.terms)} {row.relation} {spelt(row.bound)} ;" for row in self.rows]
        return "\n".join(lines) + "\n"


def _escaped(character: re.Match[str]) -> str:
    return "".join(f"%{byte:02X}" for byte in character[0].encode())
