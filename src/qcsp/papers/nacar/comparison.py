"""Beyond the thesis: all six amplification methods on all four families."""

from collections.abc import Callable, Sequence
from itertools import count, takewhile

import numpy as np

from qcsp.analysis.findings import Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.amplification.declared import EarlyStopDetails, ScheduleDetails
from qcsp.quantum.amplification import bbht
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import (
    FixedPoint,
    Grover,
    PartialDiffusion,
    PiThird,
    Schedule,
)

METHODS = ("grover", "bbht", "partial-diffusion", "pi3", "mizel", "fixed-point")


def _pairs(records: Sequence[Record]) -> list[tuple[Record, Record]]:
    """Each exact run that chose its own iterations, with the counts of the same circuit."""
    pairs = []
    for method in METHODS:
        found = [r for r in select(records, method) if r.options.get("iterations") is None]
        for group in grouped(found, lambda r: (r.digest, repr(r.options))).values():
            on = {record.backend: record for record in group}
            if {"exact", "count"} <= on.keys() and on["exact"].truth == "sat":
                pairs.append((on["exact"], on["count"]))
    return pairs


def _stopped(records: Sequence[Record]) -> list[Record]:
    """Of the experiments that compare all six."""
    by_experiment = grouped(records, lambda record: record.experiment).values()
    own = [r for group in by_experiment if {r.method for r in group} >= set(METHODS) for r in group]
    return [record for method in METHODS for record in unfinished(own, method, iterations=None)]


def _mean_queries(exact: Record) -> float:
    if exact.declares(EarlyStopDetails):
        return exact.details_as(EarlyStopDetails)["mean_queries"]
    return exact.queries or 0


def _label(record: Record) -> str:
    return f"{record.method} {record.options.get('schedule', '')}".strip()


def six_methods(records: Sequence[Record]) -> Findings:
    pairs = _pairs(records)
    rows: list[list[Cell]] = []
    panels = []
    for runs in grouped([exact for exact, _ in pairs], lambda r: (r.instance, r.digest)).values():
        fixed = (run.details_as(ScheduleDetails) for run in runs if run.declares(ScheduleDetails))
        known = next(fixed, None)
        if known is None or not {run.method for run in runs} >= set(METHODS):
            continue
        solutions, states = known["solutions"], known["states"]
        for exact, counted in pairs:
            if exact in runs:
                queries = _mean_queries(exact)
                cx = (counted.cx or 0) * (queries / counted.queries if counted.queries else 1)
                row = [exact.family, exact.instance, _label(exact), queries, exact.p_success]
                rows.append([*row, counted.qubits, round(cx), round(cx / (exact.p_success or 1))])
        title = f"{runs[0].family}: {solutions:,} of {states:,}"
        curves = [_curve(run, solutions / states, states) for run in runs]
        panels.append(Panel("oracle queries", "p_success", curves, log_x=True, title=title))
    if not rows:
        return Findings()
    table = Table(
        "amplification",
        "The six methods at their defaults, none told the number of solutions. Success is computed "
        "exactly and CX are counted. Mizel and BBHT stop early, so their queries and CX are means. "
        "CX to a solution is CX for one run over p_success.",
        [
            "family",
            "instance",
            "method",
            "queries",
            "p_success",
            "qubits",
            "CX a run",
            "CX to a solution",
        ],
        rows,
    ).with_unfinished(_stopped(records), lambda r: [r.family, r.instance, _label(r)])
    caption = "Success against the queries allowed (for BBHT, spent on average), computed exactly."
    return Findings(tables=[table], figures=[Figure("amplification", caption, panels)])


def _curve(run: Record, fraction: float, states: int) -> Trace:
    options = run.options
    if run.method == "bbht":
        rounds = [
            step
            for step in bbht.progress(states, options["delta"], fraction)
            if step.mean_queries >= 1
        ]
        return Trace("bbht", [r.mean_queries for r in rounds], [r.p_found for r in rounds], "curve")
    make: dict[str, Callable[[int], Schedule]] = {
        "grover": Grover,
        "partial-diffusion": PartialDiffusion,
        "pi3": PiThird,
        "mizel": lambda n: Mizel(n, options["schedule"]),
        "fixed-point": lambda n: FixedPoint(n, options["delta"]),
    }
    if run.method == "pi3":
        # Its own scale would squeeze the others into a corner.
        counts = list(takewhile(lambda d: PiThird(d).queries < 20 / fraction**0.5, count(1)))
    else:
        counts = sorted({round(x) for x in np.geomspace(1, 2.5 / fraction**0.5, 80).tolist()})
    chosen = list(map(make[run.method], counts))
    return Trace(
        _label(run), [s.queries for s in chosen], [s.success(fraction) for s in chosen], "curve"
    )
