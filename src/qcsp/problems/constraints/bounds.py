"""Bounds on a weighted sum, and the objective."""

from dataclasses import dataclass
from typing import Any, ClassVar, Self

from pydantic import model_validator

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import Numbering, Pair, Part, Terms, Total
from qcsp.problems.constraints.global_kinds import OnList, binding
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import LinearSum


class Sum(Part):
    terms: Terms
    equals: Total | None = None
    at_least: Total | None = None
    at_most: Total | None = None

    @model_validator(mode="after")
    def _bounded(self) -> Self:
        if self.model_fields_set == {"terms"}:
            raise ValueError("give equals, at_least or at_most")
        return self


@dataclass(frozen=True)
class _Weighted(OnList):
    weights: tuple[int, ...]

    @property
    def terms(self) -> list[tuple[int, int]]:
        return list(zip(self.variables, self.weights, strict=True))

    def value(self, values: Values) -> int:
        return sum(weight * values[variable] for variable, weight in self.terms)


@dataclass(frozen=True)
class SumAtMost(_Weighted):
    kind = "inequality"
    entry: ClassVar[tuple[str, Any]] = "sum", Sum

    most: int

    @classmethod
    def read(cls, given: Sum, names: Numbering) -> list[Constraint]:
        variables, weights = names.variables(list(given.terms)), tuple(given.terms.values())
        constraints: list[Constraint] = []
        if given.equals is not None:
            constraints.append(LinearSum(variables, weights, given.equals))
        if given.at_most is not None:
            constraints.append(cls(variables, weights, given.at_most))
        if given.at_least is not None:
            constraints.append(cls(variables, tuple(-w for w in weights), -given.at_least))
        return constraints

    def holds(self, values: Values) -> bool:
        return self.value(values) <= self.most

    def basic(self, domains: Domains) -> list[Constraint]:
        return binding([Capacity.of_sum(self.terms, self.most, domains)])


class Less(SumAtMost):
    entry: ClassVar[tuple[str, Any]] = "less", Pair

    @classmethod
    def read(cls, given: Any, names: Numbering) -> list[Constraint]:
        return [SumAtMost(names.variables(given), (1, -1), -1)]


@dataclass(frozen=True)
class Minimize(_Weighted):
    """The objective. It stands among the constraints so that no method can overlook it."""

    kind = "minimize"

    def holds(self, values: Values) -> bool:
        return True

    def basic(self, domains: Domains) -> list[Constraint]:
        raise Unsupported("this method cannot minimize an objective; cp and cpsat can")

    def below(self, value: int) -> SumAtMost:
        return SumAtMost(self.variables, self.weights, value - 1)
