"""Figures 3.1 to 3.4, which are plots of formulas."""

import math
from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.optimize import brentq

from qcsp.analysis.findings import Claim, Figure, Findings, Panel, Trace, filed, judged
from qcsp.papers.nacar.theory import COMPUTED
from qcsp.papers.published import nacar as paper
from qcsp.quantum.amplification import schedules
from qcsp.quantum.amplification.schedules import PiThird, grover_success, partial_diffusion_success

_ZERO = 1e-9
"""Grover's own dip to 0 must not pass for a rounding error."""


def _curve(label: str, x: list[float], function: Callable[[float], float]) -> Trace:
    return Trace(label, x, list(map(function, x)), "curve")


def figures() -> Findings:
    shares: list[float] = np.linspace(0, 1, 401)[1:].tolist()
    exact = _curve("equation 3.17", shares, schedules.grover_optimum)
    rough = _curve("its approximation", shares, lambda x: math.pi / 4 / math.sqrt(x) - 0.5)
    error = Trace("error", shares, np.subtract(rough.y, exact.y).tolist(), "curve")
    grover = _curve("Grover", shares, partial(grover_success, 1))
    partly = _curve("partial diffusion", shares, partial(partial_diffusion_success, 1))
    pi3 = _curve("π/3", shares, PiThird(1).success)

    def amplitude(flag: int, iterations: float) -> float:
        return abs(
            schedules.partial_diffusion_amplitudes(iterations, paper.FIGURE_3_3_FRACTION)[flag]
        )

    steps: list[float] = np.linspace(0, 3.8, 200).tolist()
    amplitudes = [_curve(f"flag {flag}", steps, partial(amplitude, flag)) for flag in (0, 1)]
    crossing = brentq(lambda d: amplitude(0, d) - amplitude(1, d), 0, 3)
    at_crossing = partial_diffusion_success(crossing, paper.FIGURE_3_3_FRACTION)
    behind = max(x for x, a, b in zip(shares, pi3.y, partly.y, strict=True) if a < b - 1e-12)

    def holds(claim: str, published: str, measured: float, true: bool) -> Claim:
        return judged(claim, published, round(measured, 4), true, COMPUTED, [])

    worst, dip = max(error.y), min(partly.y[len(shares) // 4 :])
    claims = [
        holds(
            "Figure 3.1: the approximation's error",
            "at most 0.3",
            worst,
            worst <= paper.APPROXIMATION_ERROR,
        ),
        holds(
            "Figure 3.2: partial diffusion's dip after its first rise",
            "above 0",
            dip,
            dip > _ZERO,
        ),
        holds(
            "Figure 3.3: the success where the two amplitudes cross",
            "1",
            at_crossing,
            math.isclose(at_crossing, 1),
        ),
        holds(
            "Figure 3.4: π/3 beats partial diffusion from this M/N on",
            "below 1",
            behind,
            behind < shares[-2],
        ),
    ]
    x = "share of solutions, M/N"
    drawn = (
        (
            "3-1",
            "Grover's best number of iterations",
            Panel(x, "iterations", [exact, rough, error]),
        ),
        ("3-2", "success after one iteration", Panel(x, "p_success", [grover, partly])),
        (
            "3-3",
            "the solutions' two amplitudes at M/N = 0.2",
            Panel("iterations", "magnitude", amplitudes),
        ),
        ("3-4", "success after one iteration", Panel(x, "p_success", [partly, pi3])),
    )
    return Findings(
        filed(claims, "Figures 3.1 to 3.4: what the curves show"),
        figures=[
            Figure(
                f"nacar-figure-{n}", f"Figure {n.replace('-', '.')}: {what}, {COMPUTED}.", [panel]
            )
            for n, what, panel in drawn
        ],
    )
