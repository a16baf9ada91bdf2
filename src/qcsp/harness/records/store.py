"""Records on disk: one file for each task, named by its id."""

from dataclasses import dataclass
from pathlib import Path

from pydantic import ValidationError

from qcsp.backends.devices.names import on_hardware
from qcsp.harness.planning.task import Task
from qcsp.harness.records.files import write_atomically
from qcsp.harness.records.record import Record

_LIMIT_HIT = {"timeout": "seconds", "memory": "memory_mb"}


@dataclass(frozen=True)
class Store:
    folder: Path

    def path(self, task_id: str) -> Path:
        return self.folder.joinpath(task_id[:2], f"{task_id}.json")

    def save(self, task: Task, record: Record) -> None:
        write_atomically(self.path(task.id), record.model_dump_json())

    def load(self, task_id: str) -> Record | None:
        """A damaged record counts as none, so that its task runs again."""
        try:
            return Record.model_validate_json(self.path(task_id).read_bytes())
        except (FileNotFoundError, ValidationError):
            return None

    def is_finished(self, task: Task) -> bool:
        """An error or a stall is tried again, and so is whatever hit a limit that has since been raised."""
        record = self.load(task.id)
        if record is None or record.status == "error" or record.stalled:
            return False
        # What held a hardware task back may be gone, and asking again costs no device time.
        if on_hardware(task.backend) and record.status != "ok":
            return False
        unchecked = record.answer != "unknown" and record.correct is None
        hit = _LIMIT_HIT.values() if unchecked else [_LIMIT_HIT.get(record.status)]
        return all(getattr(task.limits, key) <= record.limits[key] for key in hit if key)
