"""A declared model: its lowering, its check and its canonical text."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from typing import Any

import yaml

from qcsp.core.numbers import counted
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.constraints.entries import Numbering, Part
from qcsp.problems.declared.schema import Entry, ModelFile
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model


@dataclass(frozen=True)
class Declared(Instance):
    """A solution lists the variables' values in the order of their declaration."""

    family = "model"

    file: ModelFile

    @cached_property
    def _names(self) -> Numbering:
        return Numbering(self.file.variables)

    def constraints_of(self, entry: Entry) -> list[Constraint]:
        return entry.constraint.read(entry.given, self._names)

    def objectives(self) -> list[Constraint]:
        if not (terms := self.file.objective):
            return []
        sign = -1 if self.file.maximize else 1
        weights = tuple(sign * weight for weight in terms.values())
        return [Minimize(self._names.variables(list(terms)), weights, unit=Fraction(sign))]

    def lower(self) -> Model:
        constraints = [c for entry in self.file.constraints for c in self.constraints_of(entry)]
        return Model(tuple(self.file.variables.values()), (*constraints, *self.objectives()))

    def solution(self, values: Sequence[int]) -> list[int]:
        return list(values)

    def violation(self, solution: Sequence[int]) -> str | None:
        """The constraints are this family's rules, so each is asked whether it holds."""
        if len(solution) != len(self.file.variables):
            return f"it has {len(solution)} values, not {len(self.file.variables)}"
        for (name, domain), value in zip(self.file.variables.items(), solution, strict=True):
            if value not in domain:
                return f"{value} is not in the domain of {name}"
        for number, entry in enumerate(self.file.constraints, start=1):
            if not all(constraint.holds(solution) for constraint in self.constraints_of(entry)):
                return f"it breaks constraint {number}, {entry.kind}"
        return None

    def value(self, solution: Sequence[int]) -> Fraction | None:
        values = dict(zip(self.file.variables, solution, strict=True))
        terms = self.file.objective
        return Fraction(sum(w * values[name] for name, w in terms.items())) if terms else None

    def variable_name(self, variable: int) -> str:
        return list(self.file.variables)[variable]

    def summary(self) -> str:
        file = self.file
        sizes = (
            counted(len(file.variables), "variable"),
            counted(len(file.constraints), "constraint"),
        )
        return f"Model, {', '.join(sizes)}{', an objective' if file.objective else ''}"

    def solution_text(self, solution: Sequence[int]) -> str:
        pairs = zip(self.file.variables, solution, strict=True)
        return "\n".join(f"{name} = {value}" for name, value in pairs)

    def body(self) -> str:
        file = self.file
        lines = ["variables:"]
        lines += [f"  {_flow({name: _spelt(d)})[1:-1]}" for name, d in file.variables.items()]
        lines.append("constraints:" if file.constraints else "constraints: []")
        lines += [f"  - {entry.kind}: {_flow(_arguments(entry))}" for entry in file.constraints]
        lines += [f"{file.sense}: {_flow(file.objective)}"] if file.objective else []
        return "\n".join(lines) + "\n"


def _spelt(domain: Sequence[int]) -> str | list[int]:
    whole = domain[-1] - domain[0] + 1 == len(domain) > 1
    return f"{domain[0]}..{domain[-1]}" if whole else list(domain)


def _arguments(entry: Entry) -> Any:
    return entry.given.plain() if isinstance(entry.given, Part) else entry.given


def _flow(data: Any) -> str:
    return yaml.safe_dump(
        data, default_flow_style=True, sort_keys=False, width=math.inf, allow_unicode=True
    ).strip()
