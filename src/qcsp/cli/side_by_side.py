"""What `qcsp solve` prints with no method: each record as it comes."""

import textwrap
from collections.abc import Mapping, Sequence
from typing import Any

from qcsp.analysis.leagues import why_apart
from qcsp.analysis.select import rests_on_an_estimated_tree
from qcsp.cli.show import answer_of, outcome_of
from qcsp.core.numbers import duration, number, probability
from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.task import Task
from qcsp.harness.records.asked import instance_asked
from qcsp.harness.records.record import Record
from qcsp.problems.instance import Instance
from qcsp.report.measures import is_one_shot
from qcsp.report.words import UNFINISHED

_LINE_WIDTH = 100
_HEADS = ("answer", "success", "qubits", "CX a shot", "CX to a verdict")
# Fixed, since a row is printed before the next is known.
_FORMATS = ("<11", "<15", ">7", ">9", ">15")


class SideBySide:
    """Takes the classical solver's record of each question, and then the quantum ones."""

    def __init__(self, tasks: Sequence[tuple[Named, Task]]) -> None:
        self._classical = tasks[0][1].method
        self._questions = sum(task.method == self._classical for _, task in tasks)
        self._method_width = max(len(_method(task.method, task.options)) for _, task in tasks)
        self._labels: dict[tuple[str, str], str] = {}
        self._solved: set[tuple[str, str]] = set()
        self._quantum: list[tuple[str, Record]] = []

    def add(self, named: Named, record: Record) -> None:
        question = named.name, named.subject.key
        if record.method == self._classical:
            self._labels[question] = _label(named, record) if self._questions > 1 else ""
            _print_classical(record, instance_asked(named, record))
        else:
            if not self._quantum:
                self._print_row("quantum", _HEADS)
            label = self._labels[question]
            self._quantum.append((label, record))
            self._print_row(_method(record.method, record.options) + label, _cells(record))
        if record.correct and record.solution and question not in self._solved:
            self._solved.add(question)
            print(end="" if record.method == self._classical else "\n")
            _print_solution(record.solution, instance_asked(named, record))

    def finish(self) -> None:
        kinds = (run.evidence for _, run in self._quantum if run.p_success is not None)
        for kind in dict.fromkeys(kinds):
            _print_note(f"Success is {kind}.")
        for label, run in self._quantum:
            if remarks := "; ".join(
                filter(None, [why_apart(run), run.classical_part, run.message])
            ):
                _print_note(f"{run.method}{label}: {remarks}")
        if self._quantum:
            _print_note("`qcsp rank` races each method at its best, on equal terms.")

    def _print_row(self, name: str, cells: Sequence[str]) -> None:
        width = self._method_width + max(map(len, self._labels.values()))
        print(name.ljust(width), "  ".join(map(format, cells, _FORMATS)).rstrip(), sep="  ")


def _method(method: str, options: Mapping[str, Any]) -> str:
    return method + (f" tree={options['tree']}" if options.get("tree") else "")


def _label(named: Named, record: Record) -> str:
    """What tells this question from the file's others."""
    place = named.name.removeprefix(named.source)
    colours = f"colours={record.options['colours']}" if named.subject.awaits_chi else ""
    return "".join(f", {part}" for part in (place, colours) if part)


def _cells(run: Record) -> list[str]:
    about = "≈" if rests_on_an_estimated_tree(run) else ""
    success = "" if run.p_success is None else probability(run.p_success)
    counts = (run.qubits, run.cx, run.verdict_cx)
    return [
        answer_of(run) + " (WRONG)" * (run.correct is False)
        if run.status == "ok"
        else UNFINISHED[run.status],
        success + " a shot" * bool(success and is_one_shot(run)),
        *("" if count is None else about + number(round(count)) for count in counts),
    ]


def _print_classical(record: Record, instance: Instance) -> None:
    print(f"{record.instance}: {instance.summary()}")
    time = f" in {duration(record.seconds or 0)}" if record.status == "ok" else ""
    print(f"{record.method}: {outcome_of(record)}{time}")
    if record.message:
        _print_note(f"{record.method}: {record.message}")
    print()


def _print_solution(solution: Sequence[int], instance: Instance) -> None:
    for line in instance.solution_text(solution).splitlines():
        print(textwrap.fill(line, _LINE_WIDTH, initial_indent="  ", subsequent_indent="    "))
    print()


def _print_note(note: str) -> None:
    print(textwrap.fill(note, _LINE_WIDTH, subsequent_indent="  "))
