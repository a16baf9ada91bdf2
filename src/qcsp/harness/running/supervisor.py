"""Turn tasks into records, whatever happens to them."""

from collections.abc import Mapping
from pathlib import Path
from typing import Self

from qcsp.backends.devices.names import on_device
from qcsp.backends.logbook import Delivery, Order
from qcsp.core.errors import InputError
from qcsp.costs.machine.machine import Machine
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.shards import modules_for
from qcsp.harness.planning.task import Task
from qcsp.harness.records.provenance import machine
from qcsp.harness.records.record import Record
from qcsp.harness.running import inside_worker
from qcsp.harness.running.grading import Grader
from qcsp.harness.running.sizing import Fields, Sizer
from qcsp.harness.running.worker import Declined, Failure, Rejected, Worker

# A worker that has grown by this much is replaced, so that no task inherits another's memory.
_MOST_GROWTH_MB = 200


class Runner:
    def __init__(self, modelled_on: tuple[str, Machine] | None = None) -> None:
        """With a machine and its name, a record's details have the run time modelled on it."""
        self._solver, self._grader, self._sizer = Worker(), Grader(), Sizer(modelled_on)
        self._priced = modelled_on is not None
        self._modules: tuple[str, ...] | None = None
        self._fresh_mb = 0.0

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self._solver.stop()
        self._grader.stop()
        self._sizer.stop()

    def run(self, task: Task, export_to: Path | None = None) -> Record:
        return self.attempt(task, export_to)[0]

    def attempt(
        self,
        task: Task,
        export_to: Path | None = None,
        deliveries: Mapping[int, Delivery] | None = None,
    ) -> tuple[Record, Order | None]:
        """The record, and the circuit that a task on hardware stopped at for want of counts."""
        subject = task.subject
        identity: Fields = {
            "family": subject and subject.family,
            "method": task.method,
            "backend": task.backend,
            "seed": task.seed,
            "limits": task.limits.model_dump(),
            "machine": machine(),
            "task": task.key,
            "code": task.code,
        }
        fields: Fields = identity | {"status": "ok"}
        try:
            task = self._grader.posed(task)
            fields |= self._prepare(task)
            if on_device(task.backend):
                fields |= self._baselines(task)
            reply = self._solver.call(
                task.limits,
                inside_worker.execute,
                task,
                export_to,
                deliveries,
                self._priced or task.modelled,
                notes=fields,
            )
            fields |= reply.value | {"peak_mb": round(reply.peak_mb, 1)}
        except Failure as failure:
            if export_to and isinstance(failure, Rejected):
                raise InputError(failure.message) from None
            fields |= {"status": failure.status, "message": failure.message}
            fields["peak_mb"] = failure.peak_mb and round(failure.peak_mb, 1)
            timed_out = failure.status == "timeout" and not isinstance(failure, Declined)
            if timed_out and "digest" in fields:
                fields["seconds"] = task.limits.seconds
        order = fields.pop("order", None)
        fields = self._sizer.sized(task, self._grader.graded(task, fields))
        fields["options"] = {
            **(task.subject.settings if task.subject else {}),
            **method_named(task.method, task.home).options(**task.options).model_dump(mode="json"),
            **fields.pop("resolved", {}),
        }
        try:
            record = Record(**fields)
            record.to_json()
        except ValueError as error:
            cause = " ".join(str(error).splitlines()[:3])
            record = Record(
                **identity, status="error", message=f"its outcome is no record: {cause}"
            )
        return record, order

    def _baselines(self, task: Task) -> Fields:
        """A call of their own: they are not the task's work, and it goes on without them."""
        try:
            return self._solver.call(task.limits, inside_worker.baselines, task).value
        except Failure:
            self._prepare(task)
            return {}

    def _prepare(self, task: Task) -> Fields:
        modules = modules_for(task)
        grown = self._solver.resident_mb() - self._fresh_mb
        if modules != self._modules or grown > _MOST_GROWTH_MB:
            self._solver.stop()
        starting = not self._solver.resident_mb()
        described = self._solver.call(task.limits.to_prepare(), inside_worker.prepare, task).value
        if starting:
            self._modules, self._fresh_mb = modules, self._solver.resident_mb()
        return described
