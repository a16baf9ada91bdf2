"""What a detection circuit offers, whoever built it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.trees.tree import Path


@dataclass(frozen=True)
class Reflections:
    """The walk without its counter. Where `control` is 0, it stays at the root."""

    go_to_root: Block
    control: int
    node: Sequence[int]
    """The qubits that hold a node. All others but `control` are ancillas."""
    blocks: tuple[Sequence[Block], Sequence[Block]]
    """R_A and R_B."""
    qubits: int


@dataclass(frozen=True)
class WalkCircuit:
    """`circuit` measures `phase`, where all zeros means accept, and then the walk's `node`."""

    circuit: Circuit
    path_of: Callable[[int], Path | None]
    """Decode a reading of `node`. Noise can give one that names no node."""
    reflections: Callable[[], Reflections] | None = None

    def detection_only(self) -> Circuit:
        registers = self.circuit.registers
        garbage = [*self.circuit.garbage, *registers.get("node", ())]
        return replace(self.circuit, registers={"phase": registers["phase"]}, garbage=garbage)
