"""Records and runs, as a person at a terminal reads them."""

import sys
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from qcsp.analysis.leagues import is_quantum
from qcsp.core.numbers import exactly, number, real
from qcsp.harness.records.record import Heading, Record
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.workflow.launch import RunResult

_FIRST = (
    *("options", "solution", "p_success", "p_success_interval", "p_accept", "p_accept_interval"),
    *("p_ideal", "p_guess", "device"),
)
_LAST = ("details", "given", "evidence", "guarantee", "seconds", "peak_mb", "message")
_RESULTS = [name for name, about in Record.described().items() if not isinstance(about, Heading)]
_SHOWN = (*_FIRST, *(name for name in _RESULTS if name not in _FIRST + _LAST), *_LAST)
_LONGEST_IN_FULL = 10**15
_NAME_WIDTH = 13


def _text(value: Any) -> str:
    if isinstance(value, dict):
        return " ".join(f"{key}={_text(item)}" for key, item in value.items() if item is not None)
    if isinstance(value, list | tuple):
        return " ".join(map(_text, value))
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int) and value >= _LONGEST_IN_FULL:
        return number(value)
    return real(value) if isinstance(value, float) else str(value)


def _with_objective(details: Mapping[str, Any]) -> str:
    """The course of the search and the last search's own details each get a line."""
    rest = dict(details)
    values = [exactly(step["objective"]) for step in rest.pop("progress", ())]
    last = _text(rest.pop("last_search", {}))
    rest |= {key: exactly(rest[key]) for key in ("objective", "optimum") if key in rest}
    more = {"values seen": ", ".join(values), "last search": last}
    return "\n".join([_text(rest), *(f"{name}: {text}" for name, text in more.items() if text)])


def answer_of(record: Record) -> str:
    """With an objective, the value stands for `sat`."""
    if record.objective is None:
        return record.answer
    return f"{'value' if record.unproved else 'optimum'} {exactly(record.objective)}"


def outcome_of(record: Record) -> str:
    outcome = answer_of(record) if record.status == "ok" else record.status
    if record.not_run:
        outcome = "not run"
    if record.status != "ok" and record.objective is not None:
        outcome += f", after it found the {answer_of(record)}"
    if record.correct is not None:
        outcome += f" ({'correct' if record.correct else 'WRONG'}, checked by {record.checked_by})"
    return outcome


def record(record: Record, instance: Instance) -> None:
    on = f" on {record.backend}" if record.backend else ""
    print(f"{record.instance}, {record.method}{on}: {outcome_of(record)}")
    texts = {"read as": instance.summary()}
    texts |= {name: _text(v) for name in _SHOWN if (v := getattr(record, name)) is not None}
    if record.objective is not None:
        texts["details"] = _with_objective(record.details)
    if record.solution:
        texts["solution"] = instance.solution_text(record.solution)
    if is_quantum(record) and "seconds" in texts:
        texts["seconds"] += " on this computer, which is no quantum computer's time"
    for name, text in texts.items():
        for place, line in enumerate(text.splitlines()):
            print(f"  {'' if place else name:<{_NAME_WIDTH}} {line}")


def run_result(result: "RunResult") -> None:
    if not result.reported:
        print(
            f"{result.ran:,} of {result.tasks:,} tasks were planned to run; no report was written."
        )
        return
    statuses = ", ".join(f"{count:,} {status}" for status, count in result.statuses.items())
    print(f"Ran {result.ran:,} of {result.tasks:,} tasks. Records: {statuses}.")
    if result.wrong:
        print(f"warning: {result.wrong:,} answers are wrong; see `correct`", file=sys.stderr)
    for error in result.errors:
        print(f"error: {error}", file=sys.stderr)
    print(f"Report: {result.folder / 'report.html'}")
