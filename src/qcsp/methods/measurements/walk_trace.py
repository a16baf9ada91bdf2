"""The walk's amplitudes after each reflection, as in Seidel's Figure 3."""

from qcsp.core.errors import Unsupported
from qcsp.methods.base import Context, Method, Outcome
from qcsp.methods.measurements.declared import TraceDetails, TraceOptions
from qcsp.problems.instance import Instance
from qcsp.quantum.walks import exact_walk
from qcsp.solvers.searches import search_for

_MOST_NODES = 500


class WalkTrace(Method[TraceOptions]):
    def run(self, instance: Instance, options: TraceOptions, context: Context) -> Outcome:
        tree = search_for(instance, options.choice).tree(context.memory_mb)
        if tree.nodes > _MOST_NODES:
            raise Unsupported(f"a trace holds at most {_MOST_NODES} nodes, not {tree.nodes:,}")
        state, amplitudes = exact_walk.root_state(tree), []
        stars = exact_walk.Stars.of(tree)
        for number in range(options.reflections):
            stars.reflect(state, parity=number % 2)
            amplitudes.append((state + 0.0).tolist())  # no −0.0
        details = TraceDetails(
            paths=[list(tree.path(node)) for node in range(tree.nodes)],
            marked=tree.marked.tolist(),
            amplitudes=amplitudes,
        )
        return Outcome(nodes=tree.nodes, resolved=options.resolved, details=details)
