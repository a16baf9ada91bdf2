"""Clauses that bound a sum of weighted literals."""

from collections.abc import Callable, Sequence
from itertools import product

from pysat.card import CardEnc, EncType

Clauses = list[list[int]]
Choice = Sequence[tuple[int, int]]
"""Literals with their loads, of which at most one holds."""


def at_most(choices: Sequence[Choice], most: int, fresh: Callable[[], int]) -> Clauses:
    if most < 0:
        return [[]]
    too_heavy = [[-literal] for choice in choices for literal, load in choice if load > most]
    choices = [[(lit, load) for lit, load in choice if 0 < load <= most] for choice in choices]
    if len(loads := {load for choice in choices for _, load in choice}) != 1:
        return too_heavy + _in_binary(choices, most, fresh)
    literals = [literal for choice in choices for literal, _ in choice]
    return too_heavy + _by_counting(literals, most // loads.pop(), fresh)


def _by_counting(literals: Sequence[int], most: int, fresh: Callable[[], int]) -> Clauses:
    if most >= len(literals):
        return []
    encoded = CardEnc.atmost(list(range(1, len(literals) + 1)), most, encoding=EncType.seqcounter)
    ours = [0, *literals, *(fresh() for _ in range(encoded.nv - len(literals)))]
    return [[ours[lit] if lit > 0 else -ours[-lit] for lit in clause] for clause in encoded.clauses]


def _in_binary(choices: Sequence[Choice], most: int, fresh: Callable[[], int]) -> Clauses:
    """Adders keep the size polynomial in the digits of the loads, where partial sums would not."""
    clauses: Clauses = []
    columns: dict[int, list[int]] = {}
    for choice in choices:
        for place in range(max((load for _, load in choice), default=0).bit_length()):
            if setters := [literal for literal, load in choice if load >> place & 1]:
                columns.setdefault(place, []).append(bit := fresh())
                clauses += [[-bit, *setters], *([-literal, bit] for literal in setters)]
    total: dict[int, int] = {}
    while columns:
        column = columns.pop(place := min(columns))
        while len(column) > 1:
            added, low, carry = column[:3], fresh(), fresh()
            for ones in product((False, True), repeat=len(added)):
                unless = [-bit if one else bit for bit, one in zip(added, ones, strict=True)]
                clauses.append([*unless, low if sum(ones) % 2 else -low])
                clauses.append([*unless, carry if sum(ones) > 1 else -carry])
            column = [*column[3:], low]
            columns.setdefault(place + 1, []).append(carry)
        total[place] = column[0]
    # It is too large if it has a 1 where `most` has a 0, and every 1 that `most` has above that.
    for place, bit in total.items():
        above = [high for high in range(place + 1, most.bit_length()) if most >> high & 1]
        if not most >> place & 1 and all(high in total for high in above):
            clauses.append([-bit, *(-total[high] for high in above)])
    return clauses
