"""What a comparison finds."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from fractions import Fraction
from typing import Literal, get_args

from pydantic import Field

from qcsp.analysis.findings import Cell, Table
from qcsp.core.numbers import counted, exactly
from qcsp.core.options import Options
from qcsp.report.tables import to_markdown

# From the worst to the least.
Kind = Literal["answer", "status", "gone", "edit", "claim", "probability", "count", "rate", "time"]
_MOST_ROWS = 20


class Thresholds(Options):
    counts: float = Field(0, ge=0, description="the share by which a deterministic count may grow")
    probability: float = Field(1e-6, ge=0, description="how far an exact p_success may fall")
    alpha: float = Field(
        0.01, gt=0, lt=1, description="the chance of any false alarm among all sampled rates"
    )
    slowdown: float = Field(
        1.5, gt=1, description="the factor from which a time or memory is reported"
    )
    least_seconds: float = Field(0.5, ge=0, description="a task's time must also grow by this much")
    all_claims: bool = Field(False, description="judge claims that the config does not ask for")


def exceeds(count: float | str, other: float | str, share: float) -> bool:
    """In fractions, since a count can be beyond any float."""
    return Fraction(count) > Fraction(other) * (1 + Fraction(str(share)))


def differ(count: float | str, other: float | str) -> bool:
    """By more than rounding."""
    return exceeds(count, other, 1e-9) or exceeds(other, count, 1e-9)


@dataclass(frozen=True)
class Change:
    kind: Kind
    subject: str
    what: str
    before: Cell
    after: Cell
    regression: bool

    @property
    def shown(self) -> list[Cell]:
        """A table rounds a large count, but an objective may change in its last digit."""
        in_full = self.what == "objective"
        return [
            exactly(v) if in_full and isinstance(v, int | float) else v
            for v in (self.before, self.after)
        ]

    @property
    def rank(self) -> tuple[bool, int, float]:
        before, after = self.before, self.after
        size = 0.0
        if isinstance(before, int | float) and isinstance(after, int | float):
            size = abs(after - before) / (max(abs(before), abs(after)) or 1)
        return not self.regression, get_args(Kind).index(self.kind), -size


@dataclass(frozen=True)
class Comparison:
    """What `compare` found. Its `regressions` are the changes for the worse."""

    changes: Sequence[Change]
    tasks: int
    """Matched between the two sides."""
    claims: int
    benchmarks: int = 0
    seconds: tuple[float, float] = (0, 0)
    """The total time of the tasks that both sides finished."""

    @property
    def regressions(self) -> list[Change]:
        return [change for change in self._worst_first() if change.regression]

    def _worst_first(self) -> list[Change]:
        return sorted(self.changes, key=lambda change: change.rank)

    def to_json(self) -> str:
        changes = [asdict(change) for change in self._worst_first()]
        return json.dumps(vars(self) | {"regressions": len(self.regressions), "changes": changes})

    def to_markdown(self) -> str:
        headline = (
            counted(len(self.regressions), "regression") if self.regressions else "No regressions"
        )
        tasks, claims = counted(self.tasks, "task"), counted(self.claims, "claim")
        measured = f"{tasks}, {claims} and {counted(self.benchmarks, 'benchmark')}"
        times = "The tasks took {:.1f} s, then {:.1f} s.".format(*self.seconds)
        summary = f"{headline} in {measured}. {times}"
        if not self.changes:
            return summary + "\n"
        rows = [
            ["REGRESSION" if c.regression else "note", c.subject, c.what, *c.shown]
            for c in self._worst_first()[:_MOST_ROWS]
        ]
        table = to_markdown(Table("", summary, ["", "subject", "change", "before", "after"], rows))
        hidden = len(self.changes) - len(rows)
        return table + (f"\n{hidden:,} more are in the output of `--json`.\n" if hidden else "")


class CannotMeasure(Exception):
    """Nothing can be said either way, as after a failed build. It is never a pass or a regression."""
