"""Claims on Boulebnane and Montanaro's fixed-angle QAOA for random 8-SAT."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings
from qcsp.harness.records.record import Record
from qcsp.papers.boulebnane import mean_success, running_time
from qcsp.papers.boulebnane.ensemble import in_ensemble

TITLE = "Boulebnane and Montanaro, Solving Boolean Satisfiability Problems with QAOA"


def findings(records: Sequence[Record]) -> Findings:
    found = in_ensemble(records)
    return Findings.joined([mean_success.findings(found), running_time.findings(found)])
