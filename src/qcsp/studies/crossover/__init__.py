"""Where our best circuit would match the best classical solver measured here."""

from collections.abc import Sequence

from qcsp.analysis.findings import Findings
from qcsp.harness.records.record import Record
from qcsp.studies.crossover import attribution, ensembles, meeting, omanakuttan

TITLE = "The crossover: when would a whole machine match a classical solver?"


def findings(records: Sequence[Record]) -> Findings:
    if not any(str(record.experiment).startswith("crossover") for record in records):
        return Findings()

    found = ensembles.ensembles(records)
    return Findings.joined(part.findings(found) for part in (meeting, attribution, omanakuttan))
