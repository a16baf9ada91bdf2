"""R_A and R_B for a tree that chooses its variables as it goes. One diffuser serves every level."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache, cached_property

from qcsp.circuits.arithmetic.logic import Bit, Logic, flips, negated
from qcsp.circuits.gateset.circuit import Block, Undoing
from qcsp.circuits.gateset.gates import Gate, X, conjugated, cx
from qcsp.circuits.gateset.workspace import Section
from qcsp.circuits.walks.inferring.choice import chosen
from qcsp.circuits.walks.inferring.liveness import Liveness
from qcsp.circuits.walks.inferring.slots import Slots
from qcsp.circuits.walks.inferring.star import diffuser
from qcsp.circuits.walks.inferring.start import Start
from qcsp.circuits.walks.step import R_A, Step, StepStyle
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.trees.tree import Path

# Closing the gaps between a node's children takes half the square of this in Toffolis.
_MOST_SLOTS = 512


def _swap(only_if: Bit, one: int, other: int) -> list[Gate]:
    return conjugated([cx(one, other)], flips(one, only_if, (other, True), exact=True))


class InferringStep(Step):
    """A node is its depth, one-hot; the literal of each level, by name; and a qubit for each literal.

    A gate that tells the members of a family apart is an exact Toffoli, since the diffuser mixes
    them before it is undone. One that depends on the parent alone may leave a phase.
    """

    truncates = False

    def __init__(self, start: Start, style: StepStyle) -> None:
        super().__init__(start.depth, style)
        self._start = start
        candidates, assigned = set(start.candidates), set(start.assigned)
        unmet = filter(assigned.isdisjoint, start.rules.items)
        self._items = [tuple(filter(candidates.__contains__, item)) for item in unmet]
        self._slots = Slots.of(self._items)
        if (slots := len(self._slots.literals)) > _MOST_SLOTS:
            raise Unsupported(
                f"a circuit that infers takes up to {_MOST_SLOTS} values, not {slots}"
            )
        self._slot_bits = register_size(slots)
        self._name_bits = self._slot_bits + register_size(self._slots.ranks)
        self._at = self.workspace.new(self.depth + 1)
        self._history = [self.workspace.new(self._name_bits) for _ in range(self.depth)]
        self._holds = dict(zip(start.candidates, self.workspace.new(len(candidates)), strict=True))
        self._rejected = self.workspace.new(start.offers_colours)
        self._node_qubits = self.workspace.qubits
        self._is_child, *self._last = self.workspace.new(1 + self._name_bits)
        # Never closed: every reflection computes the same things into the same qubits.
        logic = Logic(Section(self.workspace))
        self._take_back(logic)
        self._infer(logic)
        self._to_family = self._both_ways(logic.section.gates)
        self._pop, self._diffuser = cache(self._build_pop), cache(self._build_diffuser)

    @property
    def node_register(self) -> list[int]:
        return list(range(self._node_qubits))

    def level_qubits(self, level: int) -> tuple[int, Sequence[int]]:
        return self._at[level], self._history[level - 1] if level else ()

    def path_of(self, reading: int) -> Path | None:
        depth, literals = (reading % 2 ** len(self._at)).bit_length() - 1, list[int]()
        for register in self._history[: max(0, depth)]:
            name = sum((reading >> qubit & 1) << place for place, qubit in enumerate(register))
            rank, slot = divmod(name, 2**self._slot_bits)
            if slot >= len(self._slots.literals):
                return None
            literals += self._slots.literals[slot][rank : rank + 1]
        return self._start.path_of(literals) if len(literals) == depth else None

    @cached_property
    def _names(self) -> dict[int, int]:
        return {lit: slot | rank << self._slot_bits for slot, rank, lit in self._slots.named()}

    def state_of(self, path: Path) -> int:
        literals, rejected = self._start.literals_of(path)
        state = sum(1 << qubit for qubit in [self._at[len(path)], *self._rejected * rejected])
        for literal, register in zip(literals, self._history, strict=False):
            state |= self._names[literal] << min(register, default=0) | 1 << self._holds[literal]
        return state

    def go_to_root(self) -> Block:
        return Block(map(X, [self._at[0], *self._rejected * self._start.rejected]))

    def _blocks(
        self, parity: int, control: int, root_only: bool, deepest: int | None, root_weight: float
    ) -> list[Block]:
        (pop, push), (infer, forget) = self._pop(parity), self._to_family
        weight = 1 if parity else root_weight
        middle = self._diffuser(
            parity, None if parity and root_only else control, root_only, weight
        )
        return [pop, infer, middle, forget, push]

    def _both_ways(self, gates: Sequence[Gate]) -> tuple[Block, Block]:
        block = self._style.block(gates)
        return block, Undoing(block)

    def _build_pop(self, parity: int) -> tuple[Block, Block]:
        """Move a child's last literal out of the history, and its depth up to its parent's."""
        levels, at = range(parity + 1, self.depth + 1, 2), self._at
        gates = [
            gate
            for level in levels
            for kept, last in zip(self._history[level - 1], self._last, strict=True)
            for gate in _swap((at[level], True), kept, last)
        ]
        gates += [cx(at[level], self._is_child) for level in levels]
        for level in levels:
            both = (at[level - 1], True), (self._is_child, True)
            gates += [cx(at[level], at[level - 1]), *flips(at[level], *both, exact=True)]
        return self._both_ways(gates)

    def _take_back(self, logic: Logic) -> None:
        """Spell the last literal one-hot, and unassign it. Place 0 is the parent itself."""
        section, slots = logic.section, self._slots
        slot, rank = self._last[: self._slot_bits], self._last[self._slot_bits :]
        places = logic.one_hot(slot, len(slots.literals), (self._is_child, True))
        self._place = [logic.sum_of([[(self._is_child, False)]]), *places]
        self._rank = logic.one_hot(rank, slots.ranks, (self._is_child, True))
        section.add([*_erasing(slot, places), *_erasing(rank, self._rank)])
        # A rank's first literal is flipped with the rank, and flipped back with any of its others.
        of_rank: dict[int, list[int]] = defaultdict(list)
        for _, number, literal in slots.named():
            of_rank[number].append(self._holds[literal])
        sums = [cx(other, first) for first, *others in of_rank.values() for other in others]
        unassign: list[Gate] = [
            cx(self._rank[number], first) for number, (first, *_) in of_rank.items()
        ]
        for each, number, literal in slots.named():
            if self._holds[literal] != of_rank[number][0]:
                named = (places[each], True), (self._rank[number], True)
                unassign += flips(self._holds[literal], *named, exact=True)
        section.add(conjugated(sums, unassign))
        self._child_rejected = section.take(len(self._rejected))
        for own, moved in zip(self._rejected, self._child_rejected, strict=True):
            section.add(_swap((self._is_child, True), own, moved))
        section.add(flips(self._is_child, (self._place[0], False)))

    def _infer(self, logic: Logic) -> None:
        """Find the parent's children, and erase all that tells them apart but their place."""
        start, section, place = self._start, logic.section, self._place
        held: dict[int, Bit] = {literal: (qubit, True) for literal, qubit in self._holds.items()}
        held |= dict.fromkeys(start.assigned, True)
        liveness = Liveness(logic, start.rules, held)
        live = liveness.of(start.candidates)
        items = [([live[each] for each in item], liveness.any_held(item)) for item in self._items]
        winner = chosen(logic, items)
        live_slot, together = section.take(len(place) - 1), self._slots.ranks_of_one_item()
        for slot, rank, literal in self._slots.named():
            owners = [winner[index] for index in self._slots.items_of[literal]]
            with logic.briefly_parity(owners) as selected:
                section.add(flips(live_slot[slot], selected, live[literal]))
                # Where a rank's literals are all chosen together, any child will do to erase it.
                if rank not in together or not slot:
                    here = (place[0], False) if rank in together else (place[slot + 1], True)
                    section.add(flips(self._rank[rank], selected, here, exact=True))
        # An empty item is a contradiction, which leaves even a root with no variable unmarked.
        solved: Bit = all(start.rules.items) and (self._at[-1], True)
        if start.offers_colours:
            offered = self._offer_colours(logic, held, live_slot)
            solved = logic.all_of([solved, (self._rejected[0], False)])
        else:
            offered = [(qubit, True) for qubit in live_slot]
            for gap in reversed(range(1, len(place) - 1)):
                for later in range(gap, len(place) - 1):
                    section.add(_swap(negated(offered[gap - 1]), place[later], place[later + 1]))
        if self.depth < start.depth:
            solved = logic.all_of([(self._at[-1], True), logic.any_of(offered)])
        self._children, self._solved = logic.count(offered), self._style.marks and solved
        self._most_children = max(map(len, self._items), default=0)

    def _offer_colours(self, logic: Logic, held: dict[int, Bit], live: Sequence[int]) -> list[Bit]:
        """A slot is a colour here, and those in use are the first few."""
        rules, (rejected,) = self._start.rules, self._child_rejected
        for qubit, alive in zip(self._place[1:], live, strict=True):
            logic.section.add(flips(rejected, (qubit, True), (alive, False), exact=True))

        def in_use(colour: int) -> Bit:
            bits = [held.get(literal, False) for literal in rules.places(rules.order, colour)]
            return logic.tidily(lambda inner: inner.any_of(bits))

        allowed = [True, *map(in_use, range(1, len(live)))][: len(live)]
        return [logic.all_of([bit, (self._rejected[0], False)]) for bit in allowed]

    def _build_diffuser(
        self, parity: int, control: int | None, root_only: bool, weight: float
    ) -> Block:
        at_root: Bit = (self._at[0], True)
        on: Bit = control is None or (control, True)
        with self.workspace.section() as section:
            logic = Logic(section)
            if parity != R_A:
                # The root is in no family of R_B.
                due, at_root = [on, negated(at_root)], False
            else:
                due = [logic.any_of([on, negated(at_root)]) if root_only else on]
            active = logic.all_of([*due, negated(self._solved)])
            place = self._place[: self._most_children + 1]
            gates = diffuser(logic, place, self._children, active, at_root, weight * self.depth)
        return self._style.block(gates)


def _erasing(binary: Sequence[int], one_hot: Sequence[int]) -> Iterator[Gate]:
    for value, qubit in enumerate(one_hot):
        yield from (cx(qubit, bit) for place, bit in enumerate(binary) if value >> place & 1)
