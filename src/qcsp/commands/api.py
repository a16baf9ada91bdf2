"""The command line's commands as functions. Bad input raises `InputError`."""

from collections.abc import Callable, Sequence
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING

from qcsp.backends.devices.names import SOLVE_MAX_SECONDS
from qcsp.core.errors import Unsupported
from qcsp.core.lazy import lazily
from qcsp.harness.one_off import (
    DEFAULT_SECONDS,
    Data,
    File,
    Settings,
    export_task,
    limits_of,
    run_tasks,
    seconds_for,
    tasks_for,
)
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB
from qcsp.harness.records.record import Record
from qcsp.problems import families
from qcsp.problems.instance import Instance
from qcsp.problems.objects import instance_from
from qcsp.workflow.launch import DEFAULT_CONFIG, RunResult, Watch, run_config

qpy = lazily("qiskit.qpy")

if TYPE_CHECKING:
    from qiskit import QuantumCircuit

Progress = Callable[[int, int], None]
"""Told how many of the tasks to run are done, and how many there are."""


def read(
    file: Data, *, family: str | None = None, options: Settings | None = None
) -> list[Instance]:
    """The instances in a file, or the one that a NetworkX graph, clauses or a 2-D board make."""
    if isinstance(file, str | PathLike):
        return families.read(Path(file), family, options)
    return [instance_from(file, family, options)]


def generate(family: str, *, options: Settings | None = None, seed: int = 1) -> Instance:
    """A random instance. Its `text()` is an instance file."""
    return families.generate(family, options or {}, seed)


def solve(
    instance: Data,
    method: str | None = None,
    *,
    backend: str | None = None,
    options: Settings | None = None,
    family: str | None = None,
    seed: int = 1,
    timeout: float | None = None,
    memory_mb: float = DEFAULT_MEMORY_MB,
    allow_hardware: bool = False,
    max_seconds: float | None = SOLVE_MAX_SECONDS,
) -> list[Record]:
    """A record for each question in the file: each puzzle, or a graph's χ and χ − 1.

    With no method, those of a classical solver, of Grover and of the best walk. `timeout` is the
    CPU time for each record: an hour by default, or 10 s with no method.
    `max_seconds` caps the time on a real device, and None lifts the cap.
    """
    limits = limits_of(seconds_for(method, timeout), memory_mb)
    tasks = tasks_for(instance, method, backend, options, family, seed, limits)
    return list(run_tasks(tasks, allow_hardware=allow_hardware, max_seconds=max_seconds))


def circuit(
    instance: Data,
    method: str,
    out: File,
    *,
    options: Settings | None = None,
    family: str | None = None,
    timeout: float = DEFAULT_SECONDS,
    memory_mb: float = DEFAULT_MEMORY_MB,
) -> Record:
    """Write the method's circuit to a .qasm or .qpy file, and return its counts."""
    task = export_task(instance, method, Path(out), options, family, limits_of(timeout, memory_mb))
    (record,) = run_tasks([task], Path(out).absolute())
    return record


def qiskit_circuit(
    instance: Data,
    method: str,
    *,
    options: Settings | None = None,
    family: str | None = None,
    timeout: float = DEFAULT_SECONDS,
    memory_mb: float = DEFAULT_MEMORY_MB,
) -> "QuantumCircuit":
    """The circuit that `circuit` writes. Raises `Unsupported`, with the reason, if there is none."""
    with TemporaryDirectory() as folder:
        file = Path(folder, "circuit.qpy")
        record = circuit(
            instance,
            method,
            file,
            options=options,
            family=family,
            timeout=timeout,
            memory_mb=memory_mb,
        )
        if record.status != "ok":
            raise Unsupported(f"no circuit was built: {record.message}")
        with file.open("rb") as binary:
            return qpy.load(binary)[0]


def run(
    config: File = DEFAULT_CONFIG,
    *,
    out: File | None = None,
    cores: int | None = None,
    snakemake_args: Sequence[str] = (),
    progress: Progress | None = None,
    allow_hardware: bool = False,
) -> RunResult:
    """Run what is missing of a config, given by path or shipped name, and write its report."""
    folder = None if out is None else Path(out)
    watch: Watch | None = (lambda now: progress(now.done, now.total)) if progress else None
    return run_config(Path(config), folder, cores, snakemake_args, watch, allow_hardware)
