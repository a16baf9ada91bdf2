"""A row or an objective on its way into the model: like terms merged, and weights made whole."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Self

from qcsp.problems.program.parts import Factors, ProgramRow, Terms
from qcsp.problems.reading.decimals import Exact, common_unit


@dataclass(slots=True)
class ScaledSum:
    """It stands for unit × (linear + products + constant). As a row, that is 0 or at most 0."""

    linear: dict[int, int]
    products: dict[Factors, int]
    constant: Exact
    unit: Exact
    label: str
    is_equation: bool = False

    @classmethod
    def of(cls, terms: Terms, sign: int, label: str) -> Self:
        """The unit has this sign, and is as large as leaves the weights whole."""
        linear: dict[int, Exact] = {}
        products: dict[Factors, Exact] = {}
        constant: Exact = 0
        for weight, factors in terms:
            if len(factors) == 1:
                if (factor := factors[0]) < 0:
                    constant, weight, factor = constant + weight, -weight, -factor
                linear[factor - 1] = linear.get(factor - 1, 0) + weight
            elif factors:
                key = tuple(sorted(factors))
                products[key] = products.get(key, 0) + weight
            else:
                constant += weight
        unit = sign * common_unit([*linear.values(), *products.values()])
        return cls(
            {variable: weight // unit for variable, weight in linear.items() if weight},
            {factors: weight // unit for factors, weight in products.items() if weight},
            Fraction(constant, unit) if constant % unit else constant // unit,
            unit,
            label,
        )

    @classmethod
    def of_row(cls, row: ProgramRow) -> Self:
        whole = cls.of((*row.terms, (-row.bound, ())), -1 if row.relation == ">=" else 1, row.label)
        whole.is_equation = row.relation == "="
        return whole

    def negated(self) -> "ScaledSum":
        return ScaledSum(
            {variable: -weight for variable, weight in self.linear.items()},
            {factors: -weight for factors, weight in self.products.items()},
            -self.constant,
            -self.unit,
            self.label,
        )

    def sides(self) -> "list[ScaledSum]":
        """The sums that a row says are at most 0."""
        return [self, self.negated()] if self.is_equation else [self]

    def substitute(self, variable: int, value: "ScaledSum") -> None:
        """Put a linear sum, taken without its unit, in a variable's place."""
        times = self.linear.pop(variable)
        self.constant += times * value.constant
        for other, weight in value.linear.items():
            if merged := self.linear.get(other, 0) + times * weight:
                self.linear[other] = merged
            else:
                del self.linear[other]
