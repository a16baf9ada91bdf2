"""Size a tree, and refuse a walk on it that clearly cannot be simulated within the limits."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal

from qcsp.backends.catalogue import EXACT
from qcsp.backends.deadline import Deadline
from qcsp.core.errors import TooLarge
from qcsp.core.numbers import duration, number
from qcsp.methods.base import Context
from qcsp.methods.trees import TreeOptions
from qcsp.methods.walks.declared import WalkOptions
from qcsp.trees.size import tree_size
from qcsp.trees.tree import BYTES_PER_NODE, MAX_NODES, Backtracking

# What one node takes: through one reflection, and to hold.
EXACT_SECONDS = Decimal("1e-9")
_ON_EXACT, _AT_GATE_LEVEL = (EXACT_SECONDS, BYTES_PER_NODE), (Decimal("4e-9"), 150)
# Machines differ. Work that is less than this much too long is started, and judged by its pace.
_DOUBT = 4


def _smaller_tree(options: TreeOptions) -> list[str]:
    infers = options.choice.kind in ("cover", "propagating")
    return [] if infers else ["tree=cover makes the tree smaller"]


def deadline_for(options: TreeOptions, context: Context) -> Deadline:
    helps = _smaller_tree(options) + ["backend exact is faster"] * (context.backend != EXACT)
    if isinstance(options, WalkOptions) and options.takes_precision:
        helps.append("each precision less halves the time, but gives up the guarantee")
    return Deadline(context.seconds, "; ".join(helps) or "raise the limit")


def require_time(deadline: Deadline, seconds: Decimal, how: str = "about") -> None:
    """For a time that is predicted, not measured on this machine."""
    if seconds > _DOUBT * deadline.seconds:
        deadline.require(seconds, how)


@dataclass(frozen=True)
class Foresight:
    search: Backtracking
    options: TreeOptions
    reflections_for: Callable[[int], int]
    """How many the simulation applies to a tree of this many nodes."""
    context: Context
    deadline: Deadline

    @property
    def _seconds_and_bytes(self) -> tuple[Decimal, int]:
        return _ON_EXACT if self.context.backend == EXACT else _AT_GATE_LEVEL

    def _seconds(self, nodes: int) -> Decimal:
        return nodes * self.reflections_for(nodes) * self._seconds_and_bytes[0]

    def nodes(self) -> int:
        """Counted, but only as far as the walk could be simulated."""
        per_node = self._seconds_and_bytes[1]
        most = room = min(MAX_NODES, int(self.context.memory_mb * 2**20 / per_node))
        while most > 1 and self._seconds(most // 2) > _DOUBT * self.deadline.seconds:
            most //= 2
        size = tree_size(self.search, seed=0, most=most)
        nodes, seconds = int(size.nodes), self._seconds(int(size.nodes))
        how = "at least" if size.at_least else "about"
        if nodes > room:
            advice = "; ".join([*_smaller_tree(self.options), "backend count needs no tree"])
            raise TooLarge(
                f"the tree has {how} {number(nodes)} nodes, more than the {room:,} that fit in "
                f"memory, and the walk would take {how} {duration(seconds)}; {advice}"
            )
        require_time(self.deadline, seconds, how)
        assert size.exact
        return nodes
