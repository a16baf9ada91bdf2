"""Backtracking that assigns a model's variables in a fixed order."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Capacity
from qcsp.problems.constraints.simple import CONTRADICTION, Clause, Exclude
from qcsp.problems.model import BOOLEAN, Model
from qcsp.trees.choice import OrderName
from qcsp.trees.plain import clause_kernel, static_kernel
from qcsp.trees.recent import Recent
from qcsp.trees.tree import Backtracking, Census, Path, Preorder


def variable_order(model: Model, name: OrderName) -> tuple[int, ...]:
    variables = range(len(model.domains))
    if name == "occurrence":
        uses = Counter(v for constraint in model.constraints for v in constraint.scope)
        return tuple(sorted(variables, key=lambda variable: -uses[variable]))
    return tuple(variables if name == "natural" else reversed(variables))


@dataclass(frozen=True)
class StaticOrder(Backtracking):
    """Level d assigns `order[d − 1]`, and its i-th child takes the domain's i-th value.

    With `padding`, every node that is not rejected has that many children. Those beyond the domain
    are rejected, and one more level follows the last variable: its nodes are the marked ones.
    """

    model: Model
    order: tuple[int, ...]
    padding: int | None = None

    @classmethod
    def of(cls, model: Model, order: OrderName = "natural", padded: bool = False) -> "StaticOrder":
        widest = max(map(len, model.domains), default=1)
        padding = max(2, 1 << (widest - 1).bit_length()) if padded else None
        return cls(model, variable_order(model, order), padding)

    @property
    def depth(self) -> int:
        return len(self.order) + (self.padding is not None)

    @cached_property
    def level_of(self) -> dict[int, int]:
        return {variable: level for level, variable in enumerate(self.order, start=1)}

    def domain(self, level: int) -> tuple[int, ...]:
        return self.model.domains[self.order[level - 1]]

    def width(self, level: int) -> int:
        """How many nodes of this level share a parent."""
        return self.padding or len(self.domain(level))

    @property
    def uniform_binary(self) -> bool:
        """Whether the tree has levels, all of one width that is 2, 4, 8 or a higher power of 2."""
        widths = {self.width(level) for level in range(1, self.depth + 1)}
        return len(widths) == 1 and min(widths) > 1 and min(widths).bit_count() == 1

    @cached_property
    def checks(self) -> list[list[Constraint]]:
        """For each level from the root's, the basic constraints that its variable completes."""
        levels: list[list[Constraint]] = [[] for _ in range(len(self.order) + 1)]
        for part in self.model.basic_constraints():
            *earlier, last = sorted(map(self.level_of.__getitem__, part.scope)) or [0]
            levels[last].append(part)
            if isinstance(part, Capacity) and part.eager:
                for level in earlier:
                    levels[level] += part.on(set(self.order[:level])).unless_settled()
        return levels

    def allowed_children(self, level: int) -> list[int]:
        """The children whose value is in the domain and not excluded."""
        checks = [check for check in self.checks[level] if isinstance(check, Exclude)]
        excluded = {value for check in checks for value in check.values}
        return [index for index, value in enumerate(self.domain(level)) if value not in excluded]

    @cached_property
    def _assignment(self) -> Recent[dict[int, int] | None]:
        """The values that a path gives, or None if it passes through a rejected node."""
        return Recent(
            {} if all(check.holds({}) for check in self.checks[0]) else None, self._follow
        )

    def _follow(
        self, above: dict[int, int] | None, depth: int, steps: Path
    ) -> dict[int, int] | None:
        if above is None:
            return None
        values = dict(above)
        for level, step in zip(range(depth + 1, len(self.order) + 1), steps, strict=False):
            if step >= len(self.domain(level)):
                return None
            values[self.order[level - 1]] = self.domain(level)[step]
            if not all(check.holds(values) for check in self.checks[level]):
                return None
        return values

    def towards(self, path: Path, values: Sequence[int]) -> int:
        level = len(path) + 1
        return (
            0
            if level > len(self.order)
            else self.domain(level).index(values[self.order[level - 1]])
        )

    def children(self, path: Path) -> int:
        if len(path) >= self.depth or self._assignment(path) is None:
            return 0
        return self.width(len(path) + 1)

    def solution_at(self, path: Path) -> list[int] | None:
        values = self._assignment(path) if len(path) >= len(self.order) else None
        return None if values is None else [values[variable] for variable in sorted(values)]

    def below(self, path: Path) -> "StaticOrder":
        """The same search, started at `path`: its tree is the subtree there."""
        if not path:
            return self
        fixed = self._assignment(path)
        constraints = (
            (CONTRADICTION,)
            if fixed is None
            else tuple(
                rest for c in self.model.with_globals_split().constraints for rest in c.given(fixed)
            )
        )
        model = replace(self.model, constraints=constraints)
        return StaticOrder(model, self.order[len(path) :], self.padding)

    @cached_property
    def tables(self) -> static_kernel.Tables:
        domains = [self.domain(level) for level in range(1, len(self.order) + 1)]
        return static_kernel.tabulate(domains, self.checks, self.level_of, self.padding)

    @cached_property
    def _clause_bits(self) -> clause_kernel.ClauseBits | None:
        """The fast path, for a whole formula of few variables."""
        clauses = [
            c.literals for c in self.model.constraints if isinstance(c, Clause) and c.literals
        ]
        applies = (
            not self.padding
            and len(clauses) == len(self.model.constraints)
            and 0 < len(self.order) == len(self.model.domains) <= clause_kernel.MAX_VARIABLES
            and set(self.model.domains) == {BOOLEAN}
        )
        return clause_kernel.tabulate(clauses, self.order) if applies else None

    def search(self, out: Preorder, max_nodes: int, max_solutions: int) -> Census:
        if bits := self._clause_bits:
            nodes, solutions, path = clause_kernel.search(bits, out, max_nodes, max_solutions)
        else:
            nodes, solutions, path = static_kernel.search(
                self.tables, out, max_nodes, max_solutions
            )
        steps = sorted(zip(self.order, path[1:].tolist(), strict=True))
        first = (
            [self.model.domains[variable][step] for variable, step in steps] if solutions else None
        )
        return Census(nodes, solutions, first)

    @property
    def work_a_probe(self) -> float:
        return float(self.tables.width.max() * (len(self.tables.term_level) + self.depth) + 1)

    @property
    def work_a_node(self) -> float:
        return 30 + self.work_a_probe / (int(self.tables.width.sum()) + 1)

    def estimates(self, probes: int, seed: int) -> NDArray[np.float64]:
        return static_kernel.probe(self.tables, probes, seed % 2**32)


def warm_up() -> None:
    for padded in (False, True):
        StaticOrder.of(Model((BOOLEAN,), ()), padded=padded).tree(memory_mb=1)
    StaticOrder.of(Model((BOOLEAN,), ())).estimates(1, 0)
