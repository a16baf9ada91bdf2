"""Fit a power law by least squares on logarithms, and hold its exponent against a bound."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qcsp.analysis.findings import Claim, Tolerance, not_run
from qcsp.analysis.fits import Fit
from qcsp.analysis.margins import Interval, within_margin
from qcsp.harness.records.record import Record

Quantity = Callable[[Record], float]
_LEAST_SIZES, _LEAST_SPARE_POINTS = 3, 3
MARGIN = Tolerance(0.15, "what one hidden log factor adds at sizes near 1,000")


def bracketed(estimate: Interval) -> str:
    return f"{estimate.value:z.2f} [{estimate.low:z.2f}, {estimate.high:z.2f}]".replace("-", "−")


def power_law(y: Sequence[float], *xs: Sequence[float]) -> Fit | None:
    """Of log y against each log x. None if there are too few points to give an interval."""
    spare = len(y) - len(xs) - 1
    if spare < _LEAST_SPARE_POINTS or any(len(set(x)) < _LEAST_SIZES for x in xs):
        return None
    fit = Fit.of(np.log(y), *map(np.log, xs))
    return fit if fit.determined else None


def exponent_of(
    runs: Sequence[Record], cost: Quantity, sizes: Sequence[Quantity]
) -> Interval | None:
    """Of the first size, with the others fitted beside it."""
    fit = power_law(list(map(cost, runs)), *(list(map(size, runs)) for size in sizes))
    return fit.slope() if fit else None


def mean_of(values: Sequence[float]) -> Interval | None:
    """The geometric mean."""
    if (fit := power_law(values)) is None:
        return None
    log = fit.at()
    return Interval(*np.exp([log.value, log.low, log.high]).tolist())


@dataclass(frozen=True)
class ExponentBound:
    """An upper bound on the exponent of the first of `sizes` in `cost`."""

    claim: str
    bound: float
    cost: Quantity
    sizes: Sequence[Quantity]
    rival: str
    rival_cost: Quantity
    """Of what the law improves on. Runs on which the rival keeps the bound too are no test of it."""
    note: str
    finding: str

    def judged(self, runs: Sequence[Record]) -> Claim:
        published = f"≤ {self.bound:g}".replace("-", "−")
        ours, rivals = (
            exponent_of(runs, cost, self.sizes) for cost in (self.cost, self.rival_cost)
        )
        if ours is None or rivals is None:
            return replace(not_run(self.claim, published, runs), finding=self.finding)
        # To lie below an upper bound is to agree with it, but a wide interval may not pass by luck.
        lift = max(0, self.bound - ours.value)
        raised = Interval(ours.value + lift, ours.low + lift, ours.high + lift)
        verdict = within_margin(self.claim, self.bound, raised, MARGIN, "", runs).verdict
        note = f"{self.note}, in {len(runs)} runs; {self.rival} has {bracketed(rivals)}"
        if verdict == "not-run":
            note += "; too few samples to tell"
        elif verdict == "reproduced" and rivals.low <= self.bound + MARGIN.amount:
            verdict, note = "not-run", f"{note}, so these runs cannot tell the two apart"
        return Claim(
            self.claim,
            published,
            bracketed(ours),
            verdict,
            note,
            f"the interval reaches at most {MARGIN.amount:g} above the bound and above the fit: "
            f"{MARGIN.reason}",
            list(runs),
            finding=self.finding,
        )
