"""Section 5: a solution of each of Figure 6's boards is detected, and found."""

from collections.abc import Sequence
from dataclasses import replace

from qcsp.analysis.findings import Claim, Findings, filed, judged, not_run
from qcsp.harness.records.record import Record
from qcsp.methods.walks.declared import FindDetails
from qcsp.papers.published import seidel as paper
from qcsp.papers.seidel.boards import board_name, on_boards
from qcsp.quantum.walks.exact_walk import p_accept
from qcsp.trees.plain.static_order import StaticOrder


def findings(records: Sequence[Record]) -> Findings:
    setting = {"circuit": "qrisp", "precision": paper.PRECISION}
    # With none of its savings, our circuit ends in the same state as the paper's.
    textbook = setting | {"circuit": "lean", "savings": "none"}
    detections = on_boards(records, "walk-detect", **setting)
    searches = on_boards(records, "walk-find", **textbook)
    searches |= on_boards(records, "walk-find", **setting)
    detected = [_detected(blanks, detections.get(blanks)) for blanks in paper.FIGURE_8]
    found = [_found(blanks, searches.get(blanks)) for blanks in paper.FIGURE_8]
    return Findings(
        filed(detected, "Section 5: a solution is detected")
        + filed(found, "Section 5: a solution is found")
    )


def _p_accept_unmarked(blanks: int) -> float:
    """The control: the same tree, had it no solution."""
    search = StaticOrder.of(paper.figure_6(blanks).model, "reversed", padded=True)
    tree = search.tree(memory_mb=1)
    return p_accept(replace(tree, marked=tree.marked & False), paper.PRECISION)


def _detected(blanks: int, record: Record | None) -> Claim:
    claim = f"Section 5, {board_name(blanks)}: a solution is detected at precision 3"
    published = "p_accept ≥ 3/8, and less with no solution"
    if record is None or record.p_accept is None:
        return not_run(claim, published)
    control = _p_accept_unmarked(blanks)
    note = (
        f"{record.evidence} on {record.backend}; with the solutions unmarked it is {control:.6f}, "
        "computed exactly"
    )
    accepts, blind = (p >= paper.ACCEPT_THRESHOLD for p in (record.p_accept, control))
    if accepts and blind:
        note += "; the test passes either way, so it detects nothing"
    holds = accepts and not blind
    result = judged(claim, published, round(record.p_accept, 6), holds, note, [record])
    return replace(result, cause="paper" if accepts else "unexplained")


def _found(blanks: int, record: Record | None) -> Claim:
    claim = f"Section 5, {board_name(blanks)}: a solution is found with 10,000 shots"
    if not record or record.answer == "unknown" or record.options["shots"] != paper.SHOTS:
        return not_run(claim, "found", record and record.options["shots"] == paper.SHOTS)
    # The paper moves only to nodes that it has measured, so our fallback does not count.
    found = bool(
        record.solution
        and record.correct
        and not record.details_as(FindDetails)["unmeasured_moves"]
    )
    note = (
        f"sampled on {record.backend} with circuit={record.options['circuit']} at precision 3, "
        "moving only to measured nodes; "
        f"{record.queries:,} walk steps, on a tree of {record.nodes} nodes"
    )
    return judged(claim, "found", "found" if found else "not found", found, note, [record])
