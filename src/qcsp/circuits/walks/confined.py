"""A step that keeps to a region: the test of whether a node lies between `start` and `stop`.

Only the nodes on the way to those two lose children, and all of them are known. So the whole
subtree's reflection runs first. Then gates that recognise each such family undo its diffuser, and
apply that of the children which the region holds.
"""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from itertools import pairwise
from math import acos, sqrt

from qcsp.circuits.arithmetic.logic import Bit
from qcsp.circuits.arithmetic.superposition import turn
from qcsp.circuits.gateset.circuit import Block, Undoing
from qcsp.circuits.gateset.gates import Control, Gate, Phase, conjugated, cx, inverse
from qcsp.circuits.gateset.workspace import Section
from qcsp.circuits.promises import ReflectsTree
from qcsp.circuits.walks.step import Step
from qcsp.trees.region import Region
from qcsp.trees.tree import Backtracking, Path


class ConfinedStep(Step):
    def __init__(self, whole: Step, search: Backtracking, region: Region) -> None:
        """`whole` walks the subtree at the region's root, down to its horizon."""
        super().__init__(whole.depth, whole._style)
        self.workspace, self.truncates = whole.workspace, whole.truncates
        self._whole, self._region = whole, region
        self._held: dict[Path, list[bool]] = {}
        for node in {edge[:depth] for edge in region.edges() for depth in range(len(edge))}:
            children = range(search.children(region.root + node))
            if not all(held := [region.holds((*region.root, *node, c)) for c in children]):
                self._held[node] = held
        self._below: dict[Path, Bit] = {(): True}
        """For nodes on the edges, whether the walk is there or below."""
        self._ladder = [
            self._rung(depth) for depth in range(max(map(len, self._held), default=-1) + 1)
        ]
        self._mending = cache(self._build_mending)

    @property
    def node_register(self) -> list[int]:
        return self._whole.node_register

    def level_qubits(self, level: int) -> tuple[int, Sequence[int]]:
        return self._whole.level_qubits(level)

    def path_of(self, reading: int) -> Path | None:
        return self._whole.path_of(reading)

    def go_to_root(self) -> Block:
        return self._whole.go_to_root()

    def state_of(self, path: Path) -> int:
        return self._whole.state_of(path)

    def promise(self, search: Backtracking, root: Path = ()) -> ReflectsTree:
        return replace(super().promise(search, root), region=self._region, marks=self._style.marks)

    def _name(self, node: Path) -> list[Control]:
        """What tells a node from its siblings."""
        state = self.state_of(node)
        return [(qubit, bool(state >> qubit & 1)) for qubit in self.level_qubits(len(node))[1]]

    def _rung(self, depth: int) -> tuple[Block, Block]:
        # Never closed: every reflection computes the same things into the same qubits.
        section = Section(self.workspace)
        for node in sorted({each[:depth] for each in self._held if len(each) >= depth > 0}):
            (flag,) = section.take(1)
            section.add(section.flip(flag, _controls(self._below[node[:-1]], *self._name(node))))
            self._below[node] = (flag, True)
        return (block := self._style.block(section.gates)), Undoing(block)

    def _blocks(
        self, parity: int, control: int, root_only: bool, deepest: int | None, root_weight: float
    ) -> list[Block]:
        blocks = self._whole._blocks(parity, control, root_only, deepest, root_weight)
        due = [
            n for n in self._held if len(n) % 2 == parity and (deepest is None or len(n) <= deepest)
        ]
        ladder = self._ladder[: max(map(len, due), default=-1) + 1]
        # A family's gates change the next level's name, so that level's rung comes after them.
        for depth, (rung, _) in enumerate(ladder):
            on: Bit = True if root_only and depth else (control, True)
            squared = 1 if depth else root_weight * self.depth
            blocks += [
                rung,
                *(self._mending(n, on, squared) for n in sorted(due) if len(n) == depth),
            ]
        return [*blocks, *(undoing for _, undoing in reversed(ladder))]

    def _build_mending(self, node: Path, on: Bit, squared: float) -> Block:
        """Each of the node's children weighs √squared."""
        held, state = self._held[node], self.state_of(node)
        members = [node, *((*node, child) for child in range(len(held)))]
        with self.workspace.section() as section:
            place, erasing = section.take(len(members)), list[Gate]()
            for qubit, member in zip(place, members, strict=True):
                name = self._name(member) if member != node else []
                at_its_level = self.level_qubits(len(member))[0], True
                section.add(section.flip(qubit, _controls(self._below[node], at_its_level, *name)))
                differs = self.state_of(member) ^ state
                erasing += [cx(qubit, q) for q in range(differs.bit_length()) if differs >> q & 1]
            kept = [qubit for qubit, stays in zip(place, [True, *held], strict=True) if stays]
            diffusers = [*_diffuser(place, squared, on), *_diffuser(kept, squared, on)]
            return self._style.block(conjugated([*section.gates, *erasing], diffusers))


def _controls(*bits: Bit) -> list[Control]:
    return [bit for bit in bits if not isinstance(bit, bool)]


def _diffuser(place: Sequence[int], squared: float, on: Bit) -> list[Gate]:
    """1 − 2|ψ⟩⟨ψ| on a family that is one-hot, its parent first."""
    to_psi: list[Gate] = []
    for passed, (here, following) in enumerate(pairwise(place)):
        own, rest = squared if passed else 1, squared * (len(place) - 1 - passed)
        passing_on = turn(following, 2 * acos(sqrt(own / (own + rest))), [(here, True)])
        to_psi += conjugated([cx(following, here)], passing_on)
    return conjugated(inverse(to_psi), [Phase(tuple(_controls((place[0], True), on)))])
