"""What a check finds."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

Passed = Literal["proved", "tested"]


@dataclass(frozen=True)
class Effort:
    """Budgets in work, and not in seconds, so that every machine gives the same verdict."""

    conflicts: int
    """Of the SAT solver, for a proof; and as many again to choose tests."""
    evaluations: float
    """Of one part of a formula on one input, to run every input."""
    amplitudes: float
    """That the simulator passes over, for a circuit that has no formula."""
    tests: int
    nodes: int
    """Of a tree that is checked whole."""
    descents: int
    """Into a larger tree."""


ROUTINE = Effort(2000, 1e10, 2e7, tests=64, nodes=150, descents=2)
"""For our own circuits, each time that one is counted."""
THOROUGH = Effort(200_000, 4e11, 4e8, tests=2048, nodes=50_000, descents=50)


@dataclass(frozen=True)
class Fault:
    kind: str
    message: str
    counterexample: list[int] | None = None
    """Written as a record's `solution` is."""
    shown: str | None = None
    """The same input for people to read."""
    hint: str | None = None

    def __str__(self) -> str:
        shown = self.shown and f"the input is {' / '.join(self.shown.splitlines())}"
        return "; ".join(filter(None, [f"{self.kind}: {self.message}", shown, self.hint]))


@dataclass(frozen=True)
class Judgement:
    name: Passed | Literal["wrong"]
    how: str = ""
    """Completes the sentence "It was proved" or "It was tested"."""
    inputs: int | None = None
    """How many were run, unless a solver proved it."""
    fault: Fault | None = None

    @property
    def passed(self) -> Passed | None:
        return None if self.name == "wrong" else self.name

    @classmethod
    def wrong(cls, fault: Fault) -> "Judgement":
        return cls("wrong", fault=fault)


def weakest(verdicts: Iterable[Judgement]) -> Judgement | None:
    """The first that is wrong, or else the first that is only tested. It stops at a wrong one."""
    found = None
    for verdict in verdicts:
        if verdict.fault:
            return verdict
        if found is None or (found.name, verdict.name) == ("proved", "tested"):
            found = verdict
    return found
