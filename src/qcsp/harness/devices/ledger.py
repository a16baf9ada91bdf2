"""Every job sent to hardware, with its raw counts. Device time was paid for these.

So the ledger lies outside any run's folder, and knows a task by its key, which no code change moves.
"""

import os
from collections.abc import Collection, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from pydantic import BaseModel, ValidationError

from qcsp.backends.logbook import Delivery, Facts
from qcsp.core.errors import InputError
from qcsp.harness.records.files import locked, write_durably


class SentCircuit(BaseModel):
    """One circuit of a job."""

    task: str
    number: int
    digest: str
    registers: int
    facts: Facts
    counts: dict[str, int] | None = None
    """By outcome: the registers' values in decimal, joined by spaces."""


class Charge(BaseModel):
    """A job as IBM bills it."""

    job_id: str | None = None
    """None until the service is known to have it."""
    billed_seconds: float | None = None
    """None until IBM's accounting has ended."""
    accrued_seconds: float = 0.0
    """What that accounting had reached when it was last asked."""


class Job(Charge):
    tag: str
    written: float
    """When sending ended, in Unix time; or when it began, if the run died meanwhile."""
    shots: int
    estimated_seconds: float
    entries: list[SentCircuit]
    failure: str | None = None
    instance: str | None = None
    """The digest of the instance that pays. The release 0.1.0 kept none."""
    copies: list[Charge] = []
    """Further jobs that IBM has under this tag."""
    listed: bool = False
    """Whether its tag was looked up late enough to show the copies."""
    limit_seconds: int | None = None
    """Its share of the cap, at which IBM cuts it off."""
    cut_off: bool = False
    stuck: bool = False
    """IBM would not give its state or its results when it was last asked."""
    released: bool = False
    """The user has asked for its circuits to be sent again."""

    @property
    def name(self) -> str:
        return self.job_id or self.tag

    @property
    def charges(self) -> list[Charge]:
        return [self, *self.copies]

    @property
    def spent_seconds(self) -> float:
        """Until a bill is known, the most that it can be. With no limit, at least the estimate."""
        return sum(
            max(self.limit_seconds or self.estimated_seconds, charge.accrued_seconds)
            if charge.billed_seconds is None
            else charge.billed_seconds
            for charge in self.charges
        )

    @property
    def has_counts(self) -> bool:
        return self.entries[0].counts is not None

    @property
    def is_open(self) -> bool:
        return not (self.failure or self.has_counts or self.released)

    @property
    def is_settled(self) -> bool:
        """Every job with its tag is known, and so is each bill."""
        return self.listed and all(charge.billed_seconds is not None for charge in self.charges)

    def deliveries(self, task_key: str) -> dict[int, Delivery]:
        return {
            entry.number: Delivery(
                entry.digest,
                {tuple(map(int, outcome.split())): n for outcome, n in entry.counts.items()},
                entry.facts,
                str(self.job_id),
            )
            for entry in self.entries
            if entry.task == task_key and entry.counts is not None
        }


@dataclass(frozen=True)
class Ledger:
    folder: Path

    @classmethod
    def of_user(cls) -> "Ledger":
        data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
        folder = Path(os.environ.get("QCSP_HARDWARE_DIR") or data / "qcsp/hardware").expanduser()
        if not folder.is_absolute():
            # Each run works in a folder of its own, and would start an empty ledger there.
            raise InputError(f"QCSP_HARDWARE_DIR must be an absolute path, not {str(folder)!r}")
        return cls(folder)

    def path(self, job: Job) -> Path:
        return self.folder / f"{job.tag}.json"

    def save(self, job: Job) -> None:
        write_durably(self.path(job), job.model_dump_json())

    def drop(self, job: Job) -> None:
        """For a job that IBM never had."""
        self.path(job).unlink(missing_ok=True)

    def jobs(self) -> list[Job]:
        """Oldest first."""
        return sorted(map(_read, self.folder.glob("qcsp-*.json")), key=lambda job: job.written)

    def jobs_of(self, task_keys: Collection[str]) -> list[Job]:
        return [job for job in self.jobs() if any(entry.task in task_keys for entry in job.entries)]

    def release(self, names: Sequence[str]) -> list[Job]:
        """Let these jobs' circuits be sent once more. The jobs stay, with their bills."""
        with self.alone():
            known = {name: job for job in self.jobs() for name in (job.tag, job.name)}
            for name in names:
                if name not in known:
                    raise InputError(f"the ledger has no job {name!r}", str(self.folder))
                if known[name].has_counts:
                    raise InputError(f"job {name} has its counts; change the seed to pay for more")
                if known[name].is_open and not known[name].stuck:
                    raise InputError(
                        f"job {name} may still give its counts; run with --allow-hardware to ask"
                    )
            for name in names:
                known[name].released = True
                self.save(known[name])
        return [known[name] for name in names]

    @contextmanager
    def alone(self) -> Iterator[None]:
        """Keep two runs from both finding a circuit unsent."""
        self.folder.mkdir(parents=True, exist_ok=True)
        with locked(self.folder / "lock", wait=True):
            yield


def _read(path: Path) -> Job:
    try:
        return Job.model_validate_json(path.read_bytes())
    except ValidationError:
        cause = (
            "this hardware job is damaged; restore it from a run's hardware/ folder or a backup, "
            "since without it its bill is forgotten and its circuits are paid for again"
        )
        raise InputError(cause, str(path)) from None
