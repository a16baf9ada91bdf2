"""What a method is given, and what it returns."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, ClassVar, Generic, Literal

from pydantic import Field

from qcsp.core.options import Options, OptionsT
from qcsp.problems.instance import Instance
from qcsp.problems.model import Improved, ignore

if TYPE_CHECKING:
    from qcsp.backends.logbook import Logbook
    from qcsp.circuits.gateset.circuit import Circuit

Answer = Literal["sat", "unsat", "unknown"]
Runs = Sequence[tuple[Any, int]]
"""Each circuit that was run, as plain data that its method can build it from, and its shots."""


@dataclass(frozen=True)
class ToVerdict:
    """The circuits that are run, on average, until the answer can be relied on.

    That is a checked solution in hand, or a verdict with its guarantee.
    """

    samples: Sequence[Sequence[tuple[Any, float]]]
    """Each is like `Runs`. There is one for each seed of a search, or one in all if its shots
    are expected values from a closed form."""
    spread: tuple[float, float] | None = None
    """If a closed form rests on a sampled number: the factors that give its 95% interval.
    The second is infinite if nothing bounds the cost."""

    @classmethod
    def computed(cls, runs: Iterable[tuple[Any, float]]) -> "ToVerdict":
        return cls([list(runs)])


def spread_of_repeats(
    success: float, interval: tuple[float, float] | None
) -> tuple[float, float] | None:
    """`ToVerdict.spread`, for a shot that is repeated until it succeeds."""
    if interval is None:
        return None
    low, high = interval
    return success / high, success / low if low else math.inf


class CountedOptions(Options):
    """Of a method that has `circuits`."""

    sizes: bool = Field(True, description="count its qubits and gates, whatever the backend")


@dataclass(frozen=True)
class Context:
    """What the harness hands a method, besides the instance and its options."""

    backend: str
    """Empty for a method that has none."""
    seed: int
    memory_mb: float
    logbook: "Logbook | None" = None
    """On a device, noisy or real: pass it on in each `Request`."""
    seconds: float = math.inf
    """The task's time limit."""
    home: str = ""
    """The folder from which the user's files are named: the config's, or the current one."""
    improved: Improved = ignore
    """With an objective: call it with each better solution, and a timeout keeps the last."""


@dataclass(frozen=True)
class Baselines:
    """What a device's rate of good shots is compared with. Both are computed exactly."""

    p_ideal: float
    p_guess: float


@dataclass(frozen=True)
class Outcome:
    """A method's own account of its run. The harness grades it, and counts its circuit."""

    answer: Answer = "unknown"
    values: list[int] | None = None
    """A solution, as one value for each variable of the model."""
    message: str | None = None
    p_success: float | None = None
    p_success_interval: tuple[float, float] | None = None
    p_says_sat: float | None = None
    """For a method that only decides: the harness, which knows the truth, makes it `p_success`."""
    p_accept: float | None = None
    p_accept_interval: tuple[float, float] | None = None
    shots: int | None = None
    queries: int | None = None
    nodes: int | None = None
    guarantee: bool | None = None
    """Whether the answer is right with the stated probability."""
    given: tuple[str, ...] = ()
    """The classical facts that a quantum method was handed."""
    evidence: str | None = None
    """What kind of number it reports, where the backend's own description does not fit."""
    resolved: dict[str, Any] = field(default_factory=dict)
    """The values that it chose for options left open."""
    details: Mapping[str, Any] = field(default_factory=dict)
    """What else it found, as its method declares them."""
    timings: dict[str, float] = field(default_factory=dict)
    circuit: "Circuit | None" = None
    """A user's method gives a Qiskit or Qrisp circuit, which the harness counts and runs."""
    runs: Runs = ()
    """Needed only if it ran more than `shots` of `circuit`, or built no circuit."""
    circuit_check: Literal["proved", "tested"] | None = None
    """Of circuits that it priced and does not return. It is not taken from a user's method."""
    to_verdict: ToVerdict | None = None
    """Not needed for a shot that is simply repeated, since that follows from `p_success`."""
    classical_part: str | None = None
    """What it did by classical means, such as "filled 12 of 49 variables by classical moves"."""
    optimal: bool = True
    """With an objective: whether it claims that no solution is better."""
    to_best: ToVerdict | None = None
    """With an objective: like `to_verdict`, but only until the best value is first seen."""
    progress: Sequence[tuple[float, Runs]] = ()
    """With an objective: each better value, with all the `runs` until it was seen."""

    def noting(self, note: str | None) -> "Outcome":
        return replace(self, message="; ".join(filter(None, [self.message, note])) or None)

    @classmethod
    def of_search(cls, values: list[int] | None, **fields: Any) -> "Outcome":
        """For a complete search, where finding nothing means that there is nothing."""
        return cls("unsat" if values is None else "sat", values, **fields)


Finder = Callable[[int, float | None], Outcome]
"""One run on one instance, from a seed and, if the method takes one, a `delta`."""


@dataclass(frozen=True)
class Circuits:
    with_shots: Iterable[tuple["Circuit", int | None]]
    """One for each run, in order. The first is the one whose own counts go into the record."""
    details: Mapping[str, Any] = field(default_factory=dict)
    note: str | None = None
    nodes: int | None = None
    reach_verdict: bool = False
    """Asked for no runs, it gave all that a verdict with its guarantee takes, whatever the answer."""


class Registered(Generic[OptionsT]):
    """How another package's method declares itself. Ours have a `Declaration` each instead."""

    summary: ClassVar[str]
    options: ClassVar[type[Options]] = Options
    details: ClassVar[type | None] = None
    """A `TypedDict` whose types are annotated with a `Detail`."""
    backends: ClassVar[tuple[str, ...]] = ()
    """The first is the default."""
    random_counts: ClassVar[tuple[str, ...]] = ()
    """The record's counts that depend on measurements, which `compare` judges only as a trend."""

    def modules(self, options: OptionsT, backend: str) -> tuple[str, ...]:
        """What to import before the clock starts. A module's `warm_up()` is called too."""
        return ()


class Method(Registered[OptionsT], ABC):
    """An algorithm that takes an instance. To add your own, subclass it and write `run`."""

    starts_low: ClassVar[bool] = False
    """It optimises from a bound in the middle of the range, since its tree under none may be vast."""

    @abstractmethod
    def run(self, instance: Instance, options: OptionsT, context: Context) -> Outcome:
        """Raise `Unsupported`, with the reason, for an instance that it cannot take."""

    def finder(self, instance: Instance, options: OptionsT, context: Context) -> Finder:
        """For the many runs of an optimisation. A method may prepare here what they share."""

        def find(seed: int, delta: float | None) -> Outcome:
            own = options.model_copy(update={"delta": delta} if delta else {})
            return self.run(instance, own, replace(context, seed=seed))

        return find

    def baselines(
        self, instance: Instance, options: OptionsT, context: Context
    ) -> Baselines | None:
        """The harness asks apart from `run`, and only for a task on a device."""
        return None

    def circuits(
        self, instance: Instance, options: OptionsT, context: Context, runs: Runs | None
    ) -> Circuits | None:
        """Those of `runs`, to be counted; or, if there are none, those that a verdict would take."""
        return None


class Probe(Registered[OptionsT], ABC):
    """A measurement that needs no instance, such as the size of a circuit's part."""

    @abstractmethod
    def run(self, options: OptionsT, context: Context) -> Outcome: ...
