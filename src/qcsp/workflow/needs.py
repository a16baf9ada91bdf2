"""What each job asks a cluster for."""

from collections.abc import Sequence
from math import ceil
from typing import TypedDict

from qcsp.harness.planning.task import Task
from qcsp.harness.running.clocks import wall_limit
from qcsp.harness.running.grading import LEAST_MB_FOR_THE_REFEREE
from qcsp.harness.running.sizing import LEAST_LIMITS, MOST_IDLE_MB

# Snakemake on the node, and the process that watches the workers.
_OWN_MB = 500
_STARTING_SECONDS = 300
# Expected times are rough. A job that is cut off all the same keeps its records, and is retried.
_MARGIN = 3
_REPORT_MB_PER_RECORD = 0.03
_REPORT_SECONDS_PER_RECORD = 0.005


class Needs(TypedDict):
    mem_mb: int
    minutes: int


def of_shard(tasks: Sequence[Task], expected_seconds: float) -> Needs:
    """A task, its referee and the counting of its gates each have a process, and take turns."""
    memory_mb = max(task.limits.memory_mb for task in tasks)
    # A task that hangs must reach its own limit first, or no retry would ever leave its record.
    limits = [wall_limit(task.limits.seconds) for task in tasks]
    seconds = min(_MARGIN * expected_seconds + max(limits), sum(limits))
    return Needs(
        mem_mb=ceil(
            _OWN_MB
            + memory_mb
            + max(memory_mb, LEAST_MB_FOR_THE_REFEREE, LEAST_LIMITS.memory_mb)
            + MOST_IDLE_MB
        ),
        minutes=ceil((_STARTING_SECONDS + seconds) / 60),
    )


def of_report(records: int) -> Needs:
    return Needs(
        mem_mb=ceil(3 * _OWN_MB + _REPORT_MB_PER_RECORD * records),
        minutes=ceil((2 * _STARTING_SECONDS + _REPORT_SECONDS_PER_RECORD * records) / 60),
    )
