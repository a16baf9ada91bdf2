"""The tables and plots of any experiment, whatever it ran."""

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from qcsp.analysis.findings import Cell, Figure, Panel, Table, Trace
from qcsp.analysis.leagues import is_quantum
from qcsp.analysis.select import grouped, question
from qcsp.core.numbers import significant
from qcsp.harness.planning.fingerprint import digest
from qcsp.harness.records.record import Record
from qcsp.methods.base import Answer
from qcsp.report import growth, measures, progress
from qcsp.report.instances import InstanceTable, instance_table
from qcsp.report.measures import Label
from qcsp.report.oracles import OracleRace, race
from qcsp.report.palette import MARKERS
from qcsp.report.words import ANSWERS, words

_MEDIANS = (
    *("seconds", "nodes", "queries", "p_accept", "p_success", "qubits", "cx", "depth"),
    *("total_cx", "verdict_cx", "verdict_toffoli", "verdict_rotations", "simulator_seconds"),
)
_MOST_DECADES = 24


@dataclass(frozen=True)
class Summary:
    name: str
    description: str
    instances: InstanceTable | None
    growth_figures: Sequence[Figure]
    growth_table: Table | None
    success: Figure | None
    progress: Figure | None
    medians: Table
    oracles: OracleRace | None

    @property
    def instances_file(self) -> str:
        return self.medians.name.replace("experiment", "instances", 1)

    def tables(self) -> list[Table]:
        instances = self.instances and self.instances.plain(self.instances_file, f"{self.name}.")
        oracles = (self.oracles.each, self.oracles.builders) if self.oracles else ()
        return [table for table in (instances, self.growth_table, self.medians, *oracles) if table]

    def figures(self) -> list[Figure]:
        return [
            *self.growth_figures,
            *filter(
                None, [self.success, self.progress, self.oracles.figure if self.oracles else None]
            ),
        ]


def summarise(
    name: str, description: str, records: Sequence[Record], truths: Mapping[str, Answer]
) -> Summary:
    plain = re.sub(r"[^a-z0-9]+", "-", name.lower()).strip("-")[:60]
    stem = plain + ("" if plain == name else f"-{digest(name)[:6]}")
    label = measures.labeller(records)
    curves = growth.curves(records, label)
    return Summary(
        name,
        description,
        instance_table(records, label, truths),
        growth.figures(f"growth-{stem}", curves),
        growth.table(f"growth-{stem}", curves, records) if curves else None,
        _success(f"experiment-{stem}", records, label, truths),
        progress.figure(f"progress-{stem}", records, label),
        _medians(f"experiment-{stem}", name, records, label, truths),
        race(stem, records),
    )


def _medians(
    file_name: str, name: str, records: Sequence[Record], label: Label, truths: Mapping[str, Answer]
) -> Table:
    rows: list[list[Cell]] = []
    groups = grouped(records, lambda r: (r.family, label(r), truths.get(question(r), "unknown")))
    for (family, method, truth), group in groups.items():
        done = [record for record in group if record.status == "ok"]
        others = grouped((r for r in group if r.status != "ok"), lambda r: r.status)
        row: list[Cell] = [family, method, family and ANSWERS[truth], len(group)]
        row.append(", ".join(f"{len(some)} {status}" for status, some in others.items()) or None)
        row += [sum(r.correct is True for r in done), sum(r.correct is False for r in group)]
        for key in _MEDIANS:
            middle = measures.middle(measures.value_of(record, key) for record in done)
            if truth == "unknown" and key.startswith("p_") and len(set(map(question, done))) > 1:
                # Some of these instances may be solvable, and others not.
                middle = None
            row.append(significant(middle) if middle and key.endswith("seconds") else middle)
        rows.append(row)
    columns = ["family", "method", "instances", "tasks", "unfinished", "right", "wrong", *_MEDIANS]
    kept = [i for i in range(len(columns)) if any(row[i] is not None for row in rows)]
    return Table(
        file_name,
        f"{name}: after the wrong answers, each column is the median over the finished tasks.",
        [columns[i] for i in kept],
        [[row[i] for i in kept] for row in rows],
    )


def _gates_of_one_run(record: Record) -> int | None:
    """Of the run that `p_success` describes."""
    return record.cx if measures.is_one_shot(record) else record.total_cx


def _method_and_backend(record: Record) -> str:
    return f"{record.method} {record.backend}"


def _success_panel(x_label: str, series: Sequence[Trace], title: str) -> Panel:
    digits = [[math.log10(x) + 1 for x in each.x] for each in series]
    # One vast search would crowd all the others into a corner.
    if max(map(max, digits)) - min(map(min, digits)) > _MOST_DECADES:
        x_label = f"digits in the number of {x_label}"
        series = [replace(each, x=x) for each, x in zip(series, digits, strict=True)]
    return Panel(x_label, words("p_success"), series, log_x=True, title=title)


def _success(
    file_name: str, records: Sequence[Record], label: Label, truths: Mapping[str, Answer]
) -> Figure | None:
    rated = [r for r in records if is_quantum(r) and r.p_success is not None]
    in_gates = any(map(_gates_of_one_run, rated))
    cost = _gates_of_one_run if in_gates else lambda record: record.queries
    name_of = label if len(set(map(label, rated))) <= len(MARKERS) else _method_and_backend
    # Classical methods keep their places, as in the plots of growth.
    names = list(dict.fromkeys(map(name_of, records)))
    panels = []
    for truth in ("sat", "unsat"):
        runs = [
            record for record in rated if cost(record) and truths.get(question(record)) == truth
        ]
        series = [
            Trace(
                name,
                [cost(record) or 0 for record in group],
                [record.p_success or 0 for record in group],
                "points",
                names.index(name),
            )
            for name, group in grouped(runs, name_of).items()
        ]
        if series:
            x_label = f"{words('cx' if in_gates else 'queries')} of one run"
            panels.append(_success_panel(x_label, series, f"{ANSWERS[truth]} instances"))
    caption = (
        "Each point is one task. A run is one shot of a method that only searches, and all the "
        "shots of one that decides."
    )
    return Figure(file_name, caption, panels) if panels else None
