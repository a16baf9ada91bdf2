"""`tree=forward` and `tree=cover`."""

from collections.abc import Iterable, Sequence
from copy import deepcopy
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcsp.problems.model import BOOLEAN, Model
from qcsp.trees.choice import OrderName
from qcsp.trees.inference import kernel
from qcsp.trees.inference.rules import Literals, Rules
from qcsp.trees.inference.symmetry import Symmetry
from qcsp.trees.inference.tables import NOGOOD, RuleTables, tabulate
from qcsp.trees.plain.static_order import variable_order
from qcsp.trees.recent import Recent
from qcsp.trees.tree import Backtracking, Census, Path, Preorder


@dataclass(frozen=True)
class _Node:
    assigned: Literals
    state: kernel.NodeState
    children: list[int]


@dataclass(frozen=True)
class Inferring(Backtracking):
    """A node's children are the live literals of its item, so no node is rejected."""

    rules: Rules

    @classmethod
    def of(
        cls,
        model: Model,
        order: OrderName = "natural",
        *,
        cover: bool,
        symmetry: Symmetry | None = None,
    ) -> "Inferring":
        return cls(Rules(model, variable_order(model, order), cover=cover, symmetry=symmetry))

    @property
    def depth(self) -> int:
        return len(self.rules.domains)

    @cached_property
    def tables(self) -> RuleTables:
        return tabulate(self.rules)

    def _state(self, assigned: Sequence[int] = ()) -> kernel.NodeState:
        return kernel.state_at(self.tables, np.array(assigned, np.int64))

    @cached_property
    def _node(self) -> Recent[_Node]:
        state = self._state()
        return Recent(
            _Node((), state, kernel.branches(self.tables, state)[0].tolist()), self._follow
        )

    def _follow(self, above: _Node, _depth: int, steps: Path) -> _Node:
        state = deepcopy(above.state)
        assigned, children = list(above.assigned), above.children
        for step in steps:
            assigned.append(children[step])
            kernel.assign(self.tables, state, children[step])
            children = kernel.branches(self.tables, state)[0].tolist()
        return _Node(tuple(assigned), state, children)

    def literals_on(self, path: Path) -> Literals:
        if not path:
            return ()
        parent = self._node(path[:-1])
        return (*parent.assigned, parent.children[path[-1]])

    def towards(self, path: Path, values: Sequence[int]) -> int | None:
        rules, node = self.rules, self._node(path)
        if rules.symmetry:
            assigned = ((rules.variable_of[each], rules.value_of[each]) for each in node.assigned)
            values = rules.symmetry.renamed(values, assigned)
        children = enumerate(node.children)
        return next(
            (i for i, c in children if values[rules.variable_of[c]] == rules.value_of[c]), None
        )

    def path_of(self, assigned: Sequence[int], further: Iterable[int]) -> Path | None:
        """The children that assign `further` below the node of `assigned`, if there are such."""
        state, path = self._state(assigned), []
        for literal in further:
            if literal not in (children := kernel.branches(self.tables, state)[0].tolist()):
                return None
            path.append(children.index(literal))
            kernel.assign(self.tables, state, literal)
        return tuple(path)

    def live_at(self, assigned: Sequence[int]) -> list[int]:
        """With the colours that wait for their turn, which can still come alive."""
        rules, state = self.rules, self._state(assigned)
        if rules.symmetry:
            used = {rules.value_of[literal] for literal in assigned}
            waiting = [colour for colour in rules.symmetry.spare if colour not in used]
            for literal in rules.places(rules.order, waiting[0]) if waiting else ():
                state.live[literal : literal + len(waiting)] = state.live[literal]
        return [int(literal) for literal in np.flatnonzero(state.live)]

    def children(self, path: Path) -> int:
        return len(self._node(path).children)

    def solution_at(self, path: Path) -> list[int] | None:
        if len(path) < self.depth or not all(self.rules.items):
            return None
        return self._values(sorted(self.literals_on(path)))

    def _values(self, literals: Iterable[int]) -> list[int]:
        return [self.rules.value_of[literal] for literal in literals]

    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        nodes, solutions, first = kernel.search(
            self.tables, self._state(), out, max_nodes, max_solutions
        )
        return Census(nodes, solutions, self._values(first) if solutions else None)

    def estimates(self, probes: int, seed: int) -> NDArray[np.float64]:
        return kernel.probe(self.tables, self._state(), probes, seed % 2**32)

    @property
    def work_a_node(self) -> float:
        literals = max(1, len(self.rules.value_of))
        tables = self.tables
        read = np.where(tables.kind == NOGOOD, 2, np.diff(tables.first_term))
        read += np.diff(tables.first_product)
        terms = read[tables.check].sum()
        members = np.diff(tables.first_member)[tables.group].sum()
        scans = len(self.rules.items) / 2 + 3 * (len(tables.first_neighbour) - 1)
        return float(150 + scans + (8 * terms + 3 * members) / literals)


def warm_up() -> None:
    search = Inferring.of(Model((BOOLEAN,), ()), cover=True)
    search.tree(memory_mb=1)
    search.children((0,))
    search.estimates(1, 0)
