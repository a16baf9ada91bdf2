"""Where quantum filtering uses fewer queries than classical, and where it does not."""

from collections.abc import Sequence
from dataclasses import replace

from qcsp.analysis.findings import Cell, Claim, Figure, Findings, Table, Verdict, not_run
from qcsp.analysis.select import grouped, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import FilterCostDetails
from qcsp.papers.booth.break_even import COLUMNS, METHOD, Contest, Rung, Trend, panel
from qcsp.papers.booth.filtering import STAND_IN, graph_runs

_SHAPES = ("random", "blocks", "staircase", "complete")
_TITLES = {"matching": "matching", "filter": "whole filter"}
_FEWEST_RUNS = 20
_CLAIM = "Section 5.1.2: quantum matching overtakes Hopcroft–Karp (staircase graphs)"
_STATED = "asymptotically; no size is given"


def _trends(records: Sequence[Record], part: str) -> list[Trend]:
    def contest(run: Record) -> Contest:
        own = run.details_as(FilterCostDetails)
        classical = own["classical_matching_queries" if part == "matching" else "classical_queries"]
        return Contest(run, own["edges"], run.queries or 0, classical)

    trends = []
    for shape in _SHAPES:
        by_size = grouped(graph_runs(records, shape, part), lambda run: int(run.options["n"]))
        if rungs := [Rung(list(map(contest, by_size[n]))) for n in sorted(by_size)]:
            trends.append(Trend(shape, rungs))
    return trends


def _set_up(trend: Trend) -> float:
    """QRAM writes over the classical queries, at the largest size."""
    contests = trend.rungs[-1].contests
    return float(
        sum(c.run.details_as(FilterCostDetails)["qram_writes"] for c in contests)
        / sum(c.classical for c in contests)
    )


def _overtakes(trend: Trend | None) -> Claim:
    """Only a lead that was measured counts. An extrapolated one leaves the claim open."""
    if trend is None or len(trend.rungs[-1].contests) < _FEWEST_RUNS or (fit := trend.fit) is None:
        return not_run(_CLAIM, _STATED, trend)
    verdict: Verdict = "not-run"
    gains = fit.slope().high < 0
    if gains and trend.rungs[-1].ahead:
        verdict = "reproduced"
    elif trend.never and not gains:
        verdict = "differs"
    return Claim(
        _CLAIM,
        _STATED,
        f"edges: {trend.break_even()}",
        verdict,
        f"sampled, with the check and its fallbacks counted and QRAM set-up left out; {STAND_IN}",
        f"clearly ahead in {_FEWEST_RUNS} runs or more at the largest size, and clearly gaining",
        [contest.run for rung in trend.rungs for contest in rung.contests],
    )


def _headline(trends: Sequence[Trend]) -> str:
    ratios = ", ".join(
        f"{trend.rungs[-1].ratio_of_totals:.2f} ({trend.label}, {trend.rungs[-1].size:,.0f} edges)"
        for trend in trends
    )
    text = f"Quantum matching's queries over Hopcroft–Karp's, without QRAM set-up: {ratios}."
    if all(trend.rungs[-1].ratio_of_totals + _set_up(trend) > 1 for trend in trends):
        text += " With the set-up counted, it loses on each."
    return text


def break_evens(records: Sequence[Record]) -> Findings:
    by_part = {part: trends for part in _TITLES if (trends := _trends(records, part))}
    matchings = by_part.get("matching", [])
    claim = _overtakes(next((trend for trend in matchings if trend.label == "staircase"), None))
    found = Findings([claim])
    if not by_part:
        return found
    rows: list[list[Cell]] = [
        [_TITLES[part], trend.label, *trend.cells(), round(_set_up(trend), 2)]
        for part, trends in by_part.items()
        for trend in trends
    ]
    counted = "Quantum queries over classical ones, sampled, without QRAM set-up"
    columns = ["compared", "graphs", "most edges", *COLUMNS, "set-up / classical"]
    panels = [
        panel(_TITLES[part], "edges", "quantum / classical queries", trends)
        for part, trends in by_part.items()
    ]
    table = Table("booth-crossover", f"{counted}. {METHOD}", columns, rows).with_unfinished(
        unfinished(records, "filter-cost"),
        lambda run: [_TITLES[run.options.get("part", "filter")], run.options["shape"]],
    )
    return replace(
        found,
        tables=[table],
        figures=[
            Figure("booth-crossover", f"{counted}: the geometric mean and the range.", panels)
        ],
        headlines=[_headline(matchings)] if claim.measured else [],
    )
