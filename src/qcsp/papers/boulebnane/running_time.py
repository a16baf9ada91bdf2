"""The median work to a solution: QAOA's runs against WalkSATlm's."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from qcsp.analysis.findings import (
    Cell,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Tolerance,
    Verdict,
    filed,
    not_run,
)
from qcsp.analysis.margins import FEWEST_FORMULAS, FEWEST_SIZES, Interval, within_margin
from qcsp.analysis.medians import MedianGrowth, Sample, fit, fit_series
from qcsp.analysis.select import unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.classical.declared import FlipDetails
from qcsp.papers.boulebnane.ensemble import BySize, flattened, qaoa_by_size, walksat_by_size
from qcsp.papers.published import boulebnane as paper

_MIDDLE = 16
_LEVEL_MARGIN = Tolerance(0.25, "in log2; the two published depths lie 2.2 apart")
_SLOPE_MARGIN = Tolerance(0.07, "half the way from the published slope of WalkSATlm to MapleSAT's")
_UNIT = "the unit of the published cost is not established, and the slope depends on it"

Work = Callable[[Record], float | None]
"""None where no solution was reached."""


@dataclass(frozen=True)
class MedianWork:
    label: str
    records: Sequence[Record]
    fit: MedianGrowth | None

    @classmethod
    def of(cls, label: str, groups: BySize, work: Work) -> "MedianWork":
        groups = {n: group for n, group in groups.items() if len(group) >= FEWEST_FORMULAS}
        found = fit({n: _sample(group, work) for n, group in groups.items()})
        wide_enough = found and len(found.points) >= FEWEST_SIZES
        return cls(label, flattened(groups), found if wide_enough else None)


def _sample(records: Sequence[Record], work: Work) -> Sample:
    values = [value for record in records if (value := work(record)) is not None]
    return Sample(values, len(records) - len(values))


def _runs(record: Record) -> float | None:
    return 1 / record.p_success if record.p_success else None


def _flips(record: Record) -> float | None:
    return record.queries if record.answer == "sat" else None


def _tries(record: Record) -> float | None:
    return record.details_as(FlipDetails)["tries"] if record.answer == "sat" else None


def findings(records: Sequence[Record]) -> Findings:
    qaoa = {
        layers: MedianWork.of(
            f"QAOA's runs at {layers} layers", qaoa_by_size(records, layers), _runs
        )
        for layers in paper.MEDIAN_RUNS
    }
    unbroken, restarted = walksat_by_size(records, None), walksat_by_size(records, 1)
    rivals = [
        MedianWork.of("WalkSATlm's tries of n flips", restarted, _tries),
        MedianWork.of("WalkSATlm's flips without restarts", unbroken, _flips),
    ]
    result = Findings()
    for layers, (slope, intercept) in paper.MEDIAN_RUNS.items():
        result.claims += [_slope(qaoa[layers], slope), _level(qaoa[layers], slope, intercept)]
    for rival in rivals:
        result.claims += [
            _slope(rival, paper.WALKSAT_SLOPE, cause=_UNIT),
            _as_steep(qaoa[14], rival, paper.MEDIAN_RUNS[14][0] - paper.WALKSAT_SLOPE),
            _less_steep(qaoa[60], rival, paper.MEDIAN_RUNS[60][0] - paper.WALKSAT_SLOPE),
        ]
    result.claims = filed(result.claims, "8-SAT: the median work to a solution")
    curves = [
        *qaoa.values(),
        *rivals,
        MedianWork.of("WalkSATlm's flips in those tries", restarted, _flips),
    ]
    if fits := {curve.label: curve.fit for curve in curves if curve.fit}:
        stopped = unfinished(records, "qaoa", backend="exact", angles="published")
        table = _table(fits).with_unfinished(
            (record for record in stopped if record.options["layers"] in qaoa),
            lambda record: [qaoa[record.options["layers"]].label],
        )
        result.tables.append(table)
        result.figures.append(_figure(fits))
    return result


def _slope(curve: MedianWork, published: float, **cause: str) -> Claim:
    name = f"8-SAT, {curve.label}: slope of log2 of the median"
    if curve.fit is None:
        return not_run(name, published, curve.records)
    ours, note = curve.fit.growth, curve.fit.describe()
    return within_margin(name, published, ours, _SLOPE_MARGIN, note, curve.records, **cause)


def _level(curve: MedianWork, slope: float, intercept: float) -> Claim:
    name = f"8-SAT, {curve.label}: log2 of the fitted median at n = {_MIDDLE}"
    published = round(slope * _MIDDLE + intercept, 3)
    if curve.fit is None:
        return not_run(name, published, curve.records)
    ours = curve.fit.level(_MIDDLE)
    return within_margin(name, published, ours, _LEVEL_MARGIN, curve.fit.describe(), curve.records)


def _gap(qaoa: MedianWork, rival: MedianWork) -> Interval | None:
    """Errors add as if independent. A formula that is hard for both only makes that cautious."""
    if not (qaoa.fit and rival.fit) or qaoa.fit.points.keys() != rival.fit.points.keys():
        return None
    if not (qaoa.fit.conclusive and rival.fit.conclusive):
        return None  # noise does not grow at all, which is no advantage
    gap = qaoa.fit.slope - rival.fit.slope
    (down, up), (rival_down, rival_up) = (
        [end - each.slope for end in each.slope_interval] for each in (qaoa.fit, rival.fit)
    )
    return Interval(gap, gap - math.hypot(down, rival_up), gap + math.hypot(up, rival_down))


_GAP = "the difference of the medians' slopes in log2, over sampled formulas"


def _as_steep(qaoa: MedianWork, rival: MedianWork, published: float) -> Claim:
    name, published = f"8-SAT: {qaoa.label} grow like {rival.label}", round(published, 4)
    if (gap := _gap(qaoa, rival)) is None:
        return not_run(name, published, qaoa.records and rival.records)
    records = [*qaoa.records, *rival.records]
    return within_margin(name, published, gap, _SLOPE_MARGIN, _GAP, records, _UNIT)


def _less_steep(qaoa: MedianWork, rival: MedianWork, published: float) -> Claim:
    name, published = (
        f"8-SAT: {qaoa.label} grow more slowly than {rival.label}",
        round(published, 4),
    )
    if (gap := _gap(qaoa, rival)) is None:
        return not_run(name, published, qaoa.records and rival.records)
    verdict: Verdict
    if gap.high < 0:
        verdict, why = "reproduced", ""
    elif gap.low > 0:
        verdict, why = "differs", f"; {_UNIT}"
    else:
        verdict, why = "not-run", "; too few formulas to tell"
    note, records = f"{_GAP}; {gap}{why}", [*qaoa.records, *rival.records]
    tolerance = "the whole interval below 0"
    return Claim(name, published, round(gap.value, 4), verdict, note, tolerance, records)


def _table(fits: dict[str, MedianGrowth]) -> Table:
    rows: list[list[Cell]] = [
        [
            label,
            *(round(value, 4) for value in (found.slope, *found.slope_interval, found.intercept)),
            found.describe(),
        ]
        for label, found in fits.items()
    ]
    return Table(
        "boulebnane-running-time",
        "Fits of log2 of the median work to a solution of random 8-SAT against n. QAOA's runs are "
        "1 / success, computed exactly for each formula. The units differ, so only slopes compare.",
        ["work", "slope", "95% from", "95% to", "intercept", "sample"],
        rows,
    )


def _figure(fits: dict[str, MedianGrowth]) -> Figure:
    series = [
        line
        for colour, (label, found) in enumerate(fits.items())
        for line in fit_series(label, found, colour)
    ]
    return Figure(
        "boulebnane-running-time",
        "The median work to a solution of random 8-SAT over sampled formulas, with 95% intervals "
        "and our fits. A run, a try and a flip are different units, so only the slopes compare.",
        [Panel("variables n", "median work, in each one's unit", series, log_y=True)],
    )
