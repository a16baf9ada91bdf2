"""Other laws that the same classical runs allow. Resampling cannot show how far they disagree."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from statistics import median
from typing import Self

import numpy as np

from qcsp.analysis.fits import FEWEST_TO_FIT, SHORTEST_SECONDS, Floats, coefficients
from qcsp.analysis.select import grouped, size_of
from qcsp.studies.crossover.ensembles import Ensemble

# Fitted as part of the exponential, a polynomial factor makes the slope too steep.
_POWER = 2


@dataclass(frozen=True)
class ClassicalLaw:
    """log2 of seconds is slope × n + power × log2(n) + intercept."""

    slope: float
    intercept: float
    power: int = 0

    @classmethod
    def through(cls, logs: Mapping[int, float], power: int = 0) -> Self:
        sizes = list(logs)
        slope, intercept = coefficients(np.array([*logs.values()]) - power * np.log2(sizes), sizes)
        return cls(float(slope), float(intercept), power)

    def logs(self, sizes: Floats) -> Floats:
        return np.asarray(self.slope * sizes + self.power * np.log2(sizes) + self.intercept)


def choices(ensemble: Ensemble) -> Iterator[tuple[str, dict[str, ClassicalLaw]]]:
    """Each way to choose, with the law that it gives each solver. The first is the usual one."""
    points = {
        solver: {n: math.log2(work) + law.log_unit for n, work in law.fit.points.items()}
        for solver, law in ensemble.solvers.items()
    }
    usual = {solver: ClassicalLaw.through(logs) for solver, logs in points.items()}
    yield "all solvers and sizes", usual
    if len(usual) > 1:
        yield from ((f"{solver} alone", {solver: law}) for solver, law in usual.items())
    if any(len(logs) > FEWEST_TO_FIT for logs in points.values()):
        for name, largest in (("the smaller sizes", False), ("the larger sizes", True)):
            yield (
                name,
                {s: ClassicalLaw.through(_half(logs, largest)) for s, logs in points.items()},
            )
    yield (
        f"an exponential times n^{_POWER}",
        {solver: ClassicalLaw.through(logs, _POWER) for solver, logs in points.items()},
    )
    timed = {solver: _median_seconds(ensemble, solver) for solver in points}
    if laws := {s: ClassicalLaw.through(x) for s, x in timed.items() if len(x) >= FEWEST_TO_FIT}:
        yield "fitted to CPU time", usual | laws


def _half(logs: Mapping[int, float], largest: bool) -> dict[int, float]:
    kept = max(FEWEST_TO_FIT, math.ceil(len(logs) / 2))
    return dict(sorted(logs.items(), reverse=largest)[:kept])


def _median_seconds(ensemble: Ensemble, solver: str) -> dict[int, float]:
    """As logarithms. A task that was stopped lies above the others."""
    own = (record for record in ensemble.timed if record.options["solver"] == solver)
    medians = {
        n: median(record.timings.get("solve", math.inf) for record in records)
        for n, records in grouped(own, size_of).items()
    }
    return {
        n: math.log2(seconds)
        for n, seconds in medians.items()
        if SHORTEST_SECONDS <= seconds < math.inf
    }
