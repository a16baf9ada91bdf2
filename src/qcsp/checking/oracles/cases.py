"""The inputs of an oracle. A case is an integer whose i-th bit is the value of the i-th input qubit."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, chain
from random import Random

import numpy as np

from qcsp.backends.simulators.factored.cases import packed
from qcsp.checking.oracles.formula import FALSE, TRUE, BooleanGraph, Node, Values
from qcsp.checking.oracles.rules import RulesFormula
from qcsp.checking.oracles.solver import FormulaSolver, Undecided
from qcsp.circuits.promises import Layout
from qcsp.core.registers import into_registers
from qcsp.problems.model import Model
from qcsp.problems.penalties import penalties


@dataclass(frozen=True)
class Batch:
    """Cases side by side: bit j of `columns[i]` is the i-th input qubit in the j-th case."""

    columns: Sequence[int]
    count: int

    @classmethod
    def of(cls, cases: Sequence[int], width: int) -> "Batch":
        size = width // 8 + 1
        data = np.frombuffer(b"".join(case.to_bytes(size, "little") for case in cases), np.uint8)
        bits = np.unpackbits(data.reshape(-1, size), axis=1, count=width, bitorder="little")
        return cls([packed(column) for column in bits.T[:width]], len(cases))

    @classmethod
    def every(cls, width: int, most: int) -> Iterator["Batch"]:
        low = min(width, most.bit_length() - 1)
        count, cases = 1 << low, np.arange(1 << low)
        varying = [packed(cases >> place & 1 == 1) for place in range(low)]
        for high in range(1 << width - low):
            fixed = [(high >> place & 1) * ((1 << count) - 1) for place in range(width - low)]
            yield cls([*varying, *fixed], count)

    def case(self, number: int) -> int:
        return sum((column >> number & 1) << place for place, column in enumerate(self.columns))


class Question:
    """A model, as the input qubits of one layout put it. A target is the last of them."""

    def __init__(self, model: Model, layout: Layout, penalty: float | None = None) -> None:
        """With a `penalty`, the circuit marks nothing, and turns the phase by it for each violation."""
        self.model, self.layout, self.formula = model, layout, BooleanGraph()
        self.qubits = [*layout.inputs, *([] if layout.target is None else [layout.target])]
        self.inputs = [self.formula.input() for _ in self.qubits]
        self._starts = [0, *accumulate(map(len, layout.registers))]
        registers = into_registers(self.inputs, map(len, layout.registers))
        self.rules = RulesFormula(self.formula, model, registers, one_hot=layout.one_hot)
        self.matters: Node = self.rules.all_values if layout.only_values else TRUE
        self.marks = self.rules.solution if penalty is None else FALSE
        self.turns: dict[Node, float] = defaultdict(float)
        for part, times in penalties(model).items() if penalty else ():
            self.turns[self.formula.all_of(self.rules.of(part)) ^ 1] += times * (penalty or 0)

    def weigh_objective(self, angle: float) -> None:
        """The circuit also turns the phase by this for each of the file's units of the objective."""
        if objective := self.model.objective:
            domains = self.model.domains
            singly = [(w * x, ((v, x),)) for v, w in objective.terms for x in domains[v]]
            for weight, pairs in [*singly, *objective.products]:
                met = self.formula.all_of(self.rules.within(v, [value]) for v, value in pairs)
                self.turns[met] += angle * float(weight * abs(objective.unit))

    def spread(self, inputs: Sequence[int], qubits: int) -> list[int]:
        """A value for every qubit of the circuit, with the ancillas at 0."""
        given = dict(zip(self.qubits, inputs, strict=True))
        return [given.get(qubit, 0) for qubit in range(qubits)]

    def codes(self, case: int) -> list[int]:
        sizes = map(len, self.layout.registers)
        return [case >> at & (1 << size) - 1 for at, size in zip(self._starts, sizes, strict=False)]

    def indices(self, case: int) -> list[int]:
        """Into each domain, and beyond its end for a code that is no value."""
        if not self.layout.one_hot:
            return self.codes(case)
        return [
            code.bit_length() - 1 if code.bit_count() == 1 else len(domain)
            for code, domain in zip(self.codes(case), self.model.domains, strict=True)
        ]

    def case_of(self, indices: Sequence[int]) -> int:
        codes = (1 << index if self.layout.one_hot else index for index in indices)
        return sum(code << start for code, start in zip(codes, self._starts, strict=False))

    def random_case(self, random: Random) -> int:
        return self.case_of([random.randrange(len(domain)) for domain in self.model.domains])

    @cached_property
    def _cone(self) -> list[Node]:
        return self.formula.cone([self.rules.solution, self.matters, *self.turns])

    def values(self, batch: Batch) -> Values:
        """Of the rules, in each case."""
        given = dict(zip(self.inputs, batch.columns, strict=True))
        return self.formula.evaluate(self._cone, given, batch.count)

    def telling_cases(self, most: int, conflicts: int) -> list[int]:
        """Solutions, inputs that break one rule alone, their neighbours, and a few random ones.

        Random inputs alone show almost nothing, since each breaks many rules.
        """
        random, rules = Random(0), self.rules
        # Each bit of an equation is a rule of its own, which shows a sum that wraps round.
        parts = (sorted(self.formula.ands.get(r, [r])) for r in [*rules.rules, *rules.is_value])
        own = [rule for rule in dict.fromkeys(chain(*parts)) if rule != TRUE]
        with FormulaSolver(self.formula, self.inputs, conflicts) as solver:

            def where(nodes: Sequence[Node]) -> list[int]:
                solver.lean_towards(self.random_case(random))
                with suppress(Undecided):
                    found = solver.where([self.matters, *nodes], max(500, conflicts // 8))
                    return [] if found is None else [found]
                return []

            solutions: list[int] = []
            while len(solutions) <= most // 16 and (
                found := where([rules.solution, *(self._is(case) ^ 1 for case in solutions)])
            ):
                solutions += found
            near = []
            for rule in random.sample(own, min(len(own), most // 2)):
                others = [other for other in own if other != rule]
                # Where no input breaks it alone, one that breaks few others still says much.
                near += where([rule ^ 1, *others]) or where(
                    [rule ^ 1, *random.sample(others, len(others) // 2)]
                )
        cases = dict.fromkeys([*solutions, *near])
        for _ in range(most - len(cases)):
            indices = self.indices(self.random_case(random))
            if (centres := solutions or near) and indices and random.random() < 0.75:
                changed = random.randrange(len(indices))
                kept = self.indices(random.choice(centres))
                if all(i < len(d) for i, d in zip(kept, self.model.domains, strict=True)):
                    indices = [*kept[:changed], indices[changed], *kept[changed + 1 :]]
            cases[self.case_of(indices)] = None
        if self.layout.target is None:
            return list(cases)
        flip = 1 << len(self.inputs) - 1
        return list(dict.fromkeys(c & ~flip | start for c in cases for start in (0, flip)))

    def _is(self, case: int) -> Node:
        nodes = self.inputs[: self._starts[-1]]
        return self.formula.all_of(node ^ (~case >> i & 1) for i, node in enumerate(nodes))
