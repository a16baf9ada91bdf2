"""A record: the one row that a task leaves, and all that claims and reports read."""

import json
from functools import cache
from typing import Annotated, Any, Literal, TypeVar, cast

from pydantic import BaseModel, ConfigDict, Field

from qcsp.backends.logbook import NOT_RUN
from qcsp.core.details import Detail, Worse, declared_details
from qcsp.core.errors import CIRCUIT_IS_WRONG
from qcsp.harness.planning.registry import declaration_of
from qcsp.methods.base import Answer
from qcsp.problems.families import SETTING_NAMES

SCHEMA = 1
STALLED = "it passed the wall-clock limit"

Status = Literal["ok", "timeout", "memory", "unsupported", "error"]
Expected = int | float
Interval = Annotated[
    tuple[Expected, Expected] | None, Detail("its 95% interval, unless it is computed")
]
_LIKE_VERDICT_CX = "expected in the same way as `verdict_cx`"


Details = TypeVar("Details")


class Heading(Detail):
    """Of a field that says which task this is, or how it ended. `solve` lists only the others."""


@cache
def _declares(method: str, kind: type) -> bool:
    own = declaration_of(method).described_details
    return all(own.get(key) == about for key, about in declared_details(kind).items())


class Record(BaseModel):
    """The result of one task. A field is stored, shown and, if it says what is worse, compared."""

    model_config = ConfigDict(frozen=True, validate_by_name=True, serialize_by_alias=True)

    schema_version: Annotated[int, Heading("the format's version")] = Field(
        default=SCHEMA, alias="schema"
    )
    experiment: Annotated[str | None, Heading("its name in the config")] = None
    instance: Annotated[str | None, Heading("its name")] = None
    family: Annotated[str | None, Heading("the instance's family")] = None
    method: Annotated[str, Heading("what ran")]
    backend: Annotated[str | None, Heading("what a quantum method ran on")] = None
    options: Annotated[
        dict[str, Any], Detail("the method's, with their defaults, and the instance's own")
    ] = {}
    seed: Annotated[int, Heading("of the task")]
    status: Annotated[
        Status, Heading("`ok`, `timeout`, `memory`, `unsupported` or `error`", label="outcome")
    ]
    message: Annotated[
        str | None, Detail("why a task did not finish, or what to know of it", label="remark")
    ] = None
    answer: Annotated[Answer, Heading("`sat`, `unsat` or `unknown`")] = "unknown"
    solution: Annotated[list[int] | None, Detail("in the family's own form")] = None
    correct: Annotated[
        bool | None,
        Heading(
            "the harness's grade; null if there is no answer, or the check hit a limit",
            label="checked right",
        ),
    ] = None
    p_success: Annotated[
        float | None,
        Detail(
            "the probability that one run gives a solution, or the right verdict", label="success"
        ),
    ] = None
    p_accept: Annotated[
        float | None,
        Detail(
            "the probability that one phase estimation at the root reads zero",
            label="chance to accept",
        ),
    ] = None
    shots: Annotated[int | None, Detail("circuit runs in all")] = None
    queries: Annotated[
        int | None,
        Detail("oracle calls or walk steps, in the run that `p_success` describes", Worse.MORE),
    ] = None
    nodes: Annotated[int | None, Detail("the size of the search tree", label="tree nodes")] = None
    qubits: Annotated[
        int | None, Detail("of its largest circuit, with no error correction", Worse.MORE)
    ] = None
    cx: Annotated[
        int | None,
        Detail("of its largest circuit, in the basis {U3, CX}", Worse.MORE, label="CX gates"),
    ] = None
    u3: Annotated[
        int | None, Detail("of the same circuit", Worse.MORE, label="one-qubit gates")
    ] = None
    depth: Annotated[
        int | None, Detail("of the same circuit, without measurements", Worse.MORE)
    ] = None
    seconds: Annotated[
        float | None,
        Detail(
            "elapsed, without imports, checks or gate counting; for a timeout, the limit",
            label="classical time (s)",
        ),
    ] = None
    peak_mb: Annotated[float | None, Detail("the worker's peak resident memory")] = None
    toffoli: Annotated[
        int | None,
        Detail(
            "of its largest circuit as built, those that undo others included; null for Qrisp's circuit",
            Worse.MORE,
            label="Toffolis",
        ),
    ] = None
    rotations: Annotated[
        int | None,
        Detail(
            "one-qubit gates outside the Toffolis, by angles that are no multiple of π/4",
            Worse.MORE,
        ),
    ] = None
    p_success_interval: Annotated[
        tuple[float, float] | None, Detail("its 95% interval, where it is sampled")
    ] = None
    p_accept_interval: Annotated[
        tuple[float, float] | None, Detail("its 95% interval, where it is sampled")
    ] = None
    p_ideal: Annotated[
        float | None,
        Detail(
            "on a device: the success without noise, computed exactly",
            label="success without noise",
        ),
    ] = None
    p_guess: Annotated[
        float | None,
        Detail(
            "on a device: the success of guessing, computed exactly", label="success by guessing"
        ),
    ] = None
    device: Annotated[dict[str, Any] | None, Detail("the routed circuit and its job")] = None
    guarantee: Annotated[
        bool | None, Detail("whether the answer is right with probability 1 − `delta`")
    ] = None
    given: Annotated[list[str], Detail("the classical facts that a quantum method was handed")] = []
    evidence: Annotated[
        str | None,
        Detail(
            "classical, computed exactly in a subspace, simulated gate by gate, sampled, "
            "counted or modelled",
            label="kind of number",
        ),
    ] = None
    checked_by: Annotated[
        str | None,
        Heading(
            "the family's rules for a solution; a complete solver in another process for a bare verdict"
        ),
    ] = None
    details: Annotated[
        dict[str, Any], Detail("the method's own figures, which `qcsp list METHOD` describes")
    ] = {}
    variables: Annotated[int | None, Heading("the size of the model")] = None
    parameters: Annotated[dict[str, Any] | None, Heading("of the generator")] = None
    source: Annotated[
        str | None, Heading("the file, or the command that generates the instance")
    ] = None
    digest: Annotated[str | None, Heading("a hash of the instance's data")] = None
    limits: Annotated[dict[str, float], Heading("on CPU time and memory")] = {}
    machine: Annotated[str | None, Heading("the processor")] = None
    task: Annotated[str | None, Heading("a hash of what was asked")] = None
    code: Annotated[str | None, Heading("a hash of the code and libraries that computed it")] = None
    total_cx: Annotated[
        int | None,
        Detail(
            "summed over all circuits and shots; it may pass the range of a float",
            Worse.MORE,
            label="CX gates of all shots",
        ),
    ] = None
    total_toffoli: Annotated[
        int | None,
        Detail("summed over all circuits and shots", Worse.MORE, label="Toffolis of all shots"),
    ] = None
    total_depth: Annotated[
        int | None,
        Detail("summed over all circuits and shots", Worse.MORE, label="depth of all shots"),
    ] = None
    circuit_check: Annotated[
        Literal["proved", "tested"] | None,
        Detail(
            "of the part that its circuit repeats: `proved` on every input, or `tested` on some",
            label="circuit check",
        ),
    ] = None
    oracle_qubits: Annotated[
        int | None,
        Detail("of its oracle alone, for amplification", Worse.MORE, label="qubits of the oracle"),
    ] = None
    oracle_cx: Annotated[
        int | None, Detail("of one call of that oracle", Worse.MORE, label="CX gates of the oracle")
    ] = None
    verdict_cx: Annotated[
        Expected | None,
        Detail(
            "expected until a checked solution is in hand, or a verdict with its guarantee; "
            "null if the method cannot get there",
            Worse.MORE,
            label="CX gates to a verdict",
        ),
    ] = None
    verdict_toffoli: Annotated[
        Expected | None, Detail(_LIKE_VERDICT_CX, Worse.MORE, label="Toffolis to a verdict")
    ] = None
    verdict_depth: Annotated[
        Expected | None, Detail(_LIKE_VERDICT_CX, Worse.MORE, label="depth to a verdict")
    ] = None
    verdict_rotations: Annotated[
        Expected | None, Detail(_LIKE_VERDICT_CX, Worse.MORE, label="rotations to a verdict")
    ] = None
    verdict_basis: Annotated[
        str | None,
        Detail(
            "how those were found: `computed` by a closed form, `from a sampled chance` of "
            "success, or as the `mean of` several seeds",
            label="kind of expected cost",
        ),
    ] = None
    verdict_cx_interval: Interval = None
    verdict_toffoli_interval: Interval = None
    verdict_depth_interval: Interval = None
    classical_part: Annotated[
        str | None, Detail("what a quantum method did by classical means", label="classical part")
    ] = None
    timings: Annotated[
        dict[str, float], Heading("the seconds of its parts, which go to timings.csv")
    ] = {}

    @classmethod
    def described(cls) -> dict[str, Detail]:
        """Each field, by the name that it is stored under."""
        return {
            field.alias or name: note
            for name, field in cls.model_fields.items()
            for note in field.metadata
            if isinstance(note, Detail)
        }

    def declares(self, kind: type) -> bool:
        """Whether its method's `details` are of this kind, or of one that extends it."""
        return _declares(self.method, kind)

    def details_as(self, kind: type[Details]) -> Details:
        """A task that did not finish may lack even the keys that `kind` requires."""
        if not self.declares(kind):
            raise TypeError(f"{self.method} declares no {kind.__name__}")
        return cast(Details, self.details)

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
    def refuted(self) -> bool:
        """Its circuit failed its check."""
        return self.status == "error" and CIRCUIT_IS_WRONG in (self.message or "")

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
        breaks_a_rule = self.solution is not None and self.objective is None
        return self.correct is False and (self.guarantee is not False or breaks_a_rule)

    @property
    def objective(self) -> float | None:
        """The best value that it found, if the instance has an objective."""
        return self.details.get("objective")

    @property
    def unproved(self) -> bool:
        """It has a value, and did not show that none is better."""
        return self.details.get("proved") is False

    @property
    def truth(self) -> Answer | None:
        """The instance's real answer, where the grade reveals it."""
        if self.correct is None or self.answer == "unknown":
            return None
        if self.solution is not None and not self.correct:
            return None
        return "sat" if (self.answer == "sat") == self.correct else "unsat"
