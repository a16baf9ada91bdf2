"""What every problem instance offers, whatever its family."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import ClassVar

from qcsp.core.numbers import counted
from qcsp.problems.model import Model

MAX_VARIABLES = 10_000_000
# These bind files only, and keep the first result for one under a minute.
MAX_INSTANCES = 50_000
MAX_LINES = 1_100_000
MAX_IN_A_FILE = 1_000_000
"""Of variables, clauses or vertices."""


class Instance(ABC):
    """A frozen dataclass in each family. Its settings (`colours`, `rules`, `bits`) are fields."""

    family: ClassVar[str]
    comment: ClassVar[str] = "#"

    @abstractmethod
    def lower(self) -> Model:
        """Build the constraint model."""

    @abstractmethod
    def solution(self, values: Sequence[int]) -> list[int]:
        """Turn the model's values into a record's `solution`."""

    @abstractmethod
    def violation(self, solution: Sequence[int]) -> str | None:
        """The first rule that `solution` breaks. It does not use the model, so it checks it too."""

    def value(self, solution: Sequence[int]) -> Fraction | None:
        """Its objective, if there is one, in the file's sense and units. It does not use the model."""
        return None

    @abstractmethod
    def body(self) -> str:
        """The instance in its family's file format, in one canonical spelling."""

    def summary(self) -> str:
        """The family and the size, in a few words."""
        return f"{self.family}, {counted(len(self.model.domains), 'variable')}"

    def solution_text(self, solution: Sequence[int]) -> str:
        """A record's `solution` for people to read: a grid where it is one."""
        return " ".join(map(str, solution))

    def variable_name(self, variable: int) -> str:
        """What the user calls one of the model's variables."""
        return f"variable {variable + 1}"

    def legend(self) -> str:
        """Comment lines with the user's own names. They are no part of the digest."""
        return ""

    def settings(self) -> dict[str, int | str]:
        """The options that say which question is asked about this data."""
        return {}

    def oddity(self) -> str | None:
        """What suggests that the file does not say what its author meant, given the settings."""
        return None

    def symmetry_pins(self) -> dict[int, int]:
        """Values that a solver may fix without changing the answer."""
        return {}

    @cached_property
    def model(self) -> Model:
        return self.lower()

    @cached_property
    def digest(self) -> str:
        """A hash of the data, whatever the file's name, comments or spelling."""
        return hashlib.sha256(f"{self.family}\n{self.body()}".encode()).hexdigest()[:16]

    def text(self) -> str:
        """A file that reads back as this instance, settings included."""
        settings = " ".join(f"{key}={value}" for key, value in self.settings().items())
        return (
            (f"{self.comment} qcsp: {settings}\n" if settings else "") + self.legend() + self.body()
        )
