"""Beyond the paper: from which tree size a search takes fewer steps than backtracking visits nodes."""

from collections.abc import Sequence

from qcsp.analysis.findings import Cell, Figure, Findings, Table
from qcsp.analysis.select import grouped, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.tree_searches.declared import SearchDetails
from qcsp.papers.booth import searches
from qcsp.papers.booth.break_even import COLUMNS, METHOD, Contest, Rung, Trend, panel

_METHODS = ("walk-detect", "walk-find", *searches.METHODS)
_TREES = {
    "no solution": ("unsat", ("booth-tree-size", "booth-large-trees")),
    "solvable": ("sat", ("booth-solvable-trees",)),
}


def _trends(records: Sequence[Record], answer: str, experiments: Sequence[str]) -> list[Trend]:
    runs = {
        method: [
            run for name in experiments for run in searches.runs_of(records, name, method, answer)
        ]
        for method in _METHODS
    }
    # Montanaro's two methods do not count T_A, so it is read from another search of the same tree.
    visited = {
        run.digest: run.details_as(SearchDetails)["classical_nodes"]
        for method in searches.METHODS
        for run in runs[method]
    }

    def contest(run: Record) -> Contest:
        return Contest(run, searches.size(run), searches.steps(run), visited[run.digest])

    trends = []
    for method, own in runs.items():
        by_depth = grouped((run for run in own if run.digest in visited), searches.depth)
        if rungs := [Rung(list(map(contest, by_depth[depth]))) for depth in sorted(by_depth)]:
            trends.append(Trend(method, rungs))
    return trends


def break_evens(records: Sequence[Record]) -> Findings:
    by_kind = {kind: own for kind, of in _TREES.items() if (own := _trends(records, *of))}
    if not by_kind:
        return Findings()
    rows: list[list[Cell]] = [
        [kind, trend.label, *trend.cells()] for kind, trends in by_kind.items() for trend in trends
    ]
    counted = (
        "Walk steps over the nodes that classical backtracking visits, on random 3-SAT, sampled. "
        "A step counts as one node, and walk-detect and walk-find are told the tree's size"
    )
    name, columns = "booth-search-break-even", ["trees", "method", "most nodes", *COLUMNS]
    panels = [
        panel(kind, "nodes T", "walk steps / nodes visited", trends)
        for kind, trends in by_kind.items()
    ]
    kind_of = {each: kind for kind, (_, experiments) in _TREES.items() for each in experiments}
    table = Table(name, f"{counted}. {METHOD}", columns, rows).with_unfinished(
        (r for each in kind_of for m in _METHODS for r in unfinished(records, m, experiment=each)),
        lambda run: [kind_of[str(run.experiment)], run.method],
    )
    return Findings(
        tables=[table],
        figures=[Figure(name, f"{counted}. Shown are the geometric mean and the range.", panels)],
    )
