"""`Rules` as the arrays that the kernel reads."""

from collections.abc import Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.problems.constraints.parts import Factors
from qcsp.trees.inference.rules import Rules

Ints = NDArray[np.int64]

NOGOOD, LOAD, LOAD_AT_LAST, DIGITS, ROUND = range(5)
"""A load kills what would not fit: at once, or only when one variable is left. A nogood is a load
of 0 or 1 for each variable, with room for all but one."""


class RuleTables(NamedTuple):
    """A pair `first_x`, `x` lists the x of number i from `x[first_x[i]]` to before `first_x[i + 1]`."""

    variable_of: Ints
    first_literal: Ints
    first_group: Ints
    group: Ints
    """Of a literal."""
    first_member: Ints
    member: Ints
    first_item: Ints
    item: Ints
    """Of a literal."""
    first_option: Ints
    option: Ints
    """An item's literals."""
    first_check: Ints
    check: Ints
    """Those to run again once a literal is assigned."""
    kind: Ints
    first_bound: Ints
    bound: Ints
    """A check's capacity, or its sets of digits as masks."""
    first_term: Ints
    term: Ints
    """A check's variables."""
    term_shift: Ints
    number: Ints
    """At a literal plus its term's shift: its load, its digit as a mask, or its stop."""
    first_product: Ints
    product_load: Ints
    """Of a check."""
    first_factor: Ints
    factor: Ints
    """A product's variables."""
    factor_shift: Ints
    """At a literal plus this, `number` says whether it meets the factor."""
    first_neighbour: Ints
    neighbour: Ints
    """Of a vertex. Without a graph's symmetry there are no lists at all."""
    first_spare: int
    """Where the colours that no pin uses start, in each domain."""


def _listed(lists: Sequence[Sequence[int]]) -> tuple[Ints, Ints]:
    return np.cumsum([0, *map(len, lists)]), np.fromiter(chain.from_iterable(lists), np.int64)


def _holding(lists: Iterable[Iterable[int]], members: int) -> list[list[int]]:
    """For each member, the lists that hold it."""
    holders: list[list[int]] = [[] for _ in range(members)]
    for index, each in enumerate(lists):
        for member in each:
            holders[member].append(index)
    return holders


def tabulate(rules: Rules) -> RuleTables:
    first_literal = np.cumsum([0, *map(len, rules.domains)]).tolist()
    kinds: list[int] = []
    bounds: list[Sequence[int]] = []
    scopes: list[list[int]] = []
    triggers: list[list[int]] = []
    shifts: list[int] = []
    numbers: list[int] = []
    product_loads: list[list[int]] = []
    factors: list[list[int]] = []
    factor_shifts: list[int] = []
    domains = rules.domains

    def add(
        kind: int,
        bound: Sequence[int],
        terms: Iterable[tuple[int, Sequence[int]]],
        products: Sequence[tuple[int, Factors]] = (),
    ) -> None:
        scope: list[int] = []
        waking: list[int] = []
        for _, sets in products:
            factors.append([variable for variable, _ in sets])
            for variable, within in sets:
                factor_shifts.append(len(numbers) - first_literal[variable])
                numbers.extend(value in within for value in domains[variable])
                waking += rules.literals(variable, within)
        product_loads.append([load for load, _ in products])
        for variable, own in terms:
            scope.append(variable)
            shifts.append(len(numbers) - first_literal[variable])
            numbers.extend(own)
            # A literal with no load leaves as much room as there was.
            waking += [first_literal[variable] + i for i, n in enumerate(own) if n or kind > LOAD]
        kinds.append(kind)
        bounds.append(bound)
        scopes.append(scope)
        triggers.append(list(dict.fromkeys(waking)))

    for nogood in rules.nogoods:
        terms = ((v, [value in within for value in domains[v]]) for v, within in nogood.terms)
        add(NOGOOD, [len(nogood.terms) - 1], terms)
    for capacity in rules.capacities:
        loads = ((v, [load for _, load in table]) for v, table in capacity.loads)
        kind = LOAD if rules.cover or capacity.eager else LOAD_AT_LAST
        add(kind, [capacity.most], loads, capacity.products)
    for digits in rules.digits:
        bit = {value: 1 << place for place, value in enumerate(digits.values)}
        masks = ((v, [bit.get(value, 0) for value in domains[v]]) for v in digits.scope)
        add(DIGITS, [sum(map(bit.__getitem__, each)) for each in digits.sets], masks)
    for tour in rules.rounds:
        add(ROUND, [], ((v, domains[v]) for v in tour.scope))
    literals = first_literal[-1]
    return RuleTables(
        np.array(rules.variable_of, np.int64),
        np.array(first_literal, np.int64),
        *_listed(_holding(rules.groups, literals)),
        *_listed(rules.groups),
        *_listed(_holding(rules.items, literals)),
        *_listed(rules.items),
        *_listed(_holding(triggers, literals)),
        np.array(kinds, np.int64),
        *_listed(bounds),
        *_listed(scopes),
        np.array(shifts, np.int64),
        np.array(numbers, np.int64),
        *_listed(product_loads),
        *_listed(factors),
        np.array(factor_shifts, np.int64),
        *_listed(rules.symmetry.neighbours if rules.symmetry else []),
        len(rules.symmetry.pins) if rules.symmetry else 0,
    )
