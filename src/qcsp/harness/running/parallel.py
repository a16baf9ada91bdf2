"""Run a few tasks at once, outside any config."""

import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack
from queue import SimpleQueue

from qcsp.core.errors import InputError
from qcsp.costs.machine.machine import Machine
from qcsp.harness.planning.task import Task
from qcsp.harness.records.record import Record
from qcsp.harness.running.supervisor import Runner


def usable_cores() -> int:
    return (len(os.sched_getaffinity(0)) if sys.platform == "linux" else os.cpu_count()) or 1


def run_on_every_core(
    tasks: Sequence[Task], cores: int | None, modelled_on: tuple[str, Machine]
) -> list[Record]:
    """The threads only wait for the runners' processes."""
    if cores is not None and cores < 1:
        raise InputError(f"cores must be 1 or more, not {cores}")
    at_once, idle = min(cores or usable_cores(), len(tasks)), SimpleQueue[Runner]()

    def run(task: Task) -> Record:
        runner = idle.get()
        try:
            return runner.run(task)
        finally:
            idle.put(runner)

    # After an interrupt, the tasks that wait are dropped before the running ones are killed.
    with ThreadPoolExecutor(at_once) as threads, ExitStack() as running:
        for _ in range(at_once):
            idle.put(running.enter_context(Runner(modelled_on)))
        running.callback(threads.shutdown, wait=False, cancel_futures=True)
        return list(threads.map(run, tasks))
