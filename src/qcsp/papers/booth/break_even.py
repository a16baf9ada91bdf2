"""The size from which a quantum count stays below a classical one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

import numpy as np

from qcsp.analysis.findings import BLACK, Cell, Panel, Trace
from qcsp.analysis.fits import Fit
from qcsp.core.numbers import scientific
from qcsp.harness.records.record import Record
from qcsp.papers.booth.power_law import bracketed, mean_of, power_law

SIZES_FITTED = 4
_FARTHEST = 1e18
COLUMNS = ("runs", "quantum wins", "ratio", "ratio of totals", "exponent", "break-even")
METHOD = (
    "Runs, wins and ratios are those of the largest size; the ratio is a geometric mean with its 95% "
    "interval. A break-even is measured where that interval and the ratio of totals lie below 1 from "
    f"some size on. Otherwise a power law is fitted to the {SIZES_FITTED} largest sizes, and its "
    "interval covers the scatter, not a change of slope. Never means not by 1e18 on that trend."
)


@dataclass(frozen=True)
class Contest:
    run: Record
    size: float
    quantum: float
    classical: float

    @property
    def ratio(self) -> float:
        return self.quantum / self.classical


@dataclass(frozen=True)
class Rung:
    """The contests at about one size."""

    contests: Sequence[Contest]

    @property
    def size(self) -> float:
        return geometric_mean(contest.size for contest in self.contests)

    @property
    def ratios(self) -> list[float]:
        return [contest.ratio for contest in self.contests]

    @property
    def ratio_of_totals(self) -> float:
        """Unlike the geometric mean, it feels a rare costly run."""
        return sum(c.quantum for c in self.contests) / sum(c.classical for c in self.contests)

    @property
    def ahead(self) -> bool:
        mean = mean_of(self.ratios)
        return mean is not None and mean.high < 1 and self.ratio_of_totals < 1

    @property
    def behind(self) -> bool:
        mean = mean_of(self.ratios)
        return mean is not None and mean.low >= 1


@dataclass(frozen=True)
class Trend:
    label: str
    rungs: Sequence[Rung]
    """From the smallest size to the largest."""

    @property
    def fit(self) -> Fit | None:
        contests = [contest for rung in self.rungs[-SIZES_FITTED:] for contest in rung.contests]
        if len(self.rungs) < SIZES_FITTED - 1:
            return None
        return power_law([c.ratio for c in contests], [c.size for c in contests])

    @property
    def never(self) -> bool:
        fit = self.fit
        return fit is not None and self.rungs[-1].behind and fit.at(math.log(_FARTHEST)).low > -1e-9

    def break_even(self) -> str:
        if self.rungs[-1].ahead:
            return self._measured()
        if (fit := self.fit) is None:
            return "too few runs to fit"
        if self.never:
            return "never, extrapolated"
        grid = np.geomspace(self.rungs[-SIZES_FITTED:][0].size, _FARTHEST, 1000).tolist()
        logs = [fit.at(math.log(size)) for size in grid]
        low, middle, high = (
            _below_from(grid, [getattr(log, end) for log in logs])
            for end in ("low", "value", "high")
        )
        if math.isinf(high):
            return "undecided: no clear fall"
        return (
            f"{scientific(middle, 2)} [{scientific(low, 2)}, {scientific(high, 2)}], extrapolated"
        )

    def _measured(self) -> str:
        first = len(self.rungs) - 1
        while first and self.rungs[first - 1].ahead:
            first -= 1
        upper = scientific(self.rungs[first].size, 2)
        if behind := [rung for rung in self.rungs[:first] if rung.behind]:
            return f"between {scientific(behind[-1].size, 2)} and {upper}, measured"
        return f"{upper} or less, measured"

    def cells(self) -> list[Cell]:
        """The largest size, and then `COLUMNS`."""
        last, fit = self.rungs[-1], self.fit
        mean = mean_of(last.ratios)
        return [
            *(round(last.size), len(last.ratios), sum(ratio < 1 for ratio in last.ratios)),
            bracketed(mean) if mean else f"{geometric_mean(last.ratios):.2f}",
            round(last.ratio_of_totals, 2),
            bracketed(fit.slope()) if fit else None,
            self.break_even(),
        ]

    def series(self) -> Trace:
        ratios = [rung.ratios for rung in self.rungs]
        band = list(map(min, ratios)), list(map(max, ratios))
        sizes = [rung.size for rung in self.rungs]
        return Trace(self.label, sizes, list(map(geometric_mean, ratios)), band=band)


def _below_from(grid: Sequence[float], logs: Sequence[float]) -> float:
    """The size from which the logarithm stays negative."""
    return [*grid, math.inf][max((i + 1 for i, log in enumerate(logs) if log >= 0), default=0)]


def panel(title: str, x_label: str, y_label: str, trends: Sequence[Trend]) -> Panel:
    sizes = [rung.size for trend in trends for rung in trend.rungs]
    level = Trace("break-even", [min(sizes), max(sizes)], [1, 1], "dashed", BLACK)
    series = [*(trend.series() for trend in trends), level]
    return Panel(x_label, y_label, series, log_x=True, log_y=True, title=title)
