"""Encode a model as CNF."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import combinations, pairwise

from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.constraints.parts import BASIC, Capacity, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import AllDifferent, Clause, Exclude, LinearSum, NotEqual
from qcsp.problems.model import BOOLEAN, Model
from qcsp.solvers.cdcl.cnf_sums import at_most

TAKEN_WHOLE = (*BASIC, AllDifferent)


class Encoding:
    """A 0/1 variable keeps its number; any other gets one literal for each value it may take."""

    def __init__(self, model: Model, pins: Mapping[int, int]) -> None:
        model = model.in_terms_of(TAKEN_WHOLE)
        self.clauses: list[Sequence[int]] = []
        self._last = len(model.domains) if BOOLEAN in model.domains else 0
        self._literals: list[dict[int, int]] = []
        for variable, allowed in enumerate(model.allowed_values()):
            if model.domains[variable] == BOOLEAN:
                literals = {value: (variable + 1) * (2 * value - 1) for value in allowed}
                if len(literals) < 2:
                    self.clauses.append(list(literals.values()))
            else:
                literals = {value: self._fresh() for value in allowed}
                self.clauses.append(list(literals.values()))
                self._at_most_one(literals.values())
            self._literals.append(literals)
        for constraint in model.constraints:
            self._add(constraint)
        self.clauses += [[self._literals[variable][value]] for variable, value in pins.items()]

    def decode(self, assignment: Iterable[int]) -> list[int]:
        # A solver leaves out the variables that no clause mentions; they count as false.
        true = {literal for literal in assignment if literal > 0}
        return [
            next(v for v, literal in literals.items() if (abs(literal) in true) == (literal > 0))
            for literals in self._literals
        ]

    def other_than(self, values: Sequence[int]) -> list[int]:
        """A clause that rules out this one solution."""
        return [-literals[value] for literals, value in zip(self._literals, values, strict=True)]

    def soft_clauses(self, objective: Minimize) -> list[tuple[int, list[int]]]:
        """The least weight that a solution must break is its value, but for a constant."""
        soft = []
        for variable, weight in objective.terms:
            costs = {literal: weight * value for value, literal in self._literals[variable].items()}
            least = min(costs.values(), default=0)
            soft += [(cost - least, [-literal]) for literal, cost in costs.items()]
        for weight, pairs in objective.products:
            if any(value not in self._literals[variable] for variable, value in pairs):
                continue
            factors = [self._literals[variable][value] for variable, value in pairs]
            if weight > 0:
                soft.append((weight, [-factor for factor in factors]))
            else:
                soft.append((-weight, [met := self._fresh()]))
                self.clauses += [[-met, factor] for factor in factors]
        return [(weight, clause) for weight, clause in soft if weight and clause]

    def _fresh(self) -> int:
        self._last += 1
        return self._last

    def _at_most_one(self, literals: Iterable[int]) -> None:
        self.clauses += [[-first, -second] for first, second in combinations(literals, 2)]

    def _add(self, constraint: Constraint) -> None:
        match constraint:
            case Clause(literals):
                self.clauses.append(literals)
            case Exclude():
                pass  # an excluded value has no literal
            case NotEqual() | AllDifferent():
                self._all_different(constraint.scope)
            case LinearSum():
                self._linear_sum(constraint)
            case Forbidden(terms):
                self.clauses.append([lit for term in terms for lit in self._outside(*term)])
            case Capacity():
                self._capacity(constraint)
            case NoShortRound():
                self._no_short_round(constraint.scope)
            case _:
                raise AssertionError(constraint.kind)

    def _outside(self, variable: int, values: frozenset[int]) -> list[int]:
        """Literals of which one holds if the variable takes none of `values`."""
        literals = self._literals[variable]
        if len(within := values & literals.keys()) == 1:
            return [-literals[value] for value in within]
        return [literal for value, literal in literals.items() if value not in values]

    def _capacity(self, constraint: Capacity) -> None:
        loaded = [
            [
                (self._literals[v][value], load)
                for value, load in table
                if value in self._literals[v]
            ]
            for v, table in constraint.loads
        ]
        for load, factors in constraint.products:
            loaded.append([(met := self._fresh(), load)])
            self.clauses.append([met, *(lit for term in factors for lit in self._outside(*term))])
        self.clauses += at_most(loaded, constraint.most, self._fresh)

    def _no_short_round(self, following: Sequence[int]) -> None:
        """`reached[t][stop]` holds if t steps lead there from stop 1."""
        stops = range(2, len(following) + 1)
        reached = [{1: self._fresh()}, *({stop: self._fresh() for stop in stops} for _ in stops)]
        self.clauses.append([reached[0][1]])
        for here, after in pairwise(reached):
            for stop, there in here.items():
                for value, literal in self._literals[following[stop - 1]].items():
                    if value == 1 or value in after:
                        self.clauses.append(
                            [-there, -literal, *([after[value]] if value > 1 else [])]
                        )

    def _all_different(self, variables: Sequence[int]) -> None:
        takers: dict[int, list[int]] = {}
        for variable in variables:
            for value, literal in self._literals[variable].items():
                takers.setdefault(value, []).append(literal)
        for literals in takers.values():
            self._at_most_one(literals)
            # With no value to spare, each must be taken: redundant, but it propagates.
            if len(takers) == len(variables):
                self.clauses.append(literals)

    def _linear_sum(self, constraint: LinearSum) -> None:
        """One literal for each partial sum from which the total is still within reach."""
        steps = [
            {weight * value: literal for value, literal in self._literals[variable].items()}
            for variable, weight in constraint.terms
            if weight
        ]
        reachable = [{constraint.total}]
        for step in reversed(steps):
            reachable.append({total - term for total in reachable[-1] for term in step})
        if 0 not in reachable.pop():
            self.clauses.append([])
            return
        partial = {0: self._fresh()}
        self.clauses.append([partial[0]])
        for step in steps:
            useful = reachable.pop()
            following: dict[int, int] = {}
            for total, state in partial.items():
                for term, literal in step.items():
                    clause = [-state, -literal]
                    if total + term in useful:
                        if total + term not in following:
                            following[total + term] = self._fresh()
                        clause.append(following[total + term])
                    self.clauses.append(clause)
            partial = following
