"""Run a circuit on all its inputs at once, as formulas."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.simulators.factored.cases import TOLERANCE, Cases, Depends, Rows, Truths
from qcsp.backends.simulators.factored.state import Factored, TooWide
from qcsp.checking.oracles.formula import FALSE, TRUE, BooleanGraph, Node
from qcsp.circuits.gateset.gates import Gate

_WIDEST, _MOST_DEPENDS = 4, 10
_MOST_NEGATIONS_TO_EXPAND = 6


class _NoFormula(Exception):
    """A qubit in superposition depends on too much."""


@dataclass(frozen=True)
class Action:
    """What gates do to a basis state, if they leave it one. The phase is up to a global one."""

    outputs: Sequence[Node]
    negated: Node
    turns: dict[Node, float]
    """Each angle, other than π, turns the phase where its node holds."""
    dirty_spares: Sequence[Node]


def action_of(
    formula: BooleanGraph, gates: Iterable[Gate], bits: Sequence[Node], less: Mapping[Node, float]
) -> Action | None:
    """With some phases taken off. None if it cannot be told this way, though it may still be right."""
    cases = _AllCases(formula)
    for node, angle in less.items():
        cases.shift(-angle, node)
    state = Factored(cases, bits, _WIDEST)
    try:
        for gate in gates:
            state.apply(gate)
    except (TooWide, _NoFormula):
        return None
    if state.settle():
        return None
    return Action(state.bits, *cases.phases(), list(state.dirty_spares.values()))


@cache
def _parities(rows: int, subset: int) -> Truths:
    return np.asarray(np.bitwise_count(np.arange(rows) & subset) & 1, np.bool_)


def _polynomial(table: NDArray[np.float64]) -> NDArray[np.float64]:
    """The coefficient of each product of a table's bits."""
    table = table.copy()
    for place in range(len(table).bit_length() - 1):
        pairs = table.reshape(-1, 2, 1 << place)
        pairs[:, 1] -= pairs[:, 0]
    return table


class _AllCases(Cases):
    """A table has a row for each combination of the functions that it depends on."""

    true = TRUE

    def __init__(self, formula: BooleanGraph) -> None:
        self._formula, self._angles = formula, defaultdict[Node, float](float)

    def xor(self, one: Node, other: Node) -> Node:
        return self._formula.xor(one, other)

    def all_of(self, bits: Iterable[Node]) -> Node:
        return self._formula.all_of(bits)

    def shift(self, angle: float, where: Node) -> None:
        if where > TRUE:
            self._angles[where & ~1] += -angle if where & 1 else angle

    def joined(self, depends: Depends, more: Depends) -> tuple[Depends, Rows, Rows]:
        both = depends
        for node in more:
            if _as_parity(both, node) is None:
                both += (node,)
        if len(both) > _MOST_DEPENDS:
            raise _NoFormula
        rows = np.arange(1 << len(both))
        theirs = np.zeros_like(rows)
        for place, node in enumerate(more):
            theirs[self.truths(both, node)] += 1 << place
        return both, rows % (1 << len(depends)), theirs

    def truths(self, depends: Depends, bit: Node) -> Truths:
        found = _as_parity(depends, bit)
        assert found is not None
        subset, negated = found
        return _parities(1 << len(depends), subset) ^ negated

    def bit_of(self, depends: Depends, truths: Truths) -> Node:
        node = FALSE
        for subset in np.flatnonzero(_polynomial(truths.astype(np.float64)) % 2).tolist():
            node = self.xor(node, self._product(depends, subset))
        return node

    def scale(self, depends: Depends, factors: NDArray[np.complex128]) -> None:
        for subset, angle in enumerate(_polynomial(np.angle(factors)).tolist()):
            if abs(math.remainder(angle, math.tau)) > TOLERANCE**2:
                self.shift(angle, self._product(depends, subset))

    def _product(self, depends: Depends, subset: int) -> Node:
        return self.all_of(node for place, node in enumerate(depends) if subset >> place & 1)

    def phases(self) -> tuple[Node, dict[Node, float]]:
        """A Toffoli's T gates cancel only once they are written as a polynomial."""
        rank, angles = self._formula.rank, self._angles
        waiting = [(-rank[node], node) for node in angles]
        heapq.heapify(waiting)
        for _ in range(20 * len(waiting)):
            if not waiting:
                break
            _, node = heapq.heappop(waiting)
            if _is_sign(angles.get(node, 0)) or not (terms := list(self._expansion(node))):
                continue
            angle = angles.pop(node)
            for times, term in terms:
                self.shift(times * angle, term)
                if term > TRUE:
                    heapq.heappush(waiting, (-rank[term & ~1], term & ~1))
        negated = FALSE
        for node in sorted(angles, key=rank.__getitem__):
            if _is_sign(angles[node]) and round(angles[node] / math.pi) % 2:
                negated = self.xor(negated, node)
        return negated, {node: angle for node, angle in angles.items() if not _is_sign(angle)}

    def _expansion(self, node: Node) -> Iterator[tuple[int, Node]]:
        formula = self._formula
        if node in formula.xors:
            one, other = formula.xors[node]
            yield from ((1, one), (1, other), (-2, self.all_of([one, other])))
            return
        operands = formula.ands.get(node, frozenset())
        negated = [each for each in operands if each & 1]
        if 0 < len(negated) <= _MOST_NEGATIONS_TO_EXPAND:
            rest = operands - {last := max(negated, key=lambda each: formula.rank[each ^ 1])}
            yield from ((1, self.all_of(rest)), (-1, self.all_of([*rest, last ^ 1])))


def _is_sign(angle: float) -> bool:
    return abs(math.remainder(angle, math.pi)) <= TOLERANCE


def _as_parity(depends: Depends, node: Node) -> tuple[int, bool] | None:
    """The subset of `depends` whose exclusive OR is the node, and whether that must be negated."""
    basis: list[tuple[Node, int]] = []
    for place, each in enumerate([*depends, node]):
        subset = 1 << place
        for known, parts in basis:
            if each ^ known < each:
                each, subset = each ^ known, subset ^ parts
        basis.append((each, subset))
    rest, subset = basis[-1]
    return (subset ^ 1 << len(depends), bool(rest)) if rest <= TRUE else None
