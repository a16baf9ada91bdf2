"""What a tree that infers knows of a model. The kernel and the circuit both follow these rules.

A literal is one value of one variable. It is live until a rule kills it. A node branches on the
open item with the fewest live literals, and an item is a set of which each solution holds just one.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import accumulate, combinations
from math import comb

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.parts import Capacity, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import AllDifferent, Clause, Exclude, LinearSum, NotEqual
from qcsp.problems.model import Model
from qcsp.trees.inference.symmetry import Symmetry

Literals = tuple[int, ...]

# A Kakuro run has at most 12 sets of digits among 126. Far more would not pay in gates.
_MOST_SETS_TO_TRY, _MOST_SETS, _MOST_DIGITS = 5000, 64, 62


@dataclass(frozen=True)
class Digits:
    """Variables that differ and have a given sum, so that together they take one of `sets`."""

    scope: tuple[int, ...]
    values: tuple[int, ...]
    sets: tuple[frozenset[int], ...]


class Rules:
    """With `cover`, they also look ahead in sums, and branch on the places of a value."""

    def __init__(
        self, model: Model, order: Sequence[int], *, cover: bool, symmetry: Symmetry | None = None
    ) -> None:
        model, self.symmetry = symmetry.pinned(model) if symmetry else model, symmetry
        self.domains, self.order, self.cover = model.domains, tuple(order), cover
        self._first = [0, *accumulate(map(len, model.domains))]
        self.variable_of = [v for v, domain in enumerate(model.domains) for _ in domain]
        self.value_of = [value for domain in model.domains for value in domain]
        self._index = [{value: i for i, value in enumerate(domain)} for domain in model.domains]
        self.nogoods: list[Forbidden] = []
        self.capacities: list[Capacity] = []
        self.digits: list[Digits] = []
        self.rounds: list[NoShortRound] = []
        self._contradiction = False
        parts = model.basic_constraints()
        self._allowed = Model(model.domains, tuple(parts)).allowed_values()
        self._rivals: list[set[int]] = [set() for _ in model.domains]
        for part in parts:
            if isinstance(part, NotEqual):
                self._rivals[part.first].add(part.second)
                self._rivals[part.second].add(part.first)
        declared = [c.scope for c in model.constraints if isinstance(c, AllDifferent)]
        self._cliques = _covering_cliques(self._rivals, declared)
        for part in parts:
            self._add(part)

    def _add(self, part: Constraint) -> None:
        match part:
            case _ if not part.scope:
                self._contradiction |= not part.holds(())
            case NotEqual():
                pass
            case Clause(literals):
                terms = {(abs(lit) - 1, frozenset([int(lit < 0)])): None for lit in literals}
                self.nogoods.append(Forbidden(tuple(terms)))
            case Exclude(variable, values):
                self.nogoods.append(Forbidden(((variable, values),)))
            case Forbidden():
                self.nogoods.append(part)
            case LinearSum() if self.cover and (digits := self._as_digits(part)):
                self.digits.append(digits)
            case LinearSum():
                self.capacities += Capacity.both_ways(part.terms, part.total, self.domains)
            case Capacity():
                self.capacities.append(part)
            case NoShortRound():
                self.rounds.append(part)
            case _:
                raise Unsupported(f"search trees cannot check {part.kind} constraints")

    def _values_of(self, scope: Iterable[int]) -> list[int]:
        return sorted({value for variable in scope for value in self._allowed[variable]})

    def _as_digits(self, part: LinearSum) -> Digits | None:
        values, size = self._values_of(part.scope), len(part.scope)
        differ = all(other in self._rivals[one] for one, other in combinations(part.scope, 2))
        few = len(values) <= _MOST_DIGITS and comb(len(values), size) <= _MOST_SETS_TO_TRY
        if not (differ and few and set(part.weights) == {1}):
            return None
        sets = [frozenset(s) for s in combinations(values, size) if sum(s) == part.total]
        return Digits(part.scope, tuple(values), tuple(sets)) if len(sets) <= _MOST_SETS else None

    def literals(self, variable: int, values: Iterable[int] | None = None) -> Literals:
        """Of those of `values` that are in its domain, or of the whole domain."""
        index = self._index[variable]
        chosen = index if values is None else values
        return tuple(self._first[variable] + index[value] for value in chosen if value in index)

    def places(self, scope: Iterable[int], value: int) -> Literals:
        return tuple(literal for variable in scope for literal in self.literals(variable, [value]))

    @cached_property
    def groups(self) -> list[Literals]:
        """Sets in which each literal kills all: a variable's, and a value's among rivals."""
        values = (self.places(c, value) for c in self._cliques for value in self._values_of(c))
        return [*map(self.literals, self.order), *(group for group in values if len(group) > 1)]

    @cached_property
    def items(self) -> list[Literals]:
        """In the order that breaks ties. An empty one can never be met."""
        items, hopeless = list(map(self.literals, self.order)), self._contradiction
        rank = {variable: place for place, variable in enumerate(self.order)}
        # A colour that waits for its turn has no live place, and may yet come to have one.
        waiting = self.symmetry.spare[1:] if self.symmetry else ()
        for clique in self._cliques if self.cover else ():
            values = self._values_of(clique)
            hopeless |= len(values) < len(clique)
            if len(values) == len(clique):
                ranked = sorted(clique, key=rank.__getitem__)
                items += [self.places(ranked, value) for value in values if value not in waiting]
        return [(), *items] if hopeless else items


def _covering_cliques(
    rivals: Sequence[set[int]], declared: Sequence[tuple[int, ...]]
) -> list[tuple[int, ...]]:
    """Sets of variables that all differ, which between them hold each pair that must."""
    left = [set(each) for each in rivals]

    def grown() -> Iterator[tuple[int, ...]]:
        for first in range(len(left)):
            while left[first]:
                clique, common = [first], rivals[first]
                while common:
                    gain, chosen = min((-len(left[v].intersection(clique)), v) for v in common)
                    if not gain:
                        break
                    clique.append(chosen)
                    common = common & rivals[chosen]
                yield tuple(clique)

    cliques = []
    for source in (dict.fromkeys(declared), grown()):
        for clique in source:
            cliques.append(clique)
            for member in clique:
                left[member].difference_update(clique)
    return cliques
