"""What every kind of constraint offers. Variables are numbered from 0.

A few kinds are *basic*: every solver, tree and circuit takes them. Any other kind restates itself in
those, for whoever does not take it whole.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from typing import Any, ClassVar

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.entries import Numbering

Values = Sequence[int] | Mapping[int, int]
Domains = Sequence[Sequence[int]]


class Constraint(ABC):
    __slots__ = ()
    kind: ClassVar[str]
    entry: ClassVar[tuple[str, Any] | None] = None
    """If model files have it: its key there, and the type of what follows the key."""

    @property
    @abstractmethod
    def scope(self) -> tuple[int, ...]:
        """The variables that it constrains, each once."""

    @abstractmethod
    def holds(self, values: Values) -> bool:
        """Whether `values`, which cover its scope, satisfy it."""

    def basic(self, domains: Domains) -> "list[Constraint]":
        """The same in simpler kinds, which are restated in turn until they are basic."""
        raise Unsupported(f"this method cannot take a {self.kind} constraint")

    def given(self, fixed: Mapping[int, int]) -> "list[Constraint]":
        """What remains of it on the other variables once some are fixed. Only `FIXABLE` kinds say."""
        raise NotImplementedError

    @classmethod
    def read(cls, given: Any, names: Numbering) -> "list[Constraint]":
        """From its `entry` in a model file. Raise `Meaningless` for one that makes no sense."""
        raise NotImplementedError

    @classmethod
    def positions(cls, given: Any) -> Sequence[str]:
        """The variables of its `entry` whose values are places in a list, which count from 1."""
        return ()
