"""Does inference pay on a quantum computer? It shrinks the tree, but makes each step dearer."""

from collections.abc import Iterator, Sequence
from itertools import chain, combinations
from statistics import median_low

from qcsp.analysis.findings import Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.select import grouped, select, uncounted, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import NodeQubitsDetails
from qcsp.papers.published import campbell

TITLE = "Does inference pay on a quantum computer?"

_EXPERIMENTS = "inference"
# Each design follows those that infer less.
_SEARCHES = (("Grover", "live values", "descent"), ("walk, plain", "walk, forward", "walk, cover"))
_DESIGNS = tuple(chain(*_SEARCHES))
_OF_A_SPACE = dict(zip(("declared", "live", "paths"), _SEARCHES[0], strict=True))
_MEASURES = {"qubits": "qubits", "verdict_toffoli": "Toffolis", "verdict_depth": "depth"}
_KINDS = {"sat": "solvable", "unsat": "unsolvable", None: "answer unknown"}
_COSTS = ("verdict_toffoli", "verdict_depth")

Medians = dict[str, dict[int, dict[str, int]]]
"""By design, number of variables and measure."""


def findings(records: Sequence[Record]) -> Findings:
    ours = [record for record in records if (record.experiment or "").startswith(_EXPERIMENTS)]
    return Findings.joined([_to_a_verdict(ours), _beside_campbell(ours), _beside_booth(ours)])


def _design(record: Record) -> str:
    if record.method == "bbht":
        return _OF_A_SPACE[record.options["space"]]
    return f"walk, {record.options['tree'] or 'plain'}"


def _to_a_verdict(records: Sequence[Record]) -> Findings:
    raced = [r for r in records if r.method in ("bbht", "walk-jw") and _design(r) in _DESIGNS]
    truths = {(r.digest, repr(r.settings)): r.truth for r in raced if r.truth}

    def ensemble(record: Record) -> str:
        """A search that finds a solution ends early, so the two kinds are never mixed."""
        truth = truths.get((record.digest, repr(record.settings)))
        return f"{record.family}, {_KINDS[truth]}"

    if not raced:
        return Findings()
    costs: list[list[Cell]] = []
    overtaking: list[list[Cell]] = []
    panels: dict[str, list[Panel]] = {measure: [] for measure in _MEASURES}
    for name, group in grouped(raced, ensemble).items():
        medians: Medians = {design: {} for design in _DESIGNS}
        cases = grouped(group, lambda r: (r.variables or 0, _DESIGNS.index(_design(r))))
        for (size, index), alike in sorted(cases.items()):
            # Keeping only the instances that finished would flatter the design.
            if all(r.verdict_toffoli is not None for r in alike):
                found = {m: round(median_low(getattr(r, m) or 0 for r in alike)) for m in _MEASURES}
                medians[_DESIGNS[index]][size] = found
                settled = sum(not r.verdict_cx for r in alike)
                costs.append([name, size, _DESIGNS[index], len(alike), settled, *found.values()])
        overtaking += [
            [name, later, earlier, *(overtakes(medians, later, earlier, m) for m in _COSTS)]
            for earlier, later in combinations(_DESIGNS, 2)
            if medians[earlier] and medians[later]
        ]
        for measure, label in _MEASURES.items():
            if series := list(_traces(medians, measure)):
                panels[measure].append(Panel("variables", label, series, log_y=True, title=name))
    method = (
        "Medians of the gates expected until a solution, or an unsat that fails at most once in "
        "1,000. No design is told anything. Grover, live values and descent are bbht on its three "
        "spaces, and the walk is walk-jw. A cost is 0 where classical inference settles the instance"
    )
    columns = ["family", "variables", "design", "instances", "settled", *_MEASURES.values()]
    stopped = [*unfinished(raced, "bbht"), *unfinished(raced, "walk-jw")]
    tables = [
        Table(
            "inference-overtakes",
            f"The number of variables from which one design stays cheaper than another. {method}.",
            ["family", "design", "against", "in Toffolis", "in depth"],
            overtaking,
        ),
        Table("inference-costs", f"{method}.", columns, costs).with_unfinished(
            [*stopped, *uncounted(r for r in raced if r.verdict_cx is None)],
            lambda record: [ensemble(record), record.variables, _design(record)],
        ),
    ]
    figures = [
        Figure(f"inference-{label.lower()}", f"{label.capitalize()}. {method}.", panels[measure])
        for measure, label in _MEASURES.items()
        if panels[measure]
    ]
    return Findings(tables=tables, figures=figures)


def _traces(medians: Medians, measure: str) -> Iterator[Trace]:
    for colour, (design, own) in enumerate(medians.items()):
        if drawn := {size: float(each[measure]) for size, each in own.items() if each[measure]}:
            yield Trace(design, list(drawn), list(drawn.values()), colour=colour)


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
