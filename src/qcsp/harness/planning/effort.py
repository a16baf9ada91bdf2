"""How long a task is expected to take. It sizes jobs and shows progress, and reaches no record."""

from collections.abc import Callable, Mapping

from qcsp.backends.catalogue import backend_named
from qcsp.harness.planning.plan import Plan
from qcsp.harness.planning.task import Task

# Passing a task to its worker, grading it and saving its record.
_OVERHEAD_SECONDS = 0.01
# Whoever sets a high limit expects long tasks.
_SHARE_OF_LIMIT = 0.01
_SECONDS_WITHOUT_GATES = 0.1


def typical_seconds(task: Task) -> float:
    typical = backend_named(task.backend).typical_seconds if task.backend else 0
    return min(task.limits.seconds, typical or _SECONDS_WITHOUT_GATES)


def guessed_seconds(task: Task) -> float:
    """On the high side, since a cluster cuts off a job that asked for too little."""
    return max(typical_seconds(task), _SHARE_OF_LIMIT * task.limits.seconds)


def expected_seconds(
    plan: Plan, measured: Mapping[str, float], guess: Callable[[Task], float] = guessed_seconds
) -> dict[str, float]:
    """By task key: what it took under any code, else what its experiment says, else a guess."""
    experiments = plan.file.config.experiments
    return {
        row.task.key: _OVERHEAD_SECONDS
        + (
            measured.get(row.task.key)
            or experiments[row.experiment].expected_seconds
            or guess(row.task)
        )
        for row in plan.rows
    }
