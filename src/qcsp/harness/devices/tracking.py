"""Follow the ledger's jobs at IBM: find them, wait for them, and fetch their bills."""

import time
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from http import HTTPStatus

from qcsp.backends.devices.ibm.service import Ended, NoResults, Service
from qcsp.backends.devices.ibm.transport import Refused, ServiceError
from qcsp.backends.logbook import say
from qcsp.harness.devices.cap import LONGEST_JOB_SECONDS
from qcsp.harness.devices.ledger import Charge, Job, Ledger

_POLL_SECONDS = 10
_OUTAGE_SECONDS = 300
# A job may take a while to show in the service's list.
_LISTING_SECONDS = 120
_BILLING_SECONDS = 120
# The client's limit on sending a job.
_UPLOAD_SECONDS = 900


def failed(error: ServiceError) -> str:
    if isinstance(error, Refused):
        return f"the call to IBM's service failed ({error})"
    return f"IBM's service failed ({error}); run again, and nothing is sent twice"


def how_to_resend(job: Job) -> str:
    return f"to send it again, at a new charge, run `qcsp resend {job.name}`"


@dataclass
class Tracker:
    """Trouble with one job never holds up another."""

    ledger: Ledger
    service: Service
    troubles: dict[str, str] = field(default_factory=dict)
    """By tag, why a job was given up for this run. The next run asks about it again."""
    _late_bills: set[str] = field(default_factory=set)

    def recover(self, job: Job, sent_by: float | None = None) -> bool:
        """Look a job up until it shows. False if it is known never to have reached IBM."""
        # A run that died may have been uploading for long.
        sent_by = sent_by or min(job.written + _UPLOAD_SECONDS, time.time())
        try:
            self.look_up(job)
            if job.job_id is None:
                say(f"making sure that the interrupted job {job.tag} never arrived")
            while job.job_id is None and time.time() < sent_by + _LISTING_SECONDS:
                time.sleep(_POLL_SECONDS)
                self.look_up(job)
        except ServiceError as error:
            if job.job_id is None:
                self._give_up(job, error)
            return True
        return job.job_id is not None

    def look_up(self, job: Job) -> None:
        """Enter every job that IBM lists under the tag, and cancel the copies."""
        late = time.time() >= job.written + _LISTING_SECONDS
        found = self.service.find(job.tag, job.instance)
        known = {charge.job_id for charge in job.charges}
        new = [job_id for job_id in found if job_id not in known]
        listed = bool(job.job_id) and (late or job.job_id in found)
        if new or (listed and not job.listed):
            job.job_id = job.job_id or new.pop(0)
            # We send once, but a proxy may repeat a request, and earlier releases did.
            job.copies += [Charge(job_id=job_id) for job_id in new]
            job.listed |= listed
            self.ledger.save(job)
        for copy in (copy for copy in job.copies if copy.billed_seconds is None):
            try:
                if self.service.cancel(str(copy.job_id), job.instance):
                    say(f"cancelled job {copy.job_id}, a copy of {job.job_id}")
            except ServiceError as error:
                say(f"warning: job {copy.job_id}, a copy of {job.job_id}, may still run ({error})")

    def wait(self, jobs: Sequence[Job]) -> None:
        def unfinished(job: Job) -> bool:
            return bool(job.job_id) and job.is_open and job.tag not in self.troubles

        if waiting := list(filter(unfinished, jobs)):
            say(f"waiting for {', '.join(str(job.job_id) for job in waiting)}")
        failing_since: dict[str, float] = {}
        while waiting:
            for job in waiting:
                if not job.listed:
                    with suppress(ServiceError):
                        self.look_up(job)
                try:
                    registers = [entry.registers for entry in job.entries]
                    if ended := self.service.poll(str(job.job_id), job.instance, registers):
                        self._close(job, ended)
                    elif job.stuck:
                        job.stuck = False
                        self.ledger.save(job)
                    failing_since.pop(job.tag, None)
                except ServiceError as error:
                    outage = time.time() - failing_since.setdefault(job.tag, time.time())
                    if isinstance(error, Refused) or outage >= _OUTAGE_SECONDS:
                        self._give_up(job, error)
            if waiting := list(filter(unfinished, waiting)):
                time.sleep(_POLL_SECONDS)

    def fetch_bills(self, jobs: Sequence[Job], *, patiently: bool) -> None:
        """A bill that was waited for in vain is asked for again, but not waited for."""

        def awaited(job: Job) -> bool:
            return self._bill_is_pending(job) and patiently and job.tag not in self._late_bills

        deadline = time.time() + _BILLING_SECONDS
        ended = [job for job in jobs if job.job_id and (job.stuck or not job.is_open)]
        if pending := [job for job in ended if not job.is_settled and awaited(job)]:
            say(f"waiting for the bill of {', '.join(str(job.job_id) for job in pending)}")
        while pending and time.time() < deadline:
            time.sleep(_POLL_SECONDS)
            pending = list(filter(awaited, pending))
        for job in pending:
            self._late_bills.add(job.tag)
            say(f"job {job.job_id} has no bill yet, and counts as {job.spent_seconds:.1f} s")

    def _bill_is_pending(self, job: Job) -> bool:
        """Ask for it, and keep what is known."""
        try:
            self.look_up(job)
            pending = not job.listed
        except ServiceError as error:
            pending = not isinstance(error, Refused)
        for charge in job.charges:
            if charge.billed_seconds is not None:
                continue
            try:
                # A job that IBM no longer has will never have a bill.
                with suppress(Refused):
                    bill = self.service.bill(str(charge.job_id), job.instance)
                    charge.accrued_seconds = bill.seconds
                    charge.billed_seconds = bill.seconds if bill.final else None
                    self.ledger.save(job)
                    pending |= not bill.final
            except ServiceError:
                pending = True
        return pending

    def _give_up(self, job: Job, error: ServiceError) -> None:
        if not isinstance(error, Refused):
            trouble = failed(error)
        elif error.status == HTTPStatus.NOT_FOUND:
            trouble = f"IBM no longer has job {job.name}; {how_to_resend(job)}"
        else:
            trouble = f"job {job.name} cannot be fetched ({error}); the next run asks again"
            if error.status == HTTPStatus.FORBIDDEN:
                trouble += f", or, {how_to_resend(job)}"
        self.troubles[job.tag] = trouble
        # A lapsed login says nothing about the job.
        refused = isinstance(error, Refused) and error.status != HTTPStatus.UNAUTHORIZED
        if refused or isinstance(error, NoResults):
            job.stuck = True
            self.ledger.save(job)

    def _close(self, job: Job, ended: Ended) -> None:
        job.failure, job.stuck = ended.failure, False
        if ended.cut_off and job.limit_seconds and job.limit_seconds < LONGEST_JOB_SECONDS:
            job.cut_off = True
            job.failure = (
                f"was cut off after {job.limit_seconds} s, its share of the cap on device time, "
                "so it needs a higher cap (hardware.max_seconds, or --max-seconds)"
            )
        for entry, counts in zip(job.entries, ended.counts, strict=False):
            entry.counts = {" ".join(map(str, outcome)): n for outcome, n in sorted(counts.items())}
            # The device may have been calibrated again while the job was queued.
            entry.facts["calibrated"] = ended.calibrated or entry.facts["calibrated"]
        self.ledger.save(job)
