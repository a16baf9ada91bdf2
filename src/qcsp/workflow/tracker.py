"""How far a run has come, by expected time, from what its jobs leave in the folder."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from qcsp.harness.planning import shard_file
from qcsp.harness.planning.effort import expected_seconds, typical_seconds
from qcsp.harness.planning.plan import Plan, Row
from qcsp.harness.planning.task import Task
from qcsp.workflow.folder import RunFolder


@dataclass(frozen=True)
class Standing:
    done: int
    total: int
    share: float
    """Of the expected time. It never falls, and is 1 only when every task is done."""
    running: Sequence[tuple[str, float]]
    """Each task's name and its seconds so far, the longest first."""


@dataclass
class _Job:
    waiting: deque[str]
    since: float
    """When it began the first of them."""


@dataclass
class _Pace:
    """What the finished tasks of one kind took, and were expected to."""

    took: float = 0
    expected: float = 0

    def corrected(self, seconds: float) -> float:
        # The expectation counts as one more finished task.
        return seconds * (self.took + seconds) / (self.expected + seconds)


class ProgressTracker:
    def __init__(self, folder: RunFolder, plan: Plan, pending: Sequence[Task], now: float) -> None:
        self._folder, self._total, self._looked = folder, len(pending), now
        self._spent = self._share = 0.0
        self._rows = {row.task.id: row for row in plan.rows}
        self._expected = expected_seconds(plan, folder.measured_seconds(), typical_seconds)
        # A record of an earlier try may be there already, so a task is done when its file changes.
        self._waiting = {task.id: self._stamp(task.id) for task in pending}
        self._jobs: dict[Path, _Job] = {}
        self._paces: dict[tuple[str | None, ...], _Pace] = defaultdict(_Pace)

    def look(self, now: float) -> Standing:
        self._jobs |= {
            shard: self._job(shard) for shard in self._folder.busy() if shard not in self._jobs
        }
        self._spent += (now - self._looked) * sum(bool(job.waiting) for job in self._jobs.values())
        self._looked = now
        self._waiting = {id_: old for id_, old in self._waiting.items() if self._stamp(id_) == old}
        for job in self._jobs.values():
            self._note_finished(job, now)
        self._jobs = {shard: self._jobs[shard] for shard in self._folder.busy() & self._jobs.keys()}
        running = {job.waiting[0]: now - job.since for job in self._jobs.values() if job.waiting}
        left = sum(self._seconds_left(id_, running.get(id_, 0)) for id_ in self._waiting)
        self._share = max(self._share, self._spent / (self._spent + left) if left else 1)
        longest = sorted(running.items(), key=lambda each: -each[1])
        named = [(_name(self._rows[id_]), seconds) for id_, seconds in longest]
        return Standing(self._total - len(self._waiting), self._total, self._share, named)

    def _job(self, shard: Path) -> _Job:
        ids = (task.id for task in shard_file.loads(shard.read_text("utf-8")))
        return _Job(deque(id_ for id_ in ids if id_ in self._waiting), self._looked)

    def _note_finished(self, job: _Job, now: float) -> None:
        finished = []
        while job.waiting and job.waiting[0] not in self._waiting:
            finished.append(self._rows[job.waiting.popleft()])
        for row in finished:
            self._pace(row).took += (now - job.since) / len(finished)
            self._pace(row).expected += self._expected[row.task.key]
        if finished:
            job.since = now

    def _pace(self, row: Row) -> _Pace:
        return self._paces[row.experiment, row.task.method, row.task.backend]

    def _seconds_left(self, task_id: str, spent: float) -> float:
        row = self._rows[task_id]
        # A task that has run long may well run as long again.
        return max(self._pace(row).corrected(self._expected[row.task.key]) - spent, spent)

    def _stamp(self, task_id: str) -> int | None:
        try:
            return self._folder.store.path(task_id).stat().st_mtime_ns
        except FileNotFoundError:
            return None


def _name(row: Row) -> str:
    on = f" on {row.task.backend}" if row.task.backend else ""
    instance = f"{row.instance.name}, " if row.instance else ""
    return f"{row.experiment}: {instance}{row.task.method}{on}"
