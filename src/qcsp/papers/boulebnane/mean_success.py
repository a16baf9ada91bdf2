"""The mean probability of measuring a solution, for each n and depth, and its slope."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from qcsp.analysis.findings import (
    Cell,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Tolerance,
    Trace,
    filed,
    not_run,
)
from qcsp.analysis.fits import Fit
from qcsp.analysis.margins import FEWEST_FORMULAS, FEWEST_SIZES, Z_95, Interval, within_margin
from qcsp.analysis.select import unfinished
from qcsp.core.numbers import significant
from qcsp.harness.records.record import Record
from qcsp.papers.boulebnane.ensemble import qaoa_by_size
from qcsp.papers.published import boulebnane as paper

_SIZE_MARGIN = Tolerance(
    0.4, "as a share of the published mean; another convention for the clauses adds more than half"
)
_LEVEL_MARGIN = Tolerance(0.1, "a tenth; another convention for the clauses adds more than half")
_SLOPE_MARGIN = Tolerance(
    0.05, "half the step between the published slopes of 1, 2, 4 and 8 layers"
)
_HOW = "computed exactly for each formula, and averaged over sampled formulas"


@dataclass(frozen=True)
class Mean:
    layers: int
    n: int
    records: Sequence[Record]
    value: float
    deviation: float

    @classmethod
    def of(cls, layers: int, n: int, records: Sequence[Record]) -> "Mean":
        values = np.array([record.p_success for record in records], float)
        return cls(layers, n, records, float(values.mean()), float(values.std(ddof=1)))

    @property
    def published(self) -> float:
        return paper.MEAN_SUCCESS[self.layers, self.n]

    @property
    def error(self) -> float:
        return self.deviation / math.sqrt(len(self.records))


def findings(records: Sequence[Record]) -> Findings:
    result, curves = Findings(), []
    for layers in paper.MEAN_SUCCESS_SLOPES:
        groups = qaoa_by_size(records, layers)
        means = {n: Mean.of(layers, n, group) for n, group in groups.items() if len(group) > 1}
        enough = [mean for mean in means.values() if len(mean.records) >= FEWEST_FORMULAS]
        claims = [_at_size(layers, n, means.get(n)) for n in paper.SIZES]
        claims += [_level(layers, enough), _slope(layers, enough)]
        result.claims += filed(claims, f"{_name(layers)}: the mean success")
        curves += [list(means.values())] if means else []
    if curves:
        stopped = unfinished(records, "qaoa", backend="exact", angles="published")
        table = _table([mean for curve in curves for mean in curve]).with_unfinished(
            stopped, lambda record: [record.options["layers"], record.variables]
        )
        result.tables.append(table)
        result.figures.append(_figure(curves))
    return result


def _name(layers: int) -> str:
    return f"8-SAT, {layers} layer{'s' * (layers > 1)}"


def _at_size(layers: int, n: int, mean: Mean | None) -> Claim:
    name, published = f"{_name(layers)}: mean success at n = {n}", paper.MEAN_SUCCESS[layers, n]
    if mean is None:
        return not_run(name, published)
    count = len(mean.records)
    note = f"{_HOW}, {count} of them"
    if count < FEWEST_FORMULAS:
        note += f"; it takes {FEWEST_FORMULAS} to tell"
        claim = Claim(name, 1, None, "not-run", note, records=mean.records)
    else:
        ratio = Interval.normal(mean.value / published, mean.error / published)
        note += f", at {ratio.value:.3f} times the published mean"
        claim = within_margin(name, 1, ratio, _SIZE_MARGIN, note, mean.records)
    return replace(claim, published=published, measured=significant(mean.value, 6))


def _records(means: Sequence[Mean]) -> list[Record]:
    return [record for mean in means for record in mean.records]


def _sizes(means: Sequence[Mean]) -> str:
    fewest = min(len(mean.records) for mean in means)
    return f"{_HOW}, {fewest} or more at n = {', '.join(str(mean.n) for mean in means)}"


def _level(layers: int, means: Sequence[Mean]) -> Claim:
    """All sizes together show a bias that is too small for any one of them."""
    name = f"{_name(layers)}: mean success over the published one, averaged over n"
    if not means:
        return not_run(name, 1)
    ratio = sum(mean.value / mean.published for mean in means) / len(means)
    error = math.hypot(*(mean.error / mean.published for mean in means)) / len(means)
    ours = Interval.normal(ratio, error)
    return within_margin(name, 1, ours, _LEVEL_MARGIN, _sizes(means), _records(means))


def _slope(layers: int, means: Sequence[Mean]) -> Claim:
    name = f"{_name(layers)}: slope of log2 of the mean success"
    published = paper.MEAN_SUCCESS_SLOPES[layers]
    if len(means) < FEWEST_SIZES or not all(mean.value for mean in means):
        return not_run(name, published, means)
    logs, sizes = np.log2([mean.value for mean in means]), [mean.n for mean in means]
    ours = Fit.of(logs, sizes, errors=[m.error / m.value / math.log(2) for m in means]).slope()
    return within_margin(name, published, ours, _SLOPE_MARGIN, _sizes(means), _records(means))


def _table(means: Sequence[Mean]) -> Table:
    rows: list[list[Cell]] = [
        [
            m.layers,
            m.n,
            len(m.records),
            m.published,
            significant(m.value, 4),
            significant(m.error, 2),
        ]
        for m in means
    ]
    return Table(
        "boulebnane-mean-success",
        f"QAOA's probability of measuring a solution of random 8-SAT, {_HOW}.",
        ["layers", "n", "formulas", "published mean", "our mean", "our standard error"],
        rows,
    )


def _figure(curves: Sequence[Sequence[Mean]]) -> Figure:
    series = []
    for curve in curves:
        layers, sizes = curve[0].layers, [mean.n for mean in curve]
        colour = list(paper.MEAN_SUCCESS_SLOPES).index(layers)
        band = tuple([m.value + sign * Z_95 * m.error for m in curve] for sign in (-1, 1))
        label = _name(layers).removeprefix("8-SAT, ")
        published = [paper.MEAN_SUCCESS[layers, n] for n in paper.SIZES]
        series += [
            Trace(label, sizes, [m.value for m in curve], "points", colour, (band[0], band[1])),
            Trace("", list(paper.SIZES), published, "dashed", colour),
        ]
    return Figure(
        "boulebnane-mean-success",
        f"QAOA's success on random 8-SAT, {_HOW}, with 95% intervals. The dashed lines are the "
        "published means.",
        [Panel("variables n", "mean probability of a solution", series, log_y=True)],
    )
