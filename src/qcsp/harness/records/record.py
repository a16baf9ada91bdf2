"""A record: the one row that a task leaves, and all that claims and reports read."""

import json
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field

from qcsp.backends.logbook import NOT_RUN
from qcsp.methods.base import Answer
from qcsp.problems.families import SETTING_NAMES

SCHEMA = 1
STALLED = "it passed the wall-clock limit"

Status = Literal["ok", "timeout", "memory", "unsupported", "error"]


class Record(BaseModel):
    """docs/formats.md explains each field."""

    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True)

    schema_version: int = Field(default=SCHEMA, alias="schema")
    experiment: str | None = None
    instance: str | None = None
    family: str | None = None
    method: str
    backend: str | None = None
    options: dict[str, Any] = {}
    seed: int
    status: Status
    message: str | None = None
    answer: Answer = "unknown"
    solution: list[int] | None = None
    correct: bool | None = None
    p_success: float | None = None
    p_accept: float | None = None
    shots: int | None = None
    queries: int | None = None
    nodes: int | None = None
    qubits: int | None = None
    cx: int | None = None
    u3: int | None = None
    depth: int | None = None
    seconds: float | None = None
    peak_mb: float | None = None
    toffoli: int | None = None
    rotations: int | None = None
    p_success_interval: tuple[float, float] | None = None
    p_accept_interval: tuple[float, float] | None = None
    p_ideal: float | None = None
    p_guess: float | None = None
    device: dict[str, Any] | None = None
    guarantee: bool | None = None
    given: list[str] = []
    evidence: str | None = None
    checked_by: str | None = None
    details: dict[str, Any] = {}
    variables: int | None = None
    parameters: dict[str, Any] | None = None
    source: str | None = None
    digest: str | None = None
    limits: dict[str, float] = {}
    machine: str | None = None
    task: str | None = None
    code: str | None = None
    total_cx: int | None = None
    total_toffoli: int | None = None
    total_depth: int | None = None
    timings: dict[str, float] = {}

    def row(self) -> dict[str, Any]:
        """Without `timings`, so that only `seconds` and `peak_mb` vary between equal runs."""
        return self.model_dump(mode="json", exclude={"timings"})

    def to_json(self) -> str:
        return json.dumps(self.row())

    @property
    def not_run(self) -> bool:
        """A hardware task that has no counts, though nothing is wrong with it."""
        return self.status == "unsupported" and (self.message or "").startswith(NOT_RUN)

    @property
    def stalled(self) -> bool:
        """It ran out of wall time before CPU time, which says nothing about the method."""
        return self.status == "timeout" and (self.message or "").startswith(STALLED)

    @property
    def out_of_time(self) -> bool:
        """It needs more CPU time than its limit."""
        return self.status == "timeout" and not self.stalled

    @property
    def settings(self) -> dict[str, Any]:
        """Those of `options` that are the instance's, such as `colours`."""
        own = SETTING_NAMES if self.family else ()
        return {key: v for key, v in self.options.items() if key in own and v is not None}

    @property
    def wrong(self) -> bool:
        """A run with no guarantee may miss the verdict or the optimum, but never break a rule."""
        breaks_a_rule = self.solution is not None and "objective" not in self.details
        return self.correct is False and (self.guarantee is not False or breaks_a_rule)

    @property
    def truth(self) -> Answer | None:
        """The instance's real answer, where the grade reveals it."""
        if self.correct is None or self.answer == "unknown":
            return None
        if self.solution is not None and not self.correct:
            return None
        return "sat" if (self.answer == "sat") == self.correct else "unsat"
