"""Run gates on many basis states at once. A state is a row of 64-bit words, with an amplitude."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qcsp.core.bits import lowest_bit
from qcsp.core.jit import compiled, inlined

Words = NDArray[np.uint64]
Ints = NDArray[np.int64]
Amplitudes = NDArray[np.complex128]

FLIP, PHASE, TURN = range(3)
NEGLIGIBLE = 1e-13
"""An amplitude below this is what rounding leaves of two that cancel."""

# Words of states that go through each gate together, which pays for decoding the gate.
_LANES = 8
_ONE = np.uint64(1)


class GateTable(NamedTuple):
    """Qubit q is bit q % 64 of a row's word `words[q // 64]`."""

    words: Ints
    kind: Ints
    target: Ints
    first_control: Ints
    control: Ints
    inverted: Words
    """All ones for a control on 0."""
    matrix: Amplitudes
    """A turn's four entries, or a phase in the first."""


@inlined
def _transpose(square: Words) -> None:
    """Of 64 × 64 bits, in place."""
    width, mask = np.uint64(32), np.uint64(0xFFFFFFFF)
    while width:
        for start in range(np.uint64(0), np.uint64(64), np.uint64(2) * width):
            for row in range(start, start + width):
                differ = (square[row] >> width ^ square[row + width]) & mask
                square[row] ^= differ << width
                square[row + width] ^= differ
        width >>= _ONE
        mask ^= mask << width


@compiled
def permute(gates: GateTable, rows: Words, amplitudes: Amplitudes) -> None:
    """Flips and phases, in place. Each qubit becomes a plane of bits, one for each state."""
    planes = np.zeros((64 * len(gates.words), _LANES), np.uint64)
    square, holds = np.zeros(64, np.uint64), np.zeros(_LANES, np.uint64)
    for first in range(0, len(rows), 64 * _LANES):
        last = min(len(rows), first + 64 * _LANES)
        for lane, start in enumerate(range(first, last, 64)):
            for place, word in enumerate(gates.words):
                for row in range(min(64, last - start)):
                    square[row] = rows[start + row, word]
                _transpose(square)
                for bit in range(64):
                    planes[64 * place + bit, lane] = square[bit]
        for gate in range(len(gates.kind)):
            for lane in range(_LANES):
                holds[lane] = ~np.uint64(0)
            for index in range(gates.first_control[gate], gates.first_control[gate + 1]):
                control, inverted = np.uint64(gates.control[index]), gates.inverted[index]
                for lane in range(_LANES):
                    holds[lane] &= planes[control, lane] ^ inverted
            if gates.kind[gate] == FLIP:
                target = np.uint64(gates.target[gate])
                for lane in range(_LANES):
                    planes[target, lane] ^= holds[lane]
                continue
            for lane in range(_LANES):
                while holds[lane]:
                    row = first + 64 * lane + lowest_bit(holds[lane])
                    if row < last:
                        amplitudes[row] *= gates.matrix[gate, 0]
                    holds[lane] &= holds[lane] - _ONE
        for lane, start in enumerate(range(first, last, 64)):
            for place, word in enumerate(gates.words):
                for bit in range(64):
                    square[bit] = planes[64 * place + bit, lane]
                _transpose(square)
                for row in range(min(64, last - start)):
                    rows[start + row, word] = square[row]


@inlined
def _slot(slots: NDArray[np.int32], known: Words, rows: Words, row: int) -> int:
    """Where `rows[row]` is, or belongs, in an open-addressed table of indices into `known`."""
    mixed = np.uint64(0)
    for word in range(rows.shape[1]):
        mixed = (mixed ^ rows[row, word]) * np.uint64(0x9E3779B97F4A7C15)
        mixed ^= mixed >> np.uint64(32)
    slot = np.int64(mixed * np.uint64(0xD6E8FEB86659FD93) >> np.uint64(32)) & len(slots) - 1
    while slots[slot] >= 0:
        differ = np.uint64(0)
        for word in range(rows.shape[1]):
            differ |= known[slots[slot], word] ^ rows[row, word]
        if not differ:
            break
        slot = slot + 1 & len(slots) - 1
    return int(slot)


@compiled
def number(slots: NDArray[np.int32], known: Words, count: int, rows: Words) -> tuple[Ints, int]:
    """Each row's index in `known`, which gains the new ones; and how many it then holds."""
    indices = np.empty(len(rows), np.int64)
    for row in range(len(rows)):
        slot = _slot(slots, known, rows, row)
        if slots[slot] < 0:
            slots[slot] = count
            for word in range(rows.shape[1]):
                known[count, word] = rows[row, word]
            count += 1
        indices[row] = slots[slot]
    return indices, count


@compiled
def empty_slots(rows: int) -> NDArray[np.int32]:
    size = 4
    while size < 2 * rows:
        size *= 2
    return np.full(size, -1, np.int32)


@compiled
def _turned(
    rows: Words, amplitudes: Amplitudes, target: int, matrix: Amplitudes
) -> tuple[Words, Amplitudes]:
    word, bit = target >> 6, _ONE << np.uint64(target & 63)
    was_one = np.empty(len(rows), np.int64)
    for row in range(len(rows)):
        was_one[row] = rows[row, word] & bit != 0
        rows[row, word] &= ~bit
    pairs = np.empty_like(rows)
    pair_of, count = number(empty_slots(len(rows)), pairs, 0, rows)
    sums = np.zeros(2 * count, np.complex128)
    for row in range(len(rows)):
        for value in range(2):
            sums[2 * pair_of[row] + value] += matrix[2 * value + was_one[row]] * amplitudes[row]
    turned, kept = np.empty((2 * count, rows.shape[1]), np.uint64), 0
    for index in range(2 * count):
        if abs(sums[index].real) + abs(sums[index].imag) > NEGLIGIBLE:
            for each in range(rows.shape[1]):
                turned[kept, each] = pairs[index >> 1, each]
            turned[kept, word] |= bit * np.uint64(index & 1)
            sums[kept] = sums[index]
            kept += 1
    return turned[:kept], sums[:kept]


@compiled
def evolve(gates: GateTable, rows: Words) -> tuple[Words, Amplitudes]:
    """Any gates, on rows that hold just `gates.words` and then a tag that keeps them apart."""
    amplitudes = np.ones(len(rows), np.complex128)
    for gate in range(len(gates.kind)):
        target = gates.target[gate]
        if gates.kind[gate] == TURN:
            rows, amplitudes = _turned(rows, amplitudes, target, gates.matrix[gate])
            continue
        for row in range(len(rows)):
            holds = _ONE
            for index in range(gates.first_control[gate], gates.first_control[gate + 1]):
                control = gates.control[index]
                holds &= (rows[row, control >> 6] ^ gates.inverted[index]) >> np.uint64(
                    control & 63
                )
            if gates.kind[gate] == FLIP:
                rows[row, target >> 6] ^= holds << np.uint64(target & 63)
            elif holds:
                amplitudes[row] *= gates.matrix[gate, 0]
    return rows, amplitudes


@compiled
def apply_to_vector(gates: GateTable, vector: Amplitudes) -> None:
    """Any gates, in place. The qubits are the bits of an index."""
    for gate in range(len(gates.kind)):
        watched = wanted = 0
        for index in range(gates.first_control[gate], gates.first_control[gate + 1]):
            watched |= 1 << gates.control[index]
            wanted |= (gates.inverted[index] == 0) << gates.control[index]
        kind, matrix = gates.kind[gate], gates.matrix[gate]
        a, b, c, d = matrix[0], matrix[1], matrix[2], matrix[3]
        bit = 0 if kind == PHASE else 1 << gates.target[gate]
        # Each subset of the free bits in turn, from none of them back to none.
        free, subset = len(vector) - 1 & ~(watched | bit), 0
        while True:
            low, high = np.uint64(subset | wanted), np.uint64(subset | wanted | bit)
            zero, one = vector[low], vector[high]
            if kind == TURN:
                vector[low], vector[high] = a * zero + b * one, c * zero + d * one
            elif kind == FLIP:
                vector[low], vector[high] = one, zero
            else:
                vector[low] = a * zero
            subset = subset - free & free
            if not subset:
                break


@compiled
def spread(
    rows: Words,
    amplitudes: Amplitudes,
    pattern_of: Ints,
    words: Ints,
    first_result: Ints,
    changes: Words,
    factors: Amplitudes,
) -> tuple[Words, Amplitudes]:
    """Replace each row by the results of its pattern: the bits that change, and a factor."""
    total = 0
    for pattern in pattern_of:
        total += first_result[pattern + 1] - first_result[pattern]
    out, weights = np.empty((total, rows.shape[1]), np.uint64), np.empty(total, np.complex128)
    made = 0
    for row, pattern in enumerate(pattern_of):
        for result in range(first_result[pattern], first_result[pattern + 1]):
            for word in range(rows.shape[1]):
                out[made, word] = rows[row, word]
            for place, word in enumerate(words):
                out[made, word] ^= changes[result, place]
            weights[made] = amplitudes[row] * factors[result]
            made += 1
    return out, weights
