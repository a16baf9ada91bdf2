"""Our detection circuit: Σ_j w_j (R_B R_A)^j |root⟩ behind a reading of all zeros."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial
from math import pi

import numpy as np

from qcsp.circuits.gateset.circuit import Block, Circuit, Part, Promise, Series, Undoing
from qcsp.circuits.gateset.gates import And, Gate, Phase, X, conjugated, cx, h, pattern
from qcsp.circuits.promises import Prepares
from qcsp.circuits.walks.detection import Reflections, WalkCircuit
from qcsp.circuits.walks.step import R_A, R_B, Step
from qcsp.circuits.walks.window import Vector, Window, gray, preparation

# Long ladders share their lower rungs in blocks of this many, or their size would be quadratic.
_RUNGS_A_BLOCK = 32


@dataclass(frozen=True)
class Savings:
    """Four independent ideas. None changes `p_accept`."""

    fold: bool = True
    """The sum is (1 + R_A) Σ_{j<M/2} (R_B R_A)^j |root⟩, up to a unitary: half of the steps."""
    late_start: bool = True
    """A branch that needs fewer steps waits at the root, so only the root needs a control."""
    truncate: bool = True
    """The l-th reflection finds nothing below depth l − 1 to diffuse."""
    relative_phase: bool = True
    """A Toffoli that is undone later takes 3 CX, not 6."""

    @classmethod
    def named(cls, name: str) -> "Savings":
        """`all`, `none`, or the one idea to use."""
        return cls(**{idea: name in ("all", idea.replace("_", "-")) for idea in vars(cls())})


def controlled_step(step: Step) -> Circuit:
    """One whole step R_B R_A with every level under the control."""
    (control,) = step.workspace.new(1)
    blocks = [*step.reflection(R_A, control), *step.reflection(R_B, control)]
    return Circuit(step.workspace.qubits, blocks)


class Estimation:
    """Circuits on one step, with counters of up to `precision` qubits. They share its blocks."""

    def __init__(self, step: Step, precision: int, savings: Savings) -> None:
        self._step, self._savings, self._phase = step, savings, step.workspace.new(precision)
        # The folding qubit is idle until the end, so it can say whether a branch has started.
        own = savings.late_start and not savings.fold
        self._running = step.workspace.new(1)[0] if own else self._phase[-1]
        rungs = precision - savings.fold - 1 if savings.late_start else 0
        self._ladder = step.workspace.new(max(0, rungs))
        # Steps before this one are cut short, and so differ from each other.
        self._first_whole = (step.depth + 1) // 2 if savings.truncate and step.truncates else 0
        self._walk = cache(self._build_walk)

    def detection(self, window: Window, root_weight: float | None = None) -> WalkCircuit:
        """It promises what its window is; the step is asked for its own promise."""
        step, savings, phase = self._step, self._savings, self._phase[-window.precision :]
        counter = phase[:-1] if savings.fold else phase
        values = window.terms // 2 if savings.fold else window.terms
        promises: list[Promise] = []
        if window.ripple is None:
            spread = Block(map(h, counter))
            gather = [spread]
        else:
            assert savings.fold
            assert savings.late_start
            promises.append(prepared := _Starts.weighing(counter, 2 * window.half()))
            spread, flipped = prepared.block, pattern(counter, gray(values - 1))
            gather = [Block(X(qubit) for qubit, on in flipped if on), Undoing(spread)]
        if savings.late_start:
            powers = self._starting_late(counter, values, root_weight)
        else:
            powers = self._controlled_powers(counter, root_weight)
        parts = [step.go_to_root(), spread, *powers, *gather]
        if savings.fold:
            split = Block([h(phase[-1])])
            mirror = self._reflect(window.terms - 2, phase[-1], root_weight, root_only=False)
            parts += [split, *mirror, split]
        registers = {"phase": phase, "node": step.node_register}
        circuit = Circuit(step.workspace.qubits, parts, registers, promises=promises.copy)
        reflections = partial(self.reflections, root_weight) if savings == Savings() else None
        return WalkCircuit(circuit, step.path_of, reflections)

    def whole_phase(self, precision: int, root_weight: float | None = None) -> Circuit:
        """Its reading k stands for the phase 2πk/M. It can neither fold nor start late."""
        assert not self._savings.fold
        assert not self._savings.late_start
        phase, fourier = self._phase[-precision:], list[Gate]()
        reading = phase[::-1]
        for place, qubit in enumerate(reading):
            for lower, known in enumerate(reading[:place]):
                fourier.append(Phase(pattern([known, qubit], -1), -pi / 2 ** (place - lower)))
            fourier.append(h(qubit))
        powers = self._controlled_powers(phase, root_weight)
        parts = [self._step.go_to_root(), Block(map(h, phase)), *powers, Block(fourier)]
        return Circuit(self._step.workspace.qubits, parts, {"phase": reading})

    def reflections(self, root_weight: float | None = None) -> Reflections:
        step, control = self._step, self._running
        r_a, r_b = (
            step.reflection(parity, control, root_only=True, root_weight=root_weight)
            for parity in (R_A, R_B)
        )
        return Reflections(
            step.go_to_root(), control, step.node_register, (r_a, r_b), step.workspace.qubits
        )

    def _reflect(
        self, number: int, control: int, weight: float | None, *, root_only: bool
    ) -> list[Block]:
        deepest = number if number < 2 * self._first_whole else None
        return self._step.reflection(
            number % 2, control, root_only=root_only, deepest=deepest, root_weight=weight
        )

    def _build_walk(self, number: int, control: int, weight: float | None) -> Series:
        return Series(
            block
            for each in (2 * number, 2 * number + 1)
            for block in self._reflect(each, control, weight, root_only=self._savings.late_start)
        )

    def _starting_late(
        self, counter: Sequence[int], values: int, weight: float | None
    ) -> list[Part]:
        running, first_whole, parts = self._running, self._first_whole, list[Part]()
        starts = _Starts(counter, values, self._ladder, running)
        early = min(first_whole + 1, values - 1)
        for number in range(early):
            parts += [starts.before(number), self._walk(min(number, first_whole), running, weight)]
        parts += starts.with_steps_from(early, partial(self._walk, first_whole, running, weight))
        return [*parts, starts.last(), Block([X(running)])]

    def _controlled_powers(self, counter: Sequence[int], weight: float | None) -> list[Part]:
        first_whole, parts = self._first_whole, list[Part]()
        for place, control in enumerate(counter):
            first, end = 2**place - 1, 2 ** (place + 1) - 1
            parts += [self._walk(n, control, weight) for n in range(first, min(end, first_whole))]
            if (whole := end - max(first, first_whole)) > 0:
                parts.append(Series.repeating(self._walk(first_whole, control, weight), whole))
        return parts


class _Starts:
    """For each value of the counter in turn, gates that set `running` in its branch.

    The counter is flipped in Gray-code order, so each value gets its turn to read all ones. Under a
    flat window the flips need no undoing: the counter ends projected on |+…+⟩, which they leave
    alone. A ladder holds the AND of its top bits, so a flip rebuilds only the rungs below it: two
    on average.
    """

    def __init__(
        self, counter: Sequence[int], values: int, ladder: Sequence[int], running: int
    ) -> None:
        assert values == 1 or values % 2 == 0
        self._counter, self._values = counter, values
        above = [*ladder[: max(0, len(counter) - 1)], *counter[-1:]]
        self._rungs = [
            And(above[i], ((counter[i], True), (above[i + 1], True)))
            for i in range(len(counter) - 1)
        ]
        self._start = cx(above[0], running) if counter else X(running)
        cuts = range(0, len(self._rungs), _RUNGS_A_BLOCK)
        self._down = [Block(self._rungs[cut : cut + _RUNGS_A_BLOCK]) for cut in cuts]
        self._up = list(map(Undoing, self._down))
        self._flip = cache(self._build_flip)

    @staticmethod
    def weighing(counter: Sequence[int], by_steps: Vector) -> Prepares:
        """Gates that give the branch of j steps the chance `by_steps[j]`."""
        chances = np.zeros(2 ** len(counter))
        chances[[~gray(turn) for turn in range(len(by_steps))]] = by_steps[::-1]
        return Prepares(Block(preparation(counter, chances)), counter, chances.tolist())

    def _build_flip(self, place: int) -> Part:
        shared = place // _RUNGS_A_BLOCK
        rungs = self._rungs[shared * _RUNGS_A_BLOCK : place + 1]
        flip = conjugated(rungs, [X(self._counter[place])])
        if not shared:
            return Block([*flip, self._start])
        up = reversed(self._up[:shared])
        return Series([*self._down[:shared], Block(flip), *up, Block([self._start])])

    def before(self, number: int) -> Part:
        if not number:
            return Block([*reversed(self._rungs), self._start])
        return self._flip((number & -number).bit_length() - 1)

    def with_steps_from(self, number: int, step: Callable[[], Series]) -> list[Part]:
        """All the steps from this one on, each after its start. The flips are a ruler's marks."""
        parts: list[Part] = []
        # The last value's turn needs no step.
        rulers, end = [Series([])], self._values - 1
        while number < end:
            place = min(number & -number, end - number).bit_length() - 1
            while len(rulers) <= place:
                rulers.append(Series([rulers[-1], self._flip(len(rulers) - 1), step(), rulers[-1]]))
            parts += [self.before(number), step(), rulers[place]]
            number += 2**place
        return parts

    def last(self) -> Block:
        flip = conjugated(self._rungs[:1], [X(qubit) for qubit in self._counter[:1]])
        return Block([*flip, self._start, *self._rungs])
