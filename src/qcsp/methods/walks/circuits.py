"""From options to the walk's tree and circuits. Qrisp is imported only if it is asked for."""

from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, TypeVar

from qcsp.checking.walks.predicates import checked_tree
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.walks import estimation
from qcsp.circuits.walks.choose import step_of
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.circuits.walks.users_tree import UsersTree
from qcsp.circuits.walks.window import Window
from qcsp.core.errors import Unsupported
from qcsp.core.lazy import lazily
from qcsp.core.user_files import UserFile
from qcsp.methods.base import Context
from qcsp.methods.walks.declared import StepOptions
from qcsp.problems.instance import Instance
from qcsp.solvers.searches import search_for
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Backtracking, Path

if TYPE_CHECKING:
    from qcsp.circuits.walks.seidel import walk as on_qrisp
else:
    on_qrisp = lazily("qcsp.circuits.walks.seidel.walk")

StepOptionsT = TypeVar("StepOptionsT", bound=StepOptions)


_NO_INFERENCE = "circuit=qrisp takes a fixed order and no inference"


def for_its_circuit(
    instance: Instance, options: StepOptionsT, context: Context
) -> tuple[StepOptionsT, Backtracking]:
    """The tree is plain by default, unless Qrisp cannot walk that one."""
    search = search_for(instance, options.choice)
    needs_padding = isinstance(search, StaticOrder) and not search.uniform_binary
    if options.tree is None and options.circuit == "qrisp" and needs_padding:
        return for_its_circuit(instance, options.model_copy(update={"tree": "padded"}), context)
    if not (options.accept and options.reject):
        return options, search
    if not isinstance(search, StaticOrder):
        raise Unsupported(_NO_INFERENCE)
    accept, reject = (
        UserFile.named(name, context.home) for name in (options.accept, options.reject)
    )
    pair = on_qrisp.users_predicates(
        search, instance, accept, reject, options.subspace_optimization
    )
    return options, checked_tree(pair, search, instance, context.memory_mb)


@dataclass(frozen=True)
class Builder:
    options: StepOptions
    search: Backtracking

    def detection(
        self, root: Path, root_weight: float, precision: int, dolph: Window | None = None
    ) -> WalkCircuit:
        """Of the subtree at `root`."""
        if self.options.circuit == "qrisp":
            return on_qrisp.detection(self._fixed_order(), root, precision)
        step = self._step(root, root_weight)
        window = dolph or Window.flat(precision)
        walk = estimation.Estimation(step, precision, self._savings).detection(window)
        return replace(walk, circuit=self._promising(walk.circuit, step, root))

    def controlled_step(self) -> Circuit:
        if self.options.circuit == "qrisp":
            return on_qrisp.controlled_step(self._fixed_order())
        step = self._step((), root_weight=1)
        return self._promising(estimation.controlled_step(step), step, ())

    def _promising(self, circuit: Circuit, step: Step, root: Path) -> Circuit:
        return replace(
            circuit, promises=[step.promise(self.search, root), *circuit.promises()].copy
        )

    @property
    def _savings(self) -> estimation.Savings:
        return estimation.Savings.named(self.options.savings)

    def _fixed_order(self) -> StaticOrder | UsersTree:
        if not isinstance(self.search, StaticOrder | UsersTree):
            raise Unsupported(_NO_INFERENCE)
        return self.search

    def _step(self, root: Path, root_weight: float) -> Step:
        wide, exact = self.options.layout == "wide", not self._savings.relative_phase
        return step_of(self.search, StepStyle(root_weight, wide, exact), root)
