"""The options that choose a search tree, shared by every method that has one."""

from typing import Annotated, Literal, Self, TypedDict

from pydantic import Field, model_validator

from qcsp.core.details import Detail
from qcsp.core.errors import Unsupported
from qcsp.core.options import Options
from qcsp.trees.choice import BranchingName, TreeChoice, TreeKind

AT_THE_ROOT = "ended at the root, so classical inference decided"


class TreeDetails(TypedDict):
    tree_depth: Annotated[int, Detail("the bound on the tree's depth")]


class BranchingOptions(Options):
    branching: BranchingName = Field(
        "value", description="a child for each value; the least value or not; half the domain each"
    )
    order: Literal["natural", "reversed", "occurrence", "smallest"] = Field(
        "smallest", description="the order of the variables; smallest takes the fewest values left"
    )


class TreeOptions(Options):
    """Five spellings of one value, `choice`. Nothing else reads them."""

    tree: Literal["plain", "padded", "forward", "cover", "dsatur"] | None = Field(
        None,
        description="default: plain; padded is Seidel's; forward and cover infer, cover most; "
        "dsatur is for graphs",
    )
    order: Literal["natural", "reversed", "occurrence", "dsatur", "smallest"] = Field(
        "natural",
        description="the order of the variables; dsatur means tree=dsatur; smallest is for propagate",
    )
    propagate: bool = Field(False, description="filter the domains at each node, as cp does")
    branching: BranchingName = Field(
        "value", description="with propagate: how a node's domain is shared among its children"
    )
    symmetry: bool = Field(
        False, description="with forward or cover, on a graph: skip colourings that repeat others"
    )

    @model_validator(mode="after")
    def _fits_the_tree(self) -> Self:
        if self.propagate and (self.tree not in (None, "plain") or self.order == "dsatur"):
            raise ValueError("propagate=true goes with neither another tree nor order=dsatur")
        if self.tree in ("forward", "cover") and self.order == "dsatur":
            raise ValueError(f"order=dsatur is a tree of its own; tree={self.tree} needs no order")
        if self.tree == "dsatur" and self.order not in ("natural", "dsatur"):
            raise ValueError("tree=dsatur chooses its own order")
        if not self.propagate and (self.branching != "value" or self.order == "smallest"):
            raise ValueError("branching and order=smallest need propagate=true")
        if self.symmetry and self.tree not in ("forward", "cover"):
            raise ValueError("symmetry=true needs tree=forward or tree=cover")
        return self

    @property
    def choice(self) -> TreeChoice:
        if self.order != "dsatur":
            kind: TreeKind = "propagating" if self.propagate else self.tree or "plain"
            return TreeChoice(kind, self.order, self.branching, self.symmetry)
        if self.tree == "padded":
            raise Unsupported("order=dsatur has no padded tree")
        return TreeChoice("dsatur")

    @property
    def resolved(self) -> dict[str, str]:
        """For the record's options."""
        return {"tree": self.tree or "plain"}


def tree_modules(options: TreeOptions, _backend: str = "") -> tuple[str, ...]:
    always = ("qcsp.trees.plain.static_order", "qcsp.solvers.dsatur")
    infers = options.order != "dsatur" and options.choice.infers
    return always + ("qcsp.trees.inference.search",) * infers
