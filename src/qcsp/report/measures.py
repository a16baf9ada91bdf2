"""What the report reads from records, so that unlike numbers stay apart."""

import math
from collections.abc import Callable, Iterable, Sequence
from statistics import median
from typing import Any

from qcsp.analysis.leagues import has_solved, is_classical
from qcsp.analysis.select import grouped, question, varying_options
from qcsp.harness.planning.registry import declaration_of
from qcsp.harness.records.record import Record
from qcsp.methods.base import Answer
from qcsp.methods.walks.declared import WalkDetails

Label = Callable[[Record], str]

_LARGEST_EXACT_FLOAT = 2**53


def is_one_shot(record: Record) -> bool:
    """Whether `p_success` describes one shot, and not a verdict from all of them."""
    # The harness counts the successes of a user's circuit, whose method declares nothing.
    return declaration_of(record.method).one_shot or "success_interval" in record.details


def gates_field(runs: Sequence[Record]) -> str:
    """The fairest count of CX gates that some of them have."""
    known = (f for f in ("verdict_cx", "total_cx") if any(getattr(r, f) is not None for r in runs))
    return next(known, "cx")


def shots_of(record: Record) -> int | None:
    """Those that it ran, or else those that its totals were counted for."""
    planned: int | None = record.options.get("shots")
    if record.declares(WalkDetails):
        planned = planned or record.details_as(WalkDetails).get("repetitions")
    return record.shots or planned


def value_of(record: Record, field: str) -> Any:
    """A simulator's seconds are a field of their own, never to stand among a solver's."""
    if field in ("seconds", "simulator_seconds"):
        return record.seconds if is_classical(record) == (field == "seconds") else None
    return record.details.get(field) if field == "to_best_cx" else getattr(record, field)


def middle(values: Iterable[float | None]) -> float | None:
    """The median of those that are known, however large."""
    known = sorted(value for value in values if value is not None)
    if not known:
        return None
    low, high = known[(len(known) - 1) // 2], known[len(known) // 2]
    if isinstance(low, int) and (high > _LARGEST_EXACT_FLOAT or (low + high) % 2 == 0):
        return (low + high) // 2
    return (low + high) / 2


def solving_seconds(repeats: Sequence[Record]) -> float | None:
    """The median time to an answer, where a run that gave none counts as the longest."""
    seconds = median(r.seconds or 0 if has_solved(r) else math.inf for r in repeats)
    return seconds if seconds < math.inf else None


def truths(records: Iterable[Record]) -> dict[str, Answer]:
    """The checked answer of each question that has one."""
    return {question(record): truth for record in records if (truth := record.truth)}


def optimum(runs: Iterable[Record]) -> float | None:
    """Of one instance, where a second solver has found it."""
    return next((run.details["optimum"] for run in runs if "optimum" in run.details), None)


def labeller(records: Sequence[Record]) -> Label:
    """Name a record's method, with its backend and the options that vary among `records`."""
    options = varying_options(records)
    return lambda r: " ".join([r.method, *([r.backend] if r.backend else []), *options(r)])


def by_instance(records: Iterable[Record]) -> dict[str, list[Record]]:
    return grouped((record for record in records if record.instance is not None), question)
