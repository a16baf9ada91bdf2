"""What is left of the cap on device time, and each job's share of it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from math import ceil, floor, inf

from qcsp.harness.devices.ledger import Job

LONGEST_JOB_SECONDS = 3 * 3600
"""From IBM's guide "Maximum execution time"."""


@dataclass
class Budget:
    seconds: float
    overhead_seconds: float = 0.0
    """What a job is expected to be billed beyond its estimate."""

    @classmethod
    def after(
        cls, jobs: Sequence[Job], max_seconds: float | None, wanted: Collection[tuple[str, int]]
    ) -> "Budget":
        """`wanted` has the task's key and the order's number of each circuit that is to be sent."""
        if max_seconds is None:
            return cls(inf)
        overruns = [
            job.billed_seconds - job.estimated_seconds
            for job in jobs
            if job.billed_seconds is not None and not job.failure
        ]
        # Circuits that were cut off must get more time than they had, or be paid for in vain again.
        shortfalls = [
            job.limit_seconds + 0.5 - job.estimated_seconds
            for job in jobs
            if job.cut_off
            and job.limit_seconds
            and any((entry.task, entry.number) in wanted for entry in job.entries)
        ]
        spent = sum(job.spent_seconds for job in jobs)
        return cls(max_seconds - spent, max(min(overruns, default=0), 0, *shortfalls))

    def needed(self, estimated_seconds: float) -> int:
        """IBM takes a job's time limit in whole seconds, and bills a job that it cuts off."""
        return ceil(estimated_seconds + self.overhead_seconds)

    def share(self, estimates: Sequence[float]) -> int | None:
        """The time limit of the first of these jobs, which all fit: its need, and spare time."""
        if self.seconds == inf:
            return None
        needs = list(map(self.needed, estimates))
        return min(floor(self.seconds) * needs[0] // sum(needs), LONGEST_JOB_SECONDS)
