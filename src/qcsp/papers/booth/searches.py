"""The scaling of the quantum tree searches, and Table 1.

The bounds have a power of the depth L. Dividing it out would also hide part of T's, since L grows
with log T, so the laws with L³ are fitted at one depth.
"""

import math
from collections.abc import Sequence
from dataclasses import replace

from scipy.special import bdtrc

from qcsp.analysis.findings import (
    Cell,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Tolerance,
    Trace,
    filed,
    judged,
    not_run,
)
from qcsp.analysis.margins import within_margin
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import NodeQubitsDetails
from qcsp.methods.tree_searches.declared import SearchDetails
from qcsp.methods.trees import TreeDetails
from qcsp.papers.booth.power_law import MARGIN, ExponentBound, Quantity, exponent_of, mean_of
from qcsp.papers.published import booth as published

METHODS = ("walk-jw", "walk-ak", "walk-chunky", "walk-bounded")
_JARRET_WAN, _ONE_DEPTH = "booth-jarret-wan", "booth-one-depth"
_WHOLE, _PARTIAL = (
    "Section 6.2.1: quantum tree search",
    "Section 6.2.2: partially quantum tree search",
)
_CHUNK_MARGIN = Tolerance(0.25, "size estimation may overstate by a quarter")
_FEWEST_CHUNKS, _FEWEST_SOLVABLE, _CHANCE = 4, 20, 0.001


def runs_of(records: Sequence[Record], experiment: str, method: str, answer: str) -> list[Record]:
    runs = select(records, method, experiment=experiment, answer=answer, correct=True)
    return [run for run in runs if run.queries]


def steps(run: Record) -> float:
    return run.queries or 0


def size(run: Record) -> float:
    return run.nodes or 0


def depth(run: Record) -> int:
    return int(run.details_as(TreeDetails)["tree_depth"])


def _at_one_depth(runs: Sequence[Record]) -> list[Record]:
    return max(grouped(runs, depth).values(), key=len, default=[])


def _visited(run: Record) -> float:
    return float(run.details_as(SearchDetails)["classical_nodes"])


def _chunk(run: Record) -> float:
    return float(run.options["chunk"])


def _root_of_size(run: Record) -> float:
    return math.sqrt(size(run))


def _over_root_of_depth(cost: Quantity) -> Quantity:
    return lambda run: cost(run) / math.sqrt(depth(run))


def _law(
    claim: str, bound: float, sizes: Sequence[Quantity], finding: str = _WHOLE
) -> ExponentBound:
    note = "sampled walk steps at one depth, log factors included"
    return ExponentBound(
        claim, bound, steps, sizes, "classical backtracking", _visited, note, finding
    )


def exponents(records: Sequence[Record]) -> Findings:
    def law(method: str, what: str, *sizes: Quantity) -> ExponentBound:
        return _law(f"Section 6.2.1, {method}{what}", published.TREE_EXPONENT, sizes)

    finding = replace(
        law("walk-jw", " finding a solution: exponent of T in √(TL)", size),
        cost=_over_root_of_depth(steps),
        rival_cost=_over_root_of_depth(_visited),
        note="sampled walk steps over √L, log factors included",
    )
    rest = replace(
        law("walk-ak", " finding a solution: exponent of T, beside T_A", size, _visited),
        bound=0,
        rival="a walk on the whole tree",
        rival_cost=_root_of_size,
    )
    first = law("walk-ak", " finding a solution: exponent of T_A in √(T_A L³)", _visited, size)
    early = runs_of(records, "booth-first-solution", "walk-ak", "sat")
    return Findings(
        [
            law("walk-jw", " with no solution: exponent of T in √(TL)", size).judged(
                _at_one_depth(runs_of(records, _JARRET_WAN, "walk-jw", "unsat"))
            ),
            finding.judged(runs_of(records, _JARRET_WAN, "walk-jw", "sat")),
            law("walk-ak", " with no solution: exponent of T in √(T L³)", size).judged(
                _at_one_depth(runs_of(records, _ONE_DEPTH, "walk-ak", "unsat"))
            ),
            first.judged(_at_one_depth(early)),
            rest.judged(_at_one_depth(early)),
        ]
    )


def _chunk_sizes(runs: Sequence[Record]) -> Claim:
    claim = "Figure 4: the nodes in a chunk that size estimation cuts, over χ"
    # The last chunk is half full on average.
    tried, runs = runs, [run for run in runs if size(run) >= _FEWEST_CHUNKS * _chunk(run)]
    shares = [
        size(run) / (run.details_as(SearchDetails)["regions"] - 1 / 2) / _chunk(run) for run in runs
    ]
    if (mean := mean_of(shares)) is None:
        return replace(not_run(claim, 1, tried), finding=_PARTIAL)
    note = f"sampled: the mean chunk of each of {len(runs)} runs"
    return replace(within_margin(claim, 1, mean, _CHUNK_MARGIN, note, runs), finding=_PARTIAL)


def chunky(records: Sequence[Record]) -> Findings:
    """The paper's analysis needs χ ≥ L, and χ says nothing once one chunk holds the tree."""
    every = _at_one_depth(runs_of(records, "booth-chunky", "walk-chunky", "unsat"))
    runs = [run for run in every if depth(run) <= _chunk(run) <= size(run) / 2]
    claim = "Section 6.2.2, chunky search: exponent of {} in the total √(T L³/χ)"
    of_size = _law(claim.format("T"), published.TREE_EXPONENT, [size, _chunk], _PARTIAL).judged(
        runs
    )
    of_chunk = _law(claim.format("χ"), published.CHUNK_EXPONENT, [_chunk, size], _PARTIAL).judged(
        runs
    )
    found, fitted = Findings(), exponent_of(runs, steps, [size, _chunk])
    linear = fitted and fitted.low - MARGIN.amount <= 1 <= fitted.high + MARGIN.amount
    if fitted and linear and of_size.verdict == "differs":
        derived = (
            "T/χ chunks of √(χL³) steps each make T √(L³/χ), with exponent 1, "
            "and only that total has the limits √T at χ = T and T at χ = 1 that the paper states"
        )
        of_size = replace(of_size, note=f"{of_size.note}; {derived}", cause="paper")
        found.headlines.append(
            f"Chunky search grows as T^{fitted.value:.2f}, not as the printed √T: "
            "its own chunks add up to T √(L³/χ)."
        )
    found.claims += [of_size, of_chunk, _chunk_sizes(runs)]
    if fitted:
        series = [
            Trace(f"χ = {chunk:g}", list(map(size, group)), list(map(steps, group)), "points")
            for chunk, group in sorted(grouped(runs, _chunk).items())
        ]
        panel = Panel("nodes T", "walk steps", series, log_x=True, log_y=True)
        found.figures.append(Figure("booth-chunky", "Chunky search, sampled.", [panel]))
    return found


def bounded(records: Sequence[Record]) -> Findings:
    """The paper gives no count of steps. Its aim is that no one run need be as long as √T."""
    law = ExponentBound(
        "Section 6.2.2, bounded-depth search: exponent of T in its longest phase estimation",
        0,
        lambda run: 2.0 ** run.details_as(SearchDetails)["most_precision"],
        [size],
        "a walk on the whole tree",
        _root_of_size,
        "sampled at one depth; the paper states this aim and no bound",
        _PARTIAL,
    )
    return Findings(
        [law.judged(_at_one_depth(runs_of(records, _ONE_DEPTH, "walk-bounded", "unsat")))]
    )


def _finds(records: Sequence[Record], method: str) -> Claim:
    claim, stated = (
        f"Section 6.2, {method}: solvable trees that it misses",
        "a share of at most delta",
    )
    runs = [run for run in select(records, method) if (run.answer == "sat") == run.correct]
    if len(runs) < _FEWEST_SOLVABLE:
        return not_run(claim, stated, runs)
    missed, delta = sum(not run.correct for run in runs), max(run.options["delta"] for run in runs)
    holds = not missed or bdtrc(missed - 1, len(runs), delta) >= _CHANCE
    note = f"sampled, at delta ≤ {delta:g}; so few runs can show only a gross excess"
    return replace(
        judged(claim, stated, f"{missed} of {len(runs)}", holds, note, runs),
        tolerance=f"as many misses as delta gives with probability {_CHANCE:g} or more",
    )


def answers(records: Sequence[Record]) -> Findings:
    finding = "Section 6.2: the searches find a solution where there is one"
    return Findings(filed((_finds(records, method) for method in METHODS), finding))


def with_inference(records: Sequence[Record]) -> Findings:
    rows: list[list[Cell]] = [
        [
            *(run.instance, method, run.options["branching"], run.options["filtering"]),
            *(run.nodes, run.details_as(SearchDetails)["classical_nodes"], run.queries),
            *(
                run.details_as(SearchDetails)["costliest_node_queries"],
                run.details_as(SearchDetails)["modelled_filter_queries"],
            ),
        ]
        for method in METHODS
        for run in select(records, method, propagate=True)
    ]
    caption = (
        "Quantum search of branch-and-infer trees (section 6.3). Steps are sampled. Filter queries "
        "are modelled: four propagations a step, each at the price of the costliest node."
    )
    columns = ["instance", "method", "branching", "filtering", "nodes", "classical nodes"]
    columns += ["walk steps", "costliest node", "filter queries"]
    table = Table("booth-inference", caption, columns, rows).with_unfinished(
        (run for method in METHODS for run in unfinished(records, method, propagate=True)),
        lambda run: [run.instance, run.method, run.options["branching"], run.options["filtering"]],
    )
    return Findings(tables=[table] if rows else [])


def node_qubits(records: Sequence[Record]) -> Findings:
    """No claim: the paper gives the formulas and no number, so there is nothing to compare."""
    runs = [run for run in select(records, "node-qubits") if depth(run)]
    rows: list[list[Cell]] = [
        [
            *(run.instance, run.options["branching"], own["tree_depth"], own["edges"]),
            *(
                own["level"],
                own["branches"],
                own["domains"],
                own["removed_edges"],
                own["node_qubits"],
            ),
        ]
        for run in runs
        for own in [run.details_as(NodeQubitsDetails)]
    ]
    columns = ["instance", "branching", "L", "m", "l", "b", "D", "R", "qubits"]
    caption = "Table 1: the qubits that hold one node, modelled. Work qubits and QRAM come on top."
    table = Table("booth-table-1", caption, columns, rows).with_unfinished(
        unfinished(records, "node-qubits"), lambda run: [run.instance, run.options["branching"]]
    )
    return Findings(tables=[table] if rows else [])
