"""The runs on a device, as curves over the scale of its errors."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from qcsp.analysis.select import question, varying_options
from qcsp.harness.records.record import Record

MEANING = (
    "A good shot measures a solution; for a walk it is one that accepts, and a guess is a phase "
    "register of random bits. At a low precision, accepting does not show that a solution exists."
)


@dataclass(frozen=True)
class DeviceRun:
    """A record of circuits that were routed to a device."""

    record: Record
    device: dict[str, Any]

    @property
    def scale(self) -> float:
        return float(self.device["scale"])

    @property
    def rate(self) -> float | None:
        """The share of good shots."""
        return self.record.p_success if self.record.p_success_interval else self.record.p_accept

    @property
    def interval(self) -> tuple[float, float] | None:
        return self.record.p_success_interval or self.record.p_accept_interval

    @property
    def beats_guessing(self) -> bool | None:
        guess = self.record.p_guess
        return None if self.interval is None or guess is None else self.interval[0] > guess


Key = tuple[str, str, str]
"""An instance, a method and a device."""


def curves_of(records: Sequence[Record]) -> dict[Key, list[DeviceRun]]:
    """Each from its smallest scale to its largest."""
    runs = list(
        {r.task: DeviceRun(r, r.device) for r in records if r.device and not r.not_run}.values()
    )
    # The two walk circuits are always named, so that a colour means one thing in all panels.
    options = varying_options((run.record for run in runs), always=["circuit"], never=["shots"])
    curves: dict[Key, list[DeviceRun]] = {}
    for run in runs:
        instance = question(run.record).removeprefix("instances/")
        method = " ".join([run.record.method, *options(run.record)])
        curves.setdefault((instance, method, run.device["name"]), []).append(run)
    return {key: sorted(curve, key=lambda run: run.scale) for key, curve in curves.items()}
