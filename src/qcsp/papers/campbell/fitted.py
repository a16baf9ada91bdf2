"""Claims and plots that every fitted experiment shares."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from qcsp.analysis.findings import Cause, Cell, Claim, Tolerance, filed, not_run
from qcsp.analysis.margins import Interval, within_margin
from qcsp.analysis.medians import MedianGrowth
from qcsp.analysis.select import grouped, in_experiments
from qcsp.harness.records.record import Record

FIT_COLUMNS = ["slope", "95% from", "95% to", "intercept", "smallest n", "largest n", "censored"]
FEWEST_INSTANCES = 5
"""At each size, as in the paper's smallest samples. With fewer, resampling shows too little spread."""
_ROUNDING, _SAMPLING = 0.005, 0.15
_SHORTER = "our sizes are smaller than the paper's"


def at_threshold(records: Sequence[Record], prefix: str, method: str) -> dict[int, list[Record]]:
    """By k, the formulas that were drawn as the paper draws them."""
    found = [
        record
        for record in in_experiments(records, prefix, method, "sat")
        if (drawn := record.parameters or {}).get("kind", "any") == "any"
        and not any(drawn.get(key) for key in ("m", "ratio", "poisson"))
    ]
    return dict(sorted(grouped(found, lambda r: int((r.parameters or {}).get("k", 3))).items()))


@dataclass(frozen=True)
class BesideThePaper:
    """Our fit beside one of the paper's."""

    where: str
    fit: MedianGrowth | None
    records: Sequence[Record]
    largest: int
    """The paper's largest size."""
    cause: tuple[Cause, str] | None = None
    """Of a difference, if one is known."""
    remark: str = ""

    def slope(self, published: float, margin: Tolerance) -> Claim:
        name = f"{self.where}: exponent's slope"
        if self.fit is None:
            return not_run(name, published, self.records)
        return self._judged(name, published, self.fit, self.fit.growth, margin)

    def level(self, slope: float, intercept: float, smallest: int) -> Claim:
        """The line in the middle of the paper's range."""
        n = (smallest + self.largest) // 2
        name, published = f"{self.where}: exponent at n = {n}", round(slope * n + intercept, 2)
        if self.fit is None:
            return not_run(name, published, self.records)
        margin = Tolerance(
            round(_ROUNDING * (n + 1) + _SAMPLING, 3),
            f"in log2, the rounding of the printed fit, and {_SAMPLING} for the paper's sample",
        )
        claim = self._judged(name, published, self.fit, self.fit.level(n), margin)
        inside = min(self.fit.points) <= n <= max(self.fit.points)
        return claim if inside else replace(claim, basis="extrapolated")

    def _judged(
        self, name: str, published: float, fit: MedianGrowth, ours: Interval, margin: Tolerance
    ) -> Claim:
        note = fit.describe() + self.remark
        cause, why = self.cause or ("unexplained", "the cause is not established")
        if max(fit.points) < self.largest:
            note += f"; the paper's sizes reach {self.largest}"
            cause, why = self.cause or ("ours", _SHORTER)
        if fit.fewest < FEWEST_INSTANCES:
            note += f"; it takes {FEWEST_INSTANCES} at each size to tell"
            return Claim(name, published, round(ours.value, 4), "not-run", note, "", self.records)
        claim = within_margin(name, published, ours, margin, note, self.records, why)
        return filed([claim], cause=cause)[0]


def fit_cells(fit: MedianGrowth) -> list[Cell]:
    numbers = [round(number, 3) for number in (fit.slope, *fit.slope_interval, fit.intercept)]
    censored = sum(sample.censored for sample in fit.samples.values())
    return [*numbers, min(fit.points), max(fit.points), censored]
