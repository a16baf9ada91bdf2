"""Beyond the paper: our circuit beside the published one and today's Qrisp."""

from collections.abc import Mapping, Sequence

from qcsp.analysis.findings import WE_BEAT_IT, Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.core.numbers import significant
from qcsp.harness.records.record import Record
from qcsp.methods.walks.declared import WalkDetails
from qcsp.papers.published import seidel as paper
from qcsp.papers.seidel.boards import blanks_of, board_name, on_boards, stopped_on_boards
from qcsp.papers.seidel.precision import decides

_DEFAULT = {"circuit": "lean", "layout": "narrow", "savings": "all"}
_LARGEST = max(paper.FIGURE_8)
_DECIDING = 6
_COUNTS = ("qubits", "cx", "depth")
_AT_THE_LAST = ("qubits", "depth", "toffoli", "rotations")


def side_by_side(records: Sequence[Record]) -> Findings:
    lean = on_boards(records, "walk-detect", precision=paper.PRECISION, **_DEFAULT)
    qrisp = on_boards(records, "walk-detect", precision=paper.PRECISION, circuit="qrisp")
    if not lean:
        return Findings()
    sources: dict[str, Mapping[int, object]] = {
        "paper": paper.FIGURE_8,
        "Qrisp": qrisp,
        "lean": lean,
    }

    def column(key: str, who: str) -> dict[int, int]:
        return {blanks: getattr(row, key) for blanks, row in sources[who].items()}

    stopped = [
        record
        for design in (_DEFAULT, {"circuit": "qrisp"})
        for record in stopped_on_boards(records, "walk-detect", precision=paper.PRECISION, **design)
    ]
    table = Table(
        "lean-side-by-side",
        "The paper, today's Qrisp and our lean circuit at precision 3, counted in {U3, CX}. That "
        "precision decides nothing on the larger boards, and flatters our circuit, which leaves out "
        "the levels that the walk cannot reach. Seconds are to build and simulate, on the backend named.",
        [
            "blanks",
            *(f"{key} ({who})" for key in _COUNTS for who in sources),
            *(f"{key} ({who})" for key in ("seconds", "backend") for who in ("Qrisp", "lean")),
            "p_accept (lean)",
        ],
        [
            [
                blanks,
                *(column(key, who).get(blanks) for key in _COUNTS for who in sources),
                *(_seconds(each.get(blanks)) for each in (qrisp, lean)),
                *(each[blanks].backend if blanks in each else None for each in (qrisp, lean)),
                lean[blanks].p_accept,
            ]
            for blanks in lean
        ],
    ).with_unfinished(stopped, lambda record: [blanks_of(record)])
    panels = [
        Panel(
            "blanks",
            label,
            [Trace(who, list(c), list(c.values())) for who in sources if (c := column(key, who))],
        )
        for key, label in zip(_COUNTS, ("qubits", "CX gates", "depth"), strict=True)
    ]
    figure = Figure(
        "lean-side-by-side", "The three circuits at precision 3, counted in {U3, CX}.", panels
    )
    return Findings(tables=[table], figures=[figure])


def headline(records: Sequence[Record]) -> Findings:
    """The two circuits on one board, at one precision that decides."""
    lean, qrisp = (
        on_boards(records, "walk-detect", precision=_DECIDING, **design).get(_LARGEST)
        for design in (_DEFAULT, {"circuit": "qrisp"})
    )
    if not (lean and qrisp and decides(records, _LARGEST, _DECIDING)):
        return Findings()
    start = f"{WE_BEAT_IT} with" if (lean.cx or 0) < (qrisp.cx or 0) else "With"
    sentence = (
        f"{start} {board_name(_LARGEST)} at precision {_DECIDING}, which tells our solvable boards "
        f"from the unsolvable ones, our circuit takes {lean.qubits} qubits and {lean.cx:,} CX, and "
        f"Qrisp's {qrisp.qubits} and {qrisp.cx:,}."
    )
    return Findings(headlines=[sentence])


def _seconds(record: Record | None) -> float | None:
    ran = record is not None and record.backend != "count" and record.status == "ok"
    return significant(record.seconds or 0) if record and ran else None


def savings(records: Sequence[Record]) -> Findings:
    wanted = {"digest": paper.figure_6(_LARGEST).digest, "backend": "count", **paper.TREE}
    found = select(records, "walk-step", **wanted) + select(records, "walk-detect", **wanted)
    if not found:
        return Findings()
    precisions = sorted(
        {r.details_as(WalkDetails)["precision"] for r in found if r.method == "walk-detect"}
    )
    rows: list[list[Cell]] = []
    by_design = grouped(found, lambda r: tuple(r.options[key] for key in _DEFAULT))
    for group in by_design.values():
        at = {
            r.details_as(WalkDetails)["precision"] if r.method == "walk-detect" else None: r
            for r in group
        }
        row = _design(group[0])
        row += [getattr(at.get(precision), "cx", None) for precision in (None, *precisions)]
        longest = at.get(precisions[-1]) if precisions else None
        rows.append(row + [getattr(longest, key, None) for key in _AT_THE_LAST])
    columns = ["circuit", "layout", "savings", "CX, one controlled step"]
    columns += [f"CX, precision {precision}" for precision in precisions]
    columns += [f"{key}, last precision" for key in _AT_THE_LAST]
    caption = (
        "What each idea saves on its own, on the board with 9 blanks, counted in {U3, CX}. "
        "savings=none is our step under textbook phase estimation."
    )
    stopped = [r for m in ("walk-step", "walk-detect") for r in unfinished(records, m, **wanted)]
    table = Table("lean-savings", caption, columns, rows).with_unfinished(stopped, _design)
    return Findings(tables=[table])


def _design(record: Record) -> list[Cell]:
    circuit, layout, idea = (record.options[key] for key in _DEFAULT)
    return [circuit, *((layout, idea) if circuit == "lean" else (None, None))]
