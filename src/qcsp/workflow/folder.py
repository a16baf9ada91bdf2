"""A run's folder: what is planned in it, and what has been published there."""

import json
import os
import shutil
from collections.abc import Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from qcsp.backends.devices.names import on_hardware
from qcsp.harness.planning import shard_file, shards
from qcsp.harness.planning.effort import expected_seconds
from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.fingerprint import digest, source_digest
from qcsp.harness.planning.plan import Plan
from qcsp.harness.planning.task import Subject, Task
from qcsp.harness.records.files import locked_byte, replacing, write_atomically, write_if_changed
from qcsp.harness.records.provenance import provenance
from qcsp.harness.records.record import Record
from qcsp.harness.records.store import Store
from qcsp.workflow import needs

HARDWARE = "hardware"
"""The name of the one shard that holds every task on a real device."""


@dataclass(frozen=True)
class RunFolder:
    root: Path

    @cached_property
    def store(self) -> Store:
        return Store(self.root / "records")

    @property
    def work(self) -> Path:
        return self.root / ".work"

    def claim(self, task: Task) -> AbstractContextManager[None]:
        """Wait until nobody else computes the task, such as a job left by a run that was killed."""
        # Tasks that share an offset merely take turns.
        return locked_byte(self.work / "claims", int(task.id, 16) % (2**31 - 1))

    @contextmanager
    def working_on(self, shard: Path) -> Iterator[None]:
        mark = shard.with_suffix(".busy")
        mark.touch()
        try:
            yield
        finally:
            mark.unlink(missing_ok=True)

    def busy(self) -> set[Path]:
        """The files of the shards that a job is working on."""
        marked = (mark.with_suffix(".json") for mark in self.work.glob("shards/*.busy"))
        # A job that a killed run left on a cluster may mark a shard that is no longer planned.
        return set(filter(Path.exists, marked))

    def rehearsal(self, scratch: Path) -> "RunFolder":
        """A folder that Snakemake finds in the same state, and that can be planned in freely."""
        copy = RunFolder(scratch)
        copy.store.folder.symlink_to(self.store.folder.absolute())
        # A live run may remove a file at any moment.
        with suppress(FileNotFoundError, shutil.Error):
            shutil.copytree(self.work, copy.work)
        for name in copy._published():
            with suppress(FileNotFoundError):
                changed = (self.root / name).stat().st_mtime_ns
                write_atomically(scratch / name, "")
                os.utime(scratch / name, ns=(changed, changed))
        return copy

    def forget_killed_snakemake(self) -> None:
        """Only for the holder of our lock, who knows that no other run is alive.

        Snakemake's lock outlives a kill, and so do its marks on unfinished jobs. Those jobs run
        again without the marks, since each writes its last output when it is done.
        """
        for name in ("locks", "incomplete"):
            shutil.rmtree(self.root / ".snakemake" / name, ignore_errors=True)

    def prepare(self, plan: Plan, cores: int) -> list[Task]:
        """Write what the rules read, and return the tasks that are still to run."""
        tasks = plan.tasks()
        pending = [task for task in tasks if not self.store.is_finished(task)]
        old = list(self.work.glob("shards/*.json"))
        # Finished shards stay while nothing is new, so that Snakemake sees no change at all.
        if pending or not all(shard.with_suffix(".done").exists() for shard in old):
            for file in list(self.work.glob("shards/*")):
                file.unlink(missing_ok=True)
            self._write_shards(plan, tasks, pending, cores)
        settings = {
            "report": needs.of_report(len(plan.rows)),
            "max_seconds": plan.file.config.hardware.max_seconds,
        }
        write_if_changed(self.work / "settings.json", json.dumps(settings))
        write_if_changed(self.work / "manifest.json", json.dumps(_manifest(plan)))
        if not all((self.root / name).exists() for name in self._published()):
            (self.work / "manifest.json").touch()
        return pending

    def _write_shards(
        self, plan: Plan, tasks: Sequence[Task], pending: Sequence[Task], cores: int
    ) -> None:
        expected = expected_seconds(plan, self.measured_seconds())
        local = [task for task in pending if not on_hardware(task.backend)]
        longest = plan.file.config.shard_seconds
        split = shards.split(local, cores, lambda task: expected[task.key], longest)
        named = {digest([task.id for task in shard]): shard for shard in split}
        if len(local) < len(pending):
            # The finished ones too, since they count towards the cap on device time.
            named[HARDWARE] = [task for task in tasks if on_hardware(task.backend)]
        for name, shard in named.items():
            write_atomically(self.work / "shards" / f"{name}.json", shard_file.dumps(shard))
            asked = needs.of_shard(shard, sum(expected[task.key] for task in shard))
            write_atomically(self.work / "shards" / f"{name}.needs", json.dumps(asked))

    def needs_of(self, shard: str) -> needs.Needs:
        asked: needs.Needs = json.loads((self.work / "shards" / f"{shard}.needs").read_bytes())
        return asked

    def settings(self) -> dict[str, Any]:
        """What the rules need to know of the plan, without reading all of its manifest."""
        return dict(json.loads((self.work / "settings.json").read_bytes()))

    def note_seconds(self, records: Sequence[Record]) -> None:
        """Keep what each task took, to size the shards after the next code change."""
        measured = {record.task: record.seconds for record in records if record.seconds}
        write_atomically(self.work / "seconds.json", json.dumps(measured))

    def measured_seconds(self) -> dict[str, float]:
        try:
            return dict(json.loads((self.work / "seconds.json").read_bytes()))
        except (FileNotFoundError, ValueError):
            return {}

    def collect(self) -> tuple[list[Record], dict[str, Any]]:
        """The current plan's records with their labels, and its provenance."""
        manifest = json.loads((self.work / "manifest.json").read_bytes())
        records = []
        for task_id, labels in manifest["rows"]:
            record = self.store.load(task_id)
            if record is None:
                raise FileNotFoundError(f"the record {task_id} is missing; run the config again")
            records.append(record.model_copy(update=labels))
        return records, manifest["provenance"]

    def instances(self) -> dict[str, Named]:
        """The current plan's, by name, for the report to draw."""
        manifest = json.loads((self.work / "manifest.json").read_bytes())
        return {
            name: Named(name, "", Subject(**subject), legend=legend)
            for name, (subject, legend) in manifest["instances"].items()
        }

    def publish(self, files: Mapping[str, bytes]) -> None:
        self.withdraw()
        write_atomically(self.work / "published.json", json.dumps(list(files)))
        for name, content in files.items():
            with replacing(self.root / name) as scratch:
                scratch.write_bytes(content)

    def withdraw(self) -> None:
        """Remove the last report, so that it cannot pass for current. Users' own files stay."""
        for name in self._published():
            (self.root / name).unlink(missing_ok=True)

    def _published(self) -> list[str]:
        listing = self.work / "published.json"
        return json.loads(listing.read_bytes()) if listing.exists() else []


def _manifest(plan: Plan) -> dict[str, Any]:
    rows, instances = [], {}
    for row in plan.rows:
        labels: dict[str, Any] = {"experiment": row.experiment}
        if named := row.instance:
            if named.name not in instances:
                instances[named.name] = (asdict(named.subject), named.legend)
            labels |= {
                "instance": named.name,
                "source": named.source,
                "parameters": named.parameters,
            }
        rows.append((row.task.id, labels))
    about = {"config_name": plan.file.name, "config_file": plan.file.argument}
    return {
        "provenance": provenance() | about | {"config": plan.file.config.resolved()},
        "report_code": source_digest(("papers", "report")),
        "rows": rows,
        "instances": instances,
    }
