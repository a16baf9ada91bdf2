"""Run the tasks on real devices together, in rounds, so that their circuits share jobs."""

from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING

from qcsp.core.lazy import lazily
from qcsp.harness.devices.ledger import Ledger
from qcsp.harness.planning.task import Task
from qcsp.harness.records.record import Record
from qcsp.harness.running.supervisor import Runner

if TYPE_CHECKING:
    from qcsp.harness.devices import ibm_jobs
else:
    ibm_jobs = lazily("qcsp.harness.devices.ibm_jobs")


def run_on_hardware(
    tasks: Sequence[Task],
    runner: Runner,
    *,
    allowed: bool,
    max_seconds: float | None = None,
    finished: Collection[str] = (),
) -> Iterator[tuple[Task, Record]]:
    """Yield each task with its record. `finished` are the keys of others that share the cap."""
    ledger = Ledger.of_user()
    keys = {*finished, *(task.key for task in tasks)}
    dispatcher = ibm_jobs.Dispatcher(ledger, keys, allowed, max_seconds)
    # A task that is listed twice must not order twice.
    tasks = list({task.key: task for task in tasks}.values())
    while tasks:
        jobs, orders, records = ledger.jobs_of(keys), [], {}
        for task in tasks:
            deliveries = {n: d for job in jobs for n, d in job.deliveries(task.key).items()}
            records[task.key], order = runner.attempt(task, deliveries=deliveries)
            if order is None:
                yield task, records[task.key]
            else:
                orders.append((task, order))
        setbacks = dispatcher.fulfil(orders) if orders else {}
        for task, _ in orders:
            if setback := setbacks.get(task.key):
                yield task, records[task.key].model_copy(update=vars(setback))
        tasks = [task for task, _ in orders if task.key not in setbacks]
