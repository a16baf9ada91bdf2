"""Test linear sums, on registers that hold each variable's index into its domain."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeGuard

from qcsp.circuits.arithmetic.adders import AdderName, add
from qcsp.circuits.gateset.gates import Control, cx, pattern
from qcsp.circuits.gateset.workspace import Section
from qcsp.problems.constraints.base import Constraint, Domains
from qcsp.problems.constraints.simple import LinearSum

RegisterOf = Callable[[int], Sequence[int]]


def is_equation(check: Constraint, domains: Domains) -> TypeGuard[LinearSum]:
    """Whether it is a sum that is linear in the indices too: its values are evenly spaced."""
    return isinstance(check, LinearSum) and all(
        len({high - low for low, high in pairwise(domains[variable])}) < 2
        for variable, weight in check.terms
        if weight
    )


@dataclass(frozen=True)
class Equation:
    """Σ weight × index = total."""

    weights: dict[int, int]
    total: int

    @classmethod
    def of(cls, constraint: LinearSum, domains: Domains) -> "Equation":
        weights, total = {}, constraint.total
        for variable, weight in constraint.terms:
            domain = domains[variable]
            total -= weight * domain[0]
            if len(domain) > 1 and weight:
                weights[variable] = weight * (domain[1] - domain[0])
        return cls(weights, total)

    def minus(self, other: "Equation", times: int) -> "Equation":
        variables = self.weights | other.weights
        weights = {v: self.weights.get(v, 0) - times * other.weights.get(v, 0) for v in variables}
        return Equation({v: w for v, w in weights.items() if w}, self.total - times * other.total)

    def bits(self, domains: Domains) -> int:
        """The fewest with which no other sum wraps round to the total."""
        extremes = [weight * (len(domains[v]) - 1) for v, weight in self.weights.items()]
        least, most = (sum(bound(0, extreme) for extreme in extremes) for bound in (min, max))
        return max(abs(self.total - least), abs(most - self.total)).bit_length()


def in_new_register(
    section: Section,
    equation: Equation,
    domains: Domains,
    register_of: RegisterOf,
    adder: AdderName,
) -> list[Control]:
    """Form the sum in a register of its own; return controls that hold if it is the total."""
    target = section.take(equation.bits(domains))
    for number, (variable, weight) in enumerate(equation.weights.items()):
        if number == 0 and weight == 1:
            section.add([cx(*pair) for pair in zip(register_of(variable), target, strict=False)])
        else:
            add(section, adder, register_of(variable), target, weight)
    return list(pattern(target, equation.total))


def in_place(
    section: Section,
    equations: Sequence[Equation],
    domains: Domains,
    register_of: RegisterOf,
    adder: AdderName,
) -> list[Control]:
    """Nacar, section 4.3.2: form each independent sum on the register of one of its variables."""
    pivoted, others = _eliminate(equations)
    controls = [
        c for eq in others for c in in_new_register(section, eq, domains, register_of, adder)
    ]
    for pivot, equation in pivoted:
        own = register_of(pivot)
        target = [*own, *section.take(max(0, equation.bits(domains) - len(own)))]
        for variable, weight in equation.weights.items():
            if variable != pivot:
                add(section, adder, register_of(variable), target, weight)
        controls += pattern(target, equation.total)
    return controls


def _eliminate(equations: Sequence[Equation]) -> tuple[list[tuple[int, Equation]], list[Equation]]:
    """Echelon form over the integers, with pivots of weight 1 that no later equation reads.

    A dependent equation ends as 0 = total, which takes no qubit if it is true. It is returned
    among the others, with any that has no weight of ±1.
    """
    waiting = list(equations)
    pivoted: list[tuple[int, Equation]] = []
    while True:
        # The pivot that the fewest other equations share keeps the sums short.
        candidates = [
            (
                sum(variable in other.weights for other in waiting),
                len(equation.weights),
                row,
                variable,
            )
            for row, equation in enumerate(waiting)
            for variable, weight in equation.weights.items()
            if abs(weight) == 1
        ]
        if not candidates:
            return pivoted, waiting
        _, _, row, pivot = min(candidates)
        equation = waiting.pop(row)
        equation = Equation({}, 0).minus(equation, -equation.weights[pivot])
        pivoted.append((pivot, equation))
        waiting = [other.minus(equation, other.weights.get(pivot, 0)) for other in waiting]
