"""An instance's rules as a formula in the qubits that hold its variables."""

from collections import defaultdict, deque
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from itertools import combinations
from math import prod

from qcsp.checking.oracles.formula import FALSE, TRUE, BooleanGraph, Node
from qcsp.problems.constraints.base import Constraint, Domains
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.constraints.parts import Capacity, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import AllDifferent, Clause, Exclude, LinearSum, NotEqual
from qcsp.problems.model import Model

# Up to this many combinations of values, a constraint is asked about each, and not restated.
_MOST_TO_ASK = 4096


class RulesFormula:
    def __init__(
        self,
        formula: BooleanGraph,
        model: Model,
        registers: Sequence[Sequence[Node]],
        *,
        one_hot: bool,
    ) -> None:
        self._formula, self._registers, self._one_hot = formula, registers, one_hot
        self._domains: Domains = model.domains
        self._takes = cache(self._build_takes)
        self.is_value = [self._is_value(variable) for variable in range(len(registers))]
        self.all_values = formula.all_of(self.is_value)
        self.rules = list(dict.fromkeys(r for c in model.constraints for r in self.of(c)))
        """Where every code is a value, the solutions are where all of these hold."""
        self.solution = formula.all_of([self.all_values, *self.rules])

    def _build_takes(self, variable: int) -> dict[int, Node]:
        register, domain = self._registers[variable], self._domains[variable]
        if self._one_hot:
            return dict(zip(domain, register, strict=True))
        return {value: self._equals(register, code) for code, value in enumerate(domain)}

    def _is_value(self, variable: int) -> Node:
        register, formula = self._registers[variable], self._formula
        if not self._one_hot:
            return self._at_most(register, len(self._domains[variable]) - 1)
        some, several = FALSE, FALSE
        for bit in register:
            several = formula.any_of([several, formula.all_of([some, bit])])
            some = formula.any_of([some, bit])
        return formula.all_of([some, several ^ 1])

    def within(self, variable: int, values: Iterable[int]) -> Node:
        takes = self._takes(variable)
        return self._formula.any_of(takes.get(value, FALSE) for value in values)

    def of(self, constraint: Constraint) -> list[Node]:
        formula = self._formula
        match constraint:
            case Minimize():
                return []
            case Clause(literals):
                true = (self.within(abs(lit) - 1, [int(lit > 0)]) for lit in literals)
                return [formula.any_of(true)]
            case Exclude(variable, values):
                return [self.within(variable, [value]) ^ 1 for value in sorted(values)]
            case NotEqual() | AllDifferent():
                return [self._same(*pair) ^ 1 for pair in combinations(constraint.scope, 2)]
            case Forbidden(terms):
                return [formula.all_of(self.within(*term) for term in terms) ^ 1]
            case LinearSum(total=total):
                loads = [(v, {x: w * x for x in self._domains[v]}) for v, w in constraint.terms]
                bits, least = self._sum(loads)
                return [self._equals(bits, total - least)]
            case Capacity(tables, most, products):
                met = [(w, formula.all_of(self.within(*f) for f in own)) for w, own in products]
                bits, least = self._sum(((v, dict(table)) for v, table in tables), met)
                return [self._at_most(bits, most - least)]
            case NoShortRound():
                return [self._no_short_round(constraint)]
        if prod(len(self._domains[variable]) for variable in constraint.scope) <= _MOST_TO_ASK:
            return [self._by_asking(constraint, {})]
        return [rule for part in constraint.basic(self._domains) for rule in self.of(part)]

    def _by_asking(self, constraint: Constraint, values: Mapping[int, int]) -> Node:
        variable = next((v for v in constraint.scope if v not in values), None)
        if variable is None:
            return TRUE if constraint.holds(values) else FALSE
        leading_to: dict[Node, list[int]] = defaultdict(list)
        for value in self._domains[variable]:
            leading_to[self._by_asking(constraint, {**values, variable: value})].append(value)
        if len(leading_to) == 1:
            return next(iter(leading_to))
        return self._formula.any_of(
            self._formula.all_of([self.within(variable, own), rest])
            for rest, own in leading_to.items()
        )

    def _same(self, one: int, other: int) -> Node:
        formula = self._formula
        if self._domains[one] == self._domains[other] and not self._one_hot:
            pairs = zip(self._registers[one], self._registers[other], strict=True)
            return formula.all_of(formula.xor(*pair) ^ 1 for pair in pairs)
        theirs = self._takes(other)
        both = ([own, theirs.get(value, FALSE)] for value, own in self._takes(one).items())
        return formula.any_of(map(formula.all_of, both))

    def _equals(self, bits: Sequence[Node], number: int) -> Node:
        if not 0 <= number < 1 << len(bits):
            return FALSE
        return self._formula.all_of(bit ^ (~number >> i & 1) for i, bit in enumerate(bits))

    def _at_most(self, bits: Sequence[Node], number: int) -> Node:
        if not 0 <= number < 1 << len(bits):
            return TRUE if number >= 0 else FALSE
        result = TRUE
        for place, bit in enumerate(bits):
            combine = self._formula.any_of if number >> place & 1 else self._formula.all_of
            result = combine([bit ^ 1, result])
        return result

    def _sum(
        self, loads: Iterable[tuple[int, Mapping[int, int]]], more: Iterable[tuple[int, Node]] = ()
    ) -> tuple[list[Node], int]:
        """The bits of the sum's excess over the least that it can be, and that least."""
        formula, columns, least = self._formula, defaultdict[int, deque[Node]](deque), 0
        for variable, table in loads:
            least += (low := min(table.values()))
            for place in range((max(table.values()) - low).bit_length()):
                values = [value for value, load in table.items() if (load - low) >> place & 1]
                columns[place].append(self.within(variable, values))
        for load, met in more:
            for place in range(load.bit_length()):
                columns[place] += [met] * (load >> place & 1)
        bits: list[Node] = []
        while columns:
            column = columns.pop(len(bits), None) or deque([FALSE])
            while len(column) > 1:
                a, b, c = column.popleft(), column.popleft(), column.popleft() if column else FALSE
                column.append(formula.xor(odd := formula.xor(a, b), c))
                carry = formula.xor(formula.all_of([a, b]), formula.all_of([odd, c]))
                columns[len(bits) + 1].append(carry)
            bits.append(column[0])
        return bits, least

    def _no_short_round(self, tour: NoShortRound) -> Node:
        formula, stops = self._formula, range(1, len(tour.following) + 1)
        leads = [
            self._takes(each) if isinstance(each, int) else {each.value: TRUE}
            for each in tour.following
        ]
        at, returns = {1: TRUE}, []
        for _ in stops[1:]:
            at = {
                stop: formula.any_of(
                    formula.all_of([there, leads[last - 1].get(stop, FALSE)])
                    for last, there in at.items()
                )
                for stop in stops
            }
            returns.append(at.pop(1))
        return formula.any_of(returns) ^ 1
