"""Get counts for orders from IBM, paying for each at most once.

A job is written to the ledger with its tag, then sent, then written again with its id. Whatever
stops a run between those steps, the next one can tell whether the service has the job.
"""

import time
import uuid
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from itertools import chain

from qcsp.backends.devices import names as devices
from qcsp.backends.devices.ibm.service import Service
from qcsp.backends.devices.ibm.transport import Refused, ServiceError, Unconfirmed
from qcsp.backends.devices.routing import Device, route
from qcsp.backends.devices.snapshots import snapshot
from qcsp.backends.logbook import NOT_RUN, Facts, Order, say
from qcsp.core.errors import TooLarge, Unsupported
from qcsp.harness.devices.batches import Parcel, limit_passed, pack, seconds_of
from qcsp.harness.devices.cap import Budget
from qcsp.harness.devices.ledger import Job, Ledger, SentCircuit
from qcsp.harness.devices.tracking import Tracker, failed, how_to_resend
from qcsp.harness.planning.task import Task
from qcsp.harness.records.record import Status

# Stands in, for an estimate only, where the device has no snapshot or is not chosen yet.
_TYPICAL_SNAPSHOT = "kingston"


@dataclass(frozen=True)
class Setback:
    """Why an order has no counts, in the fields of its task's record."""

    status: Status
    message: str
    device: Facts | None = None


@dataclass
class Dispatcher:
    ledger: Ledger
    task_keys: Collection[str]
    """All the tasks that share the cap, finished or not."""
    allowed: bool
    max_seconds: float | None
    _setbacks: dict[str, Setback] = field(default_factory=dict)

    @cached_property
    def _service(self) -> Service:
        assert self.allowed
        return Service()

    @cached_property
    def _tracker(self) -> Tracker:
        return Tracker(self.ledger, self._service)

    def fulfil(self, orders: Sequence[tuple[Task, Order]]) -> dict[str, Setback]:
        """Each order ends with counts in the ledger, or with a setback under its task's key."""
        self._setbacks = {}
        trouble = None
        try:
            if self.allowed:
                self._fetch(orders)
            else:
                self._preview(self._parcels(orders))
        except ServiceError as error:
            trouble = failed(error)
        sent = self._sent()
        for task, order in orders:
            job, entry = sent.get((task.key, order.number), (None, None))
            if job and entry and entry.counts is None:
                facts = entry.facts | ({"jobs": [job.job_id]} if job.job_id else {})
                self._setbacks[task.key] = Setback(*self._state_of(job, trouble), facts)
            elif not job:
                lost = Setback("error", trouble or "its job has left the ledger; run again")
                self._setbacks.setdefault(task.key, lost)
        return self._setbacks

    def _fetch(self, orders: Sequence[tuple[Task, Order]]) -> None:
        tracker = self._tracker
        with self.ledger.alone():
            for job in self._jobs():
                unsettled = job.is_open or not job.is_settled
                if unsettled and job.tag not in tracker.troubles and not tracker.recover(job):
                    self.ledger.drop(job)
        if self.max_seconds is not None and self._unsent(orders):
            # What is left of the cap is known only when the earlier jobs are billed.
            tracker.wait(self._jobs())
            tracker.fetch_bills(self._jobs(), patiently=True)
        try:
            with self.ledger.alone():
                self._send_all(self._parcels(orders))
        except ServiceError as error:
            for task, _ in self._unsent(orders):
                self._setbacks.setdefault(task.key, Setback("error", failed(error)))
        tracker.wait(self._jobs())
        tracker.fetch_bills(self._jobs(), patiently=False)

    def _state_of(self, job: Job, trouble: str | None) -> tuple[Status, str]:
        if job.failure:
            return "error", f"job {job.job_id} {job.failure}; {how_to_resend(job)}"
        if self.allowed and (trouble := trouble or self._tracker.troubles.get(job.tag)):
            return "error", trouble
        return "unsupported", f"{NOT_RUN}job {job.name} is not fetched yet; add --allow-hardware"

    def _jobs(self) -> list[Job]:
        return self.ledger.jobs_of(self.task_keys)

    def _sent(self) -> Mapping[tuple[str, int], tuple[Job, SentCircuit]]:
        """The latest job of each circuit, unless the user has asked for another."""
        latest = {(e.task, e.number): (job, e) for job in self._jobs() for e in job.entries}
        return {key: (job, e) for key, (job, e) in latest.items() if not job.released}

    def _budget(self, parcels: Sequence[Parcel]) -> Budget:
        wanted = {(parcel.task.key, parcel.order.number) for parcel in parcels}
        return Budget.after(self._jobs(), self.max_seconds, wanted)

    def _unsent(self, orders: Sequence[tuple[Task, Order]]) -> list[tuple[Task, Order]]:
        sent = self._sent()
        return [(task, order) for task, order in orders if (task.key, order.number) not in sent]

    def _device(self, task: Task, order: Order) -> Device:
        name = devices.parse(str(task.backend)).device
        if self.allowed:
            return self._service.device(name, order.circuit)
        return snapshot(name if name in devices.snapshot_names() else _TYPICAL_SNAPSHOT)

    def _parcels(self, orders: Sequence[tuple[Task, Order]]) -> list[Parcel]:
        return [parcel for pair in self._unsent(orders) if (parcel := self._parcel(*pair))]

    def _parcel(self, task: Task, order: Order) -> Parcel | None:
        facts = None
        try:
            routed = route(order.circuit, self._device(task, order), task.limits.memory_mb)
            facts = routed.facts()
            parcel = Parcel(task, order, routed, facts)
            if limit := limit_passed([parcel]):
                raise Unsupported(f"the circuit was refused: {limit}")
        except (Unsupported, TooLarge) as error:
            status: Status = "memory" if isinstance(error, TooLarge) else "unsupported"
            self._setbacks[task.key] = Setback(status, str(error), facts)
            say(f"{_label(task)}: {error}")
            return None
        except Refused as error:
            self._setbacks[task.key] = Setback("error", failed(error))
            return None
        facts |= {"estimated_seconds": parcel.seconds, "hopeless": parcel.hopeless}
        if parcel.hopeless:
            say(
                f"warning: {_label(task)} has an estimated fidelity of {facts['fidelity']:.2g}, "
                f"so its {order.shots:,} shots will be little but noise"
            )
        return parcel

    def _hold(self, parcel: Parcel, reason: str) -> None:
        self._setbacks[parcel.task.key] = Setback("unsupported", NOT_RUN + reason, parcel.facts)

    def _hold_over_cap(self, parcels: Sequence[Parcel]) -> None:
        for parcel in parcels:
            cap = f"{self.max_seconds:g} s (hardware.max_seconds, or --max-seconds)"
            self._hold(parcel, f"it would pass the cap of {cap}")
        if parcels:
            say(f"circuits held back by the cap on device time: {len(parcels)}")

    def _preview(self, parcels: Sequence[Parcel]) -> None:
        batches, left_over = pack(parcels, self._budget(parcels))
        self._hold_over_cap(left_over)
        for batch in batches:
            say(f"would send {_described(batch)}, routed on {batch[0].routed.device.name}")
            for parcel in batch:
                self._hold(parcel, "nothing is sent without --allow-hardware")
        if batches:
            say(
                f"nothing was sent; --allow-hardware would spend about "
                f"{sum(map(seconds_of, batches)):.1f} s of device time, and more on any further "
                "circuits that bbht or walk-find then choose"
            )

    def _send_all(self, parcels: Sequence[Parcel]) -> None:
        budget = self._budget(parcels)
        batches, left_over = pack(parcels, budget)
        while batches:
            # The service enforces the cap as well: each job gets its share of what is left.
            share = budget.share(list(map(seconds_of, batches)))
            job = self._send(batches.pop(0), share)
            budget.seconds -= job.spent_seconds if job else 0
            if (job and job.copies) or (not job and left_over):
                batches, left_over = pack(chain(*batches, left_over), budget)
        self._hold_over_cap(left_over)

    def _send(self, batch: Sequence[Parcel], most_seconds: int | None) -> Job | None:
        """None if IBM has no job for it."""
        payer = self._service.payer(batch[0].routed.device)
        limit = f", for at most {most_seconds} s" if most_seconds else ""
        say(f"sending {_described(batch)}; {payer} pays{limit}")
        job = _job_for(batch, payer.digest, most_seconds)
        self.ledger.save(job)
        trouble = None
        try:
            circuits = [parcel.routed for parcel in batch]
            job.job_id = self._service.send(circuits, job.shots, job.tag, most_seconds)
        except ServiceError as error:
            trouble = error
        job.written = time.time()
        self.ledger.save(job)
        if isinstance(trouble, Unconfirmed):
            may_exist = self._tracker.recover(job, sent_by=job.written)
        else:
            # Whatever the answer was, a proxy may have repeated the request.
            with suppress(ServiceError):
                self._tracker.look_up(job)
            may_exist = job.job_id is not None
        if job.job_id:
            say(f"sent to {batch[0].routed.device.name} as job {job.job_id}")
        if trouble and not may_exist:
            self.ledger.drop(job)
            for parcel in batch:
                unsent = Setback("error", f"it was not sent: {failed(trouble)}", parcel.facts)
                self._setbacks[parcel.task.key] = unsent
            return None
        return job


def _job_for(batch: Sequence[Parcel], instance: str, limit_seconds: int | None) -> Job:
    return Job(
        tag=f"qcsp-{uuid.uuid4().hex[:16]}",
        written=time.time(),
        instance=instance,
        limit_seconds=limit_seconds,
        shots=batch[0].order.shots,
        estimated_seconds=seconds_of(batch),
        entries=[
            SentCircuit(
                task=parcel.task.key,
                number=parcel.order.number,
                digest=parcel.order.digest,
                registers=len(parcel.order.circuit.registers),
                facts=parcel.facts,
            )
            for parcel in batch
        ],
    )


def _label(task: Task) -> str:
    return f"{task.method} on {task.backend} (task {task.key})"


def _described(batch: Sequence[Parcel]) -> str:
    circuits = f"{len(batch)} circuit{'s' * (len(batch) > 1)} of {batch[0].order.shots:,} shots"
    return f"{circuits} to {batch[0].task.backend}, about {seconds_of(batch):.1f} s of device time"
