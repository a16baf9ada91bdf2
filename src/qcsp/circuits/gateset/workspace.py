"""Hand out qubits, and collect the gates that compute something for a while."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import partial

from qcsp.circuits.gateset.decompose import and_tree
from qcsp.circuits.gateset.gates import And, Control, Gate, X, conjugated, cx

# With two clean qubits, any number of controls costs no more CX than with a whole tree of them.
_ENOUGH_SPARE = 2


@dataclass
class Workspace:
    """A `wide` one never saves a qubit at the price of depth."""

    wide: bool = False
    qubits: int = 0
    _clean: list[int] = field(default_factory=list)
    _clean_since: dict[int, int] = field(default_factory=dict)
    now: int = 0
    """Advances whenever a qubit stops being in use."""

    def new(self, count: int) -> list[int]:
        self.qubits += count
        return list(range(self.qubits - count, self.qubits))

    def take(self, count: int) -> list[int]:
        """Clean qubits, which are the caller's until it gives them back."""
        taken, self._clean = self._clean[:count], self._clean[count:]
        return taken + self.new(count - len(taken))

    def take_idle_since(self, moment: int) -> int:
        """A clean qubit that nobody has had since `moment`, not even as a spare."""
        for place, qubit in enumerate(self._clean):
            if self._clean_since[qubit] <= moment:
                return self._clean.pop(place)
        return self.new(1)[0]

    def give_back(self, qubits: Sequence[int]) -> None:
        self.now += 1
        self._clean_since |= dict.fromkeys(qubits, self.now)
        self._clean = sorted([*self._clean, *qubits])

    def spare(self, wanted: int) -> tuple[int, ...]:
        """Up to `wanted` clean qubits, for one gate that leaves them clean."""
        enough = wanted if self.wide else min(wanted, max(_ENOUGH_SPARE, len(self._clean)))
        self.give_back(lent := self.take(max(enough, 0)))
        return tuple(lent)

    @contextmanager
    def section(self) -> Iterator["Section"]:
        """The caller must emit the section's inverse before its qubits are used again."""
        section = Section(self)
        yield section
        self.give_back(section.held)


class Section:
    """Gates that only permute basis states and will be undone, so their phases do not matter."""

    def __init__(self, workspace: Workspace) -> None:
        self.workspace, self._opened = workspace, workspace.now
        self.held: list[int] = []
        self._fan_out: list[Gate] = []
        self._gates: list[Gate] = []
        self._copies: dict[int, list[int]] = {}

    @property
    def gates(self) -> list[Gate]:
        return [*self._fan_out, *self._gates]

    def add(self, gates: Sequence[Gate]) -> None:
        self._gates += gates

    def take(self, count: int) -> list[int]:
        taken = self.workspace.take(count)
        self.held += taken
        return taken

    def spare(self, wanted: int) -> tuple[int, ...]:
        """In a wide workspace no two gates share one, so that none waits for another."""
        return (
            tuple(self.take(max(wanted, 0)))
            if self.workspace.wide
            else self.workspace.spare(wanted)
        )

    def copy(self, qubit: int, *, only_if: int | None = None) -> int:
        """A qubit of one's own with the value that `qubit` has when the section starts."""
        if only_if is not None:
            both = (qubit, True), (self.copy(only_if), True)
            return self._at_the_start(lambda target: And(target, both))
        copies = self._copies.setdefault(qubit, [qubit])
        # Copy i comes from i without its top bit, so the copies double in each layer.
        source = copies[len(copies) - (1 << len(copies).bit_length() - 1)]
        copies.append(self._at_the_start(partial(cx, source)))
        return copies[-1]

    def _at_the_start(self, gate_onto: Callable[[int], Gate]) -> int:
        """The one way to put a gate before those already added, none of which knows its target."""
        self.held.append(target := self.workspace.take_idle_since(self._opened))
        self._fan_out.append(gate_onto(target))
        return target

    def flip(self, target: int, controls: Sequence[Control]) -> list[Gate]:
        """Gates that flip `target` where all controls hold."""
        if len(controls) < 2:
            return [X(target, tuple(controls))]
        spare = self.spare(len(controls) - 2)
        if len(spare) < len(controls) - 2:
            return [X(target, tuple(controls), spare)]
        compute, (first, second) = and_tree(controls, spare, leave=2)
        return conjugated(compute, [And(target, (first, second))])

    def reduce(self, controls: Sequence[Control], leave: int) -> list[Control]:
        """At most `leave` controls that hold exactly where all of `controls` do."""
        compute, rest = and_tree(controls, self.take(max(0, len(controls) - leave)), leave)
        self.add(compute)
        return rest
