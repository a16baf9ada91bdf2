"""Every call to IBM's service."""

import logging
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from http import HTTPStatus
from typing import Any, TypeVar

from qiskit.providers.exceptions import QiskitBackendNotFoundError
from qiskit_ibm_runtime import QiskitRuntimeService
from qiskit_ibm_runtime.exceptions import RuntimeJobFailureError, RuntimeJobMaxTimeoutError

from qcsp.backends.devices import sampling
from qcsp.backends.devices.ibm.account import ServiceInstance, named_instance, payers, saved_account
from qcsp.backends.devices.ibm.transport import Refused, ServiceError, Transport
from qcsp.backends.devices.names import LEAST_BUSY
from qcsp.backends.devices.routing import Device, Routed, branches
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.core.errors import Unsupported

Answer = TypeVar("Answer")
# The client would list 10.
_MOST_LISTED = 100


class NoResults(ServiceError):
    """A job is done and paid for, but its counts did not come."""


@dataclass(frozen=True)
class Ended:
    """A job in a final state."""

    failure: str | None
    counts: Sequence[Counter[tuple[int, ...]]] = ()
    calibrated: str | None = None
    cut_off: bool = False
    """Whether it failed by reaching its time limit."""


@dataclass(frozen=True)
class Bill:
    seconds: float
    final: bool
    """IBM's accounting ends some time after the job does."""


class Service:
    """Where a call takes an `instance`, that is its digest, or None to ask each in turn."""

    def __init__(self) -> None:
        self._account = account = saved_account()
        # The runtime logs its instances' CRNs and its failed requests.
        logging.getLogger("qiskit_ibm_runtime").setLevel(logging.CRITICAL)
        self._transport = Transport([s for s in (account.token, named_instance(account)) if s])
        with self._transport.call():
            self._instances = list(map(ServiceInstance.of, account.list_instances()))
        self._runtimes: dict[ServiceInstance, Any] = {}
        self._devices: dict[str, list[Device]] = {}
        self._payers: dict[Device, ServiceInstance] = {}

    def device(self, name: str, circuit: Circuit) -> Device:
        """`least-busy` stays with a device that it has chosen, so that circuits share its jobs."""
        chosen = self._devices.setdefault(name, [])
        for device in chosen:
            if name != LEAST_BUSY or not device.objection(circuit):
                return device
        allowed = payers(self._account, self._instances)
        offers, refusal = [], None
        for instance in allowed:
            try:
                if offer := self._offer(instance, name, circuit):
                    offers.append((*offer, instance))
            except Refused as error:
                refusal = error
            if offers and name != LEAST_BUSY:
                break
        if not offers:
            raise refusal or Unsupported(self._lack(name, circuit, allowed))
        _, device, payer = min(offers, key=lambda offer: offer[0])
        self._payers[device] = payer
        chosen.append(device)
        return device

    def payer(self, device: Device) -> ServiceInstance:
        return self._payers[device]

    def send(self, batch: Sequence[Routed], shots: int, tag: str, most_seconds: int | None) -> str:
        """One request, never repeated. After `Unconfirmed`, there may well be a job."""
        options = {"environment": {"job_tags": [tag]}, "max_execution_time": most_seconds}
        programs = [routed.program for routed in batch]
        with self._transport.call():
            return str(sampling.submit(batch[0].device.backend, programs, shots, options).job_id())

    def find(self, tag: str, instance: str | None) -> list[str]:
        """The ids of the jobs with this tag, oldest first."""
        listed = self._answers(
            instance, lambda each: each.jobs(_MOST_LISTED, job_tags=[tag], descending=False)
        )
        return [str(job.job_id()) for jobs in listed for job in jobs]

    def poll(self, job_id: str, instance: str | None, registers: Sequence[int]) -> Ended | None:
        """None while it is queued or running. `registers` has a number for each of its circuits."""
        job = self._job(job_id, instance)
        with self._transport.call():
            state = job.status()
            if state == "CANCELLED":
                return Ended("was cancelled")
            if state == "ERROR":
                failure = self._transport.redacted(f"failed: {job.error_message()}")
                return Ended(failure, cut_off=_was_cut_off(job))
            if state != "DONE":
                return None
        counts = self._counts(job, registers)
        calibrated = None
        # Counts must not be lost for want of a date.
        with suppress(ServiceError), self._transport.call():
            calibrated = job.properties().last_update_date.isoformat()
        return Ended(None, counts, calibrated)

    def bill(self, job_id: str, instance: str | None) -> Bill:
        job = self._job(job_id, instance)
        with self._transport.call():
            # `job.usage()` is 0 both for a bill of nothing and for one that is not ready.
            usage = job.metrics().get("usage") or {}
            seconds = usage.get("qpu_charge_time_seconds")
            final = seconds is not None and usage.get("status", "pending") != "pending"
            return Bill(float(seconds or 0), final)

    def cancel(self, job_id: str, instance: str | None) -> bool:
        """False if it had ended already."""
        job = self._job(job_id, instance)
        with self._transport.call():
            if job.in_final_state():
                return False
            job.cancel()
        return True

    def _counts(self, job: Any, registers: Sequence[int]) -> list[Counter[tuple[int, ...]]]:
        cause = "the answer was empty or incomplete"
        try:
            with self._transport.call():
                results = zip(job.result(), registers, strict=True)
                counts = [sampling.counts_of(*result) for result in results]
            if all(counts):
                return counts
        except ServiceError as error:
            if self._transport.has_failed:
                cause = str(error)
        raise NoResults(f"job {job.job_id()} is done, but gave no readable results: {cause}")

    def _runtime(self, instance: ServiceInstance) -> Any:
        """One for each instance, since a client that has several chooses among them itself."""
        if instance not in self._runtimes:
            try:
                with self._transport.call():
                    self._runtimes[instance] = QiskitRuntimeService(instance=instance.crn)
            except Refused as error:
                # The instance was listed a moment ago, so this says nothing about it.
                raise ServiceError(str(error)) from None
        return self._runtimes[instance]

    def _job(self, job_id: str, instance: str | None) -> Any:
        return next(self._answers(instance, lambda runtime: runtime.job(job_id)))

    def _answers(self, instance: str | None, ask: Callable[[Any], Answer]) -> Iterator[Answer]:
        """At least one. An instance that is closed to us, or lacks the job, is passed over."""
        refusal = Refused(
            "it was sent through an instance of another account", HTTPStatus.FORBIDDEN
        )
        answered = False
        for each in self._instances:
            if instance not in (None, each.digest):
                continue
            runtime = self._runtime(each)
            try:
                with self._transport.call():
                    answer = ask(runtime)
            except Refused as error:
                if error.status not in (HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
                    raise
                refusal = error
            else:
                answered = True
                yield answer
        if not answered:
            raise refusal

    def _offer(
        self, instance: ServiceInstance, name: str, circuit: Circuit
    ) -> tuple[int, Device] | None:
        """This instance's device for the circuit, after the length of its queue."""
        runtime = self._runtime(instance)
        with self._transport.call():
            try:
                backend = (
                    runtime.least_busy(
                        min_num_qubits=circuit.qubits,
                        filters=lambda backend: Device(backend).objection(circuit) is None,
                    )
                    if name == LEAST_BUSY
                    else runtime.backend(f"ibm_{name}")
                )
            except QiskitBackendNotFoundError:
                if self._transport.has_failed:
                    raise
                return None
            device = Device(backend)
            # Fetch these here, where a failure is caught.
            _ = device.target, device.calibrated, device.rep_delay_seconds
            return backend.status().pending_jobs, device

    def _lack(self, name: str, circuit: Circuit, allowed: Sequence[ServiceInstance]) -> str:
        needs = f"{circuit.qubits} qubits" + " and branching" * branches(circuit)
        lacking = f"with {needs}" if name == LEAST_BUSY else f"named ibm_{name}"
        if plans := sorted({each.plan for each in self._instances if each not in allowed}):
            return (
                f"the circuit was refused: no instance that may pay has a device {lacking}; "
                f"to use your plan {' or '.join(plans)}, name its instance in QISKIT_IBM_INSTANCE "
                "or in your saved account"
            )
        return f"the circuit was refused: this account has no device {lacking}"


def _was_cut_off(failed_job: Any) -> bool:
    """The client tells only by the kind of error that it raises."""
    try:
        failed_job.result()
    except RuntimeJobFailureError:
        pass
    except RuntimeJobMaxTimeoutError:
        return True
    return False
