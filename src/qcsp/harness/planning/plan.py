"""All the tasks that a config asks for."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from qcsp.backends.devices.names import on_device
from qcsp.core.options import keys_in_any_case
from qcsp.harness.planning.config import Config, ConfigFile, Experiment, MethodEntry
from qcsp.harness.planning.expand import MAX_TASKS, TOO_MANY, Expander, Named, Variant
from qcsp.harness.planning.fingerprint import derive_seed
from qcsp.harness.planning.registry import method_name, method_named
from qcsp.harness.planning.task import Limits, Subject, Task
from qcsp.methods.entrants import ALL_ENTRANTS, CROSSOVER, ENTRANTS, Entrant
from qcsp.methods.estimate.declared import with_machines


@dataclass(frozen=True)
class Row:
    """A task as one experiment shows it. Two experiments can show the same task."""

    experiment: str
    instance: Named | None
    task: Task


@dataclass(frozen=True)
class Plan:
    file: ConfigFile
    rows: list[Row]

    def tasks(self) -> list[Task]:
        """Each once, under the most generous limits that any experiment gives it."""
        tasks: dict[str, Task] = {}
        for row in self.rows:
            task = tasks.setdefault(row.task.id, row.task)
            if task.limits != row.task.limits:
                both = task.limits.model_dump(), row.task.limits.model_dump()
                limits = Limits(**{key: max(each[key] for each in both) for key in both[0]})
                tasks[task.id] = replace(task, limits=limits)
        return list(tasks.values())


def make_task(subject: Subject | None, variant: Variant, seed: int, limits: Limits) -> Task:
    asked = (subject, variant.method, variant.backend, variant.options, seed)
    return Task(*asked, limits, variant.code, variant.home)


def make_plan(file: ConfigFile) -> Plan:
    """Check the whole config and every instance file, before any work starts."""
    expander = Expander(file)
    rows: dict[tuple[str, str | None, str], Row] = {}
    for name, experiment in file.config.experiments.items():
        for row in _rows(expander, name, experiment, room=MAX_TASKS - len(rows)):
            rows[name, row.instance.name if row.instance else None, row.task.id] = row
    return Plan(file, list(rows.values()))


def _spelled_out(entry: MethodEntry, config: Config) -> MethodEntry:
    """With the config's machines in place of their names, so that editing one runs its tasks again."""
    if method_name(entry.method) != "estimate":
        return entry
    return entry.model_copy(update={"options": with_machines(entry.options, config.machines)})


def _entered(entry: MethodEntry, config: Config) -> Iterator[tuple[MethodEntry, Entrant]]:
    """The entry itself, or one for each entrant, with the backend and options that apply to it."""
    if entry.method.lower() != ALL_ENTRANTS:
        yield _spelled_out(entry, config), Entrant(entry.method)
        return
    methods = [method_named(entrant.method) for entrant in ENTRANTS]
    known = {key for method in methods for key in method.options.model_fields}
    given = keys_in_any_case(entry.options, known)
    for entrant, method in zip(ENTRANTS, methods, strict=True):
        # An option that none of them knows stays, so that its line is named in the error.
        own = entrant.given(given, {*method.options.model_fields, *(given.keys() - known)})
        backend = entry.backend if method.backends else None
        changes = {"method": own.method, "options": own.options, "backend": backend}
        yield entry.model_copy(update=changes), entrant


def _rows(expander: Expander, name: str, experiment: Experiment, room: int) -> Iterator[Row]:
    config, place = expander.file.config, ("experiments", name)
    yaml = expander.file.origins[name].yaml
    runs = [
        (variant, repeat, entrant)
        for index, written in enumerate(experiment.methods)
        for entry, entrant in _entered(written, config)
        for variant in expander.variants(entry, (*place, "methods", index))
        for repeat in range(entry.repeats)
    ]
    instances = [
        instance
        for index, entry in enumerate(experiment.instances)
        for instance in expander.instances(entry, (*place, "instances", index))
    ]
    probes = [run for run in runs if not run[0].takes_instance]
    solvers = [run for run in runs if run[0].takes_instance]
    if solvers and not instances:
        raise yaml.error(place, f"the experiment {name!r} has no `instances`")
    if len(instances) * len(solvers) + len(probes) > room:
        raise yaml.error(place, TOO_MANY)
    limits = config.limits_of(experiment)
    for instance in (None, *instances):
        subject = instance.subject if instance else None
        for variant, repeat, entrant in solvers if instance else probes:
            if subject and not entrant.takes(subject.family):
                continue
            asked = (subject and subject.key, variant.method, variant.backend, variant.seeded)
            seed = derive_seed(config.seed, *asked, repeat)
            task = make_task(subject, variant, seed, limits)
            if name.startswith(CROSSOVER) and _may_have_gates_to_a_verdict(variant):
                task = replace(task, modelled=True)
            yield Row(name, instance, task)


def _may_have_gates_to_a_verdict(variant: Variant) -> bool:
    quantum = variant.backend or method_named(variant.method, variant.home).is_users
    return bool(quantum and variant.options.get("sizes", True)) and not on_device(variant.backend)
