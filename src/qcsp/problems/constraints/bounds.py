"""Bounds on a weighted sum, and the objective."""

from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any, ClassVar, Self

from pydantic import model_validator

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint, Domains, Values
from qcsp.problems.constraints.entries import Numbering, Pair, Part, Terms, Total
from qcsp.problems.constraints.global_kinds import OnList, binding
from qcsp.problems.constraints.parts import Capacity, Product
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

    products: tuple[Product, ...] = ()
    unit: Fraction = Fraction(1)
    """What one of its whole numbers is worth in the file. It is negative if the file maximises."""
    offset: Fraction = Fraction(0)
    floor: int | None = None
    """No solution has a lower value, as the bounds of variables that left the model showed."""

    @property
    def scope(self) -> tuple[int, ...]:
        others = (variable for _, pairs in self.products for variable, _ in pairs)
        return tuple(dict.fromkeys((*self.variables, *others)))

    def value(self, values: Values) -> int:
        met = (w for w, pairs in self.products if all(values[v] == value for v, value in pairs))
        return super().value(values) + sum(met)

    @property
    def maximises(self) -> bool:
        return self.unit < 0

    def in_file_units(self, value: int) -> Fraction:
        return self.offset + self.unit * value

    def holds(self, values: Values) -> bool:
        return True

    def basic(self, domains: Domains) -> list[Constraint]:
        raise Unsupported("this method takes no objective")

    def at_most(self, most: int, domains: Domains) -> Capacity:
        """The bound under which a search looks for something better."""
        terms = ((variable, weight.__mul__) for variable, weight in self.terms)
        return replace(Capacity.of(terms, most, domains, self.products), eager=True)

    def limits(self, domains: Domains) -> tuple[int, int]:
        """No assignment has a value outside these."""
        loads = self.at_most(0, domains)
        return -loads.most, loads.heaviest - loads.most

    def limits_of_solutions(self, domains: Domains) -> tuple[int, int]:
        least, most = self.limits(domains)
        return least if self.floor is None else min(max(least, self.floor), most), most
