"""Choose an item by asking each in turn whether it has no live literal, then one, then two, …

That is cheap where the fewest is always small, as it is in a formula or a Sudoku.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import count
from typing import cast

from qcsp.circuits.arithmetic.logic import Bit, Logic, flips, negated
from qcsp.circuits.gateset.gates import Control, cx

Item = tuple[Sequence[Bit], Bit]
"""The liveness of its literals, and whether it is met. An item that is met has nothing live."""


@dataclass(frozen=True)
class ItemRung:
    """Whether an item has just `live` live literals, where no open item has fewer."""

    item: int
    live: int
    most: int
    """How many it can have there."""

    @property
    def zeros(self) -> list[list[int]]:
        """The places of the count whose zeros tell `live` from all more, highest first.

        Places that are never 1 together are grouped, since their parity tells for no Toffoli.
        """
        larger, groups = range(self.live + 1, self.most + 1), list[list[int]]()
        for place in sorted({(more ^ self.live).bit_length() - 1 for more in larger}, reverse=True):
            if groups and 2 ** groups[-1][-1] + 2**place > self.most:
                groups[-1].append(place)
            else:
                groups.append([place])
        return groups

    @property
    def toffolis(self) -> int:
        tests = max(1, len(self.zeros))
        return tests if self.live < 2 else 2 * tests - 1


def rungs(items: Sequence[Item]) -> Iterator[ItemRung]:
    """Where every open item has t live literals, those all lie in items that keep t of them.

    So peeling off the smaller items bounds the fewest, without a look at any node.
    """
    left = {i: [bit for bit in live if bit is not False] for i, (live, _) in enumerate(items)}
    holders: dict[Bit, list[int]] = defaultdict(list)
    for index, bits in left.items():
        for bit in bits:
            holders[bit].append(index)
    for fewest in count():
        peeled = [index for index, bits in left.items() if len(bits) < fewest]
        for index in peeled:
            for bit in left.pop(index, ()):
                for other in holders.pop(bit, ()):
                    if other in left:
                        left[other].remove(bit)
                        peeled += [other] * (len(left[other]) == fewest - 1)
        if not left:
            return
        yield from (ItemRung(index, fewest, len(bits)) for index, bits in left.items())


def climbed(logic: Logic, items: Sequence[Item], ladder: Sequence[ItemRung]) -> list[Bit]:
    section = logic.section
    counts = [logic.count(live) for live, _ in items]
    # An item that is met counts as all ones, so that a zero also says that it is open.
    for own, (_, met) in zip(counts, items, strict=True):
        section.add([gate for qubit in own for gate in flips(qubit, met)])
    looking = logic.sum_of([[True]])
    winners: dict[int, int] = {}
    for rung in ladder:
        first = _answer(logic, rung, counts[rung.item], items[rung.item][1], looking)
        section.add([cx(first, looking)])
        if winners.setdefault(rung.item, first) != first:
            section.add([cx(first, winners[rung.item])])
    # Where every item is met, any will do.
    section.add([cx(looking, winners[0])])
    return [(winners[index], True) for index in range(len(items))]


def _answer(logic: Logic, rung: ItemRung, own: Sequence[int], met: Bit, looking: int) -> int:
    """A new qubit that says whether this rung is the first to hold."""
    with ExitStack() as parities:
        test = []
        for group in rung.zeros:
            bits: list[Bit] = [(own[place], True) for place in group]
            bits += [met] * (len(group) % 2 == 0)
            test.append(negated(parities.enter_context(logic.briefly_parity(bits))))

        def first(inner: Logic) -> Bit:
            return inner.sum_of([[inner.all_of(test or [negated(met)]), (looking, True)]]), True

        if rung.live >= 2:
            return cast(Control, logic.tidily(first))[0]
        # The rungs 0 and 1 share their ANDs, unless those read a parity that does not last.
        lasting = all(len(group) == 1 for group in rung.zeros)
        return cast(Control, first(logic if lasting else Logic(logic.section)))[0]
