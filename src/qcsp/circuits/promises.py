"""What builders say that their gates do. The package `checking` holds them to it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from qcsp.circuits.gateset.circuit import Block, Imported, Promise
from qcsp.problems.model import Model
from qcsp.trees.region import Region
from qcsp.trees.tree import Backtracking, Path

if TYPE_CHECKING:
    from qcsp.trees.inference.search import Inferring

Registers = Sequence[Sequence[int]]


@dataclass(frozen=True)
class Layout:
    """Where an oracle has its variables. All other qubits but `target` start and end at 0."""

    registers: Registers
    """For each variable, its index into its domain, least significant bit first."""
    one_hot: bool = False
    """A register has a qubit for each value instead."""
    target: int | None = None
    """It flips this qubit on the solutions, in place of their sign."""
    only_values: bool = False
    """It may do anything to an input with a code that is no value."""

    @property
    def inputs(self) -> list[int]:
        return [qubit for register in self.registers for qubit in register]


@dataclass(frozen=True, eq=False)
class MarksSolutions(Promise):
    blocks: Sequence[Block]
    qubits: int
    layout: Layout
    model: Model
    has_toffolis: bool = True
    names: Sequence[str] = ()
    """What a user calls the qubits."""

    @property
    def is_users(self) -> bool:
        return len(self.blocks) == 1 and isinstance(self.blocks[0], Imported)


@dataclass(frozen=True, eq=False)
class CountsViolations(Promise):
    """It turns the phase by `angle` times an input's cost, up to a global phase.

    That is `penalty` for each of the model's `penalties` that it pays, plus any objective, in the
    file's units and turned so that less is better.
    """

    block: Block
    qubits: int
    registers: Registers
    model: Model
    angle: float
    penalty: float = 1


@dataclass(frozen=True, eq=False)
class Adds(Promise):
    """It adds `source` into `target`, up to a phase that may depend on both."""

    block: Block
    qubits: int
    source: Sequence[int]
    target: Sequence[int]


@dataclass(frozen=True)
class ReflectionGates:
    """R_A (parity 0), R_B (parity 1) or several in turn, as `Step.reflection` describes them."""

    blocks: Sequence[Block]
    parities: Sequence[int]
    control: int
    root_only: bool = False
    deepest: int | None = None
    root_weight: float | None = None
    """In place of the promise's."""


@dataclass(frozen=True, eq=False)
class ReflectsTree(Promise):
    """They are the walk's reflections on the subtree at `root`. Other qubits start and end at 0."""

    search: Backtracking
    root: Path
    root_weight: float
    state_of: Callable[[Path], int]
    """The basis state of a node, which is given from `root` on."""
    qubits: int
    reflections: Sequence[ReflectionGates]
    region: Region | None = None
    """The part of that subtree which they keep to. Its root is `root`."""
    marks: bool = True
    """False if they treat every node as unmarked."""


@dataclass(frozen=True, eq=False)
class Prepares(Promise):
    """It takes `register` from 0 to Σ_v √chances[v] |v⟩."""

    block: Block
    register: Sequence[int]
    chances: Sequence[float]


@dataclass(frozen=True, eq=False)
class Descends(Promise):
    """One level of a descent from `root`, which repeats it on fresh qubits of its `own`.

    It takes a node to each child alike, and sets `moved` if there is one. Run backwards from any
    one child, it gives the node again, apart from the `coin`.
    """

    search: "Inferring"
    root: Path
    blocks: Sequence[Block]
    qubits: int
    holds: Mapping[tuple[int, int], int]
    """The qubit that says that a variable has been given a value below the root."""
    moved: int
    own: Sequence[int]
    """They start at 0, and may end as anything. The other ancillas start and end at 0."""
    coin: Sequence[int]
