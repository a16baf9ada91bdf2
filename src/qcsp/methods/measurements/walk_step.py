"""One controlled step of the walk, which can be counted for any instance."""

from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.trees import TreeDetails
from qcsp.methods.walks.circuits import Builder, for_its_circuit
from qcsp.methods.walks.declared import StepOptions
from qcsp.problems.instance import Instance


class WalkStep(Method[StepOptions]):
    def run(self, instance: Instance, options: StepOptions, context: Context) -> Outcome:
        options, search = for_its_circuit(instance, options, context)
        circuit = Builder(options, search).controlled_step()
        return Outcome(
            circuit=circuit, resolved=options.resolved, details=TreeDetails(tree_depth=search.depth)
        )
