"""Claims on Booth et al. The paper has no experiment, so they are its examples and its bounds."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings
from qcsp.harness.records.record import Record
from qcsp.papers.booth import examples, filter_break_even, filtering, search_break_even, searches

TITLE = "Booth et al., Quantum-accelerated constraint programming"


def findings(records: Sequence[Record]) -> Findings:
    derived = (examples.consistency, examples.filtering, examples.chunks, examples.subtours)
    measured = (
        filtering.exponents,
        filter_break_even.break_evens,
        filtering.modes,
        searches.exponents,
        searches.chunky,
        searches.bounded,
        searches.answers,
        search_break_even.break_evens,
        searches.with_inference,
        searches.node_qubits,
    )
    return Findings.joined([*(part() for part in derived), *(part(records) for part in measured)])
