"""Does inference pay on a quantum computer? It shrinks the tree, but makes each step dearer."""

from collections.abc import Sequence
from itertools import combinations
from statistics import median_low

from qcsp.analysis.findings import Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.select import grouped, rests_on_an_estimated_tree, select, uncounted, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import NodeQubitsDetails
from qcsp.papers.published import campbell

TITLE = "Does inference pay on a quantum computer?"

_EXPERIMENTS = "inference"
_DESIGNS = ("Grover", "plain", "forward", "cover")
_MEASURES = {"qubits": "qubits", "total_toffoli": "Toffolis", "total_depth": "depth"}

Medians = dict[str, dict[int, dict[str, int]]]
"""By design, number of variables and measure."""


def findings(records: Sequence[Record]) -> Findings:
    ours = [record for record in records if (record.experiment or "").startswith(_EXPERIMENTS)]
    return Findings.joined([_to_a_verdict(ours), _beside_campbell(ours), _beside_booth(ours)])


def _design(record: Record) -> str:
    return "Grover" if record.method == "fixed-point" else str(record.options["tree"] or "plain")


def _to_a_verdict(records: Sequence[Record]) -> Findings:
    counted = [*select(records, "fixed-point"), *select(records, "walk-detect")]
    families = grouped((r for r in counted if r.total_toffoli is not None), lambda r: str(r.family))
    if not families:
        return Findings()
    costs: list[list[Cell]] = []
    overtaking: list[list[Cell]] = []
    panels: dict[str, list[Panel]] = {measure: [] for measure in _MEASURES}
    for family, group in families.items():
        medians: Medians = {design: {} for design in _DESIGNS}
        cases = grouped(group, lambda r: (r.variables or 0, _DESIGNS.index(_design(r))))
        for (size, index), alike in sorted(cases.items()):
            found = {name: median_low(getattr(r, name) for r in alike) for name in _MEASURES}
            medians[_DESIGNS[index]][size] = found
            estimated = sum(map(rests_on_an_estimated_tree, alike))
            costs.append([family, size, _DESIGNS[index], len(alike), estimated, *found.values()])
        for earlier, later in combinations(_DESIGNS, 2):
            sizes = (
                overtakes(medians, later, earlier, m) for m in ("total_toffoli", "total_depth")
            )
            overtaking.append([family, later, earlier, *sizes])
        for name, label in _MEASURES.items():
            series = [
                Trace(design, list(own), [float(s[name]) for s in own.values()], colour=colour)
                for colour, (design, own) in enumerate(medians.items())
                if own
            ]
            panels[name].append(Panel("variables", label, series, log_y=True, title=family))
    method = (
        "Counted from the circuits, over all shots, to a verdict that fails at most once in 1,000; "
        "medians. Grover is the fixed-point search, in one shot"
    )
    columns = ["family", "variables", "design", "instances", "trees estimated", *_MEASURES.values()]
    tables = [
        Table(
            "inference-overtakes",
            f"The number of variables from which one design stays cheaper than another. {method}.",
            ["family", "design", "against", "in Toffolis", "in depth"],
            overtaking,
        ),
        Table("inference-costs", f"{method}.", columns, costs).with_unfinished(
            [
                *unfinished(records, "fixed-point"),
                *unfinished(records, "walk-detect"),
                *uncounted(counted),
            ],
            lambda record: [record.family, record.variables, _design(record)],
        ),
    ]
    figures = [
        Figure(f"inference-{label.lower()}", f"{label.capitalize()}. {method}.", panels[name])
        for name, label in _MEASURES.items()
    ]
    return Findings(tables=tables, figures=figures)


def overtakes(medians: Medians, design: str, rival: str, measure: str) -> str:
    """Only among the sizes that were measured; nothing is extrapolated."""
    sizes = sorted(medians[design].keys() & medians[rival].keys())
    if not sizes:
        return "not measured"
    if all(medians[design][n][measure] == medians[rival][n][measure] for n in sizes):
        return "the same"
    behind = [n for n in sizes if medians[design][n][measure] >= medians[rival][n][measure]]
    if not behind:
        return f"at all sizes, from {sizes[0]}"
    if behind[-1] == sizes[-1]:
        return f"not at {sizes[-1]}, the largest"
    return f"from {sizes[sizes.index(behind[-1]) + 1]}"


def _beside_campbell(records: Sequence[Record]) -> Findings:
    steps = select(records, "walk-step", order="dsatur", variables=campbell.TABLE_8_VERTICES)
    if not steps:
        return Findings()
    depth, count = campbell.TABLE_8["total"]
    rows: list[list[Cell]] = [["Table 8, from its formulas", None, round(count), depth, None]]
    rows += [
        [
            f"ours, layout={r.options['layout']}",
            r.qubits,
            (r.toffoli or 0) // 2,
            None,
            (r.depth or 0) // 2,
        ]
        for r in steps
    ]
    caption = (
        f"One reflection of the DSATUR walk on {campbell.TABLE_8_VERTICES} vertices. Ours is half a "
        "counted step on G(n, 1/2). Its depth counts every U3 and CX, so it is no T-depth. The "
        "paper's count includes the T gates of its rotations, and ours does not."
    )
    columns = ["circuit", "qubits", "Toffolis", "T-depth", "depth in U3 and CX"]
    table = Table("inference-campbell-table-8", caption, columns, rows).with_unfinished(
        unfinished(records, "walk-step", order="dsatur", variables=campbell.TABLE_8_VERTICES),
        lambda record: [f"ours, layout={record.options['layout']}"],
    )
    return Findings(tables=[table])


def _beside_booth(records: Sequence[Record]) -> Findings:
    modelled = {record.digest: record for record in select(records, "node-qubits")}
    rows: list[list[Cell]] = [
        [
            *(step.instance, modelled[step.digest].details_as(NodeQubitsDetails)["node_qubits"]),
            *(step.options["layout"], step.qubits, step.toffoli),
        ]
        for step in select(records, "walk-step", tree="cover")
        if step.digest in modelled
    ]
    caption = (
        "Booth et al.'s Table 1 gives the qubits of one node alone, for a walk that filters "
        "all-different in full. Ours are counted from a whole step on tree=cover, ancillas included."
    )
    columns = ["instance", "Table 1's qubits", "layout", "our qubits", "our Toffolis a step"]
    stopped = unfinished(records, "walk-step", tree="cover")
    table = Table("inference-booth-table-1", caption, columns, rows).with_unfinished(
        (step for step in stopped if step.digest in modelled),
        lambda r: [
            r.instance,
            modelled[r.digest].details_as(NodeQubitsDetails)["node_qubits"],
            r.options["layout"],
        ],
    )
    return Findings(tables=[table] if rows else [])
