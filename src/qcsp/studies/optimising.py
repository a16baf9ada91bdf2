"""How the cost of a proved optimum grows, on independent sets and weighted MaxSAT."""

from collections.abc import Iterator, Sequence

from qcsp.analysis.findings import Cell, Figure, Findings, Table
from qcsp.analysis.fits import SHORTEST_SECONDS
from qcsp.analysis.leagues import has_solved
from qcsp.analysis.medians import machine_warning
from qcsp.analysis.select import grouped
from qcsp.harness.records.record import Record
from qcsp.methods.entrants import CLASSICAL, QUANTUM
from qcsp.studies.rivalry import COLUMNS, TOFFOLIS, Rival, Rivalry, runs_of

TITLE = "The cost of an optimum"

_SMALL, _LARGE = "optimising", "optimising-classical"
_PROBLEMS = {"program": ("independent sets", "vertices n"), "maxsat": ("MaxSAT", "variables n")}
_NODES, _TIME = "nodes", "milliseconds"


def _rivals(small: Sequence[Record], large: Sequence[Record]) -> Iterator[Rival]:
    for entrant in QUANTUM:
        runs = runs_of(entrant, small)
        if entrant.method != "qaoa":
            yield Rival.entered(entrant.name, runs)
            continue
        yield Rival(
            "qaoa, until the optimum is seen",
            TOFFOLIS,
            runs,
            lambda r: r.details.get("to_best_toffoli"),
            lambda r: r.details.get("to_best_rotations"),
        )
    for entrant in CLASSICAL:
        if counted := [run for run in runs_of(entrant, small) if run.nodes is not None]:
            yield Rival(entrant.name, _NODES, counted, lambda r: r.nodes if has_solved(r) else None)
    for method, runs in grouped(large, lambda record: record.method).items():
        yield Rival(method, _TIME, runs, _milliseconds, least=1000 * SHORTEST_SECONDS)


def _milliseconds(record: Record) -> float | None:
    return 1000 * (record.seconds or 0) if has_solved(record) else None


def findings(records: Sequence[Record]) -> Findings:
    rows: list[list[Cell]] = []
    panels = []
    runs = grouped((r for r in records if r.parameters), lambda r: (r.family, r.experiment))
    for family, (problem, size) in _PROBLEMS.items():
        found = Rivalry.of(_rivals(runs.get((family, _SMALL), []), runs.get((family, _LARGE), [])))
        rows += [[problem, *row] for row in found.rows]
        panels += [
            found.panel(f"{problem}, quantum", size, TOFFOLIS),
            found.panel(f"{problem}, classical search", size, _NODES),
            found.panel(f"{problem}, classical solvers", size, _TIME),
        ]
    if not rows:
        return Findings()
    caption = (
        "The median work to a proved optimum of random instances. A quantum entrant's is its "
        "expected Toffolis, counted on each instance, and a classical search's is its nodes on the "
        "same instances. The solvers are timed on larger instances, since they finish these at once"
        f"{machine_warning(r for r in records if r.experiment == _LARGE)}"
    )
    explained = f"{caption}. It grows as 2^(exponent × n) here, polynomial factors included."
    return Findings(
        tables=[Table("optimising", explained, ["problem", *COLUMNS], rows)],
        figures=[Figure("optimising", f"{caption}.", [panel for panel in panels if panel.series])],
    )
