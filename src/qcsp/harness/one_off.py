"""Tasks on one file, run at once and outside any config."""

from collections.abc import Generator, Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Any

from qcsp.backends.catalogue import COUNT
from qcsp.backends.devices.names import SOLVE_MAX_SECONDS, on_hardware
from qcsp.core.errors import InputError, unknown_name
from qcsp.core.options import Options, keys_in_any_case, parse_options
from qcsp.harness.devices.rounds import run_on_hardware
from qcsp.harness.planning.config import Hardware
from qcsp.harness.planning.expand import Named, name_each, variant
from qcsp.harness.planning.plan import make_task
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import Limits, Task
from qcsp.harness.records.record import Record
from qcsp.harness.running.supervisor import Runner
from qcsp.problems import families
from qcsp.problems.instance import Instance
from qcsp.problems.objects import instance_from
from qcsp.problems.reading.source import Source

File = str | PathLike[str]
Data = File | Instance | Any
"""Or a NetworkX graph, a list of clauses or a 2-D board: whatever `instance_from` takes."""
Settings = Mapping[str, object]

DEFAULT_SECONDS, SECONDS_TO_COMPARE = 3600.0, 10.0
_COMPARED: Mapping[str, Settings] = {"grover": {}, "walk-detect": {"tree": "cover"}}


def limits_of(timeout: float, memory_mb: float) -> Limits:
    return parse_options(Limits, {"seconds": timeout, "memory_mb": memory_mb}, "limits")


def seconds_for(method: str | None, timeout: float | None) -> float:
    default = SECONDS_TO_COMPARE if method is None else DEFAULT_SECONDS
    return default if timeout is None else timeout


def tasks_for(
    instance: Data,
    method: str | None,
    backend: str | None,
    options: Settings | None,
    family: str | None,
    seed: int,
    limits: Limits,
) -> list[tuple[Named, Task]]:
    """With no method: a classical solver on each question, then Grover, then the best walk."""
    if method is None:
        return _comparison(instance, backend, options, family, seed, limits)
    if not method_named(method).takes_instance:
        raise InputError(f"{method} takes no instance; list it under `methods` in a config")
    questions, rest = questions_in(
        instance, family, options, seed, method, method_named(method).options
    )
    chosen = variant(method, backend, rest, str(Path.cwd()))
    return [(named, make_task(named.subject, chosen, seed, limits)) for named in questions]


def _comparison(
    instance: Data,
    backend: str | None,
    options: Settings | None,
    family: str | None,
    seed: int,
    limits: Limits,
) -> list[tuple[Named, Task]]:
    kinds = {method: method_named(method).options for method in _COMPARED}
    questions, rest = questions_in(instance, family, options, seed, "solve", *kinds.values())
    # CP-SAT takes a model's global constraints and objective as they are.
    general = questions[0].subject.family in ("model", "program", "maxsat")
    variants = [variant("cpsat" if general else "cadical", None, {})]
    for method, defaults in _COMPARED.items():
        own = {key: value for key, value in rest.items() if key in kinds[method].model_fields}
        # A user's `accept` and `reject` define a tree of their own.
        defaults = {} if "accept" in own else defaults
        variants.append(variant(method, backend, {**defaults, **own}, str(Path.cwd())))
    # One method after another, since each change of method starts a new worker.
    return [
        (named, make_task(named.subject, chosen, seed, limits))
        for chosen in variants
        for named in questions
    ]


def export_task(
    instance: Data,
    method: str,
    out: Path,
    options: Settings | None,
    family: str | None,
    limits: Limits,
) -> tuple[Named, Task]:
    """The one task that builds the circuit to write to `out`."""
    if out.suffix.lower() not in (".qasm", ".qpy"):
        raise InputError("a circuit file must end in .qasm or .qpy", str(out))
    if COUNT not in method_named(method).backends:
        raise InputError(f"{method} has no circuit")
    tasks = tasks_for(instance, method, COUNT, options, family, 1, limits)
    return only_question([named for named, _ in tasks]), tasks[0][1]


def only_question(questions: Sequence[Named]) -> Named:
    first = questions[0]
    if first.subject.awaits_chi:
        raise InputError("a circuit needs a number of colours; add --set colours=K", first.source)
    if len(questions) > 1:
        raise InputError(f"holds {len(questions)} instances, and a circuit takes one", first.source)
    return first


def questions_in(
    instance: Data,
    family: str | None,
    options: Settings | None,
    seed: int,
    owner: str,
    *own: type[Options],
) -> tuple[list[Named], Settings]:
    """Read with those options that are the instance's, and return the rest, which are `own`."""
    if seed < 0:
        raise InputError(f"the seed must be 0 or more, not {seed}")
    made = []
    if not isinstance(instance, str | PathLike | Instance):
        given = keys_in_any_case(options or {}, families.SETTING_NAMES)
        settings = {key: value for key, value in given.items() if key in families.SETTING_NAMES}
        made.append(instance := instance_from(instance, family, settings))
    if isinstance(instance, Instance):
        source, family = Source(instance.family, instance.text()), instance.family
    else:
        source = Source.read(Path(instance))
    kind = families.family_named(family) if family else families.family_of(source)
    valid = [*dict.fromkeys(key for each in (*own, kind.settings) for key in each.model_fields)]
    rest = keys_in_any_case(options or {}, valid)
    for key in rest:
        if key not in valid:
            raise InputError(f"{owner} on {kind.name}: {unknown_name('option', key, valid)}")
    settings = {key: rest.pop(key) for key in kind.settings.model_fields if key in rest}
    return name_each(source.name, source.name, made or families.parse(source, kind, settings)), rest


def run_tasks(
    tasks: Sequence[tuple[Named, Task]],
    export_to: Path | None = None,
    *,
    allow_hardware: bool = False,
    max_seconds: float | None = SOLVE_MAX_SECONDS,
) -> Generator[Record, None, None]:
    cap = parse_options(Hardware, {"max_seconds": max_seconds}, "hardware").max_seconds
    with Runner() as runner:
        measured = {}
        if remote := [task for _, task in tasks if on_hardware(task.backend)]:
            done = run_on_hardware(remote, runner, allowed=allow_hardware, max_seconds=cap)
            measured = {task.key: record for task, record in done}
        for named, task in tasks:
            record = measured.get(task.key) or runner.run(task, export_to)
            labels = {"instance": named.name, "source": named.source}
            yield record.model_copy(update=labels)
