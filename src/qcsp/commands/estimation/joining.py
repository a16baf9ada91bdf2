"""Methods that `estimate` has no model of. Each is run as `rank` runs it, and its gates are priced."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from qcsp.analysis.leagues import League, is_classical, league_of, why_apart
from qcsp.commands.rank import Joining, joining, variant_of
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.quotes import Design, Goal
from qcsp.harness.planning.expand import Variant
from qcsp.harness.planning.plan import make_task
from qcsp.harness.planning.task import Limits, Subject
from qcsp.harness.records.record import Record
from qcsp.harness.running.supervisor import Runner
from qcsp.methods.entrants import QUANTUM
from qcsp.methods.estimate.method import MODELLED


@dataclass
class Joined:
    designs: list[Design] = field(default_factory=list)
    classical: list[Record] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def add(self, name: str, record: Record) -> None:
        if record.status == "ok" and is_classical(record):
            self.classical.append(record.model_copy(update={"method": name}))
        elif league_of(record) is League.NO_VERDICT or "machine_counts" not in record.details:
            self.notes.append(f"{name} is not priced: {_why_not(record)}")
        elif (apart := why_apart(record)) and not record.given:
            self.notes.append(f"{name} is not priced: {apart}")
        else:
            self.designs.append(_design(name, record))


def variants(
    methods: Sequence[Joining], family: str, delta: float, home: str
) -> dict[str, Variant]:
    ours = [(each.name, each) for each in QUANTUM if each.method not in MODELLED]
    every = [*ours, *joining(methods)]
    return {name: variant_of(each, delta, home) for name, each in every if each.takes(family)}


def joined(
    runner: Runner, entered: dict[str, Variant], subject: Subject, seed: int, limits: Limits
) -> Joined:
    found = Joined()
    for name, variant in entered.items():
        found.add(name, runner.run(make_task(subject, variant, seed, limits)))
    return found


def _design(name: str, record: Record) -> Design:
    counts = MachineCounts(**record.details["machine_counts"])
    work = Computation(record.details["logical_qubits"], counts)
    given = tuple(record.given or ())
    goal: Goal = "decide" if record.guarantee else "find"
    return Design(
        record.method, name.removeprefix(record.method).strip(), goal, work, False, given, "run"
    )


def _why_not(record: Record) -> str:
    if record.wrong:
        return "its answer was wrong"
    if record.status != "ok":
        return record.message or record.status
    return record.message or "it has no gates to a solution or to a guaranteed verdict"
