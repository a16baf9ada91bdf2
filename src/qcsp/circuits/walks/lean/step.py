"""R_A and R_B, built level by level from the constraints. docs/walk-circuits.md explains it."""

from collections.abc import Sequence
from functools import cache
from math import atan, sqrt

from qcsp.circuits.arithmetic.superposition import turn, uniform
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import Control, Gate, Phase, X, conjugated, cx, inverse, pattern
from qcsp.circuits.gateset.workspace import Section
from qcsp.circuits.walks.lean.checks import LevelChecks
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.core.registers import register_size
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Path

Controls = tuple[Control, ...]


class LeanStep(Step):
    """A node is its depth, one-hot in `at`, and the child taken at each level, in `branch`."""

    def __init__(self, search: StaticOrder, style: StepStyle) -> None:
        super().__init__(search.depth, style)
        self.search, self._checks = search, LevelChecks(search)
        levels = range(1, self.depth + 1)
        self.at = self.workspace.new(self.depth + 1)
        self.branch = {d: self.workspace.new(register_size(search.width(d))) for d in levels}
        self._block = cache(self._build_block)

    @property
    def node_register(self) -> list[int]:
        return [*self.at, *(qubit for register in self.branch.values() for qubit in register)]

    def level_qubits(self, level: int) -> tuple[int, Sequence[int]]:
        return self.at[level], self.branch.get(level, ())

    def path_of(self, reading: int) -> Path:
        depth = (reading % 2 ** len(self.at)).bit_length() - 1
        registers = (self.branch[level] for level in range(1, depth + 1))
        return tuple(sum((reading >> q & 1) << i for i, q in enumerate(r)) for r in registers)

    def state_of(self, path: Path) -> int:
        steps = zip(path, self.branch.values(), strict=False)
        return sum(child << register[0] for child, register in steps if child) | 1 << len(path)

    def go_to_root(self) -> Block:
        return Block([X(self.at[0])])

    def _blocks(
        self, parity: int, control: int, root_only: bool, deepest: int | None, root_weight: float
    ) -> list[Block]:
        """A padded tree's last level has no diffusers, since all its nodes are marked."""
        last = min(self.depth, len(self.search.order)) if self._style.marks else self.depth
        last = last if deepest is None else min(deepest, last)
        parts = [
            (level, () if root_only and level else ((control, True),))
            for level in range(parity, last + 1, 2)
        ]
        groups = [parts] if self.workspace.wide else [[part] for part in parts]
        return [
            self._block(tuple(each), 1 if each and each[0][0] else root_weight) for each in groups
        ]

    def _build_block(self, parts: Sequence[tuple[int, Controls]], root_weight: float) -> Block:
        """The diffusers of some levels, side by side."""
        # Afterwards at[d] says "at this level or at a child", which its diffusers leave true.
        to_families = [cx(self.at[d + 1], self.at[d]) for d, _ in parts if d < self.depth]
        with self.workspace.section() as section:
            passed = [section.reduce(self._passed(section, level), leave=2) for level, _ in parts]
            diffusers = [
                gate
                for (level, controls), not_rejected in zip(parts, passed, strict=True)
                for gate in self._diffuser(section, level, not_rejected, controls, root_weight)
            ]
            gates = conjugated([*to_families, *section.gates], diffusers)
        return self._style.block(gates)

    def _passed(self, section: Section, level: int) -> list[Control]:
        if level == self.depth and not self._style.marks:
            return []

        @cache
        def steady(qubit: int) -> int:
            # Another level's diffuser may change this qubit while we hold copies, but not while
            # the walk is at ours.
            return section.copy(qubit, only_if=self.at[level])

        def register_of(variable: int) -> list[int]:
            assigned_at = self.search.level_of[variable]
            register = self.branch[assigned_at]
            if not self.workspace.wide:
                return register
            changing = (level - assigned_at) % 2
            return [section.copy(steady(qubit) if changing else qubit) for qubit in register]

        return self._checks.passed(section, level, register_of)

    def _diffuser(
        self,
        section: Section,
        level: int,
        not_rejected: Sequence[Control],
        controls: Controls,
        root_weight: float,
    ) -> list[Gate]:
        def flip_sign(*conditions: Control) -> Phase:
            every = ((self.at[level], True), *controls, *conditions)
            return Phase(every, spare=section.spare(len(every) - 3))

        if level == self.depth:
            return [flip_sign(), flip_sign(*not_rejected)] if self._style.marks else [flip_sign()]
        below, register = self.at[level + 1], self.branch[level + 1]
        width = self.search.width(level + 1)
        # A rejected node is not turned, so its ψ is the node alone and the diffuser is −1.
        angle = 2 * atan(sqrt(width * (1 if level else root_weight * self.depth)))
        to_psi = [*turn(below, angle, not_rejected), *uniform(register, width, [(below, True)])]
        return conjugated(inverse(to_psi), [flip_sign(*pattern([*register, below], 0))])
