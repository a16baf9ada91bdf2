"""Tables 4 to 6, from the paper's fits and from ours, and where the curves cross."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

from qcsp.analysis.findings import (
    BLACK,
    EXACT,
    Cause,
    Cell,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Tolerance,
    Trace,
    compared,
    digits,
    filed,
)
from qcsp.analysis.medians import MedianGrowth
from qcsp.core.numbers import significant
from qcsp.costs.campbell.regime import REGIMES, Regime
from qcsp.costs.campbell.scenarios import (
    SMALLEST,
    ColouringWalk,
    Exponential,
    SatGrover,
    SatWalk,
    Scenario,
)
from qcsp.papers.campbell.graphs import Study
from qcsp.papers.campbell.scenarios import (
    AS_PUBLISHED,
    BY_TABLE,
    CONVENTIONS,
    UNSTATED,
    ZALKA_ROUNDING,
    name_of,
)
from qcsp.papers.campbell.solvers import SolverWork
from qcsp.papers.campbell.trees import TreeSizes
from qcsp.papers.published import campbell as paper

Regimes = Mapping[str, Regime]
_CELLS = ("max n", "T-depth", "T/Toffoli count", "factory qubits", "speed-up")
_COLUMNS = ["problem", "regime", *_CELLS, "speed-up with decoding"]
_FIT_ROUNDING = 0.005
_POWERS = {4: (0, 1), 5: (0, 1), 6: (0.5, 0.5)}
"""The power of a rounded fit in the cost and in the speed-up. Table 5's tree fit is unrounded."""
_LEFT_OVER: dict[int, tuple[Cause, str]] = {
    4: ("unexplained", "the cause is not established"),
    5: ("ours", "it follows from the lines of Table 9 that still differ"),
    6: ("unexplained", "it follows from the lines of Table 8 that still differ"),
}


def _cells(scenario: Scenario, n: int, regime: Regime) -> list[float]:
    work = scenario.workload(n)
    return list(
        map(
            float,
            (work.depth, work.count, work.factory_qubits(regime), scenario.speedup(n, regime)),
        )
    )


@cache
def _beside_the_paper(table: int, scenario: Scenario) -> list[tuple[str, str, int, float, float]]:
    """The regime, the cell, the paper's n, its value, and ours at that n. Not the factory qubits."""
    rows, cells = [], paper.SPEEDUP_TABLES[table]
    for column, (name, regime) in enumerate(REGIMES.items()):
        n = int(cells["max n"][column])
        ours = [scenario.largest_in_a_day(regime) or 0, *_cells(scenario, n, regime)]
        rows += [
            (name, label, n, cells[label][column], value)
            for label, value in zip(_CELLS, ours, strict=True)
            if label != "factory qubits"
        ]
    return rows


def _row(scenario: Scenario, name: str, regime: Regime) -> list[Cell]:
    n = scenario.largest_in_a_day(regime)
    if n is None:
        return [name_of(scenario), name, *[None] * (len(_COLUMNS) - 2)]
    work = scenario.workload(n)
    decoded = scenario.classical_seconds.at(n) / (
        work.seconds(regime) + work.decoding_seconds(regime)
    )
    return [
        name_of(scenario),
        name,
        n,
        *(significant(x) for x in (*_cells(scenario, n, regime), float(decoded))),
    ]


def _tolerance(table: int, label: str, n: int, published: float) -> Tolerance:
    """How far the rounding of the printed inputs can move a cell."""
    power, reason = _POWERS[table][label == "speed-up"], "the paper prints its fits to two decimals"
    if label == "max n":
        return EXACT
    if power:
        spread = published * (2 ** (power * _FIT_ROUNDING * (n + 1)) - 1)
        return Tolerance(spread + digits(published).amount, reason)
    if table == 4:
        spread = published * ZALKA_ROUNDING + digits(published).amount
        return Tolerance(spread, "rounding, of the cell and of equation 2's constant")
    return digits(published)


def _table_claims(table: int, scenario: Scenario, how: str, note: str, cause: str) -> list[Claim]:
    return [
        compared(
            f"Table {table}{how}, {regime}: {label}",
            published,
            ours,
            _tolerance(table, label, n, published),
            note=note,
            cause=cause,
        )
        for regime, label, n, published, ours in _beside_the_paper(table, scenario)
    ]


def from_the_paper(regimes: Regimes) -> Findings:
    result = Findings()
    for table, scenario in AS_PUBLISHED.items():
        finding, (cause, why) = f"Table {table}: {name_of(scenario)}", _LEFT_OVER[table]
        fits = "from the paper's fits" + ", the tree's unrounded" * (table == 5)
        if scenario == BY_TABLE[table]:
            claims = _table_claims(table, scenario, "", f"modelled {fits}", why)
            result.claims += filed(claims, finding, cause=cause)
            continue
        claims = _table_claims(table, scenario, "", f"{CONVENTIONS}, {fits}", why)
        result.claims += filed(claims, f"{finding}, under the paper's own conventions", cause=cause)
        claims = _table_claims(table, BY_TABLE[table], " by the text", f"modelled {fits}", UNSTATED)
        result.claims += filed(claims, f"{finding}, by the text", cause="paper")
    rows = [_row(scenario, *regime) for scenario in BY_TABLE.values() for regime in regimes.items()]
    caption = (
        "Tables 4 to 6, modelled by the text from the paper's fits: the largest instance solved in "
        "a day. The last column adds the processor time that decodes the surface code."
    )
    result.tables += [Table("campbell-tables-4-to-6", caption, _COLUMNS, rows), _side_by_side()]
    result.figures.append(
        _crossover("campbell-crossover", "the paper's fits", list(BY_TABLE.values()), regimes)
    )
    return result


def _side_by_side() -> Table:
    rows: list[list[Cell]] = [
        [table, regime, label, published, significant(variant), significant(by_text)]
        for table in paper.SPEEDUP_TABLES
        for (regime, label, _, published, variant), (*_, by_text) in zip(
            _beside_the_paper(table, AS_PUBLISHED[table]),
            _beside_the_paper(table, BY_TABLE[table]),
            strict=True,
        )
    ]
    caption = f"Tables 4 to 6 at the paper's n, {CONVENTIONS} and by its text."
    columns = ["table", "regime", "cell", "paper", "as-published", "by the text"]
    return Table("campbell-tables-4-to-6-conventions", caption, columns, rows)


def _exponential(fit: MedianGrowth) -> Exponential:
    return Exponential(fit.slope, fit.intercept)


def _fastest(solvers: SolverWork) -> dict[int, tuple[str, MedianGrowth]]:
    """For each k, the solver that was fastest at the largest size, if its fit is conclusive.

    Choosing by the extrapolated time would pick whichever slope noise had made flattest.
    """
    best: dict[int, tuple[str, MedianGrowth]] = {}
    for (k, solver), fit in solvers.seconds.items():
        if fit.conclusive and (k not in best or _standing(fit) < _standing(best[k][1])):
            best[k] = solver, fit
    return best


def _standing(fit: MedianGrowth) -> tuple[int, float]:
    return -max(fit.points), fit.points[max(fit.points)]


def from_our_fits(
    solvers: SolverWork, trees: TreeSizes, dsatur: Study, regimes: Regimes
) -> Findings:
    best = _fastest(solvers)
    fitted: list[tuple[Scenario, str, MedianGrowth]] = []
    if best:
        k = min(best, key=lambda k: abs(k - paper.GROVER_K))
        fitted.append((SatGrover(_exponential(best[k][1]), k), *best[k]))
    if both := best.keys() & trees.fits.keys():
        k = min(both, key=lambda k: abs(k - paper.WALK_K))
        fitted.append(
            (SatWalk(_exponential(best[k][1]), nodes=_exponential(trees.fits[k]), k=k), *best[k])
        )
    if (median := dsatur.fits[0.5]) and dsatur.seconds_a_node > 0:
        seconds = Exponential(median.slope, median.intercept + math.log2(dsatur.seconds_a_node))
        walk = ColouringWalk(seconds, nodes=_exponential(median), growth=dsatur.simplified_ratio)
        fitted.append((walk, "dsatur", median))
    if not fitted:
        return Findings()
    rows = []
    for scenario, solver, fit in fitted:
        low, high = fit.slope_interval
        basis = (
            f"{solver}: slope {fit.slope:.2f} [{low:.2f}, {high:.2f}] from n ≤ {max(fit.points)}"
        )
        rows += [[*_row(scenario, *regime), basis] for regime in regimes.items()]
    caption = (
        "Tables 4 to 6, extrapolated from our fits and this machine's times: the fastest of today's "
        "solvers at the k nearest the paper's that has a conclusive fit, on unsatisfiable formulas, "
        "and our DSATUR. An error of 0.1 in a solver's slope moves a speed-up about thirtyfold, and "
        "the slope changes with n. So the SAT rows need the cluster's sizes before they are cited"
        f"{solvers.warning}."
    )
    scenarios = [scenario for scenario, _, _ in fitted]
    return Findings(
        tables=[Table("campbell-tables-4-to-6-ours", caption, [*_COLUMNS, "classical fit"], rows)],
        figures=[_crossover("campbell-crossover-ours", "our fits", scenarios, regimes)],
    )


def _crossover(name: str, fits: str, scenarios: Sequence[Scenario], regimes: Regimes) -> Figure:
    panels = []
    for scenario in scenarios:
        sizes = range(SMALLEST, 161 if isinstance(scenario, ColouringWalk) else 91, 2)
        work = [scenario.workload(n) for n in sizes]
        series = [
            Trace(label, sizes, [float(w.seconds(r)) for w in work], "curve")
            for label, r in regimes.items()
        ]
        series.append(
            Trace(
                "classical",
                sizes,
                [float(scenario.classical_seconds.at(n)) for n in sizes],
                "dashed",
                BLACK,
            )
        )
        panels.append(Panel("size n", "time (s)", series, log_y=True, title=name_of(scenario)))
    return Figure(
        name,
        f"Quantum time in each regime, without decoding, and classical time; modelled from {fits}.",
        panels,
    )
