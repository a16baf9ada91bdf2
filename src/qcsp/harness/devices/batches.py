"""Pack routed circuits into jobs, within IBM's limits and the config's cap on device time."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from math import sqrt

from qcsp.backends.devices.routing import Routed, branches
from qcsp.backends.logbook import Facts, Order
from qcsp.harness.devices.cap import LONGEST_JOB_SECONDS, Budget
from qcsp.harness.planning.task import Task

# From IBM's guides "Job limits" and "Workload usage".
_MOST_EXECUTIONS = 10_000_000
_MOST_TWO_QUBIT = 5_000_000
_MOST_TWO_QUBIT_WITH_BRANCHES = 100_000
_MOST_INSTRUCTIONS_A_QUBIT = 26_800_000
_INSTRUCTIONS = {"rz": 1, "delay": 1, "sx": 2, "x": 2, "measure": 10, "reset": 17}
_INSTRUCTIONS_OF_OTHER_GATES = 5
_INSTRUCTIONS_TO_INITIALISE = 50
_LOADING_SECONDS = 2.0
# Ours: a job that fails takes all of its circuits with it.
_MOST_CIRCUITS = 100


@dataclass(frozen=True)
class Parcel:
    """An order, routed and ready to send."""

    task: Task
    order: Order
    routed: Routed
    facts: Facts

    @property
    def seconds(self) -> float:
        shot = self.routed.device.rep_delay_seconds + float(self.facts["duration_us"]) / 1e6
        return self.order.shots * shot

    @cached_property
    def instructions(self) -> Counter[int]:
        """Those of the control system on each physical qubit, as IBM's validation counts them."""
        counts = Counter(dict.fromkeys(self.routed.qubits, _INSTRUCTIONS_TO_INITIALISE))
        for name, qubits in self.routed.steps:
            for qubit in qubits:
                counts[qubit] += _INSTRUCTIONS.get(name, _INSTRUCTIONS_OF_OTHER_GATES)
        return counts

    @property
    def hopeless(self) -> bool:
        """The share of shots free of error is below the shot noise."""
        return bool(self.facts["fidelity"] < 1 / sqrt(self.order.shots))

    @property
    def kind(self) -> tuple[str, int, bool]:
        """What a job's circuits share. The sampler takes one number of shots for them all."""
        return self.routed.device.name, self.order.shots, branches(self.order.circuit)


def seconds_of(batch: Iterable[Parcel]) -> float:
    """Estimated device time."""
    return _LOADING_SECONDS + sum(parcel.seconds for parcel in batch)


def limit_passed(batch: list[Parcel]) -> str | None:
    most = _MOST_TWO_QUBIT_WITH_BRANCHES if branches(batch[0].order.circuit) else _MOST_TWO_QUBIT
    if (gates := sum(parcel.facts["two_qubit"] for parcel in batch)) > most:
        return f"its {gates:,} two-qubit gates pass IBM's limit of {most:,}"
    if (shots := sum(parcel.order.shots for parcel in batch)) > _MOST_EXECUTIONS:
        return f"its {shots:,} shots pass IBM's limit of {_MOST_EXECUTIONS:,}"
    instructions: Counter[int] = Counter()
    for parcel in batch:
        instructions.update(parcel.instructions)
    if (busiest := max(instructions.values())) > _MOST_INSTRUCTIONS_A_QUBIT:
        limit = f"IBM's limit of {_MOST_INSTRUCTIONS_A_QUBIT:,}"
        return f"its {busiest:,} control instructions on one qubit pass {limit}"
    if (seconds := seconds_of(batch)) > LONGEST_JOB_SECONDS:
        return f"its {seconds:,.0f} s of device time pass IBM's limit of {LONGEST_JOB_SECONDS:,} s"
    return None


def pack(parcels: Iterable[Parcel], budget: Budget) -> tuple[list[list[Parcel]], list[Parcel]]:
    """The batches that fit in the budget, filled in the order given, and the parcels left over."""
    batches: list[list[Parcel]] = []
    filling: dict[tuple[str, int, bool], list[Parcel]] = {}
    left_over = []
    seconds = budget.seconds
    for parcel in parcels:
        batch = filling.get(parcel.kind, [])
        if len(batch) == _MOST_CIRCUITS or limit_passed([*batch, parcel]):
            batch = []
        cost = budget.needed(seconds_of([*batch, parcel]))
        cost -= budget.needed(seconds_of(batch)) if batch else 0
        if cost > seconds:
            left_over.append(parcel)
            continue
        seconds -= cost
        if not batch:
            filling[parcel.kind] = batch
            batches.append(batch)
        batch.append(parcel)
    return batches, left_over
