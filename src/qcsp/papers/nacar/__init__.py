"""Claims on Nacar's thesis."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings, filed
from qcsp.harness.records.record import Record
from qcsp.papers.nacar import comparison, curves, kakuro, theory

TITLE = "Nacar, Quantum Algorithms for Constraint Satisfaction Problems"


def findings(records: Sequence[Record]) -> Findings:
    measured = (
        kakuro.sampled_rates,
        kakuro.shape,
        kakuro.adders,
        kakuro.oracles,
        comparison.six_methods,
    )
    derived = Findings.joined([theory.iteration_counts(), theory.convergence(), curves.figures()])
    derived.claims = filed(derived.claims, basis="recomputed")
    return Findings.joined([*(part(records) for part in measured), derived])
