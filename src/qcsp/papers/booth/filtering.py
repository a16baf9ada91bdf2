"""The scaling of quantum filtering, and what its three modes do in a search."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from qcsp.analysis.findings import Cell, Claim, Findings, Table, judged, not_run
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.classical.declared import CpQuantumDetails
from qcsp.methods.measurements.declared import FilterCostDetails
from qcsp.papers.booth.power_law import ExponentBound, Quantity

STAND_IN = "Hopcroft–Karp with Grover's search stands in for Dörn's algorithm"
_COLUMNS = [
    *("mode", "delta", "runs", "wrong answers"),
    *("quantum calls", "fallbacks", "wrong prunings", "missed prunings"),
]
_FINDING = "Section 5.1: the scaling of quantum filtering"


def graph_runs(records: Sequence[Record], shape: str, part: str) -> list[Record]:
    """The runs on one kind of graph, at the `delta` that most of them share."""
    runs = select(records, "filter-cost", shape=shape)
    own = (run for run in runs if run.options.get("part", "filter") == part)
    most = max(grouped(own, lambda run: run.options["delta"]).values(), key=len, default=[])
    # A filter whose matching failed stopped early, and would pass for a cheap one.
    return [
        run
        for run in most
        if part == "matching" or "identify_queries" in run.details_as(FilterCostDetails)
    ]


Queries = Callable[[FilterCostDetails], float]


def _of_details(queries: Queries) -> Quantity:
    return lambda run: queries(run.details_as(FilterCostDetails))


def _over_log(queries: Queries) -> Quantity:
    return _of_details(lambda own: queries(own) / -math.log(own["search_failure"]))


def _dense(run: Record) -> float:
    return math.sqrt(run.options["n"] * run.details_as(FilterCostDetails)["edges"])


def _pruned(run: Record) -> float:
    return math.sqrt(
        run.details_as(FilterCostDetails)["edges"] * run.details_as(FilterCostDetails)["removed"]
    )


def _stage(stage: Queries, claim: str, size: Quantity) -> ExponentBound:
    note = "sampled queries over log(1 / a search's failure), the factor that Õ hides"
    cost, scan = _over_log(stage), _over_log(lambda own: own["edges"])
    return ExponentBound(
        f"Section 5.1.3, {claim}", 1, cost, [size], "a classical pass", scan, note, _FINDING
    )


def exponents(records: Sequence[Record]) -> Findings:
    """Each on graphs where the classical algorithm exceeds the bound."""
    phase = ExponentBound(
        "Section 5.1.2, one phase of matching on staircase graphs: exponent of √(|V||E|)",
        1,
        _of_details(lambda own: own["matching_queries"] / own["phases"]),
        [_dense],
        "Hopcroft–Karp",
        _of_details(lambda own: own["classical_matching_queries"] / own["classical_phases"]),
        f"{STAND_IN}; sampled queries",
        _FINDING,
    )
    claims = [phase.judged(graph_runs(records, "staircase", "matching"))]
    for shape in ("random", "blocks"):
        law = _stage(
            lambda own: own["components_queries"],
            f"Q-FindSCC on {shape} graphs: exponent of √(nm)",
            _dense,
        )
        claims.append(law.judged(graph_runs(records, shape, "filter")))
    law = _stage(
        lambda own: own["identify_queries"],
        "Q-IdentifyEdges on blocks graphs: exponent of √(|E||R|)",
        _pruned,
    )
    return Findings([*claims, law.judged(graph_runs(records, "blocks", "filter"))])


def _tallies(runs: Sequence[Record]) -> pd.DataFrame:
    """A row for each run."""
    rows = [
        [
            *(run.options["mode"], run.options["delta"], 1, int(run.correct is False)),
            *(
                own["quantum_calls"],
                own["fallbacks"],
                own["wrong_prunings"],
                own["missed_prunings"],
            ),
        ]
        for run in runs
        for own in [run.details_as(CpQuantumDetails)]
    ]
    return pd.DataFrame(rows, columns=_COLUMNS)


def _exact_mode(runs: Sequence[Record]) -> Claim:
    claim = "Section 6.1.1: wrong prunings and answers in the exact mode"
    totals = _tallies(runs)[_COLUMNS[2:]].sum()
    wrong = int(totals["wrong prunings"] + totals["wrong answers"])
    calls, fallbacks = int(totals["quantum calls"]), int(totals["fallbacks"])
    if not wrong and not fallbacks:
        untested = "no quantum matching fell short in this run, so the safeguard was not tested"
        return replace(not_run(claim, 0, runs), note=untested) if runs else not_run(claim, 0)
    note = f"sampled: {calls:,} filterings, in {fallbacks:,} of which the check caught a short matching"
    return judged(claim, 0, wrong, not wrong, note, runs)


def modes(records: Sequence[Record]) -> Findings:
    runs = [
        run
        for run in select(records, "cp-quantum")
        if run.details_as(CpQuantumDetails)["quantum_calls"]
    ]
    verdict = _exact_mode([run for run in runs if run.options["mode"] == "exact"])
    sums = _tallies(runs).groupby(["mode", "delta"], sort=False, as_index=False).sum()
    rows: list[list[Cell]] = [list(row) for row in sums.itertuples(index=False)]
    caption = "The modes of section 6.1, sampled. Prunings count edges of the matching graphs."
    table = Table("booth-modes", caption, _COLUMNS, rows).with_unfinished(
        unfinished(records, "cp-quantum"), lambda r: [r.options["mode"], r.options["delta"]]
    )
    return Findings([verdict], [table] if rows else [])
