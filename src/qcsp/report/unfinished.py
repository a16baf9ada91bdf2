"""Say what a paper's claims and headlines lack, when some of its tasks did not finish."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from qcsp.analysis.findings import Cell, Claim, Findings, Table
from qcsp.analysis.select import STOPPED, grouped, question, varying_options
from qcsp.core.numbers import counted
from qcsp.harness.records.record import Record
from qcsp.report.catalogue import Paper
from qcsp.report.claims import experiments_of

_Kind = tuple[str | None, str, str | None]


def disclosed(paper: Paper, records: Sequence[Record]) -> Paper:
    stopped = [record for record in records if record.status in STOPPED]
    by_kind = grouped(stopped, _kind)
    experiments = experiments_of(paper.key, {str(record.experiment) for record in stopped})
    own = [record for record in stopped if record.experiment in experiments]
    claims = [_noted(claim, by_kind) for claim in paper.findings.claims]
    if own:
        note = "no finished task measures it, though one that was stopped may have"
        claims = [c if c.asked else replace(c, asked=True, note=note) for c in claims]
    parts = [replace(paper.findings, claims=claims)]
    if own:
        headline = f"{counted(len(own), 'task')} of these experiments did not finish; see their last table."
        peers = [record for record in records if record.experiment in experiments]
        parts.append(Findings(tables=[_table(paper, own, peers)], headlines=[headline]))
    return replace(paper, findings=Findings.joined(parts))


def _kind(record: Record) -> _Kind:
    return record.experiment, record.method, record.backend


def _noted(claim: Claim, stopped: Mapping[_Kind, Sequence[Record]]) -> Claim:
    """A claim on one record has all that it needs, and a fit may count a stopped task as censored."""
    alike = {r.task for kind in set(map(_kind, claim.records)) for r in stopped.get(kind, [])}
    lacking = alike - {record.task for record in claim.records}
    if len(claim.records) < 2 or not lacking:
        return claim
    note = f"it leaves out {counted(len(lacking), 'task')} of its experiment and method that did not finish"
    return replace(claim, note="; ".join(filter(None, [claim.note, note])))


def _table(paper: Paper, stopped: Sequence[Record], peers: Sequence[Record]) -> Table:
    options = varying_options(peers)
    rows: list[list[Cell]] = [
        [r.experiment, question(r), r.method, r.backend, " ".join(options(r)), r.status, r.message]
        for r in stopped
    ]
    columns = ["experiment", "instance", "method", "backend", "options", "status", "message"]
    caption = (
        "The tasks that did not finish. A fit that names censored values counts them as lower "
        "bounds; all other figures rest on the remaining tasks."
    )
    return Table(f"{paper.key}-unfinished", caption, columns, rows)
