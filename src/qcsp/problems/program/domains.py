"""Give each variable a finite domain, from the constraints where its own bounds do not."""

import math
from collections import Counter, deque
from collections.abc import Iterator, Mapping, Sequence
from functools import cache

from qcsp.core.errors import shorten
from qcsp.problems.constraints.entries import (
    MAX_DOMAIN,
    MAX_DOMAIN_VALUES,
    MAX_MAGNITUDE,
    Meaningless,
)
from qcsp.problems.program.parts import Variable
from qcsp.problems.program.sums import ScaledSum

# Rows such as x < y and y < x move each other's bounds a step at a time, perhaps for ever.
_MOST_VISITS = 100


def domains_of(
    variables: Mapping[int, Variable], rows: Sequence[ScaledSum]
) -> dict[int, tuple[int, ...]] | None:
    """None if the bounds leave some variable no value."""
    bounded = dict(variables)
    _derive(bounded, [v for v, variable in variables.items() if _fault(variable)], rows)
    if any(map(_is_empty, bounded.values())):
        return None
    values = cache(lambda low, high: tuple(range(low, high + 1)))
    domains, count = {}, 0
    for number, variable in bounded.items():
        if fault := _fault(variable):
            raise Meaningless(f"the variable {shorten(variable.name)!r} {fault}")
        domains[number] = values(variable.low, variable.high)
        if (count := count + len(domains[number])) > MAX_DOMAIN_VALUES:
            limit = f"the limit of {MAX_DOMAIN_VALUES:,} values in all"
            raise Meaningless(
                f"at the variable {shorten(variable.name)!r}, the domains pass {limit}"
            )
    return domains


def _is_empty(variable: Variable) -> bool:
    return variable.low is not None and variable.high is not None and variable.low > variable.high


def _fault(variable: Variable) -> str | None:
    _, low, high = variable
    if low is None or high is None:
        side = "lower" if low is None else "upper"
        return f"is unbounded: it has no {side} bound, and none was found from the constraints"
    if high - low >= MAX_DOMAIN:
        return f"runs from {low:,} to {high:,}, past the limit of {MAX_DOMAIN:,} values"
    if max(-low, high) > MAX_MAGNITUDE:
        return f"runs from {low:,} to {high:,}, beyond the limit of ±{MAX_MAGNITUDE:,}"
    return None


def _derive(variables: dict[int, Variable], wanting: list[int], rows: Sequence[ScaledSum]) -> None:
    """Tighten the variables in `wanting`, until no linear row tightens any further."""
    if not wanting:
        return
    sides = [side for row in rows if not row.products for side in row.sides()]
    sides_with: dict[int, list[int]] = {variable: [] for variable in wanting}
    for place, side in enumerate(sides):
        for variable in side.linear:
            if variable in sides_with:
                sides_with[variable].append(place)
    waiting = {place for places in sides_with.values() for place in places}
    queue, visits = deque(sorted(waiting)), Counter[int]()
    while queue:
        waiting.remove(place := queue.popleft())
        visits[place] += 1
        for variable, tighter in _implied(sides[place], variables):
            if variable in sides_with:
                variables[variable] = tighter
                if _is_empty(tighter):
                    return
                again = [p for p in sides_with[variable] if p not in waiting and p != place]
                again = [p for p in again if visits[p] < _MOST_VISITS]
                waiting.update(again)
                queue += again


def _implied(side: ScaledSum, variables: Mapping[int, Variable]) -> Iterator[tuple[int, Variable]]:
    """A term can be no more than the room that the others leave when they are least."""
    least = {v: variables[v].low if w > 0 else variables[v].high for v, w in side.linear.items()}
    endless = [variable for variable, end in least.items() if end is None]
    if len(endless) > 1:
        return
    room = -math.ceil(side.constant) - sum(side.linear[v] * (end or 0) for v, end in least.items())
    for variable in endless or least:
        weight, (name, low, high) = side.linear[variable], variables[variable]
        reach = (room + weight * (least[variable] or 0)) // abs(weight)
        if weight > 0 and (high is None or reach < high):
            yield variable, Variable(name, low, reach)
        elif weight < 0 and (low is None or -reach > low):
            yield variable, Variable(name, -reach, high)
