"""Take out of the search each slack variable that an equation fixes."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from qcsp.problems.program.parts import Variable
from qcsp.problems.program.sums import ScaledSum

_LEAST_NEW_TERMS = 10_000


def fixed_by(equation: ScaledSum) -> list[int]:
    """The variables that it makes whole numbers, whenever its other variables are."""
    if not equation.is_equation or equation.products or equation.constant % 1:
        return []
    return [variable for variable, weight in equation.linear.items() if abs(weight) == 1]


def without_slack(
    variables: Sequence[Variable], rows: list[ScaledSum], objective: ScaledSum
) -> tuple[list[ScaledSum], dict[int, ScaledSum]]:
    """The rows that remain, and each slack variable as a sum of variables that stay.

    The rows and the objective are changed in place. An equation gives up its widest variable. One
    with two values must stand in no other row, since a longer row would cost more than it saves.
    """
    uses = Counter(variable for row in rows for variable in row.linear)
    staying = {abs(f) - 1 for each in (*rows, objective) for key in each.products for f in key}
    # Other rows grow by the equation's length, so this keeps the work in proportion to the file.
    new_terms = max(uses.total(), _LEAST_NEW_TERMS)
    slack: dict[int, ScaledSum] = {}
    remaining = []
    for row in rows:
        choices = [
            (_width(variables[v]), -uses[v], v)
            for v in fixed_by(row)
            if v not in staying and (uses[v] - 1) * len(row.linear) <= new_terms
            if uses[v] == 1 or _width(variables[v]) > 2
        ]
        if not choices or any(variable in slack for variable in row.linear):
            remaining.append(row)
            continue
        *_, chosen = max(choices)
        new_terms -= (uses[chosen] - 1) * len(row.linear)
        value = row.negated() if row.linear[chosen] == 1 else replace(row, is_equation=False)
        del value.linear[chosen]
        slack[chosen] = value
        staying.update(value.linear)
        remaining += _within_bounds(value, variables[chosen])
    for each in (*remaining, objective):
        for variable in [variable for variable in each.linear if variable in slack]:
            each.substitute(variable, slack[variable])
    return remaining, slack


def _width(variable: Variable) -> float:
    _, low, high = variable
    return math.inf if low is None or high is None else high - low + 1


def _within_bounds(value: ScaledSum, variable: Variable) -> list[ScaledSum]:
    _, low, high = variable
    rows = [] if low is None else [_minus(value, low).negated()]
    return rows if high is None else [*rows, _minus(value, high)]


def _minus(value: ScaledSum, number: int) -> ScaledSum:
    return replace(value, linear=dict(value.linear), constant=value.constant - number)
