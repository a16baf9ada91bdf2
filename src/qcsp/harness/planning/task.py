"""A task: one method, with its options and seed, on one instance."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Self

from pydantic import Field

from qcsp.core.errors import InputWarning
from qcsp.core.options import Options
from qcsp.harness.planning.fingerprint import digest
from qcsp.problems import families
from qcsp.problems.instance import Instance
from qcsp.problems.reading.source import Source

# Stand-ins for `colours` until a worker has found the chromatic number, with their offsets from it.
_CHROMATIC = {"chi": 0, "chi-1": -1}
_LEAST_SECONDS_TO_PREPARE = 300

DEFAULT_MEMORY_MB = 4000


class Limits(Options):
    seconds: float = Field(60, gt=0, le=1e8, description="CPU time for each task")
    memory_mb: float = Field(
        DEFAULT_MEMORY_MB, gt=0, le=1e9, description="resident memory of each task's worker"
    )

    def to_prepare(self) -> Self:
        """Importing and compiling are not the task's work, so a tight limit must not cut them short."""
        return self.model_copy(update={"seconds": max(self.seconds, _LEAST_SECONDS_TO_PREPARE)})


@dataclass(frozen=True)
class Subject:
    """An instance as a task names it: its canonical text, or the recipe that generates it."""

    family: str
    settings: Mapping[str, Any] = field(default_factory=dict)
    body: str | None = None
    parameters: Mapping[str, Any] | None = None
    seed: int = 0

    @classmethod
    def of(cls, instance: Instance) -> "Subject":
        return cls(instance.family, instance.settings(), instance.body())

    @cached_property
    def key(self) -> str:
        return digest(self.family, self.settings, self.body, self.parameters, self.seed)

    def questions(self) -> list["Subject"]:
        """A graph with no number of colours stands for two questions."""
        if self.family != "colouring" or "colours" in self.settings:
            return [self]
        return [replace(self, settings={"colours": colours}) for colours in _CHROMATIC]

    @property
    def awaits_chi(self) -> bool:
        return self.settings.get("colours") in _CHROMATIC

    def _without_chi(self) -> "Subject":
        return replace(self, settings={}) if self.awaits_chi else self

    def with_chi(self, chi_of: Callable[["Subject"], int]) -> "Subject":
        """With a number in place of χ or χ − 1. `chi_of` is asked only if there is one to replace."""
        if not self.awaits_chi:
            return self
        offset = _CHROMATIC[self.settings["colours"]]
        return replace(self, settings={"colours": chi_of(self._without_chi()) + offset})

    def load(self) -> Instance:
        settings = self._without_chi().settings
        if self.body is None:
            return families.generate(
                self.family, {**(self.parameters or {}), **settings}, self.seed
            )
        # Reading the user's own file gave the warnings, with its name.
        with warnings.catch_warnings(action="ignore", category=InputWarning):
            family = families.FAMILIES[self.family]
            return families.parse(Source("", self.body), family, settings)[0]


@dataclass(frozen=True)
class Task:
    subject: Subject | None
    method: str
    backend: str | None
    options: Mapping[str, Any]
    """Only those that differ from their defaults, so that a new option changes no old task."""
    seed: int
    limits: Limits
    code: str
    home: str = field(default="", compare=False)
    """The folder from which its method and options name the user's files. It is in no hash."""
    modelled: bool = False
    """Its record also gets the run time of its gates to a verdict, as in `rank`."""

    @cached_property
    def key(self) -> str:
        """What was asked. It is the same in every commit."""
        subject = self.subject and self.subject.key
        return digest(subject, self.method, self.backend, self.options, self.seed)

    @cached_property
    def id(self) -> str:
        """What was asked, and of which code."""
        return digest(self.key, self.code, *["modelled"] * self.modelled)
