"""How loose Campbell's bound on the walk's length is, on one instance."""

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.measurements.declared import BoundDetails
from qcsp.methods.trees import TreeOptions
from qcsp.problems.instance import Instance
from qcsp.quantum.walks.least_steps import separation
from qcsp.solvers.searches import search_for


class WalkBound(Method[TreeOptions]):
    def run(self, instance: Instance, options: TreeOptions, context: Context) -> Outcome:
        tree = search_for(instance, options.choice).tree(context.memory_mb)
        found = separation(tree)
        return Outcome(
            "sat" if found.least_steps is None else "unsat",
            nodes=tree.nodes,
            given=(
                "the tree's size",
                "whether it has a marked node",
                "p_accept itself, with no sampling",
            ),
            resolved=options.resolved,
            details=BoundDetails(
                tree_depth=tree.depth,
                scale=found.scale,
                least_steps=found.least_steps,
                lowest_p_accept=found.lowest_p_accept,
                highest_p_over_b=found.highest_p_over_b,
            ),
        )
