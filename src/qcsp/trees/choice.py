"""Which search tree is meant. Planning reads this, so it imports nothing heavy."""

from dataclasses import dataclass
from typing import Literal

TreeKind = Literal["plain", "padded", "forward", "cover", "dsatur", "propagating"]
OrderName = Literal["natural", "reversed", "occurrence"]
BranchingName = Literal["value", "two-way", "split"]


@dataclass(frozen=True)
class TreeChoice:
    kind: TreeKind = "plain"
    order: OrderName | Literal["smallest"] = "natural"
    """DSATUR's tree has its own, and only a propagating one takes `smallest`."""
    branching: BranchingName = "value"
    """Of a propagating tree."""
    symmetry: bool = False
    """Of a tree that infers: on a graph, skip the colourings that only repeat others."""

    @property
    def infers(self) -> bool:
        return self.kind in ("forward", "cover")


def walk_name(kind: str, layout: str) -> str:
    """The options that build a walk's circuit, as stored results spell them."""
    return f"{'order' if kind == 'dsatur' else 'tree'}={kind} layout={layout}"
