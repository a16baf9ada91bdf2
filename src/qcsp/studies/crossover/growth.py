"""An exponential through medians, with the resamples that give its interval."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from qcsp.analysis.fits import Floats, coefficients
from qcsp.analysis.medians import MedianGrowth, Sample, fit, samples_by_size
from qcsp.harness.records.record import Record

_RESAMPLES = 300


@dataclass(frozen=True)
class ResampledGrowth:
    """log2 of a median against n. Row 0 of `lines` is the fit, and the others are resamples."""

    fit: MedianGrowth
    lines: Floats
    log_unit: float = 0

    @classmethod
    def of(
        cls, records: Sequence[Record], value: Callable[[Record], float]
    ) -> "ResampledGrowth | None":
        return cls.through(samples_by_size(records, lambda record: max(1, value(record))))

    @classmethod
    def through(cls, samples: Mapping[int, Sample]) -> "ResampledGrowth | None":
        found = fit(samples)
        if found is None:
            return None
        random = np.random.default_rng(0)
        medians = [found.samples[n].resampled(0.5, random)[:_RESAMPLES] for n in found.points]
        lines = coefficients(np.log2(medians), list(found.points)).T
        return cls(found, np.vstack([[found.slope, found.intercept], lines]))

    def logs(self, sizes: Floats) -> Floats:
        return self.lines[:, :1] * sizes + self.lines[:, 1:] + self.log_unit

    def log_at(self, n: float) -> float:
        return self.fit.slope * n + self.fit.intercept + self.log_unit
