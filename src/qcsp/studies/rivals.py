"""The entrants against CDCL and local search: the work to find a solution of k-SAT."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from qcsp.analysis.findings import Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.medians import MedianGrowth, Sample, fit
from qcsp.analysis.select import STOPPED, grouped, select
from qcsp.harness.records.record import Record
from qcsp.methods.classical.declared import SolverDetails
from qcsp.methods.entrants import DELTA, QUANTUM
from qcsp.methods.variational.declared import QaoaDetails
from qcsp.quantum.amplification.bbht import Rounds

TITLE = "All the rivals, on the same formulas"

_EXPERIMENT = "rivals"
Work = Callable[[Record], float | None]
"""None if it found no solution."""


@dataclass(frozen=True)
class Rival:
    label: str
    unit: str
    records: Sequence[Record]
    work: Work
    rotations: Work | None = None


def amplified(count: str, iterations: Mapping[str | None, Record], qaoa: Record) -> float | None:
    """`bbht`'s rounds with QAOA's state as the start: each iteration undoes and redoes QAOA.

    `iterations` has one iteration of Grover's for each formula's digest.
    """
    once, grover = getattr(qaoa, count), getattr(iterations.get(qaoa.digest), count, None)
    if not qaoa.p_success or once is None or grover is None:
        return None
    plan = Rounds(qaoa.details_as(QaoaDetails)["states"], DELTA, "fixed-point")
    expected = plan.expected(qaoa.p_success)
    starts = expected.guesses + expected.rounds + expected.last_runs
    return float(starts * once + plan.mean_queries(expected) * (2 * once + grover))


def _rivals(records: Sequence[Record]) -> Iterator[Rival]:
    def own(method: str, **options: object) -> list[Record]:
        return [
            r
            for r in records
            if r.method == method and all(r.options.get(k) == v for k, v in options.items())
        ]

    def entered(label: str, runs: Sequence[Record]) -> Rival:
        return Rival(
            label, "Toffolis", runs, lambda r: r.verdict_toffoli, lambda r: r.verdict_rotations
        )

    for entrant in QUANTUM:
        if entrant.method != "qaoa":
            yield entered(entrant.name, own(entrant.method, **entrant.options))
    iterations = {record.digest: record for record in select(records, "grover", iterations=1)}
    for layers in sorted({record.options["layers"] for record in own("qaoa")}):
        runs = own("qaoa", layers=layers)
        yield entered(f"qaoa layers={layers}", runs)
        counts = (partial(amplified, count, iterations) for count in ("toffoli", "rotations"))
        yield Rival(f"qaoa layers={layers}, amplified", "Toffolis", runs, *counts)
    # CaDiCaL first tries a few lucky assignments, and leaves their work out of its counts.
    yield Rival(
        "Maple", "propagations", own("maple"), lambda r: r.details_as(SolverDetails)["propagations"]
    )
    for method, label in (("walksat", "WalkSAT"), ("probsat", "probSAT")):
        yield Rival(label, "flips", own(method), lambda r: r.queries if r.answer == "sat" else None)


def _parameter(name: str, record: Record) -> int:
    return int((record.parameters or {})[name])


def _samples(records: Sequence[Record], work: Work) -> dict[int, Sample]:
    samples = {}
    for n, group in sorted(grouped(records, partial(_parameter, "n")).items()):
        works = [work(r) if r.status == "ok" else None for r in group]
        # A start that is already a solution takes no flip; a logarithm needs one.
        found = [max(1.0, each) for each in works if each is not None]
        samples[n] = Sample(found, len(works) - len(found))
    return samples


def _row(rival: Rival, found: MedianGrowth) -> list[Cell]:
    n, slopes = max(found.points), (found.slope, *found.slope_interval)
    rotations = _samples(rival.records, rival.rotations)[n].quantile(0.5) if rival.rotations else 0
    row: list[Cell] = [rival.label, *(round(slope, 3) for slope in slopes)]
    shown = round(rotations) if rotations and rotations > 1 else None
    return [*row, n, round(found.points[n]), rival.unit, shown, found.describe()]


def findings(records: Sequence[Record]) -> Findings:
    ours = (r for r in records if (r.family, r.experiment) == ("sat", _EXPERIMENT) and r.parameters)
    rows: list[list[Cell]] = []
    panels = []
    for k, group in sorted(grouped(ours, partial(_parameter, "k")).items()):
        tried = [(rival, fit(_samples(rival.records, rival.work))) for rival in _rivals(group)]
        fits = [(rival, found) for rival, found in tried if found]
        rows += [[k, *_row(rival, found)] for rival, found in fits]
        rows += [
            [
                k,
                rival.label,
                *[None] * 5,
                rival.unit,
                None,
                "too few of its tasks finished for a fit",
            ]
            for rival, found in tried
            if not found and any(r.status in STOPPED for r in rival.records)
        ]
        for title, quantum in (("quantum", True), ("classical", False)):
            chosen = [pair for pair in fits if (pair[0].unit == "Toffolis") == quantum]
            label = "Toffolis" if quantum else "propagations or flips"
            series = [_series(rival.label, found, i) for i, (rival, found) in enumerate(chosen)]
            panels += [Panel("variables n", label, series, log_y=True, title=f"{k}-SAT, {title}")]
    if not rows:
        return Findings()
    caption = (
        "The median work to a solution of solvable random k-SAT at the threshold. A quantum "
        "method's is its expected Toffolis, counted on each formula; amplified QAOA's is computed "
        "from those of QAOA and of one iteration of Grover's. A solver's is that of one run"
    )
    columns = [
        *("k", "method", "exponent", "95% from", "95% to"),
        *("n", "median at n", "unit", "rotations at n", "sample"),
    ]
    explained = f"{caption}. It grows as 2^(exponent × n) here, polynomial factors included."
    return Findings(
        tables=[Table("rivals", explained, columns, rows)],
        figures=[Figure("rivals", f"{caption}.", [panel for panel in panels if panel.series])],
    )


def _series(label: str, found: MedianGrowth, colour: int) -> Trace:
    lows, highs = zip(*found.point_intervals.values(), strict=True)
    return Trace(
        label, list(found.points), list(found.points.values()), "line", colour, (lows, highs)
    )
