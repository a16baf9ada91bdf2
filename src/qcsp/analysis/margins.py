"""Verdicts that a wider interval can only make harder to pass."""

from collections.abc import Sequence
from dataclasses import dataclass

from qcsp.analysis.findings import Claim, Tolerance, Verdict
from qcsp.harness.records.record import Record

Z_95 = 1.96
FEWEST_FORMULAS, FEWEST_SIZES = 50, 5
"""With fewer, a sample's own estimate of its error cannot be trusted."""


@dataclass(frozen=True)
class Interval:
    """With its 95% interval."""

    value: float
    low: float
    high: float

    @classmethod
    def normal(cls, value: float, error: float) -> "Interval":
        return cls(value, value - Z_95 * error, value + Z_95 * error)

    def __str__(self) -> str:
        return f"95% interval {self.low:.3f} to {self.high:.3f}"


def within_margin(
    claim: str,
    published: float,
    ours: Interval,
    margin: Tolerance,
    note: str,
    records: Sequence[Record],
    cause: str = "the cause is not established",
) -> Claim:
    """The whole interval must lie within the margin, or outside it. No data has a say in the margin."""
    verdict: Verdict
    note = f"{note}; {ours}"
    if published - margin.amount <= ours.low and ours.high <= published + margin.amount:
        verdict = "reproduced"
    elif ours.high < published - margin.amount or published + margin.amount < ours.low:
        verdict, note = "differs", f"{note}; {cause}"
    else:
        verdict, note = "not-run", f"{note}; too few samples to tell"
    tolerance = f"the whole interval within ±{margin.amount:g}: {margin.reason}"
    return Claim(claim, published, round(ours.value, 4), verdict, note, tolerance, records)
