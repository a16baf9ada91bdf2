"""The sizes of a task's circuits. They are counted apart from it, so they cost it no time or memory."""

import dataclasses
from collections.abc import Iterable, Sequence
from decimal import Decimal
from functools import partial
from typing import TYPE_CHECKING, Any

from qcsp.backends.catalogue import COUNT
from qcsp.core.lazy import lazily
from qcsp.costs.machine.machine import DEFAULT_MACHINE, MACHINES
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import Limits, Task
from qcsp.harness.running.loading import instance_of
from qcsp.harness.running.to_verdict import Costs, mean_shots, verdict_fields
from qcsp.harness.running.worker import Failure, Refuted, Worker
from qcsp.methods.base import Context, CountedOptions, Runs, ToVerdict
from qcsp.problems.bounded import Bounded
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.checking import promises as checking
    from qcsp.circuits import promises
    from qcsp.circuits.gateset import circuit, counting
    from qcsp.circuits.gateset.circuit import Circuit
    from qcsp.circuits.gateset.counting import GateCounts
    from qcsp.circuits.promises import MarksSolutions
    from qcsp.harness.running import modelling
else:
    modelling = lazily("qcsp.harness.running.modelling")
    checking = lazily("qcsp.checking.promises")
    promises = lazily("qcsp.circuits.promises")
    circuit = lazily("qcsp.circuits.gateset.circuit")
    counting = lazily("qcsp.circuits.gateset.counting")

Fields = dict[str, Any]

# A task's limits may be tight in order to stop its simulation, which says nothing about counting.
LEAST_LIMITS = Limits(seconds=120, memory_mb=1500)
MOST_IDLE_MB = 500
_NO_MEAN = "there was no time to count the circuits of all its seeds"
# A wrong circuit leaves no number behind that could be cited.
_KEPT_IF_WRONG = (
    *("family", "method", "backend", "seed", "limits", "machine", "task", "code"),
    *("digest", "variables", "resolved", "device"),
)


def asked_of(each: "Circuit", instance: Instance) -> Instance:
    """What the circuit searches, and is checked against."""
    return instance if each.at_most is None else Bounded(instance, each.at_most)


def counts_of(oracle: "MarksSolutions") -> "GateCounts":
    """Ours is cut from a wider circuit, so only the qubits that it uses count."""
    alone = circuit.Circuit(oracle.qubits, oracle.blocks, has_toffolis=oracle.has_toffolis)
    counts = counting.count(alone)
    if oracle.is_users:
        return counts
    used = set(oracle.layout.inputs).union(*(b.lowered.target.tolist() for b in oracle.blocks))
    return dataclasses.replace(counts, qubits=len(used))


@dataclasses.dataclass
class Sizes:
    """Checks and counts circuits, one at a time, and keeps none of them."""

    instance: Instance | None
    counts: list[Fields] = dataclasses.field(default_factory=list)
    _checks: set[str | None] = dataclasses.field(default_factory=set)
    _oracle: Fields = dataclasses.field(default_factory=dict)

    def check(self, each: "Circuit") -> str | None:
        verdict = checking.require(each.promises(), self.instance and asked_of(each, self.instance))
        return verdict.passed if verdict else None

    def add(self, each: "Circuit") -> None:
        self._checks.add(self.check(each))
        promised = each.promises()
        if not self.counts and promised and isinstance(promised[0], promises.MarksSolutions):
            oracle = counts_of(promised[0])
            self._oracle = {"oracle_qubits": oracle.qubits, "oracle_cx": oracle.cx}
        self.counts.append(dataclasses.asdict(counting.count(each)))

    def fields(self, shots: Sequence[int | None]) -> Fields:
        """The first circuit's counts, and the totals of those that have `shots`."""
        check = next(name for name in (None, "tested", "proved") if name in self._checks)
        ran = list(zip(self.counts, shots, strict=False))
        totals = {
            f"total_{name}": sum(counts[name] * (times or 0) for counts, times in ran)
            for name in ("cx", "toffoli", "depth")
            if all(counts[name] is not None and times is not None for counts, times in ran)
        }
        return self.counts[0] | self._oracle | {"circuit_check": check} | totals


def sizes_of(circuits: Iterable[tuple["Circuit", int | None]], instance: Instance | None) -> Fields:
    sizes, shots = Sizes(instance), []
    for each, times in circuits:
        sizes.add(each)
        shots.append(times)
    return sizes.fields(shots)


def _count(task: Task, runs: Runs, costs: Costs, *, priced: bool) -> Fields:
    method = method_named(task.method, task.home)
    assert task.subject is not None
    instance, weights = instance_of(task.subject), mean_shots(costs.expected)
    ran = {repr(run) for run, _ in runs}
    asked = [*runs, *((run, 0) for name, (run, _) in weights.items() if name not in ran)]
    context = Context(COUNT, task.seed, task.limits.memory_mb, home=task.home)
    found = method.for_instance(instance).circuits(
        instance, method.options(**task.options), context, asked or None
    )
    if found is None:
        return {}
    names = [repr(run) for run, _ in asked]
    sizes, shots, most_gates, costliest = Sizes(instance), [], Decimal(-1), None
    for place, (each, times) in enumerate(found.with_shots):
        sizes.add(each)
        shots.append(times)
        if priced and asked and names[place] in weights:
            gates = weights[names[place]][1] * sizes.counts[-1]["cx"]
            if gates > most_gates:
                most_gates, costliest = gates, each
    fields = sizes.fields(shots)
    by_name = dict(zip(names, sizes.counts, strict=bool(asked)))
    fields |= costs.fields(lambda run: by_name[repr(run)])
    if found.reach_verdict and not costs.expected:
        fields |= verdict_fields(
            ToVerdict.computed((n, times or 0) for n, times in enumerate(shots)),
            sizes.counts.__getitem__,
        )
    if costliest:
        fields["sample_of_work"] = modelling.CostliestShot.of(costliest)
    details = {**found.details, **fields.get("details", {})}
    return fields | {"nodes": found.nodes, "details": details, "message": found.note}


class Sizer:
    def __init__(self, machine: "modelling.NamedMachine | None" = None) -> None:
        """With a `machine`, it also models the gates to a verdict on that."""
        self._worker, self._machine = Worker(), machine

    def stop(self) -> None:
        self._worker.stop()

    def sized(self, task: Task, fields: Fields) -> Fields:
        """`fields` with whatever sizes the task itself did not get to."""
        fields = dict(fields)
        runs = fields.pop("runs", ())
        costs = Costs(*(fields.pop(name, None) for name in ("to_verdict", "to_best", "progress")))
        expected = costs.expected
        own = {repr(runs[0][0] if runs else None)} if "qubits" in fields else set()
        if expected and mean_shots(expected).keys() <= own:
            priced = costs.fields(lambda _: fields)
            fields |= priced | {"details": {**fields["details"], **priced["details"]}}
            lacking = not own or (bool(runs) and "total_cx" not in fields)
        else:
            lacking = not own or bool(expected or (runs and "total_cx" not in fields))
            fields.pop("sample_of_work", None)
        ran = "digest" in fields and fields["status"] in ("ok", "timeout", "memory")
        options = method_named(task.method, task.home).options(**task.options)
        if ran and lacking and isinstance(options, CountedOptions) and options.sizes:
            fields = self._counted(task, fields, runs, costs)
        sample = fields.pop("sample_of_work", None)
        if sample and fields.get("verdict_cx") is not None:
            machine = self._machine or (DEFAULT_MACHINE, MACHINES[DEFAULT_MACHINE])
            fields["details"] = {**fields["details"], **sample.on(machine, fields)}
        return fields

    def _counted(self, task: Task, fields: Fields, runs: Runs, costs: Costs) -> Fields:
        limits = Limits(
            **{key: max(value, getattr(task.limits, key)) for key, value in LEAST_LIMITS}
        )
        count = partial(_count, priced=self._machine is not None or task.modelled)
        try:
            found = self._worker.call(limits, count, task, runs, costs).value
        except Refuted as wrong:
            asked = {key: value for key, value in fields.items() if key in _KEPT_IF_WRONG}
            return asked | {"status": "error", "message": wrong.message}
        except Failure as failure:
            if failure.status == "timeout" and runs and costs.expected:
                # The run's own circuits are fewer than those of all the seeds of a mean.
                note = "; ".join(filter(None, [fields.get("message"), _NO_MEAN]))
                own = Costs(None, None, costs.progress)
                return self._counted(task, fields | {"message": note}, runs, own)
            # A method that has no circuit for these options has nothing to explain.
            no_circuit = failure.status == "unsupported"
            found = (
                {} if no_circuit else {"message": f"its gates were not counted: {failure.message}"}
            )
        if self._worker.resident_mb() > MOST_IDLE_MB:
            self.stop()
        notes = "; ".join(filter(None, [fields.get("message"), found.get("message")]))
        details = {**found.get("details", {}), **fields.get("details", {})}
        if "tested" in (found.get("circuit_check"), fields.get("circuit_check")):
            fields["circuit_check"] = "tested"
        return found | fields | {"details": details, "message": notes or None}
