"""Exponential fits through medians, with censored values and bootstrap intervals."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qcsp.analysis.findings import Trace
from qcsp.analysis.fits import FEWEST_TO_FIT, coefficients
from qcsp.analysis.margins import Interval
from qcsp.analysis.select import grouped, size_of
from qcsp.harness.records.record import Record

_RESAMPLES = 1000


@dataclass(frozen=True)
class Sample:
    """The values at one size. A task that hit a limit is known only to lie above them all."""

    values: Sequence[float]
    censored: int = 0
    limit: float = 0

    @property
    def count(self) -> int:
        return len(self.values) + self.censored

    def quantile(self, share: float) -> float | None:
        """None if it falls among the censored values."""
        if math.ceil(share * (self.count - 1)) >= len(self.values):
            return None
        return float(np.quantile(self._with_bounds(), share))

    def _with_bounds(self) -> list[float]:
        # Sorted, so that no interval depends on the order of the records.
        return [*sorted(self.values), *[max([self.limit, *self.values])] * self.censored]

    def median(self) -> Interval:
        """A censored value counts with its lower bound."""
        resampled = self.resampled(0.5, np.random.default_rng(0))
        return Interval(float(np.median(self._with_bounds())), *_interval(resampled))

    def resampled(self, share: float, random: np.random.Generator) -> np.ndarray:
        """A resample whose quantile is censored counts with its lower bound."""
        every = self._with_bounds()
        return np.quantile(random.choice(every, (_RESAMPLES, len(every))), share, axis=1)


@dataclass(frozen=True)
class MedianGrowth:
    """log2(value) = slope × n + intercept. Intervals are 95%, from resampling each size."""

    slope: float
    intercept: float
    slope_interval: tuple[float, float]
    intercept_interval: tuple[float, float]
    points: Mapping[int, float]
    point_intervals: Mapping[int, tuple[float, float]]
    samples: Mapping[int, Sample]
    share: float = 0.5

    @property
    def growth(self) -> Interval:
        return Interval(self.slope, *self.slope_interval)

    @property
    def fewest(self) -> int:
        """The instances at the size that has fewest."""
        return min(sample.count for sample in self.samples.values())

    def level(self, n: int) -> Interval:
        """The line at n. The intercept lies far outside the data, and mostly repeats the slope."""
        centred = fit({size - n: sample for size, sample in self.samples.items()}, self.share)
        assert centred is not None
        return Interval(centred.intercept, *centred.intercept_interval)

    @property
    def conclusive(self) -> bool:
        """Whether the slope is known to within half of itself."""
        return max(abs(end - self.slope) for end in self.slope_interval) < self.slope / 2

    def describe(self) -> str:
        sizes = f"n = {min(self.points)} to {max(self.points)}"
        text = f"sampled, {self.fewest} instances or more at {sizes}"
        if censored := sum(sample.censored for sample in self.samples.values()):
            text += f", {censored} of them censored at a limit"
        if beyond := [n for n in self.samples if n not in self.points]:
            text += f"; at n = {', '.join(map(str, beyond))} the quantile itself is censored"
        return text


def samples_by_size(
    records: Iterable[Record], value: Callable[[Record], float | None]
) -> dict[int, Sample]:
    """Records of generated instances. `value` of one that timed out is its lower bound, if any."""
    samples = {}
    for n, group in sorted(grouped(records, size_of).items()):
        values = [value(record) or 0 for record in group if record.status == "ok"]
        bounds = [value(record) or 0 for record in group if record.status in ("timeout", "memory")]
        if values or bounds:
            samples[n] = Sample(values, len(bounds), min(bounds, default=0))
    return samples


def fit(samples: Mapping[int, Sample], share: float = 0.5) -> MedianGrowth | None:
    points = {n: q for n, sample in samples.items() if (q := sample.quantile(share))}
    if len(points) < FEWEST_TO_FIT:
        return None
    random = np.random.default_rng(0)
    sizes, resampled = list(points), np.array([samples[n].resampled(share, random) for n in points])
    slope, intercept = coefficients(np.log2(list(points.values())), sizes).tolist()
    slopes, intercepts = coefficients(np.log2(resampled), sizes)
    bands = dict(zip(sizes, map(_interval, resampled), strict=True))
    intervals = _interval(slopes), _interval(intercepts)
    return MedianGrowth(slope, intercept, *intervals, points, bands, samples, share)


def _interval(values: np.ndarray) -> tuple[float, float]:
    low, high = np.percentile(values, [2.5, 97.5]).tolist()
    return low, high


def machine_warning(records: Iterable[Record]) -> str:
    """To append wherever times are pooled."""
    machines = sorted({record.machine for record in records if record.machine})
    if len(machines) < 2:
        return ""
    return f". Warning: these times come from different machines ({'; '.join(machines)})"


def fit_series(label: str, fit: MedianGrowth, colour: int) -> list[Trace]:
    sizes = list(fit.points)
    lows, highs = zip(*fit.point_intervals.values(), strict=True)
    line = [2 ** (fit.slope * n + fit.intercept) for n in sizes]
    return [
        Trace(label, sizes, list(fit.points.values()), "points", colour, (lows, highs)),
        Trace("", sizes, line, "dashed", colour),
    ]
