"""The methods that race: each is told nothing, and returns a solution if there is one."""

from collections.abc import Container, Mapping
from dataclasses import dataclass, field, replace
from typing import Any


@dataclass(frozen=True)
class Entrant:
    method: str
    options: Mapping[str, Any] = field(default_factory=dict)
    families: tuple[str, ...] = ()
    """Those for which it is entered; none means all."""

    @property
    def name(self) -> str:
        """Short, for a table's row."""
        space = self.options.get("space")
        return f"{self.method} space={space}" if space else self.method

    def takes(self, family: str) -> bool:
        return not self.families or family in self.families

    def given(self, options: Mapping[str, Any], known: Container[str]) -> "Entrant":
        """With those of `options` that its method knows."""
        own = {key: value for key, value in options.items() if key in known}
        return replace(self, options={**self.options, **own})


DELTA = 0.001
"""The chance of a wrong `unsat` that every entrant is allowed."""
SECONDS_EACH = 30.0
"""The CPU time that `rank` gives each."""

_WITH_OBJECTIVES = ("model", "program", "maxsat")

CLASSICAL = (
    Entrant("cadical"),
    Entrant("maple"),
    Entrant("cpsat"),
    Entrant("dsatur", families=("colouring",)),
    Entrant("probsat", families=("sat",)),
    Entrant("rc2", families=("program", "maxsat")),
    Entrant("cp", families=_WITH_OBJECTIVES),
    Entrant("backtrack", {"tree": "cover", "until": "first"}, _WITH_OBJECTIVES),
)
QUANTUM = (
    Entrant(
        "bbht", {"space": "live", "symmetry": True, "oracle": "shared", "ending": "fixed-point"}
    ),
    Entrant("bbht", {"space": "paths", "tree": "cover", "symmetry": True, "ending": "fixed-point"}),
    Entrant("walk-jw", {"tree": "cover", "symmetry": True, "window": "dolph", "layout": "wide"}),
    Entrant("qaoa", {"layout": "wide"}, families=("sat", "program", "maxsat")),
)
ENTRANTS = (*CLASSICAL, *QUANTUM)
ALL_ENTRANTS = "entrants"
"""What a config calls them, in place of a method's name."""
CROSSOVER = "crossover"
"""An experiment whose name starts with this enters its methods in the crossover."""
