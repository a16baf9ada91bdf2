"""Choose the first open item with the fewest live literals."""

from collections.abc import Sequence
from functools import partial

from qcsp.circuits.arithmetic.logic import Bit, Logic, flips, negated
from qcsp.circuits.gateset.gates import cx
from qcsp.circuits.walks.inferring.ladder import Item, climbed, rungs


def chosen(logic: Logic, items: Sequence[Item]) -> list[Bit]:
    """One bit for each item, of which exactly one holds.

    A knock-out tournament has a low depth. A narrow workspace takes a ladder if that is cheaper.
    """
    if len(items) < 2:
        return [True] * len(items)
    # An item that is met has nothing live, and takes the number that no count reaches.
    width = (max(len(live) for live, _ in items) + 1).bit_length()
    if logic.section.workspace.wide:
        return _knocked_out(logic, items, width)
    # A match takes a comparison that is undone, a swap, and an AND on the way back.
    ladder, spare = [], 3 * width * (len(items) - 1)
    for rung in rungs(items):
        ladder.append(rung)
        spare -= rung.toffolis
        if spare < 0:
            return _knocked_out(logic, items, width)
    return climbed(logic, items, ladder)


def _knocked_out(logic: Logic, items: Sequence[Item], width: int) -> list[Bit]:
    section, keys = logic.section, []
    for live, met in items:
        count = logic.count(live)[:width]
        keys.append([*count, *section.take(width - len(count))])
        section.add([gate for qubit in keys[-1] for gate in flips(qubit, met)])

    second_wins: dict[tuple[int, int], Bit] = {}

    def play(low: int, high: int) -> None:
        """Leave the least key from `low` to before `high` in the register of the first."""
        if high - low < 2:
            return
        middle = (low + high) // 2
        play(low, middle)
        play(middle, high)
        left, right = ([(qubit, True) for qubit in keys[index]] for index in (low, middle))
        wins = second_wins[low, high] = logic.tidily(partial(Logic.exceeds, left=left, right=right))
        # The final's winning key is never read.
        for own, other in (
            zip(keys[low], keys[middle], strict=True) if high - low < len(keys) else ()
        ):
            section.add([cx(own, other), *flips(own, wins, (other, True))])

    def winners(low: int, high: int, winner_is_here: Bit) -> list[Bit]:
        if high - low < 2:
            return [winner_is_here]
        middle, second = (low + high) // 2, second_wins[low, high]
        later = (logic.sum_of([(winner_is_here, second)]), True)
        if isinstance(winner_is_here, bool):
            winner_is_here = negated(second)
        else:
            section.add(flips(winner_is_here[0], later))
        return [*winners(low, middle, winner_is_here), *winners(middle, high, later)]

    play(0, len(keys))
    return winners(0, len(keys), True)
