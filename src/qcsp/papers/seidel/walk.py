"""Section 3: the cost of one diffuser, and the walk on a small tree."""

from collections.abc import Sequence
from statistics import mean

from qcsp.analysis.findings import (
    EXACT,
    Figure,
    Findings,
    Table,
    TreeNode,
    TreePanel,
    compared,
    filed,
    judged,
    not_run,
)
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import TraceDetails
from qcsp.papers.published import seidel as paper

_PRODUCTS = ("R_A", "R_B R_A", "R_A R_B R_A", "(R_B R_A)²")
_ZERO = 1e-12


def diffuser(records: Sequence[Record]) -> Findings:
    claim = "A controlled diffuser of a binary tree takes 6n + 14 CX"
    by_depth = grouped(select(records, "qrisp-diffuser"), lambda r: int(r.options["depth"]))
    result, rows = Findings(), []
    for depth, group in sorted(by_depth.items()):
        cx = {record.options["heights"]: record.cx or 0 for record in group}
        if len(cx) < 2:
            continue
        rows.append([depth, paper.diffuser_cx(depth), cx["even"], cx["odd"]])
        note = (
            "counted with empty oracles, as the mean of the two diffusers, "
            f"which take {cx['even']} and {cx['odd']}"
        )
        result.claims.append(
            compared(
                f"{claim}, n = {depth}",
                paper.diffuser_cx(depth),
                mean(cx.values()),
                EXACT,
                note=note,
                records=group,
            )
        )
    if not rows:
        return Findings([not_run(claim, "6n + 14")])
    result.claims = filed(result.claims, claim)
    caption = "CX gates in one controlled diffuser of a binary tree of depth n, with empty oracles."
    columns = ["n", "6n + 14", "even heights", "odd heights"]
    table, stopped = (
        Table("seidel-diffuser", caption, columns, rows),
        unfinished(records, "qrisp-diffuser"),
    )
    result.tables.append(table.with_unfinished(stopped, lambda r: [r.options["depth"]]))
    return result


def _node(path: Sequence[int], marked: bool, amplitude: float) -> TreeNode:
    if abs(amplitude) < _ZERO:
        return TreeNode(tuple(path), None, "0", marked)
    return TreeNode(tuple(path), int(amplitude < 0), f"{amplitude:+.2f}", marked)


def figure_3(records: Sequence[Record]) -> Findings:
    claim = "Figure 3: each reflection reaches one level deeper, and none passes the rejected node"
    published = "depths 1, 2, 3, 3"
    traces = select(
        records, "walk-trace", digest=paper.FIGURE_3.digest, tree="plain", order="natural"
    )
    record = next((r for r in traces if r.options["reflections"] >= len(_PRODUCTS)), None)
    if record is None:
        return Findings([not_run(claim, published)])
    paths, marked = (
        record.details_as(TraceDetails)["paths"],
        record.details_as(TraceDetails)["marked"],
    )
    states = record.details_as(TraceDetails)["amplitudes"][: len(_PRODUCTS)]
    reached = [[p for p, a in zip(paths, state, strict=True) if abs(a) > _ZERO] for state in states]
    measured = "depths " + ", ".join(str(max(map(len, nodes))) for nodes in reached)
    passes_rejected = any(path[:1] == [0] and len(path) > 1 for nodes in reached for path in nodes)
    holds = measured == published and not passes_rejected
    figure = Figure(
        "seidel-figure-3",
        "Figure 3: the walk from the root of a tree of depth 3, computed exactly. Each node shows "
        "its amplitude; the left child of the root is rejected, and the square node is marked.",
        [
            TreePanel(f"{product} |root⟩", list(map(_node, paths, marked, state)))
            for product, state in zip(_PRODUCTS, states, strict=True)
        ],
    )
    claims = [judged(claim, published, measured, holds, str(record.evidence), [record])]
    return Findings(claims, figures=[figure])
