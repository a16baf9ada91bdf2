"""The search tree of a formula, bit-parallel: one word says which of 64 clauses are still open."""

from collections.abc import Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.jit import compiled
from qcsp.trees.tree import Preorder, note_node

Words = NDArray[np.uint64]

# A node costs a pass over all clauses, which loses to checking a level's own once levels are many.
MAX_VARIABLES = 256


class ClauseBits(NamedTuple):
    """Clauses are sorted by the level that completes them, and each level starts a new word."""

    first_word: NDArray[np.int64]
    present: Words
    survives: Words
    """For each level and value, the clauses that the value does not satisfy."""


def tabulate(clauses: Sequence[Sequence[int]], order: Sequence[int]) -> ClauseBits:
    """No clause may be empty, and `order` must hold every variable that they use."""
    level_of = np.zeros(max(order) + 2, np.int64)
    level_of[np.array(order) + 1] = np.arange(1, len(order) + 1)
    sizes = np.fromiter(map(len, clauses), np.int64, len(clauses))
    literals = np.fromiter(chain.from_iterable(clauses), np.int32)
    return ClauseBits(*_tabulate(sizes, literals, level_of, len(order)))


@compiled
def _tabulate(
    sizes: NDArray[np.int64], literals: NDArray[np.int32], level_of: NDArray[np.int64], depth: int
) -> tuple[NDArray[np.int64], Words, Words]:
    ends = np.cumsum(sizes)
    last, completed = np.zeros(len(sizes), np.int64), np.zeros(depth + 2, np.int64)
    for clause in range(len(sizes)):
        for literal in literals[ends[clause] - sizes[clause] : ends[clause]]:
            last[clause] = max(last[clause], level_of[abs(literal)])
        completed[last[clause] + 1] += 1
    first_word = np.cumsum((completed + 63) // 64)
    place = 64 * first_word
    present = np.zeros(first_word[-1], np.uint64)
    satisfied = np.zeros((depth + 1, 2, first_word[-1]), np.uint64)
    for clause in range(len(sizes)):
        word, bit = place[last[clause]] >> 6, np.uint64(1) << np.uint64(place[last[clause]] & 63)
        place[last[clause]] += 1
        present[word] |= bit
        for literal in literals[ends[clause] - sizes[clause] : ends[clause]]:
            satisfied[level_of[abs(literal)], int(literal > 0), word] |= bit
    return first_word, present, ~satisfied


@compiled
def search(
    bits: ClauseBits, out: Preorder, max_nodes: int, max_solutions: int
) -> tuple[int, int, NDArray[np.int64]]:
    """Return the nodes made, the solutions met, and the first one's value at each level."""
    last, words = len(bits.survives) - 1, np.uint64(len(bits.present))
    still_open = np.zeros((last + 1, len(bits.present)), np.uint64)
    still_open[0] = bits.present
    value = np.zeros(last + 1, np.int64)
    first_solution = value.copy()
    nodes, solutions, level = 1, 0, 1
    while level and nodes < max_nodes and solutions < max_solutions:
        # Unsigned indices let the compiler vectorise both loops.
        own, later = np.uint64(bits.first_word[level]), np.uint64(bits.first_word[level + 1])
        chosen, violated = value[level], np.uint64(0)
        for word in range(own, later):
            violated |= still_open[level - 1, word] & bits.survives[level, chosen, word]
        note_node(out, nodes, level, level == last and not violated)
        nodes += 1
        if not violated and level < last:
            for word in range(later, words):
                still_open[level, word] = (
                    still_open[level - 1, word] & bits.survives[level, chosen, word]
                )
            level += 1
            value[level] = 0
            continue
        if not violated:
            if not solutions:
                first_solution[:] = value
            solutions += 1
        while level and value[level]:
            level -= 1
        value[level] = 1
    return nodes, solutions, first_solution
