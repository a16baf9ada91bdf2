"""What a worker does for one task."""

import dataclasses
from collections.abc import Callable, Mapping
from contextlib import nullcontext
from pathlib import Path
from time import perf_counter
from typing import TYPE_CHECKING, Any

from qcsp.backends.catalogue import COUNT, backend_named
from qcsp.backends.devices.names import on_device
from qcsp.backends.logbook import Delivery, Logbook
from qcsp.core.errors import InputError, Unsupported
from qcsp.core.lazy import lazily
from qcsp.core.user_files import UserFile, is_python, is_user_file
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.shards import modules_for
from qcsp.harness.planning.task import Task
from qcsp.harness.records.files import replacing
from qcsp.harness.running.loading import instance_of, load_module
from qcsp.harness.running.sizing import Fields, Sizes, sizes_of
from qcsp.harness.running.solutions import graded_solution
from qcsp.harness.running.to_verdict import of_a_repeated_shot
from qcsp.harness.running.vetting import vetted
from qcsp.methods.base import Context, Outcome, Probe
from qcsp.methods.declaration import Declaration
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.circuits.gateset import export
    from qcsp.harness.running import modelling
else:
    modelling = lazily("qcsp.harness.running.modelling")
    export = lazily("qcsp.circuits.gateset.export")


def prepare(task: Task) -> Fields:
    """Do all that is not the method's own work, and describe the instance."""
    method_named(task.method, task.home).implementation  # noqa: B018 (this imports it)
    for name in modules_for(task):
        load_module(name)
    if task.subject is None:
        return {}
    instance = instance_of(task.subject)
    return {"digest": instance.digest, "variables": len(instance.model.domains)}


def _context(task: Task, logbook: Logbook | None = None) -> Context:
    limits = task.limits
    return Context(
        task.backend or "", task.seed, limits.memory_mb, logbook, limits.seconds, task.home
    )


def baselines(task: Task) -> Fields:
    method = method_named(task.method, task.home)
    if isinstance(method.implementation, Probe) or task.subject is None:
        return {}
    instance, options = instance_of(task.subject), method.options(**task.options)
    found = method.for_instance(instance).baselines(instance, options, _context(task))
    return dataclasses.asdict(found) if found else {}


def execute(
    task: Task,
    export_to: Path | None,
    deliveries: Mapping[int, Delivery] | None = None,
    priced: bool = False,
    tell: Callable[[Fields], None] = lambda _: None,
) -> Fields:
    """Run the method, and return the fields of its record that need no second solver."""
    method = method_named(task.method, task.home)
    options = method.options(**task.options)
    logbook = (
        Logbook(task.limits.seconds, tell, deliveries or {}) if on_device(task.backend) else None
    )
    context = dataclasses.replace(
        _context(task, logbook), improved=lambda values: tell({"best_values": list(values)})
    )
    # A copy has no cached model, so every method pays for lowering alike.
    instance: Any = task.subject and instance_of(task.subject)
    instance = instance and dataclasses.replace(instance)
    started = perf_counter()
    own_file = (
        UserFile.named(task.method, task.home).running if is_python(task.method) else nullcontext
    )
    with own_file():
        if isinstance(method.implementation, Probe):
            outcome = method.implementation.run(options, context)
        else:
            outcome = method.for_instance(instance).run(instance, options, context)
    seconds = perf_counter() - started
    if method.is_users:
        outcome = vetted(outcome, instance, context)
    fields = {field.name: getattr(outcome, field.name) for field in dataclasses.fields(outcome)}
    del fields["values"], fields["circuit"], fields["optimal"]
    if fields["circuit_check"] is None:
        del fields["circuit_check"]
    fields["seconds"] = seconds
    fields["evidence"] = outcome.evidence or (
        backend_named(task.backend).evidence if task.backend else "classical"
    )
    if logbook:
        fields |= _without_guarantee(outcome, logbook)
    # With an objective, a shot that shows the optimum does not show that it is one.
    cost = "to_verdict" if outcome.optimal else "to_best"
    if fields[cost] is None and _repeats_a_shot(method, outcome):
        fields[cost] = of_a_repeated_shot(outcome.runs[0][0] if outcome.runs else None, fields)
    sizes = _circuit_fields(outcome, instance, task, export_to)
    if priced and outcome.circuit:
        sizes["sample_of_work"] = modelling.CostliestShot.of(outcome.circuit)
    return fields | graded_solution(outcome, instance) | sizes


def _repeats_a_shot(method: Declaration, outcome: Outcome) -> bool:
    """Of a user's method, only a chance that the harness measured counts."""
    return "success_interval" in outcome.details if method.is_users else method.one_shot


def _without_guarantee(outcome: Outcome, logbook: Logbook) -> Fields:
    """Every method's proof assumes perfect gates."""
    notes = [outcome.message, "a run with noise carries no guarantee"]
    if any(facts.get("hopeless") for facts in logbook.circuits):
        notes.append("its estimated fidelity is below its shot noise")
    return {
        "guarantee": False,
        "to_verdict": None,
        "to_best": None,
        "message": "; ".join(filter(None, notes)),
    }


def _circuit_fields(
    outcome: Outcome, instance: Instance | None, task: Task, export_to: Path | None
) -> Fields:
    if outcome.circuit is None:
        if export_to:
            raise Unsupported(f"{task.method} needs no circuit for this instance")
        return {}
    sizes = {}
    if task.backend == COUNT or task.options.get("sizes", True):
        shots = outcome.runs[0][1] if outcome.runs else outcome.shots
        # The totals of several circuits are left to the `Sizer`.
        sizes = sizes_of([(outcome.circuit, shots if len(outcome.runs) < 2 else None)], instance)
    elif any(map(is_user_file, task.options.values())):
        sizes = {"circuit_check": Sizes(instance).check(outcome.circuit)}
    if export_to:
        try:
            with replacing(export_to) as scratch:
                export.write(outcome.circuit, scratch, task.limits.memory_mb)
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}", str(export_to)) from None
    return sizes
