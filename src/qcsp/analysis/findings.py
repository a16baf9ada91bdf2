"""What a paper's module hands to the report."""

import math
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from qcsp.analysis.select import grouped
from qcsp.core.numbers import significant
from qcsp.harness.records.record import Record

Verdict = Literal["reproduced", "differs", "not-run"]
Standing = Literal["reproduced", "differs", "unsettled", "not-asked"]
Basis = Literal["measured", "recomputed", "extrapolated"]
Cause = Literal["paper", "ours", "environment", "unexplained"]
Cell = str | int | float | bool | None


@dataclass(frozen=True)
class Tolerance:
    """How far a measured value may lie from the published one, and why."""

    amount: float
    reason: str


EXACT = Tolerance(0, "exact")


def digits(published: float, printed: int = 3) -> Tolerance:
    """For a figure printed with this many significant digits."""
    return rounding(10 ** (math.floor(math.log10(published)) - printed + 1) if published else 0)


def rounding(last_digit: float) -> Tolerance:
    """For a figure whose last printed digit has this place value."""
    return Tolerance(last_digit / 2, "rounding")


@dataclass(frozen=True)
class Claim:
    claim: str
    published: Cell
    measured: Cell
    verdict: Verdict
    note: str = ""
    tolerance: str = ""
    records: Sequence[Record] = ()
    basis: Basis = "measured"
    """Measured by this run; recomputed from the paper's inputs; or extrapolated from our fits."""
    cause: Cause | None = None
    """Of a difference, and of nothing else. One that names none is unexplained."""
    finding: str = ""
    """The claims that share one, such as a table's cells, are shown together under it."""
    asked: bool = True
    """Whether the config has a task that bears on it."""

    def __post_init__(self) -> None:
        cause = (self.cause or "unexplained") if self.verdict == "differs" else None
        object.__setattr__(self, "cause", cause)

    @property
    def standing(self) -> Standing:
        """The verdict, with the two kinds of `not-run` told apart."""
        if self.verdict != "not-run":
            return self.verdict
        return "unsettled" if self.asked else "not-asked"


def filed(
    claims: Iterable[Claim],
    finding: str = "",
    *,
    basis: Basis | None = None,
    cause: Cause | None = None,
) -> list[Claim]:
    """The claims with whichever of these are given. Only those that differ take the cause."""
    return [
        replace(c, finding=finding or c.finding, basis=basis or c.basis, cause=cause or c.cause)
        for c in claims
    ]


def not_run(claim: str, published: Cell, tried: object = False) -> Claim:
    """`tried` is true, or holds the records, if there are some that bear on it."""
    note = "this config has no task that measures it"
    if tried:
        note = "the tasks of this run are too few, or too small, to tell"
    return Claim(claim, published, None, "not-run", note, asked=bool(tried))


def judged(
    claim: str, published: Cell, measured: Cell, holds: bool, note: str, records: Iterable[Record]
) -> Claim:
    """A claim that is true or false rather than a number."""
    verdict: Verdict = "reproduced" if holds else "differs"
    return Claim(claim, published, measured, verdict, note, EXACT.reason, list(records))


def compared(
    claim: str,
    published: float,
    measured: float | None,
    tolerance: Tolerance,
    *,
    note: str,
    cause: str = "the cause is not established",
    records: Iterable[Record] = (),
) -> Claim:
    """`note` says what kind of number was measured; `cause` joins it if the two differ."""
    if measured is None:
        return not_run(claim, published)
    agrees = abs(measured - published) <= tolerance.amount
    allowed = f"±{tolerance.amount:.2g}: " if tolerance.amount else ""
    return Claim(
        claim,
        published,
        significant(measured, 6) if isinstance(measured, float) else measured,
        "reproduced" if agrees else "differs",
        note if agrees else f"{note}; {cause}",
        allowed + tolerance.reason,
        list(records),
    )


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    columns: Sequence[str]
    rows: Sequence[Sequence[Cell]]

    def with_unfinished(
        self, records: Iterable[Record], first_cells: Callable[[Record], Sequence[Cell]]
    ) -> "Table":
        """With a column that counts these records, each in the rows that start with its cells.

        A row that is missing is added, with its other cells empty. A record that is `ok` stands
        for a task whose gates could not be counted.
        """
        lost = grouped(records, lambda record: tuple(first_cells(record)))
        if not lost:
            return self
        width = len(next(iter(lost)))
        present = {tuple(row[:width]) for row in self.rows}
        empty = [None] * (len(self.columns) - width)
        rows = [*self.rows, *([*start, *empty] for start in lost if start not in present)]
        marked = [[*row, _tally(lost.get(tuple(row[:width]), []))] for row in rows]
        return replace(self, columns=[*self.columns, "unfinished"], rows=marked)


def _tally(records: Iterable[Record]) -> str | None:
    counts = Counter("uncounted" if record.status == "ok" else record.status for record in records)
    return ", ".join(f"{count} {status}" for status, count in counts.items()) or None


BLACK, GREY = 6, 7
"""Places in the palette, for lines of reference."""


@dataclass(frozen=True)
class Trace:
    label: str
    x: Sequence[float]
    y: Sequence[float]
    style: Literal["line", "dashed", "points", "curve", "hollow", "ringed"] = "line"
    """The last two are points: empty ones, and rings around those of other traces."""
    colour: int | None = None
    """A place in the palette, for series that belong together."""
    band: tuple[Sequence[float], Sequence[float]] | None = None


@dataclass(frozen=True)
class Panel:
    x_label: str
    y_label: str
    series: Sequence[Trace]
    log_x: bool = False
    log_y: bool = False
    title: str = ""


@dataclass(frozen=True)
class TreeNode:
    path: tuple[int, ...]
    colour: int | None = None
    """A place in the palette; None leaves it hollow."""
    label: str = ""
    square: bool = False


@dataclass(frozen=True)
class TreePanel:
    title: str
    nodes: Sequence[TreeNode]


@dataclass(frozen=True)
class Figure:
    name: str
    caption: str
    panels: Sequence[Panel | TreePanel]


WE_BEAT_IT = "We beat it:"
"""How a headline starts where we improve on the paper; the report highlights it."""


@dataclass
class Findings:
    claims: list[Claim] = field(default_factory=list)
    tables: list[Table] = field(default_factory=list)
    figures: list[Figure] = field(default_factory=list)
    headlines: list[str] = field(default_factory=list)
    """Sentences for the report's first screen."""

    @classmethod
    def joined(cls, parts: Iterable["Findings"]) -> "Findings":
        whole = cls()
        for part in parts:
            whole.claims += part.claims
            whole.tables += part.tables
            whole.figures += part.figures
            whole.headlines += part.headlines
        return whole
