"""Look for an input on which an oracle is wrong: by a solver, among all inputs, or among some."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.simulators.factored.cases import (
    LEAST_AMPLITUDE,
    MOST_ERROR,
    TOLERANCE,
    packed,
    unpacked,
)
from qcsp.backends.simulators.factored.paths import FIRST_CASES, Paths, Simulator
from qcsp.checking.oracles.cases import Batch, Question
from qcsp.checking.oracles.formula import Node
from qcsp.checking.oracles.solver import FormulaSolver, Undecided
from qcsp.checking.oracles.symbolic import Action, action_of
from qcsp.checking.verdict import Effort, Judgement
from qcsp.circuits.gateset.gates import Gate
from qcsp.core.numbers import counted

# Below this, running every input is quicker than starting a solver.
_FEW_EVALUATIONS = 1e9
_MOST_BITS_HELD = 2**30
# A phase that is no sign takes an array of floats, where a bit takes one bit.
_EVALUATIONS_A_TURN = 200
_MOST_TURNS_TO_AIM_AT = 32


@dataclass(frozen=True)
class Suspect:
    case: int


class Simulated:
    """The gates themselves, run on listed inputs."""

    def __init__(self, question: Question, gates: Sequence[Gate], qubits: int) -> None:
        self.question, self.gates, self.qubits = question, gates, qubits
        self._simulator, self.work = Simulator(gates), 0

    @property
    def most_cases(self) -> int:
        return self._simulator.most_cases

    def wanted(self, batch: Batch) -> list[int]:
        """Each qubit's value after a right oracle."""
        bits = self.question.spread(batch.columns, self.qubits)
        if (target := self.question.layout.target) is not None:
            bits[target] ^= self.question.values(batch)[self.question.marks]
        return bits

    def run(self, batch: Batch) -> tuple[Paths, NDArray[np.complex128]]:
        """With a number for each case, which a right oracle makes equal, and of size 1."""
        question = self.question
        paths = self._simulator.run(question.spread(batch.columns, self.qubits), batch.count)
        self.work += paths.work + len(self.gates) * (100 + batch.count // 64)
        factors = paths.amplitudes(self.wanted(batch))
        for state in paths.states:
            for where in state.dirty_spares.values():
                factors[unpacked(where, batch.count)] = 0
        values = question.values(batch)
        due = {question.marks: np.pi} if question.layout.target is None else {}
        for node, angle in [*due.items(), *question.turns.items()]:
            factors[unpacked(values[node], batch.count)] *= np.exp(-1j * angle)
        return paths, factors


def _first(batch: Batch, where: int) -> Suspect | None:
    return Suspect(batch.case((where & -where).bit_length() - 1)) if where else None


def _every_input(width: int) -> Judgement:
    return Judgement("proved", f"by running all {counted(2**width, 'input')}", 2**width)


def _tested(count: int) -> Judgement:
    return Judgement(
        "tested", f"on {counted(count, 'input')}, at and around those that a solver chose", count
    )


class Search:
    """Every case is compared with one whose variables all take their first values."""

    def __init__(self, circuit: Simulated, effort: Effort) -> None:
        self._circuit, self._effort, self._question = circuit, effort, circuit.question
        self._width = len(self._question.inputs)
        self.reference = self._question.case_of([0] * len(self._question.model.domains))

    @cached_property
    def _tests(self) -> list[int]:
        return self._question.telling_cases(self._effort.tests, self._effort.conflicts)

    def result(self) -> Judgement | Suspect:
        question, circuit = self._question, self._circuit
        bits = question.spread(question.inputs, circuit.qubits)
        if action := action_of(question.formula, circuit.gates, bits, question.turns):
            return self._by_formula(action, bits)
        return self._by_simulation()

    def _batches(self, cases: Sequence[int], most: int) -> Iterator[Batch]:
        return (Batch.of(cases[at : at + most], self._width) for at in range(0, len(cases), most))

    def _by_formula(self, action: Action, bits: Sequence[Node]) -> Judgement | Suspect:
        faults = _Faults(self._question, action, bits, Batch.of([self.reference], self._width))
        effort, width = self._effort, self._width
        affordable = [
            limit / faults.evaluations for limit in (_FEW_EVALUATIONS, effort.evaluations)
        ]
        aimed: list[int] = []
        if 2**width > affordable[0]:
            question = self._question
            with (
                FormulaSolver(question.formula, question.inputs, effort.conflicts) as solver,
                suppress(Undecided),
            ):
                for nodes in faults.ways():
                    if (case := solver.where([question.matters, *nodes])) is not None:
                        return Suspect(case)
                if not action.turns:
                    return Judgement("proved", "on every input, by a SAT solver")
                for node in list(action.turns)[-_MOST_TURNS_TO_AIM_AT:]:
                    found = (solver.where([question.matters, node ^ side]) for side in (0, 1))
                    aimed += [case for case in found if case is not None]
        if 2**width <= affordable[1]:
            return faults.among(Batch.every(width, faults.most_cases)) or _every_input(width)
        cases = list(dict.fromkeys([*aimed, *self._tests]))
        return faults.among(self._batches(cases, faults.most_cases)) or _tested(len(cases))

    def _by_simulation(self) -> Judgement | Suspect:
        circuit, width, budget = self._circuit, self._width, self._effort.amplitudes
        first = Batch.of([self.reference, *self._tests[: FIRST_CASES - 1]], width)
        _, factors = circuit.run(first)
        reference = factors[0] / max(abs(factors[0]), TOLERANCE)

        def suspect_in(batch: Batch, factors: NDArray[np.complex128]) -> Suspect | None:
            off = (abs(factors - reference) > MOST_ERROR) | (abs(factors) < LEAST_AMPLITUDE)
            return _first(batch, packed(off) & self._question.values(batch)[self._question.matters])

        if suspect := suspect_in(first, factors):
            return suspect
        done = min(len(self._tests), FIRST_CASES - 1)
        for batch in self._batches(self._tests[done:], circuit.most_cases):
            if circuit.work > budget:
                return _tested(done)
            if suspect := suspect_in(batch, circuit.run(batch)[1]):
                return suspect
            done += batch.count
        for number, batch in enumerate(
            Batch.every(width, circuit.most_cases) if width < 40 else ()
        ):
            before = circuit.work
            if suspect := suspect_in(batch, circuit.run(batch)[1]):
                return suspect
            left = 2**width // batch.count - number - 1
            if not left:
                return _every_input(width)
            if circuit.work + left * (circuit.work - before) > budget:
                break
        return _tested(done)


class _Faults:
    """Where a circuit's formulas differ from a right oracle's."""

    def __init__(
        self, question: Question, action: Action, bits: Sequence[Node], reference: Batch
    ) -> None:
        formula, solution = question.formula, question.marks
        self._question, self._turns = question, action.turns
        changes = [formula.xor(*pair) for pair in zip(action.outputs, bits, strict=True)]
        self._sign, self._marked = action.negated, None
        if (target := question.layout.target) is None:
            self._sign = formula.xor(self._sign, solution)
        else:
            self._marked, changes[target] = changes[target], 0
        self._changed = formula.any_of([*changes, *action.dirty_spares])
        self._unflipped = 0 if self._marked is None else formula.xor(self._marked, solution)
        nodes = [self._changed, self._unflipped, self._sign, question.matters, *self._turns]
        self._cone = formula.cone(nodes)
        parts = sum(len(formula.ands.get(node, ())) or 1 for node in self._cone)
        self.evaluations = 1 + parts + _EVALUATIONS_A_TURN * len(self._turns)
        self.most_cases = min(2**16, max(64, _MOST_BITS_HELD // (len(self._cone) + 1)))
        self._negated = action.negated
        _, negated, self._angle = self._on(reference)
        self._sign, self._negated = self._sign ^ negated, self._negated ^ negated

    def ways(self) -> Iterator[list[Node]]:
        """Each is a conjunction. Asking apart about solutions lets a solver propagate at once."""
        solution = self._question.marks
        yield [self._changed]
        marked = self._negated if self._marked is None else self._marked
        if self._marked is not None or not self._turns:
            yield from ([solution, marked ^ 1], [solution ^ 1, marked])
        if self._marked is not None and not self._turns:
            yield [self._sign]

    def _on(self, batch: Batch) -> tuple[tuple[int, int], int, NDArray[np.float64]]:
        question = self._question
        given = dict(zip(question.inputs, batch.columns, strict=True))
        values = question.formula.evaluate(self._cone, given, batch.count)
        angles = np.zeros(batch.count if self._turns else 1)
        for node, angle in self._turns.items():
            angles += angle * unpacked(values[node], batch.count)
        moved = values[self._changed] | values[self._unflipped]
        return (moved, values[question.matters]), values[self._sign], angles

    def among(self, batches: Iterable[Batch]) -> Suspect | None:
        for batch in batches:
            (moved, matters), off, angles = self._on(batch)
            if self._turns:
                angles += np.pi * unpacked(off, batch.count) - self._angle
                off = packed(abs(np.sin(angles / 2)) > MOST_ERROR / 2)
            if suspect := _first(batch, (moved | off) & matters):
                return suspect
        return None
