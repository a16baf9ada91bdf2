"""Name each literal by a slot and a rank, so that no two literals of one item share a slot."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import count

from qcsp.trees.inference.rules import Literals


@dataclass(frozen=True)
class Slots:
    literals: Sequence[Sequence[int]]
    """By slot, and then by rank."""
    items_of: dict[int, list[int]]

    @classmethod
    def of(cls, items: Sequence[Literals]) -> "Slots":
        items_of: dict[int, list[int]] = defaultdict(list)
        for index, item in enumerate(items):
            for literal in item:
                items_of[literal].append(index)
        taken: list[set[int]] = [set() for _ in items]
        literals: dict[int, list[int]] = defaultdict(list)
        for literal, own in items_of.items():
            slot = next(s for s in count() if not any(s in taken[index] for index in own))
            literals[slot].append(literal)
            for index in own:
                taken[index].add(slot)
        return cls([literals[slot] for slot in sorted(literals)], dict(items_of))

    @property
    def ranks(self) -> int:
        return max(map(len, self.literals), default=1)

    def ranks_of_one_item(self) -> set[int]:
        """Those whose literals are just the literals of one item, and in no other."""
        owners: dict[int, set[int]] = defaultdict(set)
        ranks: dict[int, set[int]] = defaultdict(set)
        for _, rank, literal in self.named():
            owners[rank].update(self.items_of[literal])
            for item in self.items_of[literal]:
                ranks[item].add(rank)
        return {
            rank for rank, (item, *more) in owners.items() if not more and ranks[item] == {rank}
        }

    def named(self) -> list[tuple[int, int, int]]:
        """Each literal after its slot and rank, in an order that keeps neighbouring gates apart."""
        names = [(s, r, lit) for s, own in enumerate(self.literals) for r, lit in enumerate(own)]
        return sorted(names, key=lambda name: name[0] + name[1])
