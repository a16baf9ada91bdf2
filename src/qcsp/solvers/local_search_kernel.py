"""The flips of WalkSAT and probSAT. Literal 2v + b is true where variable v has the value b."""

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled, inlined

Numbers = NDArray[np.uint32]
Lists = tuple[Numbers, Numbers]
"""Where each list starts, and all their entries. Unsigned indices need no check for wrapping."""


@inlined
def _below(count: int, random: np.random.Generator) -> int:
    return int(random.random() * count)


@inlined
def _by_weight(
    clause: Numbers, breaks: Numbers, weights: NDArray[np.float64], random: np.random.Generator
) -> int:
    total = 0.0
    for literal in clause:
        total += weights[breaks[literal >> 1]]
    left = random.random() * total
    for place in range(len(clause) - 1):
        left -= weights[breaks[clause[place] >> 1]]
        if left < 0:
            return place
    return len(clause) - 1


@inlined
def _linear_make(holders: Numbers, true_count: Numbers, make_weights: tuple[int, int]) -> int:
    first = second = 0
    for clause in holders:
        first += true_count[clause] == 0
        second += true_count[clause] == 1
    return make_weights[0] * first + make_weights[1] * second


@inlined
def _by_least_break(
    clause: Numbers,
    breaks: Numbers,
    occurrences: Lists,
    true_count: Numbers,
    noise: float,
    make_weights: tuple[int, int],
    random: np.random.Generator,
) -> int:
    least, chosen, tied = breaks[clause[0] >> 1], 0, 1
    for place in range(1, len(clause)):
        own = breaks[clause[place] >> 1]
        if own < least:
            least, chosen, tied = own, place, 1
        elif own == least:
            tied += 1
    if least and random.random() < noise:
        return _below(len(clause), random)
    if tied == 1:
        return chosen
    starts, holders = occurrences
    best = -1
    for place in range(chosen, len(clause)):
        literal, make = clause[place], 0
        if breaks[literal >> 1] != least:
            continue
        if make_weights[0] or make_weights[1]:
            holding = holders[starts[literal] : starts[literal + 1]]
            make = _linear_make(holding, true_count, make_weights)
        if make > best:
            best, chosen, tied = make, place, 1
        elif make == best:
            tied += 1
            if not _below(tied, random):
                chosen = place
    return chosen


@compiled
def search(
    clauses: Lists,
    occurrences: Lists,
    values: Numbers,
    weights: NDArray[np.float64],
    noise: float,
    make_weights: tuple[int, int],
    max_flips: int,
    random: np.random.Generator,
) -> tuple[int, bool]:
    """Change `values`; return the flips, and whether they ended on a solution.

    With `weights`, one for each break, it is probSAT. No clause names a variable twice.
    """
    (clause_starts, literals), (starts, holders) = clauses, occurrences
    count = len(clause_starts) - 1
    true_count, breaks = np.zeros(count, np.uint32), np.zeros(len(values), np.uint32)
    # The XOR of a clause's true variables names the last one, with no look at the clause.
    true_xor = np.zeros(count, np.uint32)
    false_clauses, place_of = np.zeros(count, np.uint32), np.zeros(count, np.uint32)
    false_count = 0
    for number in range(count):
        for literal in literals[clause_starts[number] : clause_starts[number + 1]]:
            if values[literal >> 1] == literal & 1:
                true_count[number] += 1
                true_xor[number] ^= literal >> 1
        if true_count[number] == 0:
            false_clauses[false_count], place_of[number] = number, false_count
            false_count += 1
        elif true_count[number] == 1:
            breaks[true_xor[number]] += 1

    flips = 0
    while false_count and flips < max_flips:
        picked = false_clauses[_below(false_count, random)]
        clause = literals[clause_starts[picked] : clause_starts[picked + 1]]
        if len(weights):
            place = _by_weight(clause, breaks, weights, random)
        else:
            place = _by_least_break(
                clause, breaks, occurrences, true_count, noise, make_weights, random
            )
        literal = clause[place]
        variable, opposite = literal >> 1, literal ^ 1
        values[variable] ^= 1
        flips += 1
        for index in range(starts[literal], starts[literal + 1]):
            held = holders[index]
            if true_count[held] == 0:
                false_count -= 1
                last = false_clauses[false_count]
                false_clauses[place_of[held]], place_of[last] = last, place_of[held]
                breaks[variable] += 1
            elif true_count[held] == 1:
                breaks[true_xor[held]] -= 1
            true_count[held] += 1
            true_xor[held] ^= variable
        for index in range(starts[opposite], starts[opposite + 1]):
            held = holders[index]
            true_count[held] -= 1
            true_xor[held] ^= variable
            if true_count[held] == 0:
                false_clauses[false_count], place_of[held] = held, false_count
                false_count += 1
                breaks[variable] -= 1
            elif true_count[held] == 1:
                breaks[true_xor[held]] += 1
    return flips, false_count == 0
