"""Post constraints to CP-SAT. Some need a literal for each variable and value."""

from collections.abc import Collection, Sequence
from itertools import product
from typing import Any

from ortools.sat.python import cp_model

from qcsp.problems.constraints import global_kinds as kinds
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize, SumAtMost
from qcsp.problems.constraints.entries import Operand
from qcsp.problems.constraints.parts import BASIC, Capacity, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import AllDifferent, Clause, Exclude, LinearSum, NotEqual
from qcsp.problems.model import BOOLEAN, Model

TAKEN_WHOLE = (
    *BASIC,
    *(AllDifferent, SumAtMost, Minimize, kinds.AllDifferentExceptZero, kinds.Cardinality),
    *(kinds.Tour, kinds.Inverse, kinds.UsedBy, kinds.Element),
)


class Poster:
    def __init__(
        self, program: cp_model.CpModel, variables: Sequence[cp_model.IntVar], model: Model
    ) -> None:
        self._program, self._variables, self._domains = program, variables, model.domains
        self._literals: dict[int, dict[int, cp_model.IntVar]] = {}

    def post(self, constraint: Constraint) -> None:
        program, scope = self._program, [self._variables[v] for v in constraint.scope]
        match constraint:
            case Clause(literals):
                program.add_bool_or(
                    [
                        self._variables[n - 1] if n > 0 else ~self._variables[-n - 1]
                        for n in literals
                    ]
                )
            case Exclude(_, values):
                for value in sorted(values):
                    program.add(scope[0] != value)
            case NotEqual():
                program.add(scope[0] != scope[1])
            case AllDifferent():
                program.add_all_different(scope)
            case LinearSum(_, weights, total):
                program.add(cp_model.LinearExpr.weighted_sum(scope, weights) == total)
            case Forbidden(terms):
                within = (
                    self._times([v], value) for v, values in terms for value in sorted(values)
                )
                program.add(cp_model.LinearExpr.sum(list(within)) < len(terms))
            case Capacity(loads, most, products):
                each = [
                    load * self._times([v], value) for v, table in loads for value, load in table
                ]
                each += [load * self._product(factors) for load, factors in products]
                program.add(cp_model.LinearExpr.sum(each) <= most)
            case NoShortRound(following):
                self._no_short_round(following)
            case SumAtMost(_, weights, most):
                program.add(cp_model.LinearExpr.weighted_sum(scope, weights) <= most)
            case Minimize(products=products):
                each = [weight * self._variables[v] for v, weight in constraint.terms]
                for weight, pairs in products:
                    each.append(weight * self._product([(v, {value}) for v, value in pairs]))
                program.minimize(cp_model.LinearExpr.sum(each))
            case kinds.AllDifferentExceptZero(variables):
                for value in self._values(variables):
                    if value:
                        program.add(self._times(variables, value) <= 1)
            case kinds.Cardinality(variables, bounds):
                for value, least, most in bounds:
                    program.add(self._times(variables, value) >= least)
                    program.add(self._times(variables, value) <= most)
            case kinds.UsedBy(pool, used):
                for value in self._values(used):
                    program.add(self._times(used, value) <= self._times(pool, value))
            case kinds.Inverse(first, second):
                for i, one in enumerate(first, start=1):
                    self._is_position(one, len(second))
                    for j, other in enumerate(second, start=1):
                        program.add(self._times([one], j) == self._times([other], i))
            case kinds.Element(index, items, result):
                self._is_position(index, len(items))
                for position, chosen in self._takes(index).items():
                    if 1 <= position <= len(items):
                        equal = self._operand(items[position - 1]) == self._operand(result)
                        program.add(equal).only_enforce_if(chosen)
            case kinds.Tour(variables):
                self._tour(variables)
            case _:
                raise AssertionError(constraint.kind)

    def _product(self, factors: Sequence[tuple[int, Collection[int]]]) -> cp_model.IntVar:
        """A literal that holds exactly where each variable is within its values."""
        literals = [self._within(variable, values) for variable, values in factors]
        met = self._program.new_bool_var("")
        self._program.add_bool_and(literals).only_enforce_if(met)
        self._program.add_bool_or([met, *(~each for each in literals)])
        return met

    def _within(self, variable: int, values: Collection[int]) -> Any:
        if self._domains[variable] == BOOLEAN and set(values) in ({0}, {1}):
            return self._variables[variable] if 1 in values else ~self._variables[variable]
        inside = self._program.new_bool_var("")
        times = [self._times([variable], value) for value in sorted(values)]
        self._program.add(inside == cp_model.LinearExpr.sum(times))
        return inside

    def _no_short_round(self, following: Sequence[Operand]) -> None:
        """`at[stop]` is at least 1 if the steps so far lead there from stop 1."""
        stops = range(1, len(following) + 1)
        at: dict[int, cp_model.LinearExprT] = {1: 1}
        for _ in stops[1:]:
            after: dict[int, cp_model.LinearExprT] = {1: 0}
            after |= {stop: self._program.new_bool_var("") for stop in stops[1:]}
            for (stop, there), target in product(at.items(), stops):
                operand = following[stop - 1]
                leads = (
                    self._times([operand], target)
                    if isinstance(operand, int)
                    else int(operand.value == target)
                )
                self._program.add(cp_model.LinearExpr.sum([there, leads]) <= 1 + after[target])
            at = {stop: after[stop] for stop in stops[1:]}

    def _tour(self, variables: Sequence[int]) -> None:
        arcs = []
        for i, variable in enumerate(variables, start=1):
            self._is_position(variable, len(variables))
            # To CP-SAT a loop, or a stop with no arc, is a stop left out; so every arc is named.
            self._program.add(self._variables[variable] != i)
            for j in range(1, len(variables) + 1):
                if j != i:
                    arcs.append((i - 1, j - 1, arc := self._program.new_bool_var("")))
                    self._program.add(arc == self._times([variable], j))
        self._program.add_circuit(arcs)

    def _takes(self, variable: int) -> dict[int, cp_model.IntVar]:
        if variable not in self._literals:
            literals = {v: self._program.new_bool_var("") for v in self._domains[variable]}
            for value, literal in literals.items():
                self._program.add(self._variables[variable] == value).only_enforce_if(literal)
                self._program.add(self._variables[variable] != value).only_enforce_if(~literal)
            self._literals[variable] = literals
        return self._literals[variable]

    def _times(self, variables: Sequence[int], value: int) -> cp_model.LinearExpr:
        takes = map(self._takes, variables)
        return cp_model.LinearExpr.sum([each[value] for each in takes if value in each])

    def _values(self, variables: Sequence[int]) -> list[int]:
        return sorted({value for variable in variables for value in self._domains[variable]})

    def _is_position(self, variable: int, length: int) -> None:
        self._program.add_linear_constraint(self._variables[variable], 1, length)

    def _operand(self, operand: Operand) -> cp_model.IntVar | int:
        return self._variables[operand] if isinstance(operand, int) else operand.value
