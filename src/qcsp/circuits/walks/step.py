"""What phase estimation needs of a walk's step, whichever tree it walks."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Gate, X
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.circuits.promises import ReflectionGates, ReflectsTree
from qcsp.trees.tree import Backtracking, Path

R_A, R_B = 0, 1


@dataclass(frozen=True)
class StepStyle:
    root_weight: float = 1
    """The root's children weigh √(root_weight × depth)."""
    wide: bool = False
    exact_toffolis: bool = False

    def block(self, gates: Iterable[Gate]) -> Block:
        if self.exact_toffolis:
            return Block(X(g.target, g.controls) if isinstance(g, And) else g for g in gates)
        return Block(gates)


class Step(ABC):
    truncates = True
    """Whether it is any shorter for leaving out the deep diffusers."""

    def __init__(self, depth: int, style: StepStyle) -> None:
        self.depth, self._style, self.workspace = depth, style, Workspace(style.wide)
        self._handed_out: dict[object, ReflectionGates] = {}

    @property
    @abstractmethod
    def node_register(self) -> list[int]: ...

    @abstractmethod
    def path_of(self, reading: int) -> Path | None:
        """From the walk's root, for a reading of `node_register`."""

    @abstractmethod
    def go_to_root(self) -> Block: ...

    @abstractmethod
    def state_of(self, path: Path) -> int:
        """The basis state of a node, which is given from the walk's root."""

    @abstractmethod
    def _blocks(
        self, parity: int, control: int, root_only: bool, deepest: int | None
    ) -> list[Block]: ...

    def reflection(
        self, parity: int, control: int, *, root_only: bool = False, deepest: int | None = None
    ) -> list[Block]:
        """R_A (parity 0) or R_B under a control.

        With `root_only`, the control reaches the root's diffuser alone. Diffusers below `deepest`
        may be left out.
        """
        blocks = self._blocks(parity, control, root_only, deepest)
        made = ReflectionGates(blocks, (parity,), control, root_only, deepest)
        self._handed_out[parity, control, root_only, deepest] = made
        return blocks

    def promise(self, search: Backtracking, root: Path = ()) -> ReflectsTree:
        """For every reflection that it has handed out."""
        made, qubits = list(self._handed_out.values()), self.workspace.qubits
        return ReflectsTree(search, root, self._style.root_weight, self.state_of, qubits, made)
