"""The commands that the rules run, from inside the run's folder."""

import json
import os
import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from qcsp.core.errors import InputError
from qcsp.core.garbage import collect_seldom
from qcsp.core.lazy import lazily
from qcsp.harness.devices.ledger import Ledger
from qcsp.harness.devices.rounds import run_on_hardware
from qcsp.harness.planning import shard_file
from qcsp.harness.planning.fingerprint import code_fingerprint
from qcsp.harness.planning.task import Task
from qcsp.harness.records.files import write_atomically
from qcsp.harness.running.lifeline import die_with
from qcsp.harness.running.supervisor import Runner
from qcsp.workflow.folder import RunFolder

if TYPE_CHECKING:
    from qcsp.report import outputs
else:
    outputs = lazily("qcsp.report.outputs")


def _tasks_in(shard: str) -> list[Task]:
    tasks = shard_file.loads(Path(shard).read_text("utf-8"))
    for task in tasks:
        _require_unchanged(task)
    return tasks


def _require_unchanged(task: Task) -> None:
    if task.code != code_fingerprint(task.method, task.options, task.home):
        sys.exit("error: the code changed after this run was planned; run the config again")


def run_shard(folder: RunFolder, shard: str) -> None:
    with folder.working_on(Path(shard)), Runner() as runner:
        for task in _tasks_in(shard):
            with folder.claim(task):
                if not folder.store.is_finished(task):
                    record = runner.run(task)
                    # The user may have edited their own file meanwhile.
                    _require_unchanged(task)
                    folder.store.save(task, record)


def run_hardware(folder: RunFolder, shard: str, permission: str) -> None:
    tasks = _tasks_in(shard)
    finished = {task.key for task in tasks if folder.store.is_finished(task)}
    with folder.working_on(Path(shard)), Runner() as runner:
        for task, record in run_on_hardware(
            [task for task in tasks if task.key not in finished],
            runner,
            allowed=permission == "send",
            max_seconds=folder.settings()["max_seconds"],
            finished=finished,
        ):
            folder.store.save(task, record)
    # A copy, so that the raw counts travel with the results that rest on them.
    ledger = Ledger.of_user()
    for job in ledger.jobs_of({task.key for task in tasks}):
        if not job.is_open:
            Ledger(folder.root / "hardware").save(job)


def write_report(folder: RunFolder) -> None:
    records, provenance = folder.collect()
    folder.publish(outputs.build(records, provenance, folder.instances()))
    folder.note_seconds(records)
    errors = [record for record in records if record.status == "error"]
    summary = {
        "statuses": Counter("not run" if r.not_run else r.status for r in records),
        "wrong": sum(record.wrong for record in records),
        "errors": [f"{r.instance or r.experiment}, {r.method}: {r.message}" for r in errors[:5]],
    }
    write_atomically(folder.work / "summary.json", json.dumps(summary))


def main(step: str, *arguments: str) -> None:
    collect_seldom()
    die_with(os.getppid())
    folder = RunFolder(Path.cwd())
    try:
        if step == "shard":
            run_shard(folder, *arguments)
        elif step == "hardware":
            run_hardware(folder, *arguments)
        else:
            write_report(folder)
    except (OSError, InputError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main(*sys.argv[1:])
