"""All that is known of a method without importing what it runs on."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Annotated, Any, Self, TypedDict

from qcsp.core.details import Detail, Worse, declared_details
from qcsp.core.lazy import lazily
from qcsp.core.options import Options
from qcsp.methods.base import Method, Probe
from qcsp.problems.instance import Instance

if TYPE_CHECKING:
    from qcsp.methods import tightening
else:
    tightening = lazily("qcsp.methods.tightening")

Implementation = Method[Any] | Probe[Any]
Modules = Callable[[Any, str], tuple[str, ...]]


class ObjectiveDetails(TypedDict, total=False):
    """The harness adds these, if the instance has an objective."""

    objective: Annotated[
        float, Detail("the best value found, in the file's own sense and units", label="best value")
    ]
    sense: Annotated[str, Detail("min or max")]
    proved: Annotated[bool, Detail("whether the method showed that nothing is better")]
    optimum: Annotated[float, Detail("the best value that there is, by the second solver")]
    searches: Annotated[int, Detail("the bounds under which it searched")]
    last_search: Annotated[dict[str, Any], Detail("the method's own details of the last search")]
    progress: Annotated[
        list[dict[str, float]], Detail("each better value, with this run's gates until it was seen")
    ]
    to_best_cx: Annotated[
        float,
        Detail(
            "the CX gates expected until the optimum is first seen",
            label="CX until the optimum is seen",
        ),
    ]
    to_best_toffoli: Annotated[float, Detail("the same for Toffoli gates")]
    to_best_rotations: Annotated[float, Detail("the same for rotations")]
    to_best_depth: Annotated[float, Detail("the same for the depth")]


class ModelledDetails(TypedDict):
    """`rank` and the crossover add these, for the gates to a verdict on an error-corrected machine."""

    machine: Annotated[str, Detail("the machine's name")]
    logical_qubits: Annotated[int, Detail("before routing")]
    machine_counts: Annotated[dict[str, int], Detail("the gates and layers that were priced")]
    physical_qubits: Annotated[int | None, Detail("null if it does not fit the machine")]
    quantum_seconds: Annotated[float | None, Detail("its run time; null if it does not fit")]
    least_seconds: Annotated[float | str, Detail("its run time, or a floor under it")]


def deferred(home: str) -> Callable[[], Implementation]:
    """For `module:Class` within this package. Planning a run loads every declaration, but no method."""
    return lambda: resolve_name(f"qcsp.methods.{home}")()


def always(*modules: str) -> Modules:
    return lambda _options, _backend: modules


@dataclass(frozen=True)
class Declaration:
    summary: str
    make: Callable[[], Implementation]
    options: type[Options] = Options
    details: type | None = None
    backends: tuple[str, ...] = ()
    """The first is the default."""
    modules: Modules = always()  # noqa: RUF009
    """What to import and warm up before the clock starts. Tasks with the same share a worker."""
    random_counts: tuple[str, ...] = ()
    """The record's counts that depend on measurements, which `compare` judges only as a trend."""
    takes_instance: bool = True
    nodes_are_work: bool = False
    """It visits its `nodes`, so more are worse. A walk on a larger tree may still be cheaper."""
    one_shot: bool = False
    """Its `p_success` describes one shot, and not a verdict from all of them."""
    uses_our_cnf: bool = False
    """Then no SAT solver can check its verdict on anything but a formula."""
    optimises: bool = False
    """It is given an objective as it is. Any other of ours searches under a bound that tightens."""
    is_users: bool = False
    """Then what it says of itself is a claim."""

    @classmethod
    def of(cls, method: Implementation) -> Self:
        """From the attributes of a user's class."""
        typed = isinstance(method.details, type) and issubclass(method.details, dict)
        return cls(
            getattr(method, "summary", ""),
            lambda: method,
            method.options,
            method.details if typed else _Undeclared,
            method.backends,
            method.modules,
            method.random_counts,
            takes_instance=isinstance(method, Method),
            is_users=True,
        )

    @cached_property
    def implementation(self) -> Implementation:
        return self.make()

    def for_instance(self, instance: Instance) -> Method[Any]:
        method = self.implementation
        assert isinstance(method, Method)
        if self.optimises or self.is_users or not instance.model.objective:
            return method
        return tightening.Tightening(method, adds_nodes=self.nodes_are_work)

    @property
    def described_details(self) -> dict[str, tuple[Any, Detail]]:
        return declared_details(self.details) if self.details else {}


class _Undeclared(TypedDict, total=False):
    mean_queries: Annotated[float, Detail("if it reports them: its queries on average", Worse.MORE)]


def _not_installed() -> Implementation:
    raise LookupError("this method is not installed")


NOT_INSTALLED = Declaration("", _not_installed, details=_Undeclared)
"""Stands for a method that stored results name, but that no package here offers."""
