"""How the median work of several methods grows with the size of random instances."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field

from qcsp.analysis.findings import Cell, Panel, Trace
from qcsp.analysis.medians import MedianGrowth, Sample, fit
from qcsp.analysis.select import STOPPED, grouped, size_of
from qcsp.harness.records.record import Record
from qcsp.methods.entrants import Entrant

Work = Callable[[Record], float | None]
"""None if it did not get there."""
TOFFOLIS = "Toffolis"
COLUMNS = (
    *("method", "exponent", "95% from", "95% to"),
    *("n", "median at n", "unit", "rotations at n", "sample"),
)


@dataclass(frozen=True)
class Rival:
    label: str
    unit: str
    records: Sequence[Record]
    work: Work
    rotations: Work | None = None
    least: float = field(default=0, kw_only=True)
    """A size whose median is below this is too short to measure, and is left out."""

    @classmethod
    def entered(cls, label: str, runs: Sequence[Record]) -> "Rival":
        return cls(
            label, TOFFOLIS, runs, lambda r: r.verdict_toffoli, lambda r: r.verdict_rotations
        )


@dataclass
class Rivalry:
    fits: list[tuple[Rival, MedianGrowth]] = field(default_factory=list)
    rows: list[list[Cell]] = field(default_factory=list)
    """Under `COLUMNS`."""

    @classmethod
    def of(cls, rivals: Iterable[Rival]) -> "Rivalry":
        tried = [(rival, fit(_measurable(rival))) for rival in rivals]
        fits = [(rival, found) for rival, found in tried if found]
        unfitted: list[list[Cell]] = [
            [rival.label, *[None] * 5, rival.unit, None, reason]
            for rival, found in tried
            if not found and (reason := _why_unfitted(rival))
        ]
        return cls(fits, [*(_row(*each) for each in fits), *unfitted])

    def panel(self, title: str, x_label: str, *units: str) -> Panel:
        chosen = [pair for pair in self.fits if pair[0].unit in units]
        series = [_series(rival.label, found, i) for i, (rival, found) in enumerate(chosen)]
        return Panel(x_label, " or ".join(units), series, log_y=True, title=title)


def runs_of(entrant: Entrant, records: Iterable[Record]) -> list[Record]:
    return [
        record
        for record in records
        if record.method == entrant.method
        and all(record.options.get(key) == value for key, value in entrant.options.items())
    ]


def _samples(records: Sequence[Record], work: Work) -> dict[int, Sample]:
    samples = {}
    for n, group in sorted(grouped(records, size_of).items()):
        works = [work(r) if r.status == "ok" else None for r in group]
        # A start that is already a solution takes no flip; a logarithm needs one.
        found = [max(1.0, each) for each in works if each is not None]
        samples[n] = Sample(found, len(works) - len(found))
    return samples


def _measurable(rival: Rival) -> dict[int, Sample]:
    samples = _samples(rival.records, rival.work).items()
    return {n: each for n, each in samples if (each.quantile(0.5) or math.inf) >= rival.least}


def _why_unfitted(rival: Rival) -> str | None:
    if any(record.status in STOPPED for record in rival.records):
        return "too few of its tasks finished for a fit"
    if len(_measurable(rival)) < len(grouped(rival.records, size_of)):
        return "at too many sizes, its time is too short to measure"
    return None


def _row(rival: Rival, found: MedianGrowth) -> list[Cell]:
    n, slopes = max(found.points), (found.slope, *found.slope_interval)
    rotations = _samples(rival.records, rival.rotations)[n].quantile(0.5) if rival.rotations else 0
    row: list[Cell] = [rival.label, *(round(slope, 3) for slope in slopes)]
    shown = round(rotations) if rotations and rotations > 1 else None
    return [*row, n, round(found.points[n]), rival.unit, shown, found.describe()]


def _series(label: str, found: MedianGrowth, colour: int) -> Trace:
    lows, highs = zip(*found.point_intervals.values(), strict=True)
    return Trace(
        label, list(found.points), list(found.points.values()), "line", colour, (lows, highs)
    )
