"""The sizes of a task's circuits. They are counted apart from it, so they cost it no time or memory."""

import dataclasses
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from qcsp.backends.catalogue import COUNT
from qcsp.core.lazy import lazily
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import Limits, Task
from qcsp.harness.running.loading import instance_of
from qcsp.harness.running.worker import Failure, Refuted, Worker
from qcsp.methods.base import Context, CountedOptions, Method, Runs
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.checking import promises as checking
    from qcsp.circuits import promises
    from qcsp.circuits.gateset import circuit, counting
    from qcsp.circuits.gateset.circuit import Circuit
    from qcsp.circuits.gateset.counting import GateCounts
    from qcsp.circuits.promises import MarksSolutions
else:
    checking = lazily("qcsp.checking.promises")
    promises = lazily("qcsp.circuits.promises")
    circuit = lazily("qcsp.circuits.gateset.circuit")
    counting = lazily("qcsp.circuits.gateset.counting")

Fields = dict[str, Any]

# A task's limits may be tight in order to stop its simulation, which says nothing about counting.
LEAST_LIMITS = Limits(seconds=120, memory_mb=1500)
MOST_IDLE_MB = 500
# A wrong circuit leaves no number behind that could be cited.
_KEPT_IF_WRONG = (
    *("family", "method", "backend", "seed", "limits", "machine", "task", "code"),
    *("digest", "variables", "resolved", "device"),
)


def counts_of(oracle: "MarksSolutions") -> "GateCounts":
    """Ours is cut from a wider circuit, so only the qubits that it uses count."""
    alone = circuit.Circuit(oracle.qubits, oracle.blocks, has_toffolis=oracle.has_toffolis)
    counts = counting.count(alone)
    if oracle.is_users:
        return counts
    used = set(oracle.layout.inputs).union(*(b.lowered.target.tolist() for b in oracle.blocks))
    return dataclasses.replace(counts, qubits=len(used))


def sizes_of(circuits: Iterable[tuple["Circuit", int | None]], instance: Instance | None) -> Fields:
    """The first circuit's counts, and the totals of all of them over their shots. Each is checked."""
    counted: list[tuple[Fields, int | None]] = []
    checks, first = set[str | None](), Fields()
    for each, shots in circuits:
        promised = each.promises()
        verdict = checking.require(promised, instance)
        checks.add(verdict.passed if verdict else None)
        if not counted and promised and isinstance(promised[0], promises.MarksSolutions):
            oracle = counts_of(promised[0])
            first = {"oracle_qubits": oracle.qubits, "oracle_cx": oracle.cx}
        counted.append((dataclasses.asdict(counting.count(each)), shots))
    first["circuit_check"] = next(name for name in (None, "tested", "proved") if name in checks)
    return (
        counted[0][0]
        | first
        | {
            f"total_{name}": sum(counts[name] * (shots or 0) for counts, shots in counted)
            for name in ("cx", "toffoli", "depth")
            if all(counts[name] is not None and shots is not None for counts, shots in counted)
        }
    )


def _count(task: Task, runs: Runs | None) -> Fields:
    method = method_named(task.method, task.home)
    assert isinstance(method.implementation, Method)
    assert task.subject is not None
    context = Context(COUNT, task.seed, task.limits.memory_mb, home=task.home)
    found = method.implementation.circuits(
        instance_of(task.subject), method.options(**task.options), context, runs
    )
    if found is None:
        return {}
    return sizes_of(found.with_shots, instance_of(task.subject)) | {
        "nodes": found.nodes,
        "details": found.details,
        "message": found.note,
    }


class Sizer:
    def __init__(self) -> None:
        self._worker = Worker()

    def stop(self) -> None:
        self._worker.stop()

    def sized(self, task: Task, fields: Fields) -> Fields:
        """`fields` with whatever sizes the task itself did not get to."""
        fields = dict(fields)
        runs = fields.pop("runs", None)
        lacking = "qubits" not in fields or (runs and "total_cx" not in fields)
        ran = "digest" in fields and fields["status"] in ("ok", "timeout", "memory")
        options = method_named(task.method, task.home).options(**task.options)
        if not (ran and lacking and isinstance(options, CountedOptions) and options.sizes):
            return fields
        limits = Limits(
            **{key: max(value, getattr(task.limits, key)) for key, value in LEAST_LIMITS}
        )
        try:
            found = self._worker.call(limits, _count, task, runs or None).value
        except Refuted as wrong:
            asked = {key: value for key, value in fields.items() if key in _KEPT_IF_WRONG}
            return asked | {"status": "error", "message": wrong.message}
        except Failure as failure:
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
