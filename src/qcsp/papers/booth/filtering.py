"""The scaling of quantum filtering, and what its three modes do in a search."""

import math
from collections.abc import Sequence
from dataclasses import replace

from qcsp.analysis.findings import Cell, Claim, Findings, Table, judged, not_run
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.harness.records.record import Record
from qcsp.papers.booth.power_law import ExponentBound, Quantity

STAND_IN = "Hopcroft–Karp with Grover's search stands in for Dörn's algorithm"
_FINDING = "Section 5.1: the scaling of quantum filtering"


def graph_runs(records: Sequence[Record], shape: str, part: str) -> list[Record]:
    """The runs on one kind of graph, at the `delta` that most of them share."""
    runs = select(records, "filter-cost", shape=shape)
    own = (run for run in runs if run.options.get("part", "filter") == part)
    most = max(grouped(own, lambda run: run.options["delta"]).values(), key=len, default=[])
    # A filter whose matching failed stopped early, and would pass for a cheap one.
    return [run for run in most if part == "matching" or "identify_queries" in run.details]


def _each_phase(queries: str, phases: str) -> Quantity:
    return lambda run: run.details[queries] / run.details[phases]


def _over_log(name: str) -> Quantity:
    return lambda run: run.details[name] / -math.log(run.details["search_failure"])


def _dense(run: Record) -> float:
    return math.sqrt(run.options["n"] * run.details["edges"])


def _pruned(run: Record) -> float:
    return math.sqrt(run.details["edges"] * run.details["removed"])


def _stage(stage: str, claim: str, size: Quantity) -> ExponentBound:
    note = "sampled queries over log(1 / a search's failure), the factor that Õ hides"
    cost, scan = _over_log(f"{stage}_queries"), _over_log("edges")
    return ExponentBound(
        f"Section 5.1.3, {claim}", 1, cost, [size], "a classical pass", scan, note, _FINDING
    )


def exponents(records: Sequence[Record]) -> Findings:
    """Each on graphs where the classical algorithm exceeds the bound."""
    phase = ExponentBound(
        "Section 5.1.2, one phase of matching on staircase graphs: exponent of √(|V||E|)",
        1,
        _each_phase("matching_queries", "phases"),
        [_dense],
        "Hopcroft–Karp",
        _each_phase("classical_matching_queries", "classical_phases"),
        f"{STAND_IN}; sampled queries",
        _FINDING,
    )
    claims = [phase.judged(graph_runs(records, "staircase", "matching"))]
    for shape in ("random", "blocks"):
        law = _stage("components", f"Q-FindSCC on {shape} graphs: exponent of √(nm)", _dense)
        claims.append(law.judged(graph_runs(records, shape, "filter")))
    law = _stage("identify", "Q-IdentifyEdges on blocks graphs: exponent of √(|E||R|)", _pruned)
    return Findings([*claims, law.judged(graph_runs(records, "blocks", "filter"))])


def _total(runs: Sequence[Record], name: str) -> int:
    return sum(run.details[name] for run in runs)


def _exact_mode(runs: Sequence[Record]) -> Claim:
    claim = "Section 6.1.1: wrong prunings and answers in the exact mode"
    wrong = _total(runs, "wrong_prunings") + sum(run.correct is False for run in runs)
    calls, fallbacks = _total(runs, "quantum_calls"), _total(runs, "fallbacks")
    if not wrong and not fallbacks:
        untested = "no quantum matching fell short in this run, so the safeguard was not tested"
        return replace(not_run(claim, 0), note=untested) if runs else not_run(claim, 0)
    note = f"sampled: {calls:,} filterings, in {fallbacks:,} of which the check caught a short matching"
    return judged(claim, 0, wrong, not wrong, note, runs)


def modes(records: Sequence[Record]) -> Findings:
    runs = [run for run in select(records, "cp-quantum") if run.details["quantum_calls"]]
    verdict = _exact_mode([run for run in runs if run.options["mode"] == "exact"])
    tallies = ("quantum_calls", "fallbacks", "wrong_prunings", "missed_prunings")
    rows: list[list[Cell]] = [
        [*key, len(group), sum(run.correct is False for run in group)]
        + [_total(group, name) for name in tallies]
        for key, group in grouped(runs, lambda r: (r.options["mode"], r.options["delta"])).items()
    ]
    columns = ["mode", "delta", "runs", "wrong answers", *(t.replace("_", " ") for t in tallies)]
    caption = "The modes of section 6.1, sampled. Prunings count edges of the matching graphs."
    table = Table("booth-modes", caption, columns, rows).with_unfinished(
        unfinished(records, "cp-quantum"), lambda r: [r.options["mode"], r.options["delta"]]
    )
    return Findings([verdict], [table] if rows else [])
