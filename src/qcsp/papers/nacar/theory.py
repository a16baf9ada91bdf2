"""The thesis's numbers that follow from formulas, and so need no task."""

import math
from itertools import count
from statistics import fmean

from qcsp.analysis.findings import EXACT, Findings, compared, filed, judged, rounding
from qcsp.papers.published import nacar as paper
from qcsp.quantum.amplification.iteration_count import Assumption
from qcsp.quantum.amplification.mizel import Mizel
from qcsp.quantum.amplification.schedules import PiThird, grover_success, partial_diffusion_success

_SUCCESS = {"grover": grover_success, "partial-diffusion": partial_diffusion_success}
COMPUTED = "computed exactly in a subspace"
_ONE_SOLUTION = 1 / paper.STATES
_LARGER_STATES = 2**24


def iteration_counts() -> Findings:
    """Section 4.6."""
    few = Assumption(*paper.ASSUMED_SOLUTIONS, paper.STATES)
    many = Assumption(*paper.MANY_SOLUTIONS, paper.STATES)
    claims = []
    for method, success in _SUCCESS.items():
        note = COMPUTED + (
            "" if method == "grover" else ", with the factor 1/N that the text drops"
        )
        best, used = few.best_real(success), paper.ITERATIONS[method]
        chances = [success(used, fraction) for fraction in few.fractions()]
        mean_of_many = fmean(success(1, fraction) for fraction in many.fractions())
        worst, worst_digit = paper.WORST_SUCCESS[method]
        whole = f"{COMPUTED}; the best whole number, our default, is {few.best_whole(success)}"
        for what, published, measured, tolerance, remark in (
            (
                "best iterations for 1 to 7 solutions",
                paper.BEST_ITERATIONS[method],
                best,
                rounding(0.1),
                note,
            ),
            ("those iterations, rounded down", used, math.floor(best), EXACT, whole),
            (
                "mean success for 1 to 7 solutions",
                paper.MEAN_SUCCESS[method],
                fmean(chances),
                rounding(0.001),
                note,
            ),
            (
                "worst success for 1 to 7 solutions",
                worst,
                min(chances),
                rounding(worst_digit),
                note,
            ),
            (
                "solutions in that worst case",
                1,
                few.least + chances.index(min(chances)),
                EXACT,
                note,
            ),
            (
                "best iterations for 3000 to 3030 solutions, rounded up",
                1,
                math.ceil(many.best_real(success)),
                EXACT,
                note,
            ),
            (
                "mean success for 3000 to 3030 solutions",
                paper.MEAN_SUCCESS_OF_MANY[method],
                mean_of_many,
                rounding(0.001),
                COMPUTED,
            ),
        ):
            claims.append(
                compared(
                    f"Section 4.6, {method}: {what}", published, measured, tolerance, note=remark
                )
            )
    judicious = Mizel.judicious_count(_ONE_SOLUTION)
    note = f"1.5 times equation 3.17; the printed formula drops its −1/2 and gives {judicious + 0.75:.1f}"
    claims.append(
        compared(
            "Section 4.6, mizel: iterations",
            paper.MIZEL_ITERATIONS,
            judicious,
            rounding(0.1),
            note=note,
        )
    )
    return Findings(filed(claims, "Section 4.6: iterations and success, from the formulas"))


def convergence() -> Findings:
    """Sections 3.5 and 3.6."""
    grover = next(n for n in count() if grover_success(n, _ONE_SOLUTION) >= paper.GROVER_REACHES)
    pi3 = PiThird.failing_at_most(1 - paper.PI3_REACHES, _ONE_SOLUTION)
    claims = [
        compared(f"Section 3.5: {what}", published, measured, EXACT, note=COMPUTED)
        for what, published, measured in (
            ("Grover iterations from 1/4096 to 0.999", paper.GROVER_ITERATIONS, grover),
            ("π/3 queries from 1/4096 to 0.9", paper.PI3_QUERIES, pi3.queries),
            ("π/3 levels from 1/4096 to 0.9", paper.PI3_LEVELS, pi3.levels),
        )
    ]
    claims = filed(claims, "Section 3.5: the queries that Grover and π/3 need")
    fraction = 1 / _LARGER_STATES
    iterations = int(Mizel.judicious_count(fraction))
    thesis, cosine = (
        Mizel(iterations, angles).success(fraction) for angles in ("thesis", "cosine")
    )
    note = (
        f"{COMPUTED}, for one solution in 2^24. The turn in the thesis's code nears 1 radian, which "
        f"damps too hard; with schedule=cosine the success is {cosine:.3f}"
    )
    claim = (
        "Section 3.6: Mizel's search finds a solution in 1.5 times Grover's iterations, at any size"
    )
    scales = judged(claim, "success above 1/2", round(thesis, 4), thesis > 0.5, note, [])
    claims += filed([scales], cause="paper")
    headline = (
        f"The thesis's angles for Mizel's search do not scale: at 2^24 states they succeed "
        f"{thesis:.0%} of the time, and {cosine:.1%} when read as cosines."
    )
    return Findings(claims, headlines=[headline])
