"""The ratios of Tables 10 and 11: at the threshold, about half the formulas are satisfiable."""

from collections.abc import Sequence

from qcsp.analysis.findings import Claim, Findings, Tolerance, filed, not_run
from qcsp.analysis.margins import Interval, within_margin
from qcsp.core.intervals import clopper_pearson
from qcsp.harness.records.record import Record
from qcsp.papers.campbell.fitted import at_threshold
from qcsp.papers.campbell.solvers import SOLVERS
from qcsp.papers.published import campbell as paper

_HALF = 0.5
_MARGIN = Tolerance(0.3, "at small n the step is blurred, and lies above the ratio for large n")


def findings(records: Sequence[Record]) -> Findings:
    found = [at_threshold(records, "campbell-", method) for method in ("backtrack", *SOLVERS)]
    claims = [_share(k, [r for by_k in found for r in by_k.get(k, [])]) for k in paper.TABLE_10]
    return Findings(filed(claims, "Tables 10 and 11: the threshold ratios"))


def _share(k: int, records: Sequence[Record]) -> Claim:
    name = f"Tables 10 and 11, k = {k}: the share that is satisfiable at {paper.TABLE_10[k][0]}"
    # A formula that several methods ran is one sample.
    formulas = list({record.digest: record for record in records if record.truth}.values())
    if not formulas:
        return not_run(name, _HALF)
    satisfiable, count = sum(record.truth == "sat" for record in formulas), len(formulas)
    share = Interval(satisfiable / count, *clopper_pearson(satisfiable, count))
    note = f"sampled, {satisfiable} of {count} formulas of all sizes"
    return within_margin(name, _HALF, share, _MARGIN, note, formulas)
