"""Where our best circuit would match the best classical solver measured here."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings
from qcsp.harness.records.record import Record

TITLE = "The crossover: when would a whole machine match a classical solver?"


def findings(records: Sequence[Record]) -> Findings:
    if not any(str(record.experiment).startswith("crossover") for record in records):
        return Findings()
    # Only a run with these experiments pays for importing the estimator.
    from qcsp.studies.crossover import attribution, meeting
    from qcsp.studies.crossover.ensembles import ensembles

    found = ensembles(records)
    return Findings.joined([meeting.findings(found), attribution.findings(found)])
