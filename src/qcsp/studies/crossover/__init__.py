"""Where our best circuit would match the best classical solver measured here."""

from collections.abc import Sequence

from qcsp.analysis.findings import Cell, Findings, Table
from qcsp.harness.records.record import Record
from qcsp.methods.entrants import CROSSOVER
from qcsp.studies.crossover import attribution, ensembles, meeting, omanakuttan

TITLE = "The crossover: when would a whole machine match a classical solver?"


def findings(records: Sequence[Record]) -> Findings:
    if not any(str(record.experiment).startswith(CROSSOVER) for record in records):
        return Findings()

    every = ensembles.ensembles(records)
    found = [each for each in every if each.solvers and each.circuits]
    parts = [part.findings(found) for part in (meeting, attribution, omanakuttan)]
    return Findings.joined([*parts, _left_out(every)])


def _left_out(every: Sequence[ensembles.Ensemble]) -> Findings:
    rows: list[list[Cell]] = [[e.name, *why] for e in every for why in e.left_out.items()]
    caption = "Methods that the crossover's experiments ran, but that have no curve."
    table = Table("crossover-left-out", caption, ("instances", "method", "reason"), rows)
    return Findings(tables=[table] if rows else [])
