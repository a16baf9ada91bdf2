"""Claims on Seidel et al."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings
from qcsp.harness.records.record import Record
from qcsp.papers.seidel import boards, lean, precision, solving, walk

TITLE = "Seidel et al., Quantum Backtracking in Qrisp Applied to Sudoku Problems"


def findings(records: Sequence[Record]) -> Findings:
    parts = (
        boards.figure_8,
        solving.findings,
        walk.diffuser,
        walk.figure_3,
        precision.separation,
        lean.headline,
        lean.side_by_side,
        lean.savings,
    )
    return Findings.joined(part(records) for part in parts)
