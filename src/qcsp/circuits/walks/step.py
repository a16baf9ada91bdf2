"""What phase estimation needs of a walk's step, whichever tree it walks."""

from abc import ABC, abstractmethod
from collections.abc import Iterable
from dataclasses import dataclass

from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Gate, X
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.trees.tree import Path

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
    workspace: Workspace
    depth: int
    truncates = True
    """Whether it is any shorter for leaving out the deep diffusers."""

    @property
    @abstractmethod
    def node_register(self) -> list[int]: ...

    @abstractmethod
    def path_of(self, reading: int) -> Path | None:
        """From the walk's root, for a reading of `node_register`."""

    @abstractmethod
    def go_to_root(self) -> Block: ...

    @abstractmethod
    def reflection(
        self, parity: int, control: int, *, root_only: bool = False, deepest: int | None = None
    ) -> list[Block]:
        """R_A (parity 0) or R_B under a control.

        With `root_only`, the control reaches the root's diffuser alone. Diffusers below `deepest`
        may be left out.
        """
