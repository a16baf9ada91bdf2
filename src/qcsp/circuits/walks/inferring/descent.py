"""A random descent of a tree that infers, as a circuit. docs/amplification.md explains it."""

from collections.abc import Sequence
from functools import cached_property
from math import asin, sqrt
from typing import Literal

from qcsp.circuits.arithmetic.logic import Bit, Logic, flips, negated
from qcsp.circuits.arithmetic.superposition import turn
from qcsp.circuits.gateset.circuit import Block, Part, Series, Shifted, Undoing
from qcsp.circuits.gateset.gates import Gate, conjugated, cx, inverse
from qcsp.circuits.gateset.workspace import Section, Workspace
from qcsp.circuits.promises import Descends
from qcsp.circuits.walks.inferring.choice import chosen
from qcsp.circuits.walks.inferring.liveness import Liveness
from qcsp.circuits.walks.inferring.slots import Slots
from qcsp.circuits.walks.inferring.start import Start
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.trees.inference.search import Inferring
from qcsp.trees.tree import Path

DescentLayout = Literal["narrow", "wide", "kept"]

# Opening the gaps between a node's children takes half the square of this in Toffolis.
_MOST_SLOTS = 512


class Descent:
    """It takes all zeros to the leaves below `root`, which has two children or more.

    A leaf's phase may be anything, since only the exact inverse follows. So every Toffoli is a
    relative-phase one.
    """

    def __init__(self, search: Inferring, root: Path, layout: DescentLayout) -> None:
        self._search, self._root, self._kept = search, root, layout == "kept"
        self._start = start = Start.of(search, root)
        candidates, assigned = set(start.candidates), set(start.assigned)
        unmet = filter(assigned.isdisjoint, start.rules.items)
        self._items = [tuple(filter(candidates.__contains__, item)) for item in unmet]
        self._slots = Slots.of(self._items)
        if (slots := len(self._slots.literals)) > _MOST_SLOTS:
            raise Unsupported(f"a descent takes up to {_MOST_SLOTS} values, not {slots}")
        self._workspace = workspace = Workspace(wide=layout != "narrow")
        self.holds = dict(zip(start.candidates, workspace.new(len(candidates)), strict=True))
        """The qubit that says whether a literal is assigned."""
        (self.solved,) = workspace.new(1)
        self._coin = workspace.new(slots)
        self._name = workspace.new(0 if self._kept else register_size(len(self._items)))
        self._level = self._keeping_level() if self._kept else self._tidy_level()
        self._finish = Block(cx(qubit, self.solved) for qubit in self._coin)
        # A level's own qubits start with its coin.
        self._own = workspace.qubits - self._coin[0] if self._kept else slots + len(self._name)
        self._shared = workspace.qubits
        self.qubits = self._shared + (start.depth - 1) * self._own

    @property
    def coins(self) -> list[int]:
        """Undoing the descent from any leaf leaves all other qubits at 0."""
        firsts = [self._coin[0], *range(self._shared, self.qubits, self._own)]
        return [first + slot for first in firsts for slot in range(len(self._coin))]

    @property
    def garbage(self) -> list[int]:
        """What it leaves behind beside `holds`."""
        own = range(self._coin[0], self._coin[0] + self._own)
        return [self.solved, *own, *range(self._shared, self.qubits)]

    def down(self) -> Series:
        return Series(self._parts(self._level, self._stow, self._finish))

    def up(self) -> Series:
        level = [Undoing(block) for block in self._level]
        return Series(self._parts(level, self._stow, self._finish, backwards=True))

    def promise(self) -> Descends:
        rules = self._start.rules
        return Descends(
            self._search,
            self._root,
            [*self._level, self._finish],
            self._shared,
            {(rules.variable_of[each], rules.value_of[each]): q for each, q in self.holds.items()},
            self.solved,
            range(self._coin[0], self._coin[0] + self._own),
            self._coin,
        )

    def _parts(
        self, level: Sequence[Block], stow: Block, finish: Block, *, backwards: bool = False
    ) -> list[Part]:
        step, shifts = -1 if backwards else 1, range(0, self.qubits - self._shared + 1, self._own)
        parts: list[Part] = []
        if self._kept:
            parts += [Shifted(block, self._coin[0], by) for by in shifts for block in level]
            return [*parts, Shifted(finish, self._coin[0], shifts[-1])][::step]
        shared = Series(level[::step])
        for by in shifts[:-1]:
            parts += [shared, Shifted(stow, self._shared, by)]
        return [*parts, shared, finish][::step]

    @cached_property
    def _stow(self) -> Block:
        """Swap the coin and the name into the history. It is its own inverse."""
        pairs = enumerate([*self._coin, *self._name], start=self._shared)
        return Block(g for kept, own in pairs for g in conjugated([cx(own, kept)], [cx(kept, own)]))

    def _keeping_level(self) -> list[Block]:
        section = Section(self._workspace)
        winner, toss = self._infer(Logic(section))
        return [Block(section.gates), Block(toss), Block(self._assign(winner))]

    def _tidy_level(self) -> list[Block]:
        """The inference is undone before the assignment changes, so the winner needs a name."""
        spelling = Section(self._workspace)
        item = Logic(spelling).one_hot(self._name, len(self._items))
        with self._workspace.section() as section:
            winner, toss = self._infer(Logic(section))
        copy = [gate for qubit, bit in zip(item, winner, strict=True) for gate in flips(qubit, bit)]
        naming = [
            cx(qubit, bit)
            for number, qubit in enumerate(item)
            for place, bit in enumerate(self._name)
            if number >> place & 1
        ]
        assign = [*self._assign([(qubit, True) for qubit in item]), *naming]
        infer = Block(section.gates)
        return [
            infer,
            Block([*toss, *copy]),
            Undoing(infer),
            Block([*assign, *inverse(spelling.gates)]),
        ]

    def _infer(self, logic: Logic) -> tuple[list[Bit], list[Gate]]:
        """The item to branch on, one-hot; and gates that put the coin on one of its live slots."""
        held: dict[int, Bit] = {literal: (qubit, True) for literal, qubit in self.holds.items()}
        held |= dict.fromkeys(self._start.assigned, True)
        liveness = Liveness(logic, self._start.rules, held)
        live = liveness.of(self._start.candidates)
        items = [([live[each] for each in item], liveness.any_held(item)) for item in self._items]
        winner = chosen(logic, items)
        offered = [self._offered(logic, own, live, winner) for own in self._slots.literals]
        return winner, _toss(logic, self._coin, offered, max(map(len, self._items)))

    def _offered(
        self, logic: Logic, literals: Sequence[int], live: dict[int, Bit], winner: Sequence[Bit]
    ) -> Bit:
        """Whether the winner has a live literal among those of one slot."""
        section = logic.section
        targets = section.take(len(literals) if self._workspace.wide else 1)
        for rank, literal in enumerate(literals):
            owners = [winner[index] for index in self._slots.items_of[literal]]
            with logic.briefly_parity(owners) as selected:
                section.add(flips(targets[rank % len(targets)], selected, live[literal]))
        # Added up in pairs, for a low depth.
        for index in reversed(range(1, len(targets))):
            section.add([cx(targets[index], targets[index - (1 << index.bit_length() - 1)])])
        return targets[0], True

    def _assign(self, winner: Sequence[Bit]) -> list[Gate]:
        with self._workspace.section() as copies:
            logic = Logic(Section(self._workspace))
            for slot, _, literal in self._slots.named():
                coin = copies.copy(self._coin[slot]) if self._workspace.wide else self._coin[slot]
                owners = [winner[index] for index in self._slots.items_of[literal]]
                with logic.briefly_parity(owners) as selected:
                    logic.section.add(flips(self.holds[literal], selected, (coin, True)))
        return conjugated(copies.gates, logic.section.gates)


def _toss(logic: Logic, coin: Sequence[int], offered: Sequence[Bit], most: int) -> list[Gate]:
    """From zeros to one-hot on each offered slot alike, of which there are up to `most`."""
    at_least = logic.one_hot(logic.count(offered), most + 1)
    exactly = [logic.sum_of([[(qubit, True)]]) for qubit in at_least]
    logic.section.add([cx(at_least[k], at_least[k - 1]) for k in reversed(range(1, most + 1))])
    (due,) = logic.section.take(1)
    gates: list[Gate] = []
    # With k children, the 1 enters at place k − 1. Each place keeps its share and passes the rest on.
    for k in reversed(range(2, most + 1)):
        here, below = coin[k - 1], coin[k - 2]
        gates.append(cx(exactly[k], here))
        # The test of k only keeps the undone state small, which a simulator needs.
        ready = flips(due, (at_least[k], True), (here, True)) if k > 2 else [cx(here, due)]
        passing_on = turn(below, 2 * asin(sqrt((k - 1) / k)), [(due, True)])
        gates += conjugated([cx(below, here), *ready], passing_on)
    gates.append(cx(exactly[1], coin[0]))
    for gap in range(len(coin) - 1):
        for later in reversed(range(gap, len(coin) - 1)):
            one, other = coin[later : later + 2]
            gates += conjugated([cx(one, other)], flips(one, negated(offered[gap]), (other, True)))
    return gates
