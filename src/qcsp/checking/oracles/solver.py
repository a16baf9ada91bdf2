"""Ask CaDiCaL about a formula. Its budget is in conflicts, so that every machine agrees."""

from collections.abc import Sequence
from typing import Self

from pysat.solvers import Solver

from qcsp.checking.oracles.formula import FALSE, BooleanGraph, Node


class Undecided(Exception):
    """The budget ran out."""


class FormulaSolver:
    def __init__(self, formula: BooleanGraph, inputs: Sequence[Node], conflicts: int) -> None:
        self._formula, self._inputs, self.conflicts_left = formula, inputs, conflicts
        self._number = {node: number for number, node in enumerate([FALSE, *inputs], start=1)}
        self._engine = Solver(name="cadical195", bootstrap_with=[[-1]])
        self._spent = 0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._engine.delete()

    def where(self, nodes: Sequence[Node], conflicts: int | None = None) -> int | None:
        """An input on which all of `nodes` hold, with the i-th input in bit i; None if there is none."""
        if FALSE in nodes:
            return None
        if self.conflicts_left <= 0:
            raise Undecided
        self._define(nodes)
        self._engine.conf_budget(min(conflicts or self.conflicts_left, self.conflicts_left))
        found = self._engine.solve_limited(assumptions=list(map(self._literal, nodes)))
        before, self._spent = self._spent, self._engine.accum_stats()["conflicts"]
        self.conflicts_left -= self._spent - before
        if found is None:
            raise Undecided
        if not found:
            return None
        true = set(self._engine.get_model()[1 : len(self._inputs) + 1])
        return sum(1 << place for place in range(len(self._inputs)) if place + 2 in true)

    def lean_towards(self, case: int) -> None:
        """So that the next answer differs from the last."""
        places = range(len(self._inputs))
        self._engine.set_phases(
            [(place + 2) * (1 if case >> place & 1 else -1) for place in places]
        )

    def _literal(self, node: Node) -> int:
        return -self._number[node ^ 1] if node & 1 else self._number[node]

    def _define(self, nodes: Sequence[Node]) -> None:
        if all(node & ~1 in self._number for node in nodes):
            return
        formula, clauses = self._formula, list[list[int]]()
        for node in formula.cone(nodes, self._number):
            own = self._number[node] = len(self._number) + 1
            if node in formula.xors:
                a, b = map(self._literal, formula.xors[node])
                clauses += [[-own, a, b], [-own, -a, -b], [own, -a, b], [own, a, -b]]
            else:
                parts = sorted(map(self._literal, formula.ands[node]))
                clauses += [[own, *(-part for part in parts)], *([-own, part] for part in parts)]
        self._engine.append_formula(clauses)
