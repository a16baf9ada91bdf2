"""Table 11 and Figure 15: the backtracking tree of random k-SAT at the threshold."""

from collections.abc import Sequence

from qcsp.analysis.findings import Figure, Findings, Panel, Table, Tolerance, filed
from qcsp.analysis.medians import fit, fit_series, samples_by_size
from qcsp.analysis.select import STOPPED
from qcsp.harness.records.record import Record
from qcsp.papers.campbell import expected_trees
from qcsp.papers.campbell.fitted import FIT_COLUMNS, BesideThePaper, at_threshold, fit_cells
from qcsp.papers.published import campbell as paper

_SLOPE_MARGIN = Tolerance(0.02, "the paper's rounding, and 0.015 for its sample of 15 at k = 3")


class TreeSizes:
    def __init__(self, records: Sequence[Record]) -> None:
        whole = [
            r
            for r in records
            if (r.options.get("order"), r.options.get("until")) == ("occurrence", "end")
        ]
        plain = [r for r in whole if r.options.get("tree") in (None, "plain")]
        self.records = at_threshold(plain, "campbell-trees", "backtrack")
        fits = {
            k: fit(samples_by_size(group, lambda r: r.nodes)) for k, group in self.records.items()
        }
        self.fits = {k: found for k, found in fits.items() if found}

    def findings(self) -> Findings:
        result = Findings()
        for k, (_, slope, intercept, largest) in paper.TABLE_11.items():
            why = expected_trees.cause(k)
            ours = BesideThePaper(
                f"Table 11, k = {k}",
                self.fits.get(k),
                self.records.get(k, []),
                largest,
                ("paper", why) if why else None,
            )
            claims = [
                ours.slope(slope, _SLOPE_MARGIN),
                ours.level(slope, intercept, paper.TABLE_11_FROM[k]),
            ]
            result.claims += filed(claims, "Table 11: the growth of the k-SAT tree")
        if not self.fits:
            return result
        rows = [[k, *paper.TABLE_11[k][1:3], *fit_cells(found)] for k, found in self.fits.items()]
        caption = "Table 11: log2 of the median tree size, fitted against n."
        columns = ["k", "slope (paper)", "intercept (paper)", *FIT_COLUMNS]
        table = Table("campbell-table-11", caption, columns, rows).with_unfinished(
            (r for group in self.records.values() for r in group if r.status in STOPPED),
            lambda record: [(record.parameters or {})["k"]],
        )
        result.tables.append(table)
        series = [
            s
            for i, (k, found) in enumerate(self.fits.items())
            for s in fit_series(f"k = {k}", found, i)
        ]
        caption = (
            "Figure 15: median tree size on random k-SAT, with 95% bootstrap bands and the fits."
        )
        panel = Panel("variables n", "nodes", series, log_y=True)
        result.figures.append(Figure("campbell-figure-15", caption, [panel]))
        gap = max(abs(found.slope - paper.TABLE_11[k][1]) for k, found in self.fits.items())
        headline = (
            f"Our {len(self.fits)} fits of tree growth lie within {gap:.3f} of Table 11's slopes."
        )
        if self.fits.keys() & paper.TABLE_11_NEAR_K.keys():
            result.tables.append(expected_trees.table())
        if any(claim.cause == "paper" for claim in result.claims):
            headline += " Its last rows fit distinct clauses, not the independent ones it states."
        result.headlines.append(headline)
        return result
