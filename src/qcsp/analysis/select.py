"""Pick, group and name records by what they measured."""

from collections import defaultdict
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from typing import Any, TypeVar

from qcsp.harness.records.record import Record
from qcsp.methods.walks.declared import WalkDetails

Key = TypeVar("Key", bound=Hashable)

STOPPED = ("timeout", "memory", "error")


def select(records: Iterable[Record], method: str, **wanted: Any) -> list[Record]:
    """Finished noise-free records of `method`, each task once. `wanted` names fields or options."""
    return _matching(records, method, ("ok",), wanted)


def unfinished(records: Iterable[Record], method: str, **wanted: Any) -> list[Record]:
    """Those that `select` lacks because they were stopped. `wanted` can name only what was asked."""
    return _matching(records, method, STOPPED, wanted)


def rests_on_an_estimated_tree(record: Record) -> bool:
    return record.declares(WalkDetails) and "estimated_nodes" in record.details_as(WalkDetails)


def uncounted(records: Iterable[Record]) -> list[Record]:
    """Those that ran, but whose gates could not be counted afterwards."""
    return [r for r in records if r.status == "ok" and r.options.get("sizes") and r.qubits is None]


def _matching(
    records: Iterable[Record], method: str, statuses: Collection[str], wanted: Mapping[str, Any]
) -> list[Record]:
    found = {
        record.task: record
        for record in records
        if record.method == method
        and record.status in statuses
        and record.device is None
        and all(
            (getattr(record, key) if key in Record.model_fields else record.options.get(key))
            == value
            for key, value in wanted.items()
        )
    }
    return list(found.values())


def in_experiments(
    records: Iterable[Record], prefix: str, method: str, family: str
) -> list[Record]:
    """Finished or not, each task once. The name keeps other experiments out of the fits."""
    found = {
        record.task: record
        for record in records
        if (record.method, record.family) == (method, family)
        and record.parameters
        and str(record.experiment).startswith(prefix)
    }
    return list(found.values())


def grouped(records: Iterable[Record], key: Callable[[Record], Key]) -> dict[Key, list[Record]]:
    groups = defaultdict(list)
    for record in records:
        groups[key(record)].append(record)
    return dict(groups)


def question(record: Record) -> str:
    """The instance's name, with those of its settings that the name does not hold."""
    name = record.instance or ""
    settings = (option_text(*setting) for setting in record.settings.items())
    return " ".join([name, *(setting for setting in settings if setting not in name)])


def varying_options(
    records: Iterable[Record], always: Collection[str] = (), never: Collection[str] = ()
) -> Callable[[Record], list[str]]:
    """A record's options, as KEY=VALUE, in which two runs of its method on one instance differ.

    What a method chooses afresh for each instance is thus left out.
    """
    varying: dict[str, set[str]] = defaultdict(lambda: set(always))
    for (_, method), runs in grouped(records, lambda r: (question(r), r.method)).items():
        for key in {key for run in runs for key in _given(run)} - runs[0].settings.keys():
            # An option left open is settled only in a run that ends, so its absence tells nothing.
            telling = (r for r in runs if r.status == "ok" or r.options.get(key) is not None)
            if key not in never and len({str(r.options.get(key)) for r in telling}) > 1:
                varying[method].add(key)
    return lambda r: [
        option_text(key, r.options[key]) for key in _given(r) if key in varying[r.method]
    ]


def option_text(key: str, value: object) -> str:
    """As `--set` takes it."""
    return f"{key}={str(value).lower() if isinstance(value, bool) else value}"


def _given(record: Record) -> list[str]:
    # A descent has no oracle, though its record holds that option's default.
    unused = {"oracle"} if record.options.get("space") == "paths" else set()
    return [key for key, value in record.options.items() if value is not None and key not in unused]


def size_of(record: Record) -> int:
    """Of a generated instance."""
    return int((record.parameters or {})["n"])
