"""A circuit as nested series of shared blocks, so that a long one is cheap to hold and to count."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

import numpy as np

from qcsp.circuits.gateset.basis import Lowered, lower
from qcsp.circuits.gateset.gates import Gate, inverse, moved
from qcsp.core.errors import TooLarge

MAX_BLOCKS = 50_000_000


class Block:
    """Gates that are lowered together. Nothing is merged across two blocks."""

    length = 1

    def __init__(self, gates: Iterable[Gate]) -> None:
        self.gates = tuple(gates)

    @cached_property
    def lowered(self) -> Lowered:
        return lower(self.gates)

    @property
    def original(self) -> "Block":
        """One with just as many gates of each kind, so that they are counted once."""
        return self


class Undoing(Block):
    """The inverse of a block, whose lowering it reuses."""

    def __init__(self, done: Block) -> None:
        super().__init__(inverse(done.gates))
        self._done = done

    @cached_property
    def lowered(self) -> Lowered:
        return self._done.lowered.inverse()

    @property
    def original(self) -> Block:
        return self._done.original


class Shifted(Block):
    """A block with its qubits from `first` on moved up `by` places. It reuses the lowering."""

    def __init__(self, block: Block, first: int, by: int) -> None:
        self._block, self._first, self._by = block, first, by

    @cached_property
    def gates(self) -> tuple[Gate, ...]:  # type: ignore[override]
        place = _Shift(self._first, self._by)
        return tuple(moved(gate, place) for gate in self._block.gates)

    @cached_property
    def lowered(self) -> Lowered:
        lowered = self._block.lowered
        control, target = (
            np.where(qubits < self._first, qubits, qubits + self._by)
            for qubits in (lowered.control, lowered.target)
        )
        return Lowered(control, target, lowered.angles)

    @property
    def original(self) -> Block:
        return self._block.original


class _Shift(dict[int, int]):
    def __init__(self, first: int, by: int) -> None:
        self._first, self._by = first, by

    def __missing__(self, qubit: int) -> int:
        return qubit if qubit < self._first else qubit + self._by


class Imported(Block):
    """A user's oracle. Its gates may come in any order, so only the `factored` simulator is sure
    to keep its state small. It changes no basis state, but for the qubit that it `flips`."""

    def __init__(self, gates: Iterable[Gate], flips: int | None) -> None:
        super().__init__(gates)
        self.flips = flips


class Series:
    """Blocks and other series, one after another."""

    def __init__(self, parts: "Iterable[Part]") -> None:
        self.parts = tuple(parts)
        self.length: int = sum(part.length for part in self.parts)

    @classmethod
    def repeating(cls, part: "Part", times: int) -> "Series":
        doubled = []
        for place in range(times.bit_length()):
            part = cls([part, part]) if place else part
            doubled += [part] * (times >> place & 1)
        return cls(doubled)

    def __iter__(self) -> Iterator[Block]:
        for part in self.parts:
            yield from part if isinstance(part, Series) else (part,)

    def inside_out(self) -> "list[Part]":
        """Each distinct part once, after all that it holds. The nesting can be too deep to recurse."""
        ordered: dict[Part, None] = {}
        waiting: list[tuple[Part, bool]] = [(self, False)]
        while waiting:
            part, opened = waiting.pop()
            if opened or isinstance(part, Block):
                ordered[part] = None
            elif part not in ordered:
                waiting += [(part, True), *((inner, False) for inner in dict.fromkeys(part.parts))]
        return list(ordered)

    def uses(self) -> dict[Block, int]:
        """How often each block runs."""
        times: dict[Part, int] = {self: 1}
        for part in reversed(self.inside_out()):
            for inner in part.parts if isinstance(part, Series) else ():
                times[inner] = times.get(inner, 0) + times[part]
        return {part: count for part, count in times.items() if isinstance(part, Block)}


Part = Block | Series


@dataclass(frozen=True)
class EarlyStop:
    """Measure `qubit` after each of these numbers of blocks; once it reads 1, skip the rest."""

    qubit: int
    after: Sequence[int]


@dataclass(frozen=True)
class Oracle:
    """The qubits from `inputs` on are ancillas, in use only from each `first` block to the `last`."""

    inputs: int
    first: Block
    last: Block
    sizes: Sequence[int] = ()
    """Set for a user's oracle, which need only be right on codes below its registers' sizes."""


class Promise:
    """What a builder says that some of its gates do. `circuits/promises.py` has the kinds."""


@dataclass(frozen=True)
class Circuit:
    qubits: int
    parts: Sequence[Part]
    registers: Mapping[str, Sequence[int]] = field(default_factory=dict)
    """The qubits measured at the end, least significant first."""
    has_toffolis: bool = True
    """False if it arrived already decomposed, so that its Toffolis cannot be counted."""
    early_stop: EarlyStop | None = None
    amplitudes: int | None = None
    """About how many amplitudes are in use at once, where the builder can tell."""
    oracle: Oracle | None = None
    written_out: Callable[[], Sequence[Block]] | None = None
    """Its real blocks, where `parts` have their gates but only stand in for their angles."""
    promises: Callable[[], Sequence[Promise]] = tuple
    """For the parts that it repeats."""
    garbage: Sequence[int] = ()
    """The qubits that are neither measured nor back at 0 in the end."""
    seldom_branches: bool = False
    """Its few turns lie in small blocks, between long ones that only permute basis states."""
    at_most: int | None = None
    """The bound on the instance's objective under which it searches."""

    @cached_property
    def series(self) -> Series:
        return Series(self.parts)

    @cached_property
    def blocks(self) -> Sequence[Block]:
        """Written out, to be run or exported."""
        if self.series.length > MAX_BLOCKS:
            raise TooLarge(
                f"the circuit would repeat its parts more than {MAX_BLOCKS:,} times; "
                "backend exact needs no gates"
            )
        return self.written_out() if self.written_out else list(self.series)

    def segments(self) -> list[Sequence[Block]]:
        """The blocks between one early stop and the next."""
        cuts = [0, *self.early_stop.after] if self.early_stop else [0, len(self.blocks)]
        return [self.blocks[start:end] for start, end in pairwise(cuts)]
