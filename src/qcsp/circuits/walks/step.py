"""What phase estimation needs of a walk's step, whichever tree it walks."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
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
    horizon: int | None = None
    """The tree is cut this far below the root. A node there that has children counts as marked."""
    marks: bool = True
    """False for the walk that marks no node, whose phases tell the tree's size."""

    def block(self, gates: Iterable[Gate]) -> Block:
        if self.exact_toffolis:
            return Block(X(g.target, g.controls) if isinstance(g, And) else g for g in gates)
        return Block(gates)


class Step(ABC):
    truncates = True
    """Whether it is any shorter for leaving out the deep diffusers."""

    def __init__(self, depth: int, style: StepStyle) -> None:
        self.depth = min(depth, style.horizon or depth)
        self._style, self.workspace = style, Workspace(style.wide)
        self._handed_out: dict[object, ReflectionGates] = {}

    @property
    @abstractmethod
    def node_register(self) -> list[int]: ...

    @abstractmethod
    def level_qubits(self, level: int) -> tuple[int, Sequence[int]]:
        """The qubit that says that a node is at this level, and those that name the child taken."""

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
        self, parity: int, control: int, root_only: bool, deepest: int | None, root_weight: float
    ) -> list[Block]: ...

    def reflection(
        self,
        parity: int,
        control: int,
        *,
        root_only: bool = False,
        deepest: int | None = None,
        root_weight: float | None = None,
    ) -> list[Block]:
        """R_A (parity 0) or R_B under a control.

        With `root_only`, the control reaches the root's diffuser alone. Diffusers below `deepest`
        may be left out. A `root_weight` replaces the style's, and shares all gates that it can.
        """
        blocks = self._blocks(
            parity, control, root_only, deepest, root_weight or self._style.root_weight
        )
        made = ReflectionGates(blocks, (parity,), control, root_only, deepest, root_weight)
        self._handed_out[parity, control, root_only, deepest, root_weight] = made
        return blocks

    def promise(self, search: Backtracking, root: Path = ()) -> ReflectsTree:
        """For every reflection that it has handed out."""
        made, qubits = list(self._handed_out.values()), self.workspace.qubits
        return ReflectsTree(search, root, self._style.root_weight, self.state_of, qubits, made)
