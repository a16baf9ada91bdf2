"""DSATUR's search, bit-parallel: one word holds one fact about 64 vertices."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.bits import lowest_bit
from qcsp.core.jit import compiled, inlined
from qcsp.trees.tree import Preorder, note_node

Words = NDArray[np.uint64]
Ints = NDArray[np.int64]


class _State(NamedTuple):
    adjacent: Words
    uncoloured: Words
    blocked: Words
    """For each colour, the vertices that have a neighbour of that colour."""
    newly_blocked: Words
    """For each coloured vertex, what it added to `blocked`, so that it can be undone."""
    saturation: Words
    """Row b holds bit b of every vertex's saturation."""
    candidates: Words
    colour: Ints


@inlined
def _bit(vertex: int) -> np.uint64:
    return np.uint64(1) << np.uint64(vertex & 63)


@inlined
def _paint(state: _State, vertex: int, colour: int) -> None:
    state.colour[vertex] = colour
    state.uncoloured[vertex >> 6] ^= _bit(vertex)
    for word in range(len(state.uncoloured)):
        carry = state.adjacent[vertex, word] & ~state.blocked[colour, word]
        state.newly_blocked[vertex, word] = carry
        state.blocked[colour, word] |= carry
        for plane in range(len(state.saturation)):
            state.saturation[plane, word] ^= carry
            carry &= ~state.saturation[plane, word]


@inlined
def _erase(state: _State, vertex: int) -> None:
    for word in range(len(state.uncoloured)):
        borrow = state.newly_blocked[vertex, word]
        state.blocked[state.colour[vertex], word] ^= borrow
        for plane in range(len(state.saturation)):
            state.saturation[plane, word] ^= borrow
            borrow &= state.saturation[plane, word]
    state.colour[vertex] = 0
    state.uncoloured[vertex >> 6] ^= _bit(vertex)


@inlined
def _most_saturated(state: _State) -> int:
    """The first such vertex, which breaks ties by degree since vertices are sorted by it."""
    words = len(state.uncoloured)
    for word in range(words):
        state.candidates[word] = state.uncoloured[word]
    for plane in range(len(state.saturation) - 1, -1, -1):
        found = np.uint64(0)
        for word in range(words):
            found |= state.candidates[word] & state.saturation[plane, word]
        if found:
            for word in range(words):
                state.candidates[word] &= state.saturation[plane, word]
    word = 0
    while not state.candidates[word]:
        word += 1
    return 64 * word + lowest_bit(state.candidates[word])


@compiled
def search(
    adjacent: Words,
    clique: Ints,
    colours: int,
    simplified: bool,
    minimise: bool,
    out: Preorder,
    max_nodes: int,
    max_solutions: int,
) -> tuple[int, int, Ints]:
    """Return the nodes made, the colourings met, and the first (with `minimise`, the best) one.

    `simplified` also makes, and then rejects, the children whose colour a neighbour has.
    """
    vertices, words = adjacent.shape
    kept = np.zeros(vertices, np.int64)
    if len(clique) > colours:
        return 1, 0, kept
    planes = 1
    while colours >> planes:
        planes += 1
    state = _State(
        adjacent,
        np.zeros(words, np.uint64),
        np.zeros((colours + 1, words), np.uint64),
        np.zeros((vertices, words), np.uint64),
        np.zeros((planes, words), np.uint64),
        np.zeros(words, np.uint64),
        np.zeros(vertices, np.int64),
    )
    for vertex in range(vertices):
        state.uncoloured[vertex >> 6] |= _bit(vertex)
    for index in range(len(clique)):
        _paint(state, clique[index], index + 1)
    last = vertices - len(clique)
    if last == 0:
        note_node(out, 0, 0, True)
        return 1, 1, state.colour

    # At each level: its vertex, the colour last tried, and the colours in use above it.
    chosen = np.zeros(last + 1, np.int64)
    tried = np.zeros(last + 1, np.int64)
    in_use = np.zeros(last + 1, np.int64)
    nodes, solutions, level = 1, 0, 1
    chosen[1], in_use[1] = _most_saturated(state), len(clique)
    while level and nodes < max_nodes and solutions < max_solutions:
        vertex = chosen[level]
        if state.colour[vertex]:
            _erase(state, vertex)
        tried[level] += 1
        colour = tried[level]
        if colour > min(in_use[level] + 1, colours) or in_use[level] > colours:
            level -= 1
            continue
        if state.blocked[colour, vertex >> 6] & _bit(vertex):
            if simplified:
                note_node(out, nodes, level, False)
                nodes += 1
            continue
        _paint(state, vertex, colour)
        note_node(out, nodes, level, level == last)
        nodes += 1
        used = max(in_use[level], colour)
        if level < last:
            level += 1
            chosen[level], tried[level], in_use[level] = _most_saturated(state), 0, used
            continue
        if minimise or not solutions:
            kept[:] = state.colour
        solutions += 1
        if minimise:
            colours = used - 1
    return nodes, solutions, kept
