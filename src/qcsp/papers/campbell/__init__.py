"""Claims on Campbell, Khurana and Montanaro."""

from collections.abc import Mapping, Sequence

from qcsp.analysis.findings import Findings, filed
from qcsp.costs.campbell.regime import REGIMES, Regime
from qcsp.harness.records.record import Record
from qcsp.papers.campbell import (
    bound,
    circuits,
    factory_qubits,
    formulas,
    graphs,
    speedups,
    threshold,
)
from qcsp.papers.campbell.solvers import SolverWork
from qcsp.papers.campbell.trees import TreeSizes

TITLE = "Campbell, Khurana and Montanaro, Applying quantum algorithms to constraint satisfaction problems"


def findings(
    records: Sequence[Record], own_regimes: Mapping[str, Regime] | None = None
) -> Findings:
    regimes = REGIMES | dict(own_regimes or {})
    solvers, trees, dsatur = SolverWork(records), TreeSizes(records), graphs.Study(records)
    recomputed = Findings.joined(
        [
            speedups.from_the_paper(regimes),
            factory_qubits.findings(),
            formulas.ideal(),
            formulas.factories(),
            circuits.oracle(),
            circuits.reflections(),
            circuits.figure_2(),
        ]
    )
    recomputed.claims = filed(recomputed.claims, basis="recomputed")
    return Findings.joined(
        [
            recomputed,
            threshold.findings(records),
            *(study.findings() for study in (solvers, trees, dsatur)),
            speedups.from_our_fits(solvers, trees, dsatur, regimes),
            bound.looseness(records, regimes),
        ]
    )
