"""Booth et al.'s Table 1 for one instance."""

from qcsp.costs.node_qubits import NodeQubits
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.measurements.declared import NodeQubitsDetails
from qcsp.methods.trees import BranchingOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.cp.search import Branching


class NodeQubitsMethod(Method[BranchingOptions]):
    def run(self, instance: Instance, options: BranchingOptions, context: Context) -> Outcome:
        model, branching = instance.model, Branching(options.branching, options.order)
        depth, children = branching.depth(model), branching.most_children(model)
        qubits = NodeQubits.of(model, depth, children)
        details = NodeQubitsDetails(
            node_qubits=qubits.total,
            level=qubits.level,
            branches=qubits.branches,
            domains=qubits.domains,
            removed_edges=qubits.removed_edges,
            tree_depth=depth,
            most_children=children,
            edges=sum(map(len, model.domains)),
            values=len(set().union(*model.domains)),
        )
        return Outcome(evidence="modelled by Table 1's formulas; no work qubits", details=details)
