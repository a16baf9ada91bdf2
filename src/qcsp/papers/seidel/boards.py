"""Figures 7 and 8: the circuits for Figure 6's boards."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from qcsp.analysis.findings import (
    EXACT,
    Cell,
    Figure,
    Findings,
    Panel,
    Table,
    Trace,
    compared,
    filed,
)
from qcsp.analysis.select import select, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.walks.declared import WalkDetails
from qcsp.papers.published import seidel as paper

_COUNTS = {"qubits": "qubits", "u3": "U3 gates", "cx": "CX gates", "depth": "depth"}
_COUNTED = "counted in {U3, CX} on Qrisp's circuit with our oracles"
_RELEASES = (
    "the table probably came from an unreleased Qrisp: as we ran it, the authors' tutorial code "
    "rebuilt it on none of 0.4.1 to 0.4.6. Ours is a later Qrisp, with our own oracles"
)

# Any other backend simulates the gates, and ranks 2.
_PREFERENCE = {"count": 0, "exact": 1, "aer-mps": 3}


def _has_its_root(record: Record) -> bool:
    """A task that was stopped before its gates were counted has only what was asked for."""
    asked = record.options.get("root_weight") or 1
    return bool(record.details_as(WalkDetails).get("root_weight", asked) == 1)


def as_in_the_paper(records: Sequence[Record], method: str, **wanted: Any) -> list[Record]:
    """On its tree, and with its root: a heavier one changes both p_accept and the gates."""
    found = select(records, method, **paper.TREE, **wanted)
    return list(filter(_has_its_root, found))


def on_boards(records: Sequence[Record], method: str, **wanted: Any) -> dict[int, Record]:
    """For each number of blanks, a record with a circuit on that board, simulated if there is one.

    A simulation that was stopped has its gates counted all the same, and is the last choice.
    """
    found = as_in_the_paper(records, method, **wanted)
    found.sort(key=lambda record: _PREFERENCE.get(record.backend or "", 2))
    found = [*stopped_on_boards(records, method, **wanted), *found]
    by_blanks = {blanks: r for r in found if r.cx is not None and (blanks := blanks_of(r))}
    return dict(sorted(by_blanks.items()))


def stopped_on_boards(records: Sequence[Record], method: str, **wanted: Any) -> list[Record]:
    stopped = filter(blanks_of, unfinished(records, method, **paper.TREE, **wanted))
    return list(filter(_has_its_root, stopped))


def blanks_of(record: Record) -> int | None:
    return _blanks_by_digest().get(record.digest)


@cache
def _blanks_by_digest() -> dict[str | None, int]:
    return {paper.figure_6(blanks).digest: blanks for blanks in paper.FIGURE_8}


def board_name(blanks: int) -> str:
    return f"{blanks} blank{'s' * (blanks > 1)}"


def _mps_seconds(record: Record | None) -> float | None:
    ran = record is not None and record.backend == "aer-mps" and record.status == "ok"
    return round(record.timings["simulate"], 2) if record and ran else None


def figure_8(records: Sequence[Record]) -> Findings:
    ours = on_boards(records, "walk-detect", circuit="qrisp", precision=paper.PRECISION)
    result = Findings()
    rows = []
    for blanks, published in paper.FIGURE_8.items():
        record = ours.get(blanks)
        where, used = f"Figure 8, {board_name(blanks)}", [record] if record else []
        row: list[Cell] = [blanks]
        for key, label in _COUNTS.items():
            pair = getattr(published, key), getattr(record, key, None)
            row += pair
            result.claims.append(
                compared(
                    f"{where}: {label}",
                    *pair,
                    EXACT,
                    note=_COUNTED,
                    cause=_RELEASES,
                    records=used,
                )
            )
        rows.append(
            [*row, published.mps_seconds, _mps_seconds(record), record.p_accept if record else None]
        )
    result.claims = filed(result.claims, "Figure 8: the size of the circuit", cause="environment")
    stopped = stopped_on_boards(records, "walk-detect", circuit="qrisp", precision=paper.PRECISION)
    if not (ours or stopped):
        return result
    labels = [*_COUNTS.values(), "MPS s"]
    result.tables.append(
        Table(
            "seidel-figure-8",
            "Figure 8 beside our measurements: phase estimation at precision 3 on Figure 6's board. "
            "p_accept is simulated gate by gate. The paper's seconds are of IBM's cloud simulator and "
            "ours of Aer on one core, so they test nothing.",
            [
                "blanks",
                *(f"{label} ({who})" for label in labels for who in ("paper", "ours")),
                "p_accept",
            ],
            rows,
        ).with_unfinished(stopped, lambda record: [blanks_of(record)])
    )
    if not ours:
        return result
    result.figures.append(_figure_7(ours))
    largest = max(ours)
    record, published = ours[largest], paper.FIGURE_8[largest]
    result.headlines.append(
        f"With {board_name(largest)} at precision 3, Qrisp's circuit takes {record.qubits} qubits and "
        f"{record.cx:,} CX today; the paper has {published.qubits} and {published.cx:,}, "
        "probably from an unreleased Qrisp, and with its own oracles."
    )
    return result


def _figure_7(ours: dict[int, Record]) -> Figure:
    def both(key: str, colour: int) -> list[Trace]:
        published = [getattr(row, key) for row in paper.FIGURE_8.values()]
        measured = [getattr(record, key) for record in ours.values()]
        return [
            Trace(f"{_COUNTS[key]}, ours", list(ours), measured, "line", colour),
            Trace(f"{_COUNTS[key]}, paper", list(paper.FIGURE_8), published, "dashed", colour),
        ]

    gates = [*both("u3", 0), *both("cx", 1), *both("depth", 2)]
    return Figure(
        "seidel-figure-7",
        "Figure 7: the size of Qrisp's circuit at precision 3, counted in {U3, CX}.",
        [Panel("blanks", "gates, or layers", gates), Panel("blanks", "qubits", both("qubits", 3))],
    )
