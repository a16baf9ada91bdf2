"""Beyond the papers: what is left of each circuit on a device, and as its errors shrink."""

from collections.abc import Sequence

from qcsp.analysis.findings import Figure, Findings
from qcsp.harness.records.record import Record
from qcsp.studies.noise.figure import panels
from qcsp.studies.noise.runs import MEANING, curves_of
from qcsp.studies.noise.tables import runs_table, thresholds_table

TITLE = "Device noise"


def findings(records: Sequence[Record]) -> Findings:
    if not (curves := curves_of(records)):
        return Findings()
    result = Findings(tables=[runs_table(curves)])
    if swept := {key: c for key, c in curves.items() if len({run.scale for run in c}) > 1}:
        result.tables.append(thresholds_table(swept))
        if drawn := panels(swept):
            caption = (
                "The share of good shots as every error rate is scaled, sampled under the "
                "snapshot's noise, with 95% intervals. Each dashed line is guessing, for the "
                f"curves of its colour; black for several. {MEANING}"
            )
            result.figures.append(Figure("noise-scaling", caption, drawn))
    return result
