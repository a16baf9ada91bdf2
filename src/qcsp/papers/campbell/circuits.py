"""Tables 7 to 9 and Figure 2: the cost of one oracle call or reflection, line by line."""

import math

from qcsp.analysis.findings import (
    EXACT,
    Cause,
    Cell,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Trace,
    compared,
    digits,
    filed,
    judged,
)
from qcsp.costs.campbell import grover
from qcsp.costs.campbell.gates import Cost
from qcsp.costs.campbell.walk_step import Reflection
from qcsp.papers.campbell.formulas import MODELLED
from qcsp.papers.campbell.scenarios import (
    COLOURING_WALK,
    CONVENTIONS,
    PUBLISHED_COLOURING_WALK,
    PUBLISHED_SAT_WALK,
    SAT_WALK,
    UNSTATED,
)
from qcsp.papers.published import campbell as paper

_LEFT_OPEN: dict[int, tuple[Cause, str]] = {
    8: ("unexplained", "the text leaves details to a program that we do not have"),
    9: ("ours", "the text leaves details to the authors' script, and we chose otherwise"),
}


def _lines_of(reflection: Reflection) -> dict[str, Cost]:
    even = reflection.on_even_levels
    return {
        "conversion": reflection.conversion,
        "fan-out and fan-in": reflection.fan_out,
        "compute c": reflection.count_colours,
        "compute P": even.predicate,
        "compute h": even.heuristic,
        "diffusion": reflection.diffusion(with_root=True),
        "uncompute c": reflection.count_colours,
        "uncompute P": reflection.predicate,
        "uncompute h": even.heuristic,
        "other operations": reflection.other,
        "total": reflection.total(),
    }


def _line(
    where: str, published: tuple[int, float], ours: Cost, note: str, cause: str
) -> list[Claim]:
    depth, count = published
    tolerance = digits(count, 1 if count == 3e2 else 2)
    return [
        compared(f"{where}: T-depth", depth, round(ours.depth), EXACT, note=note, cause=cause),
        compared(f"{where}: count", count, ours.count, tolerance, note=note, cause=cause),
    ]


def oracle() -> Findings:
    built = grover.SatOracle(**paper.TABLE_7_SIZE)
    parts = (built.fan_out, built.check_clauses, built.and_of_clauses, built.total)
    text_count = built.clauses * (2 * built.k + 1) - 3
    note = f"{MODELLED}; the text's own count m(2k + 1) − 3 gives {text_count:.3g} in all"
    claims = [
        claim
        for (line, published), ours in zip(paper.TABLE_7.items(), parts, strict=True)
        for claim in _line(
            f"Table 7, {line}", published, ours, note, "the cause is not established"
        )
    ]
    return Findings(filed(claims, "Table 7: Grover's oracle"))


def reflections() -> Findings:
    result = Findings()
    for number, table, n, scenarios in (
        (8, paper.TABLE_8, paper.TABLE_8_VERTICES, (PUBLISHED_COLOURING_WALK, COLOURING_WALK)),
        (9, paper.TABLE_9, paper.TABLE_9_VARIABLES, (PUBLISHED_SAT_WALK, SAT_WALK)),
    ):
        variant, by_text = (_lines_of(scenario.reflection(n)) for scenario in scenarios)
        cause, why = _LEFT_OPEN[number]
        rows: list[list[Cell]] = []
        for line, (depth, count) in table.items():
            where, both = f"Table {number}, {line}", (variant[line], by_text[line])
            result.claims += filed(
                _line(where, table[line], variant[line], note=CONVENTIONS, cause=why),
                f"Table {number}: one reflection, under the paper's own conventions",
                cause=cause,
            )
            depths = [depth, *(round(cost.depth) for cost in both)]
            rows.append([line, *depths, float(count), *(float(cost.count) for cost in both)])
        result.claims += filed(
            _line(
                f"Table {number}, total by the text",
                table["total"],
                by_text["total"],
                note=MODELLED,
                cause=UNSTATED,
            ),
            f"Table {number}: one reflection, by the text",
            cause="paper",
        )
        ways = ("paper", "as-published", "by the text")
        columns = ["line", *(f"{cell} ({way})" for cell in ("T-depth", "count") for way in ways)]
        caption = f"Table {number}: one controlled R_A at n = {n}, {CONVENTIONS} and by its text."
        result.tables.append(Table(f"campbell-table-{number}", caption, columns, rows))
    return result


def figure_2() -> Findings:
    sizes = range(20, max(paper.FIGURE_2_SIZES) + 1)
    overhead = {
        n: float(COLOURING_WALK.workload(n).depth) / math.sqrt(COLOURING_WALK.detection(n).nodes)
        for n in sizes
    }
    highest = max(overhead[n] for n in paper.FIGURE_2_SIZES)
    claim = "Figure 2: the colouring walk's T-depth over √T, for n = 100 to 200"
    holds = highest < paper.FIGURE_2_BOUND
    panel = Panel(
        "vertices n",
        "f(n, k) = T-depth / √T",
        [Trace("", sizes, list(overhead.values()), "curve")],
    )
    return Findings(
        [judged(claim, "below 4e6", round(highest), holds, f"{MODELLED}; the highest value", [])],
        figures=[
            Figure(
                "campbell-figure-2",
                f"Figure 2: the depth overhead of the colouring walk, {MODELLED}.",
                [panel],
            )
        ],
    )
