"""The methods that race: each is told nothing, and returns a solution if there is one."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Entrant:
    method: str
    options: Mapping[str, Any] = field(default_factory=dict)
    families: tuple[str, ...] = ()
    """Those for which it is entered; none means all."""

    def takes(self, family: str) -> bool:
        return not self.families or family in self.families


DELTA = 0.001
"""The chance of a wrong `unsat` that every entrant is allowed."""

CLASSICAL = (
    Entrant("cadical"),
    Entrant("maple"),
    Entrant("cpsat"),
    Entrant("dsatur", families=("colouring",)),
    Entrant("probsat", families=("sat",)),
)
QUANTUM = (
    Entrant("bbht", {"space": "live", "oracle": "flags"}),
    Entrant("bbht", {"space": "paths", "tree": "cover"}),
    Entrant("walk-jw", {"tree": "cover"}),
    Entrant("qaoa", families=("sat",)),
)
