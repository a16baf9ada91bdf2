"""Records and runs, as a person at a terminal reads them."""

import sys
from typing import TYPE_CHECKING, Any

from qcsp.analysis.leagues import is_quantum
from qcsp.core.numbers import number, real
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


def outcome_of(record: Record) -> str:
    outcome: str = record.answer if record.status == "ok" else record.status
    if record.not_run:
        outcome = "not run"
    if record.correct is not None:
        outcome += f" ({'correct' if record.correct else 'WRONG'}, checked by {record.checked_by})"
    return outcome


def record(record: Record, instance: Instance) -> None:
    on = f" on {record.backend}" if record.backend else ""
    print(f"{record.instance}, {record.method}{on}: {outcome_of(record)}")
    texts = {"read as": instance.summary()}
    texts |= {name: _text(v) for name in _SHOWN if (v := getattr(record, name)) is not None}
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
