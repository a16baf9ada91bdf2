"""What `qcsp rank` prints."""

import textwrap
from collections.abc import Iterator, Sequence
from decimal import Decimal

from qcsp.analysis.leagues import League, is_quantum, league_of, proves_nothing, why_apart
from qcsp.cli.show import answer_of, outcome_of
from qcsp.commands.rank import Ranking
from qcsp.core.numbers import duration, number, real
from qcsp.harness.records.asked import instance_asked
from qcsp.harness.records.record import Record

_LINE_WIDTH = 100
_HEADS = ("answer", "qubits", "Toffolis", "rotations", "CX", "depth", "run time", "kind")
_COUNTS = ("toffoli", "rotations", "cx", "depth")
_UNTIL_SEEN = "until the optimum is seen"
_SHORTEST_IN_POWERS = 10**4


def lines_of(race: Ranking) -> Iterator[str]:
    rows = {s: [row for row in race.rows if league_of(row[1]) is s] for s in League}
    first = race.rows[0][1]
    instance = instance_asked(race.question, first)
    yield f"{first.instance}: {instance.summary()}"
    if classical := rows[League.CLASSICAL]:
        cells = [[name, _answer(r), duration(r.seconds or 0), "measured"] for name, r in classical]
        yield from ["", *_table([["classical", "answer", "time", "kind"], *cells])]
    quantum = [*rows[League.ENTRANT], *rows[League.APART]]
    if quantum:
        head, *lines = _table([["quantum", *_HEADS], *([n, *_cells(r)] for n, r in quantum)])
        ranked = len(rows[League.ENTRANT])
        apart = ["not ranked:", *lines[ranked:]] if lines[ranked:] else []
        yield from ["", head, *lines[:ranked], *apart, ""]
        goal = "a proved optimum" if instance.model.objective else "a checked solution"
        yield _note(
            f"Gates are those expected until {goal}, or an unsat with delta = "
            f"{real(race.options.delta)}. The rows are in order of run time, which is "
            f"modelled on {race.options.machine}."
        )
    for name, record in quantum:
        if remarks := "; ".join(filter(None, _remarks(record))):
            yield _note(f"{name}: {remarks}.")
    for name, record in rows[League.NO_VERDICT]:
        yield _note(f"{name}: {_why_no_verdict(record)}")


def _answer(record: Record) -> str:
    if record.status != "ok":
        return record.status
    grade = {True: "", False: " (WRONG)", None: " (unchecked)"}[record.correct]
    return answer_of(record) + grade * (record.answer != "unknown")


def _count(value: float | None) -> str:
    return "" if value is None else number(Decimal(value), _SHORTEST_IN_POWERS, digits=2)


def _cells(record: Record) -> list[str]:
    if record.verdict_depth == 0:
        return [_answer(record), *"00000", "", "no circuit ran"]
    if proves_nothing(record):
        counts = (_count(record.details[f"to_best_{name}"]) for name in _COUNTS)
        return [_answer(record), number(record.qubits or 0), *counts, "", _UNTIL_SEEN]
    time = ""
    if (seconds := record.details.get("least_seconds")) is not None:
        time = ">" * (record.details["quantum_seconds"] is None) + duration(Decimal(seconds))
    kind = str(record.verdict_basis)
    if (ends := record.verdict_cx_interval) and record.verdict_cx:
        middle = Decimal(record.verdict_cx)
        kind += f", ±{max(abs(Decimal(end) / middle - 1) for end in ends):.0%}"
    return [
        *(_answer(record), number(record.qubits or 0)),
        *(_count(getattr(record, f"verdict_{name}")) for name in _COUNTS),
        *(time, kind),
    ]


def _remarks(record: Record) -> Iterator[str | None]:
    yield why_apart(record)
    if record.verdict_toffoli and (seen := record.details.get("to_best_toffoli")) is not None:
        yield f"first sees the optimum after {_count(seen)} Toffolis"
    if (mean := record.details.get("mean_objective")) is not None:
        yield f"the mean value of its solutions is {real(mean, 4)}"
    yield from (record.classical_part, record.message)
    if "least_seconds" in record.details and record.details["quantum_seconds"] is None:
        yield "it does not fit the machine, so its time is a floor"


def _why_no_verdict(record: Record) -> str:
    outcome = outcome_of(record)
    if record.status == "ok" and not record.message:
        if record.answer == "unknown":
            return "no verdict, since it found no solution and cannot say unsat."
        if is_quantum(record) and record.correct is not False:
            return f"{outcome}, but it has no counted cost to a verdict."
    return ": ".join(filter(None, [outcome, record.message]))


def _table(rows: Sequence[Sequence[str]]) -> list[str]:
    """Words stand to the left, and the numbers between them to the right."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    sides = ["<", "<", *">" * (len(widths) - 3), "<"]
    formats = [f"{side}{width}" for side, width in zip(sides, widths, strict=True)]
    return ["  ".join(map(format, row, formats)).rstrip() for row in rows]


def _note(text: str) -> str:
    return textwrap.fill(text, _LINE_WIDTH, subsequent_indent="  ")
