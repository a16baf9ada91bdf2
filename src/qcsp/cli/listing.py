"""The text of `qcsp list`, made from the options' own types."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from qcsp.backends.catalogue import BACKENDS
from qcsp.backends.devices.names import snapshot_names
from qcsp.commands.comparison.changes import Thresholds
from qcsp.core.details import Detail
from qcsp.core.errors import InputError, unknown_name
from qcsp.core.options import Options, choices
from qcsp.harness.planning.config import ConfigFile, shipped_configs
from qcsp.harness.planning.registry import method_named, method_names
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.problems.families import FAMILIES


def _options(kind: type[Options]) -> Iterator[str]:
    for name, field in kind.model_fields.items():
        default = None if field.is_required() else field.default
        values = choices(field.annotation)
        if default is not None:
            shown = str(default).lower()
            values = [shown, *(value for value in values if value != shown)]
        option = f"{name}={'|'.join(values)}" if values else name
        yield f"      {option:<24} {field.description or ''}".rstrip()


def _family(name: str) -> Iterator[str]:
    family = FAMILIES[name]
    settings = ", ".join(family.settings.model_fields)
    also = f"; files take {settings} too" if settings else ""
    yield f"  {name} ({family.suffix}): {family.summary}{also}"
    yield from _options(family.parameters)


def _method(name: str) -> Iterator[str]:
    try:
        method = method_named(name)
    except InputError as error:
        yield f"  {name}: {error}"
        return
    on = f" [{', '.join(method.backends)}]" if method.backends else ""
    yield f"  {name}{on}: {method.summary}"
    yield from _options(method.options)


def _method_with_details(name: str) -> Iterator[str]:
    yield from _method(name)
    with suppress(InputError):
        if details := method_named(name).described_details:
            yield "    Its records' details"
        for key, (kind, about) in details.items():
            yield _described(f"{key}: {_type_name(kind)}", about)


def _type_name(kind: object) -> str:
    return kind.__name__ if isinstance(kind, type) else str(kind).replace("typing.", "")


def _described(head: str, about: Detail) -> str:
    worse = f"; {about.worse.value}" if about.worse else ""
    return f"      {head:<24} {about.description}{worse}".rstrip()


def _config(name: str) -> Iterator[str]:
    yield f"  {name}, with these experiments"
    for key, experiment in ConfigFile.load(Path(name)).config.experiments.items():
        yield f"      {key:<24} {experiment.description}".rstrip()


@dataclass(frozen=True)
class _Section:
    word: str
    title: str
    names: Sequence[str]
    entry: Callable[[str], Iterable[str]]
    only_names: bool = False
    """In the list of everything."""
    whole_entry: Callable[[str], Iterable[str]] | None = None
    """For an entry that is asked for by name, if it then says more."""

    def lines(self) -> Iterator[str]:
        yield self.title
        if self.only_names:
            yield f"  {', '.join(self.names)}"
        else:
            yield from chain.from_iterable(map(self.entry, self.names))


def _sections() -> list[_Section]:
    commands: dict[str, type[Options]] = {"estimate": EstimateOptions, "compare": Thresholds}
    return [
        _Section(
            "families", "Families, with the options of their generators", [*FAMILIES], _family
        ),
        _Section("methods", "Methods", method_names(), _method, whole_entry=_method_with_details),
        *(
            _Section(
                "commands", f"Options of {name}", [name], lambda name: _options(commands[name])
            )
            for name in commands
        ),
        _Section("backends", "Backends", [*BACKENDS], lambda b: [f"  {b}: {BACKENDS[b].summary}"]),
        _Section(
            "devices",
            "Device snapshots",
            snapshot_names(),
            lambda name: [f"  {name}: run on it with the backend noisy:{name}"],
            only_names=True,
        ),
        _Section("configs", "Configs", [*shipped_configs()], _config, only_names=True),
    ]


def listing() -> Iterator[str]:
    yield "An option's default, if it has a fixed one, comes first. `qcsp list NAME` shows one entry."
    for section in _sections():
        yield ""
        yield from section.lines()


def listing_of(name: str) -> list[str]:
    """Every section or entry of that name."""
    lines: list[str] = []
    known, wanted = [], name.lower().partition(":")[0]
    for section in _sections():
        entries = {entry.lower().partition(":")[0]: entry for entry in section.names}
        known += [section.word, *entries]
        if wanted == section.word:
            lines += section.lines()
        elif wanted in entries:
            lines += [section.title, *(section.whole_entry or section.entry)(entries[wanted])]
    if not lines:
        raise InputError(unknown_name("name", name, dict.fromkeys(known)))
    return lines
