"""Which literals are live, computed from the qubits that hold the assignment."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cache, partial
from itertools import chain, pairwise

from qcsp.circuits.arithmetic.logic import Bit, Logic, flips, negated
from qcsp.circuits.checks.computed import followed, total_at_once, total_load
from qcsp.circuits.gateset.gates import Gate
from qcsp.problems.constraints.parts import Capacity, Factors, Forbidden, NoShortRound
from qcsp.trees.inference.rules import Digits, Rules
from qcsp.trees.inference.symmetry import Symmetry

Killer = Callable[[Logic], Bit]
Wants = dict[int, frozenset[int]]


def _clash(one: Wants, other: Wants) -> bool:
    return any(one[variable].isdisjoint(other[variable]) for variable in one.keys() & other.keys())


class Liveness:
    """`held` has a bit for each literal that is assigned, or may come to be."""

    def __init__(self, logic: Logic, rules: Rules, held: Mapping[int, Bit]) -> None:
        self._logic, self._rules, self._held = logic, rules, held
        self._any_held = cache(lambda literals: logic.parity(map(held.__getitem__, literals)))
        self._killers: dict[int, list[Killer]] = defaultdict(list)
        self._exclusive: dict[int, list[list[tuple[Wants, Bit]]]] = defaultdict(list)

    def any_held(self, literals: Iterable[int]) -> Bit:
        """At most one of them is, so their parity tells, for no Toffoli."""
        present = tuple(sorted(literal for literal in literals if literal in self._held))
        return any(self._held[each] is True for each in present) or self._any_held(present)

    def of(self, candidates: Sequence[int]) -> dict[int, Bit]:
        rules = self._rules
        for group in rules.groups:
            open_ones = self._open(group)
            for literal in open_ones:
                # A literal that is held is dead by its variable's group, so a pair needs no parity.
                of_two = len(group) == 2 and len({rules.variable_of[each] for each in group}) == 2
                rivals = [each for each in group if each != literal] if of_two else group
                self._kill([literal], self.any_held(rivals))
        for nogood in rules.nogoods:
            self._nogood(nogood)
        for capacity in rules.capacities:
            self._capacity(capacity)
        for digits in rules.digits:
            self._digits(digits)
        for tour in rules.rounds:
            self._round(tour)
        if rules.symmetry:
            self._colours_in_turn(rules.symmetry)

        def live(literal: int, logic: Logic) -> Bit:
            return logic.all_of([negated(killer(logic)) for killer in self._killers[literal]])

        found = {literal: self._logic.tidily(partial(live, literal)) for literal in candidates}
        if rules.symmetry:
            self._settle(rules.symmetry, found)
        return found

    def _colours_in_turn(self, symmetry: Symmetry) -> None:
        places = partial(self._rules.places, self._rules.order)
        for earlier, colour in pairwise(symmetry.spare):
            bits = [self._held.get(literal, False) for literal in places(earlier)]
            self._kill(
                places(colour), negated(self._logic.tidily(partial(Logic.any_of, bits=bits)))
            )

    def _settle(self, symmetry: Symmetry, live: dict[int, Bit]) -> None:
        """A vertex whose neighbours are all coloured keeps only its first live colour."""
        logic, literals_of = self._logic, self._rules.literals
        for vertex, neighbours in enumerate(symmetry.neighbours):
            literals = [each for each in literals_of(vertex) if live.get(each)]
            if len(literals) < 2:
                continue
            coloured = [self.any_held(literals_of(other)) for other in neighbours]
            surrounded = logic.tidily(partial(Logic.all_of, bits=coloured))
            kept: list[Bit] = []
            for earlier, literal in pairwise(literals):
                # At most one colour is kept where the vertex is surrounded, so a parity tells.
                kept = [logic.parity([*kept, logic.all_of([surrounded, live[earlier]])])]
                live[literal] = logic.all_of([live[literal], negated(kept[0])])

    def _open(self, literals: Iterable[int]) -> list[int]:
        return [each for each in literals if not isinstance(self._held.get(each, False), bool)]

    def _kill(self, literals: Iterable[int], where: Bit) -> None:
        for literal in literals if where else ():
            self._killers[literal].append(lambda _: where)

    def _nogood(self, nogood: Forbidden) -> None:
        terms = [self._rules.literals(variable, values) for variable, values in nogood.terms]
        met = [self.any_held(term) for term in terms]
        if False in met:
            return
        if len(dict(nogood.terms)) == len(met) == 3 and True not in met:
            # An open variable's own term is not met, so the majority is that of the other two.
            majority = self._logic.majority(*met)
            for literal in chain(*terms):
                self._kill_by_majority(literal, majority, nogood)
            return
        if self._logic.section.workspace.wide:
            for term, others in zip(terms, self._logic.all_but_each(met), strict=True):
                self._kill(term, others)
            return
        for index, term in enumerate(terms):
            for literal in term:
                rest = [*met[:index], *met[index + 1 :]]
                self._killers[literal].append(partial(Logic.all_of, bits=rest))

    def _kill_by_majority(self, literal: int, majority: Bit, nogood: Forbidden) -> None:
        """Nogoods that want different values of another variable never kill a literal together.

        So the parity of their majorities tells, for no Toffoli.
        """
        own = self._rules.variable_of[literal]
        wants = {variable: values for variable, values in nogood.terms if variable != own}
        for group in self._exclusive[literal]:
            if all(_clash(wants, other) for other, _ in group):
                group.append((wants, majority))
                return
        self._exclusive[literal].append(group := [(wants, majority)])
        self._killers[literal].append(lambda logic: logic.parity(bit for _, bit in group))

    def _each_last(self, scope: Sequence[int]) -> list[Bit]:
        """For each variable, whether all the others are assigned."""
        return self._logic.all_but_each([self.any_held(self._rules.literals(v)) for v in scope])

    def _capacity(self, capacity: Capacity) -> None:
        logic, rules = self._logic, self._rules

        def is_within(variable: int, values: Iterable[int]) -> Bit:
            return self.any_held(rules.literals(variable, values))

        def flag_if(flag: int, factors: Factors) -> list[Gate]:
            (only,) = factors
            bits = (self._held.get(each, False) for each in rules.literals(*only))
            return [gate for bit in bits for gate in flips(flag, bit)]

        if not any(self._open(rules.literals(variable)) for variable in capacity.scope):
            return
        if logic.section.workspace.wide or capacity.eager or capacity.products:
            total = total_at_once(logic, capacity, is_within)
        else:
            total = total_load(logic.section, capacity, flag_if, "majority")
        # For each literal, the products that it may complete: their loads, and their other factors.
        completing: dict[int, list[tuple[int, tuple[Bit, ...]]]] = defaultdict(list)
        for load, factors in capacity.products:
            for own in factors:
                others = tuple(is_within(*each) for each in factors if each != own)
                for literal in rules.literals(*own) if False not in others else ():
                    completing[literal].append((load, others))

        @cache
        def too_much(load: int, products: tuple[tuple[int, tuple[Bit, ...]], ...]) -> Bit:
            def compared(inner: Logic) -> Bit:
                more = [(inner.all_of(others), weight) for weight, others in products]
                bits = [((qubit, True), 1 << place) for place, qubit in enumerate(total)]
                return inner.above(inner.total([*bits, *more]) if more else total, room)

            room = capacity.most - load
            return capacity.heaviest > room and logic.tidily(compared)

        at_once = rules.cover or capacity.eager
        due = [True] * len(capacity.scope) if at_once else self._each_last(capacity.scope)
        for (variable, table), now in zip(capacity.loads, due, strict=True):
            for value, load in table:
                for literal in self._open(rules.literals(variable, [value])):
                    both = [now, too_much(load, tuple(completing[literal]))]
                    self._killers[literal].append(partial(Logic.all_of, bits=both))

    def _digits(self, digits: Digits) -> None:
        logic = self._logic
        places = {value: self._rules.places(digits.scope, value) for value in digits.values}
        unused = {value: negated(self.any_held(literals)) for value, literals in places.items()}
        possible = {
            chosen: logic.tidily(
                partial(Logic.all_of, bits=[unused[v] for v in digits.values if v not in chosen])
            )
            for chosen in digits.sets
        }
        for value, literals in places.items():
            if self._open(literals):
                sets = [bit for chosen, bit in possible.items() if value in chosen]
                self._kill(literals, negated(logic.tidily(partial(Logic.any_of, bits=sets))))

    def _round(self, tour: NoShortRound) -> None:
        """With one stop left open, the others must form one path, from the stop that none leads to."""
        rules, stops = self._rules, range(1, len(tour.scope) + 1)
        leads = [[self.any_held(rules.literals(v, [stop])) for stop in stops] for v in tour.scope]
        first = [negated(self.any_held(rules.places(tour.scope, stop))) for stop in stops]
        whole = self._logic.parity([first, *followed(self._logic, first, leads)][-1])
        for variable, last in zip(tour.scope, self._each_last(tour.scope), strict=True):
            self._kill(rules.literals(variable), self._logic.all_of([last, negated(whole)]))
