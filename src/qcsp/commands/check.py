"""`qcsp check`."""

import json
from dataclasses import asdict, dataclass
from os import PathLike, fspath
from typing import Any, Literal

from qcsp.backends.catalogue import COUNT
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.core.errors import InputError, TooLarge, WrongCircuit
from qcsp.core.lazy import lazily
from qcsp.core.options import parse_options
from qcsp.core.user_files import UserFile
from qcsp.harness.one_off import (
    DEFAULT_SECONDS,
    Data,
    Settings,
    limits_of,
    only_question,
    questions_in,
    tasks_for,
)
from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB, Limits
from qcsp.harness.running.worker import Failure, Refuted, Rejected, Worker

inspection = lazily("qcsp.harness.running.inspection")


@dataclass(frozen=True)
class Check:
    """Whether a circuit is right for an instance, and its size in the basis {U3, CX}."""

    verdict: Literal["proved", "tested", "wrong"]
    fault: str | None
    """Its kind, such as "missed solution" or "dirty ancilla"."""
    counterexample: list[int] | None
    """Written as a record's `solution` is."""
    qubits: int | None
    cx: int | None
    toffoli: int | None
    """None if the circuit came with its Toffolis decomposed."""
    depth: int | None
    message: str
    """How it was proved or tested, or what is wrong."""
    inputs: int | None
    """How many were run, unless a solver proved it."""
    shown: str | None
    """The counterexample for people to read."""
    hint: str | None
    """How a wrong oracle would have to be read to be right."""

    @property
    def summary(self) -> str:
        return "; ".join(filter(None, [f"{self.fault or self.verdict}: {self.message}", self.hint]))

    def to_json(self) -> str:
        return json.dumps(asdict(self))


def check(
    data: Data,
    circuit: Any = None,
    *,
    method: str | None = None,
    options: Settings | None = None,
    family: str | None = None,
    timeout: float = DEFAULT_SECONDS,
    memory_mb: float = DEFAULT_MEMORY_MB,
) -> Check:
    """Is `circuit` an oracle for the instance? With `method` in its place, is ours right?

    It is a .qasm or .qpy file, or "FILE.py:function"; these are read in a worker, under the limits.
    It may also be a Qiskit or Qrisp circuit, or a function that makes one from the instance.
    """
    limits = limits_of(timeout, memory_mb)
    if (circuit is None) == (method is None):
        raise InputError("give a circuit, or a method whose circuit to check, but not both")
    if method is not None:
        if method_named(method).is_users or COUNT not in method_named(method).backends:
            raise InputError(f"{method} has no circuit of ours to check")
        tasks = tasks_for(data, method, COUNT, options, family, 1, limits)
        return _in_a_worker(
            limits, method, "of_method", only_question([n for n, _ in tasks]), tasks[0][1]
        )
    questions, rest = questions_in(data, family, options, 1, "check", PlacingOptions)
    named, placing = only_question(questions), parse_options(PlacingOptions, rest, "check")
    if isinstance(circuit, str | PathLike):
        return check_in_a_worker(named, fspath(circuit), placing, limits)
    try:
        return Check(**inspection.of_object(named, circuit, placing))
    except TooLarge as error:
        raise InputError(str(error)) from None


def check_in_a_worker(named: Named, name: str, placing: PlacingOptions, limits: Limits) -> Check:
    return _in_a_worker(limits, name, "of_file", named, UserFile.named(name), placing)


def _inspect(function: str, *arguments: object) -> dict[str, Any]:
    """Only the worker imports the simulators."""
    return dict(getattr(inspection, function)(*arguments))


def _in_a_worker(limits: Limits, name: str, *call: object) -> Check:
    worker = Worker()
    try:
        return Check(**worker.call(limits, _inspect, *call).value)
    except Refuted as wrong:
        raise WrongCircuit(wrong.message) from None
    except Rejected as refusal:
        raise InputError(refusal.message) from None
    except Failure as failure:
        raise InputError(f"could not be checked: {failure.message}", name) from None
    finally:
        worker.stop()
