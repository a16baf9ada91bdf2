"""From an integer program to the constraint model."""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction

from qcsp.core.errors import shorten
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize, SumAtMost
from qcsp.problems.constraints.entries import MAX_TOTAL, Meaningless
from qcsp.problems.constraints.parts import Capacity, Product
from qcsp.problems.constraints.simple import CONTRADICTION, Clause, LinearSum
from qcsp.problems.model import BOOLEAN, Model
from qcsp.problems.program.domains import domains_of
from qcsp.problems.program.parts import Factors, ProgramRow, Terms, Variable
from qcsp.problems.program.slack import without_slack
from qcsp.problems.program.sums import ScaledSum
from qcsp.problems.reading.decimals import Exact, spelt

MAX_EXPANDED = 1_000_000
"""Of the products of literals that products of wider variables become."""


@dataclass(frozen=True)
class LoweredProgram:
    model: Model
    searched: tuple[int, ...]
    """The program's variable behind each of the model's."""
    slack: dict[int, ScaledSum]

    def restored(self, values: Sequence[int]) -> list[int]:
        """The values of all the program's variables."""
        known = dict(zip(self.searched, values, strict=True))
        for variable, value in self.slack.items():
            known[variable] = int(value.constant) + sum(
                w * known[v] for v, w in value.linear.items()
            )
        return [known[variable] for variable in range(len(known))]


def lowered(
    variables: Sequence[Variable], rows: Sequence[ProgramRow], objective: Terms, maximises: bool
) -> LoweredProgram:
    """Raises `Meaningless`, with the variable or the row, for what is beyond the model's range."""
    goal = ScaledSum.of(objective, -1 if maximises else 1, "the objective")
    least = _least(goal, variables)
    sums, slack = without_slack(variables, list(map(ScaledSum.of_row, rows)), goal)
    searched = {v: variable for v, variable in enumerate(variables) if v not in slack}
    if (domains := domains_of(searched, sums)) is None:
        domains, sums = dict.fromkeys(searched, BOOLEAN), [ScaledSum({}, {}, 1, 1, "the bounds")]
    builder = _Builder(variables, domains)
    constraints = [constraint for row in sums for constraint in builder.constraints(row)]
    if objective:
        floor = math.ceil(least - goal.constant) if slack and least is not None else None
        constraints.append(replace(builder.objective(goal), floor=floor))
    return LoweredProgram(Model(builder.domains, tuple(constraints)), tuple(searched), slack)


def _least(goal: ScaledSum, variables: Sequence[Variable]) -> Exact | None:
    """Of a linear objective, by its variables' own bounds. Taking out the slack can hide it."""
    ends = [(w, variables[v].low if w > 0 else variables[v].high) for v, w in goal.linear.items()]
    if goal.products or any(end is None for _, end in ends):
        return None
    return goal.constant + sum(weight * (end or 0) for weight, end in ends)


class _Builder:
    def __init__(self, variables: Sequence[Variable], domains: dict[int, tuple[int, ...]]) -> None:
        self.domains = tuple(domains.values())
        self._variables, self._domain_of = variables, domains
        self._number = {variable: number for number, variable in enumerate(domains)}
        self._expanded = 0

    def objective(self, goal: ScaledSum) -> Minimize:
        products = self._products(goal)
        self._check_range(goal, products)
        unit = Fraction(goal.unit)
        return Minimize(*self._linear(goal), products, unit, unit * goal.constant)

    def constraints(self, row: ScaledSum) -> list[Constraint]:
        for variable in [v for v in row.linear if len(self._domain_of[v]) == 1]:
            row.constant += row.linear.pop(variable) * self._domain_of[variable][0]
        if row.is_equation and row.constant % 1:
            return [CONTRADICTION]
        sides = [part for side in row.sides() if (part := self._at_most_zero(side))]
        if row.is_equation and any(isinstance(side, SumAtMost) for side in sides):
            if CONTRADICTION in sides:
                return [CONTRADICTION]
            return [LinearSum(*self._linear(row), -int(row.constant))]
        return sides

    def _at_most_zero(self, side: ScaledSum) -> Constraint | None:
        """None if it always holds."""
        products, most = self._products(side), -math.ceil(side.constant)
        lowest = sum(min(weight, 0) for weight, _ in products)
        highest = sum(max(weight, 0) for weight, _ in products)
        for variable, weight in side.linear.items():
            domain = self._domain_of[variable]
            lowest += weight * domain[0 if weight > 0 else -1]
            highest += weight * domain[-1 if weight > 0 else 0]
        if highest <= most:
            return None
        if lowest > most:
            return CONTRADICTION
        variables, weights = self._linear(side)
        is_boolean = not products and all(self.domains[v] == BOOLEAN for v in variables)
        # It is a clause if any one variable, on leaving its worse value, makes it hold.
        if is_boolean and highest - min(map(abs, weights)) <= most:
            terms = zip(variables, weights, strict=True)
            return Clause(tuple(v + 1 if weight < 0 else -v - 1 for v, weight in terms))
        self._check_range(side, products)
        if products:
            loads = ((v, weight.__mul__) for v, weight in zip(variables, weights, strict=True))
            return Capacity.of(loads, most, self.domains, products)
        return SumAtMost(variables, weights, most)

    def _linear(self, whole: ScaledSum) -> tuple[tuple[int, ...], tuple[int, ...]]:
        return tuple(map(self._number.__getitem__, whole.linear)), tuple(whole.linear.values())

    def _products(self, whole: ScaledSum) -> tuple[Product, ...]:
        return tuple(
            product
            for factors, weight in whole.products.items()
            for product in self._of_literals(weight, factors, whole.label)
        )

    def _of_literals(self, weight: int, factors: Factors, label: str) -> Iterator[Product]:
        """One product for each choice of values that makes no factor 0."""
        worth: dict[int, dict[int, int]] = {}
        for factor in factors:
            variable = abs(factor) - 1
            before = worth.get(variable, dict.fromkeys(self._domain_of[variable], 1))
            after = ((x, own * (x if factor > 0 else 1 - x)) for x, own in before.items())
            worth[variable] = {value: own for value, own in after if own}
        self._expanded += max(math.prod(map(len, worth.values())) - 1, 0)
        if self._expanded > MAX_EXPANDED:
            names = " × ".join(shorten(self._variables[abs(f) - 1].name) for f in factors[:5])
            limit = f"the limit of {MAX_EXPANDED:,} combinations of values"
            raise Meaningless(f"at {names} in {label}, the products pass {limit}")
        numbers = [self._number[variable] for variable in worth]
        for values in itertools.product(*worth.values()):
            times = math.prod(map(dict.__getitem__, worth.values(), values))
            yield weight * times, tuple(zip(numbers, values, strict=True))

    def _check_range(self, whole: ScaledSum, products: Sequence[Product]) -> None:
        reach = {
            v: abs(weight) * max(1, -self._domain_of[v][0], self._domain_of[v][-1])
            for v, weight in whole.linear.items()
        }
        if sum(reach.values()) + sum(abs(weight) for weight, _ in products) > MAX_TOTAL:
            weights = {(v + 1,): weight for v, weight in whole.linear.items()} | whole.products
            heaviest = max(weights, key=lambda factors: abs(weights[factors]))
            names = " × ".join(shorten(self._variables[abs(f) - 1].name) for f in heaviest[:5])
            raise Meaningless(
                f"the weights of {whole.label} are beyond the range: in whole steps of"
                f" {shorten(spelt(abs(Fraction(whole.unit))))}, its sum can pass the limit of {MAX_TOTAL:,};"
                f" the largest weight is that of {names}"
            )
