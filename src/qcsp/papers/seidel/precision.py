"""The experiment that the paper lacks: does its precision reject an unsolvable board?"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from statistics import median

from qcsp.analysis.findings import (
    GREY,
    Claim,
    Figure,
    Findings,
    Panel,
    Table,
    Trace,
    filed,
    judged,
    not_run,
)
from qcsp.analysis.select import grouped, unfinished
from qcsp.harness.records.record import Record
from qcsp.papers.published import seidel as paper
from qcsp.papers.seidel.boards import as_in_the_paper

_FALSE_POSITIVES = "Beyond the paper: unsolvable 4×4 boards that pass the 3/8 test at precision 3"
_LEAST = "Beyond the paper: the least precision that separates solvable from unsolvable boards"
_UNTESTED = "the paper tries only solvable boards"
_FINDING = "Beyond the paper: precision 3 on unsolvable boards"
_FEWEST_BOARDS = 20
"""One wrong answer refutes a precision, but a few right ones do not establish it."""


@dataclass(frozen=True)
class _Sample:
    """`p_accept` of the boards with one number of blanks, at one precision."""

    solvable: list[float]
    unsolvable: list[float]

    @property
    def false_positives(self) -> int:
        return sum(p >= paper.ACCEPT_THRESHOLD for p in self.unsolvable)

    @property
    def enough(self) -> bool:
        return min(len(self.solvable), len(self.unsolvable)) >= _FEWEST_BOARDS

    @property
    def separates(self) -> bool:
        return not self.false_positives and min(self.solvable) >= paper.ACCEPT_THRESHOLD


def _samples(records: Sequence[Record]) -> dict[int, dict[int, _Sample]]:
    samples: dict[int, dict[int, _Sample]] = {}
    groups = grouped(records, lambda r: (r.variables or 0, int(r.options["precision"])))
    for (blanks, precision), group in sorted(groups.items()):
        sample = _Sample(
            *([r.p_accept or 0 for r in group if r.truth == t] for t in ("sat", "unsat"))
        )
        if sample.solvable and sample.unsolvable:
            samples.setdefault(blanks, {})[precision] = sample
    return samples


def _random_boards(records: Sequence[Record]) -> list[Record]:
    found = as_in_the_paper(records, "walk-detect", family="sudoku", backend="exact")
    return list(filter(_is_of_the_sample, found))


def _is_of_the_sample(record: Record) -> bool:
    return bool(record.options["precision"]) and (record.parameters or {}).get("size") == 4


def decides(records: Sequence[Record], blanks: int, precision: int) -> bool:
    """Whether this run shows that the precision tells such boards apart."""
    sample = _samples(_random_boards(records)).get(blanks, {}).get(precision)
    return sample is not None and sample.enough and sample.separates


def _claims(blanks: int, by_precision: dict[int, _Sample], group: list[Record]) -> list[Claim]:
    sample = by_precision[paper.PRECISION]
    wrong, boards = sample.false_positives, len(sample.unsolvable)
    note = f"of {boards} random boards, computed exactly; 0 is Algorithm 2's aim, and {_UNTESTED}"
    claims = [judged(f"{_FALSE_POSITIVES}, {blanks} blanks", 0, wrong, not wrong, note, group)]
    failing = [m for m, each in by_precision.items() if not each.separates]
    least = min((m for m in by_precision if m > max(failing, default=0)), default=None)
    note = (
        f"of the precisions {', '.join(map(str, by_precision))}, at the 3/8 threshold on this "
        f"sample, computed exactly; {_UNTESTED}, at precision 3"
    )
    ours, holds = least or f"above {max(by_precision)}", bool(least and least <= paper.PRECISION)
    claims.append(judged(f"{_LEAST}, {blanks} blanks", paper.PRECISION, ours, holds, note, group))
    return [
        replace(claim, verdict="not-run", note=f"{claim.note}; too few boards to tell")
        if claim.verdict == "reproduced" and not sample.enough
        else claim
        for claim in claims
    ]


def separation(records: Sequence[Record]) -> Findings:
    used = _random_boards(records)
    samples = _samples(used)
    claims = [
        claim
        for blanks, by_precision in samples.items()
        if paper.PRECISION in by_precision
        for claim in _claims(blanks, by_precision, [r for r in used if r.variables == blanks])
    ] or [not_run(_FALSE_POSITIVES, 0, used), not_run(_LEAST, paper.PRECISION, used)]
    result = Findings(filed(claims, _FINDING, cause="paper"))
    if samples:
        stopped = unfinished(records, "walk-detect", family="sudoku", backend="exact", **paper.TREE)
        result.tables.append(
            _table(samples).with_unfinished(
                filter(_is_of_the_sample, stopped), lambda r: [r.variables, r.options["precision"]]
            )
        )
        result.figures.append(_figure(samples))
    if at_three := [s[paper.PRECISION] for s in samples.values() if paper.PRECISION in s]:
        result.headlines.append(
            f"At the paper's precision 3, {sum(s.false_positives for s in at_three)} of "
            f"{sum(len(s.unsolvable) for s in at_three)} unsolvable 4×4 boards are called solvable."
        )
    return result


def _table(samples: dict[int, dict[int, _Sample]]) -> Table:
    return Table(
        "seidel-false-positives",
        "Random 4×4 boards by precision, computed exactly. A false positive is an unsolvable board "
        "with p_accept ≥ 3/8.",
        [
            *("blanks", "precision", "unsolvable boards", "false positives"),
            *("highest p_accept, unsolvable", "lowest p_accept, solvable", "separates"),
        ],
        [
            [
                *(blanks, precision, len(s.unsolvable), s.false_positives),
                *(max(s.unsolvable), min(s.solvable), s.separates),
            ]
            for blanks, by_precision in samples.items()
            for precision, s in by_precision.items()
        ],
    )


def _figure(samples: dict[int, dict[int, _Sample]]) -> Figure:
    panels = []
    for blanks, by_precision in samples.items():
        x, series = list(by_precision), []
        for case in ("solvable", "unsolvable"):
            values = [getattr(sample, case) for sample in by_precision.values()]
            band = list(map(min, values)), list(map(max, values))
            series.append(Trace(case, x, list(map(median, values)), band=band))
        series.append(Trace("3/8", x, [paper.ACCEPT_THRESHOLD] * len(x), "dashed", colour=GREY))
        panels.append(
            Panel("precision (phase qubits)", "p_accept", series, title=f"{blanks} blanks")
        )
    caption = "p_accept of random 4×4 boards, computed exactly: the median and the whole range."
    return Figure("seidel-false-positives", caption, panels)
