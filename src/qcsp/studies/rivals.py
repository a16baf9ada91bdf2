"""Grover, the walk and QAOA against CDCL and local search: the work to find a solution of k-SAT."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from qcsp.analysis.findings import Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.medians import MedianGrowth, Sample, fit
from qcsp.analysis.select import STOPPED, grouped, select
from qcsp.harness.records.record import Record
from qcsp.methods.amplification.declared import BbhtDetails
from qcsp.methods.classical.declared import SolverDetails
from qcsp.methods.variational.declared import QaoaDetails
from qcsp.quantum.amplification.bbht import Progress, progress

TITLE = "All the rivals, on the same formulas"

_FORMULAS, _PRICES = "rivals", "rivals-prices"
_DELTA = 1e-9

Prices = Mapping[str, int]
"""Toffolis of one Grover `iteration`, one QAOA `layer`, and one step on each tree."""


@dataclass(frozen=True)
class Rival:
    label: str
    unit: str
    records: Sequence[Record]
    work: Callable[[Record, Prices], float | None]
    """None if it found no solution."""


def amplified(record: Record, prices: Prices) -> float | None:
    """BBHT's rounds with QAOA's state as the start: each iteration undoes and redoes QAOA."""
    if not record.p_success:
        return None
    rounds: list[Progress] = list(
        progress(record.details_as(QaoaDetails)["states"], _DELTA, record.p_success)
    )
    preparations = 1 + sum(1 - each.p_found for each in rounds[:-1])
    iterations, once = rounds[-1].mean_queries, record.options["layers"] * prices["layer"]
    return float(preparations * once + iterations * (2 * once + prices["iteration"]))


def _repeated(record: Record, prices: Prices) -> float | None:
    return (
        record.options["layers"] * prices["layer"] / record.p_success if record.p_success else None
    )


def _walked(record: Record, prices: Prices) -> float | None:
    """Folding halves the steps. A subtree's step is priced as the whole tree's, which is no less."""
    steps = (record.queries or 0) / 2
    return steps * prices[record.options["tree"]] if record.answer == "sat" else None


def _rivals(records: Sequence[Record]) -> Iterator[Rival]:
    def own(method: str, **options: object) -> list[Record]:
        return [
            r
            for r in records
            if r.method == method and all(r.options.get(k) == v for k, v in options.items())
        ]

    yield Rival(
        "Grover",
        "Toffolis",
        own("bbht"),
        lambda r, p: r.details_as(BbhtDetails)["mean_queries"] * p["iteration"],
    )
    for tree in ("plain", "cover"):
        yield Rival(f"walk, {tree}", "Toffolis", own("walk-find", tree=tree), _walked)
    for layers in sorted({record.options["layers"] for record in own("qaoa")}):
        runs = own("qaoa", layers=layers)
        yield Rival(f"QAOA, {layers} layers", "Toffolis", runs, _repeated)
        yield Rival(f"QAOA, {layers} layers, amplified", "Toffolis", runs, amplified)
    # CaDiCaL first tries a few lucky assignments, and leaves their work out of its counts.
    yield Rival(
        "Maple",
        "propagations",
        own("maple"),
        lambda r, _: r.details_as(SolverDetails)["propagations"],
    )
    for method, label in (("walksat", "WalkSAT"), ("probsat", "probSAT")):
        yield Rival(
            label, "flips", own(method), lambda r, _: r.queries if r.answer == "sat" else None
        )


def _k_and_n(record: Record) -> tuple[int, int]:
    parameters = record.parameters or {}
    return parameters["k"], parameters["n"]


def _parts(records: Sequence[Record]) -> dict[str, Record]:
    named = [("iteration", r) for r in select(records, "grover", iterations=1)]
    named += [("layer", r) for r in select(records, "qaoa", layers=1)]
    return dict(named + [(r.options["tree"], r) for r in select(records, "walk-step")])


def _fitted(rival: Rival, prices: Mapping[int, Prices]) -> MedianGrowth | None:
    samples = {}
    for n, group in sorted(grouped(rival.records, lambda r: _k_and_n(r)[1]).items()):
        works = [rival.work(r, prices[n]) if r.status == "ok" else None for r in group]
        # A start that is already a solution takes no flip; a logarithm needs one.
        found = [max(1.0, work) for work in works if work is not None]
        samples[n] = Sample(found, len(works) - len(found))
    return fit(samples)


def findings(records: Sequence[Record]) -> Findings:
    of = grouped((r for r in records if r.family == "sat" and r.parameters), lambda r: r.experiment)
    parts = {key: _parts(group) for key, group in grouped(of.get(_PRICES, []), _k_and_n).items()}
    priced = {key: own for key, own in parts.items() if len(own) == 4}
    rows: list[list[Cell]] = []
    panels = []
    usable = (record for record in of.get(_FORMULAS, []) if _k_and_n(record) in priced)
    for k, group in sorted(grouped(usable, lambda r: _k_and_n(r)[0]).items()):
        prices = {
            n: {name: record.toffoli or 0 for name, record in own.items()}
            for (length, n), own in priced.items()
            if length == k
        }
        fits = [(rival, found) for rival in _rivals(group) if (found := _fitted(rival, prices))]
        for rival, found in fits:
            n, slopes = max(found.points), (found.slope, *found.slope_interval)
            row: list[Cell] = [k, rival.label, *(round(slope, 3) for slope in slopes)]
            rows.append([*row, n, round(found.points[n]), rival.unit, found.describe()])
        rows += [
            [k, rival.label, *[None] * 5, rival.unit, "too few of its tasks finished for a fit"]
            for rival in _rivals(group)
            if any(r.status in STOPPED for r in rival.records) and not _fitted(rival, prices)
        ]
        for title, quantum in (("quantum", True), ("classical", False)):
            chosen = [pair for pair in fits if (pair[0].unit == "Toffolis") == quantum]
            label = "Toffolis" if quantum else "propagations or flips"
            series = [_series(rival.label, found, i) for i, (rival, found) in enumerate(chosen)]
            panels += [Panel("variables n", label, series, log_y=True, title=f"{k}-SAT, {title}")]
    if not rows:
        return Findings()
    caption = (
        "The median work to a solution of solvable random k-SAT at the threshold. Grover's (BBHT) "
        "and QAOA's are expectations, computed exactly; the others are sampled. Toffolis are "
        "queries times a part that was counted on one formula of that size"
    )
    columns = [
        "k",
        "method",
        "exponent",
        "95% from",
        "95% to",
        "n",
        "median at n",
        "unit",
        "sample",
    ]
    explained = f"{caption}. It grows as 2^(exponent × n) here, polynomial factors included."
    stopped = (record for record in of[_PRICES] if record.status in STOPPED)
    price_table = _price_table(priced).with_unfinished(stopped, _k_and_n)
    return Findings(
        tables=[Table("rivals", explained, columns, rows), price_table],
        figures=[Figure("rivals", f"{caption}.", [panel for panel in panels if panel.series])],
    )


def _series(label: str, found: MedianGrowth, colour: int) -> Trace:
    lows, highs = zip(*found.point_intervals.values(), strict=True)
    return Trace(
        label, list(found.points), list(found.points.values()), "line", colour, (lows, highs)
    )


def _price_table(priced: Mapping[tuple[int, int], Mapping[str, Record]]) -> Table:
    rows: list[list[Cell]] = [
        [k, n, name, record.qubits, record.toffoli, record.rotations]
        for (k, n), own in sorted(priced.items())
        for name, record in own.items()
    ]
    caption = (
        "One Grover iteration, one QAOA layer, and one walk step on each tree, counted. Under error "
        "correction a rotation costs more than a Toffoli, so Toffolis alone flatter QAOA."
    )
    return Table(
        "rivals-prices", caption, ["k", "n", "part", "qubits", "Toffolis", "rotations"], rows
    )
