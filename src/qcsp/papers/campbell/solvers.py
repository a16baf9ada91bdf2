"""Table 10, and Figures 13 and 14: the work of SAT solvers on random k-SAT at the threshold.

Verdicts rest on propagations, which are the same on every run. CPU time only gives them a scale.
The fits take the unsatisfiable formulas. The paper's median over all formulas falls between the two
kinds, and takes many times the sample to settle.
"""

from collections.abc import Sequence
from statistics import median

from qcsp.analysis.findings import Cause, Cell, Figure, Findings, Panel, Table, Tolerance, filed
from qcsp.analysis.medians import MedianGrowth, fit, fit_series, machine_warning, samples_by_size
from qcsp.analysis.select import STOPPED, grouped, size_of
from qcsp.harness.records.record import Record
from qcsp.methods.classical.declared import SolverDetails
from qcsp.papers.campbell.fitted import (
    FEWEST_INSTANCES,
    FIT_COLUMNS,
    BesideThePaper,
    at_threshold,
    fit_cells,
)
from qcsp.papers.published import campbell as paper

SOLVERS = ("maple", "picosat", "cadical")
_SLOPE_MARGIN = Tolerance(0.1, "about the step between the published slopes from k = 3 to 9")
_CAUSE: tuple[Cause, str] = (
    "ours",
    "we count the propagations of the solver's successor, over other sizes, where the paper times it",
)


def _propagations(record: Record) -> float | None:
    return record.details_as(SolverDetails).get("propagations")


def _searching(k: int, records: Sequence[Record]) -> list[Record]:
    """The formulas with no known solution, at the sizes where the search outweighs the loading."""
    kept = []
    for n, group in grouped((r for r in records if r.answer != "sat"), size_of).items():
        work = [count for record in group if (count := _propagations(record))]
        clauses = paper.TABLE_10[k][0] * n
        if len(group) >= FEWEST_INSTANCES and (not work or median(work) >= clauses):
            kept += group
    return kept


def _seconds(records: Sequence[Record]) -> MedianGrowth | None:
    """Work times its CPU time at that size, where learnt clauses make a propagation dearer.

    PicoSAT reports no work, so there it is the CPU time itself.
    """

    def work(record: Record) -> float:
        return _propagations(record) or record.timings.get("solve_cpu", 0)

    timed = grouped((record for record in records if record.timings.get("solve_cpu")), size_of)
    rate = {
        n: sum(record.timings["solve_cpu"] for record in group) / sum(map(work, group))
        for n, group in timed.items()
    }
    return fit(samples_by_size(records, lambda record: work(record) * rate.get(size_of(record), 0)))


class SolverWork:
    def __init__(self, records: Sequence[Record]) -> None:
        self.records = {
            (k, solver): _searching(k, group)
            for solver in SOLVERS
            for k, group in at_threshold(records, "campbell-solvers", solver).items()
        }
        groups = sorted(self.records.items())
        self.work = {
            key: found
            for key, group in groups
            if (found := fit(samples_by_size(group, _propagations)))
        }
        self.seconds = {key: found for key, group in groups if (found := _seconds(group))}
        self.warning = machine_warning(r for group in self.records.values() for r in group)

    def findings(self) -> Findings:
        # The intercepts are another machine's seconds, and so no claims.
        claims = [
            BesideThePaper(
                f"Table 10, k = {k}",
                self.work.get((k, "maple")),
                self.records.get((k, "maple"), []),
                largest,
                _CAUSE,
                ", maple's propagations on the unsatisfiable ones",
            ).slope(slope, _SLOPE_MARGIN)
            for k, (_, slope, _, largest) in paper.TABLE_10.items()
        ]
        result = Findings(filed(claims, "Table 10: the growth of a SAT solver's work"))
        rows: list[list[Cell]] = [
            [k, solver, unit, *paper.TABLE_10[k][1:3], *fit_cells(fits[k, solver])]
            for k, solver in sorted(self.records)
            for unit, fits in (("propagations", self.work), ("CPU seconds", self.seconds))
            if (k, solver) in fits
        ]
        if rows:
            caption = (
                "Table 10: log2 of the median, fitted against n. The paper's fits are of another "
                "machine's CPU seconds, on all formulas. Ours are on the unsatisfiable ones, and our "
                "seconds are propagations times their measured CPU time at each "
                f"size, or PicoSAT's own CPU time{self.warning}."
            )
            columns = ["k", "solver", "unit", "slope (paper)", "intercept (paper)", *FIT_COLUMNS]
            table = Table("campbell-table-10", caption, columns, rows).with_unfinished(
                (r for group in self.records.values() for r in group if r.status in STOPPED),
                lambda record: [(record.parameters or {})["k"], record.method],
            )
            result.tables.append(table)
            result.figures += self._figures()
        return result

    def _figures(self) -> list[Figure]:
        def panel(k: int) -> Panel:
            fits = [
                (i, s, self.seconds[k, s]) for i, s in enumerate(SOLVERS) if (k, s) in self.seconds
            ]
            series = [each for i, solver, found in fits for each in fit_series(solver, found, i)]
            return Panel("variables n", "CPU time (s)", series, log_y=True, title=f"k = {k}")

        ks = sorted({k for k, _ in self.seconds})
        chosen = {
            13: [k for k in ks if 3 < k <= 12][-4:],
            14: [k for k in ks if k == 3],
        }
        caption = (
            "median CPU time on unsatisfiable random k-SAT, with 95% bootstrap bands and the fits"
        )
        return [
            Figure(
                f"campbell-figure-{n}",
                f"Figure {n}: {caption}{self.warning}.",
                list(map(panel, some)),
            )
            for n, some in chosen.items()
            if some
        ]
