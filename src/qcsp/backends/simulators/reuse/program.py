"""Blocks of gates, made ready to run on many basis states."""

import cmath
from collections.abc import Iterable, Sequence
from weakref import WeakKeyDictionary

import numpy as np

from qcsp.backends.simulators.factored.cases import LEAST_AMPLITUDE, packed
from qcsp.backends.simulators.factored.paths import FIRST_CASES, Simulator
from qcsp.backends.simulators.reuse import kernels
from qcsp.backends.simulators.reuse.kernels import Amplitudes, GateTable, Ints, Words
from qcsp.circuits.gateset.basis import matrix_of
from qcsp.circuits.gateset.circuit import Block, Imported
from qcsp.circuits.gateset.gates import Gate, Phase, U

# Few enough that all their branches stay in the processor's cache.
_PATTERNS_AT_ONCE = 256


def mask_of(qubits: Iterable[int], words: int) -> Words:
    bits = np.zeros(64 * words, np.bool_)
    bits[list(qubits)] = True
    return np.packbits(bits, bitorder="little").view("<u8").astype(np.uint64)


def distinct(rows: Words) -> tuple[Words, Ints]:
    """The rows that differ, and each row's index among them."""
    known = np.empty_like(rows)
    indices, count = kernels.number(kernels.empty_slots(len(rows)), known, 0, rows)
    return known[:count], indices


class _Stage:
    """Gates that only flip and set phases. `And` runs as the Toffoli that it stands for."""

    def __init__(self, gates: Sequence[Gate]) -> None:
        kinds, targets, ends = [], [], [0]
        controls: list[tuple[int, bool]] = []
        matrices = np.zeros((len(gates), 4), np.complex128)
        for index, gate in enumerate(gates):
            if isinstance(gate, U):
                kinds.append(kernels.TURN)
                matrices[index] = matrix_of(gate.theta, gate.phi, gate.lam)
            else:
                kinds.append(kernels.PHASE if isinstance(gate, Phase) else kernels.FLIP)
                controls += gate.controls
            if isinstance(gate, Phase):
                matrices[index, 0] = cmath.rect(1, gate.angle)
            targets.append(-1 if isinstance(gate, Phase) else gate.target)
            ends.append(len(controls))
        target = np.array(targets, np.int64)
        control, value = np.array(controls, np.int64).reshape(-1, 2).T
        self.qubits = np.union1d(target[target >= 0], control)
        words = np.unique(self.qubits >> 6)

        def local(qubits: Ints) -> Ints:
            return np.asarray(64 * np.searchsorted(words, qubits >> 6) + (qubits & 63))

        self.table = GateTable(
            words,
            np.array(kinds, np.int64),
            local(target),
            np.array(ends, np.int64),
            local(control),
            (value - 1).astype(np.uint64),
            matrices,
        )

    def run(self, rows: Words, amplitudes: Amplitudes) -> tuple[Words, Amplitudes]:
        kernels.permute(self.table, rows, amplitudes)
        return rows, amplitudes


class _Branching(_Stage):
    """Gates with turns among them. They run once for each pattern of the qubits that they touch."""

    def run(self, rows: Words, amplitudes: Amplitudes) -> tuple[Words, Amplitudes]:
        words = self.table.words
        touched = mask_of(self.qubits, rows.shape[1])[words]
        patterns, pattern_of = distinct(np.ascontiguousarray(rows[:, words] & touched))
        tagged = np.column_stack([patterns, np.arange(len(patterns), dtype=np.uint64)])
        batches = [
            kernels.evolve(self.table, tagged[start : start + _PATTERNS_AT_ONCE])
            for start in range(0, len(tagged), _PATTERNS_AT_ONCE)
        ]
        results, factors = map(np.concatenate, zip(*batches, strict=True))
        order = np.argsort(results[:, -1], kind="stable")
        tags = results[order, -1].astype(np.int64)
        first_result = np.searchsorted(tags, np.arange(len(patterns) + 1))
        changes = np.ascontiguousarray(results[order, :-1] ^ patterns[tags])
        return kernels.spread(
            rows, amplitudes, pattern_of, words, first_result, changes, factors[order]
        )


class _UsersOracle:
    def __init__(self, block: Imported) -> None:
        self._simulator, self._flips = Simulator(block.gates), block.flips

    def run(self, rows: Words, amplitudes: Amplitudes) -> tuple[Words, Amplitudes]:
        results, start = [], 0
        while start < len(rows):
            end = start + (self._simulator.most_cases if start else FIRST_CASES)
            results += self._run_some(rows[start:end], amplitudes[start:end])
            start = end
        rows, amplitudes = map(np.concatenate, zip(*results, strict=True))
        return rows, amplitudes

    def _run_some(self, rows: Words, amplitudes: Amplitudes) -> list[tuple[Words, Amplitudes]]:
        data = np.ascontiguousarray(rows[:, :-1], "<u8").view(np.uint8)
        bits = list(map(packed, np.unpackbits(data, axis=1, bitorder="little").T))
        paths, outputs = self._simulator.run(bits, len(rows)), [(rows, list(bits))]
        if self._flips is not None:
            bits[self._flips] ^= (1 << len(rows)) - 1
            outputs.append((rows ^ mask_of([self._flips], rows.shape[1]), bits))
        found = [(states, paths.amplitudes(wanted)) for states, wanted in outputs]
        if (np.abs([factors for _, factors in found]).max(axis=0) < LEAST_AMPLITUDE).any():
            raise RuntimeError("the oracle spoils an input on which it had not been tested")
        return [(s[abs(f) > 0.5], (amplitudes * f)[abs(f) > 0.5]) for s, f in found]


def table_of(gates: Sequence[Gate]) -> GateTable:
    return _Stage(gates).table


_stages: WeakKeyDictionary[Block, Sequence[_Stage | _UsersOracle]] = WeakKeyDictionary()


def _stages_of(block: Block) -> Sequence[_Stage | _UsersOracle]:
    if block not in _stages and isinstance(block, Imported):
        _stages[block] = [_UsersOracle(block)]
    elif block not in _stages:
        gates = block.gates
        turns = [index for index, gate in enumerate(gates) if isinstance(gate, U)]
        start, end = (turns[0], turns[-1] + 1) if turns else (0, 0)
        pieces = ((_Stage, gates[:start]), (_Branching, gates[start:end]), (_Stage, gates[end:]))
        _stages[block] = [kind(piece) for kind, piece in pieces if piece]
    return _stages[block]


def run_on_each(blocks: Iterable[Block], states: Words) -> tuple[Ints, Words, Amplitudes]:
    """What the gates make of each state: the index of its source, a state, and an amplitude."""
    rows = np.column_stack([states, np.arange(len(states), dtype=np.uint64)])
    rows, amplitudes = run_on_rows(blocks, rows, np.ones(len(rows), np.complex128), len(rows))
    return rows[:, -1].astype(np.int64), rows[:, :-1], amplitudes


def run_on_rows(
    blocks: Iterable[Block], rows: Words, amplitudes: Amplitudes, sources: int = 1
) -> tuple[Words, Amplitudes]:
    """Each row ends in a tag, which says from which of the `sources` it stems."""
    for block in blocks:
        for stage in _stages_of(block):
            before = len(rows)
            rows, amplitudes = stage.run(rows, amplitudes)
            # Branches can meet only where a state that has branched branches again.
            if sources < before < len(rows):
                rows, amplitudes = _merged(rows, amplitudes)
    return rows, amplitudes


def _merged(rows: Words, amplitudes: Amplitudes) -> tuple[Words, Amplitudes]:
    rows, indices = distinct(rows)
    sums = np.bincount(indices, amplitudes.real) + 1j * np.bincount(indices, amplitudes.imag)
    kept = np.abs(sums) > kernels.NEGLIGIBLE
    return rows[kept], sums[kept]
