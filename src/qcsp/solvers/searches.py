"""From a choice of tree to the backtracking algorithm that defines it."""

from qcsp.core.errors import Unsupported
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.instance import Instance
from qcsp.solvers.cp.search import BranchAndInfer, Branching
from qcsp.solvers.dsatur import Dsatur, SimplifiedDsatur
from qcsp.trees.choice import TreeChoice
from qcsp.trees.inference.search import Inferring
from qcsp.trees.inference.symmetry import Symmetry
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Backtracking


def graph_for(user: str, instance: Instance) -> tuple[Graph, int]:
    """The instance as a graph, and its number of colours."""
    if not isinstance(instance, Graph) or instance.colours is None:
        raise Unsupported(f"{user} colours graphs, and this is no colouring instance")
    return instance, instance.colours


def search_for(instance: Instance, choice: TreeChoice) -> Backtracking:
    if choice.kind == "dsatur":
        graph, colours = graph_for("DSATUR's tree", instance)
        return SimplifiedDsatur(Dsatur(graph), colours)
    if instance.model.objective:
        raise Unsupported("it studies one tree, and an objective has a tree for each bound")
    if choice.kind == "propagating" or choice.order == "smallest":
        return BranchAndInfer(instance.model, Branching(choice.branching, choice.order))
    if choice.infers:
        symmetry = (
            Symmetry.of(instance) if choice.symmetry and isinstance(instance, Graph) else None
        )
        cover = choice.kind == "cover"
        return Inferring.of(instance.model, choice.order, cover=cover, symmetry=symmetry)
    return StaticOrder.of(instance.model, choice.order, padded=choice.kind == "padded")
