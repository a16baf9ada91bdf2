"""Find what a task became when its user edited its instance file or its options."""

import json
from collections.abc import Hashable, Mapping
from typing import Any

from qcsp.analysis.select import option_text
from qcsp.harness.records.record import Record


def _task(record: Record) -> Hashable:
    return record.task


def _place(record: Record) -> Hashable:
    # A random instance is never edited: under another seed, its name goes to an unrelated one.
    drawn = record.digest if record.parameters is not None else None
    return record.experiment, record.instance, drawn, record.method, record.backend


def _place_and_options(record: Record) -> Hashable:
    own = {key: value for key, value in record.options.items() if key not in record.settings}
    return _place(record), json.dumps(own, sort_keys=True)


def successors(old: Mapping[str, Record], new: Mapping[str, Record]) -> dict[str, str]:
    """The new key of each old task that was renamed or edited. Ties go by their order."""
    found: dict[str, str] = {}
    for likeness in (_task, _place_and_options, _place):
        taken = {*old, *found.values()}
        free: dict[Hashable, list[str]] = {}
        for key in new:
            if key not in taken:
                free.setdefault(likeness(new[key]), []).append(key)
        for key in old:
            if key not in new and key not in found and (keys := free.get(likeness(old[key]))):
                found[key] = keys.pop(0)
    return found


def differing_options(record: Record, other: Record) -> str:
    return " ".join(
        text
        for key, value in record.options.items()
        for text in _texts(key, value, other.options.get(key))
    )


def _texts(key: str, value: Any, other: Any) -> list[str]:
    """Of a config's own machine, only the fields that differ."""
    if isinstance(value, dict) and isinstance(other, dict):
        return [text for k, v in value.items() for text in _texts(f"{key}.{k}", v, other.get(k))]
    return [] if value == other else [option_text(key, value)]
