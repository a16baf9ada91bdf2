"""The circuit of each basic constraint that computes into registers of its own."""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import TypeAlias

from qcsp.circuits.arithmetic.adders import AdderName, add
from qcsp.circuits.arithmetic.logic import Bit, Logic, negated
from qcsp.circuits.checks import sums
from qcsp.circuits.checks.sums import RegisterOf
from qcsp.circuits.checks.violations import violation, within
from qcsp.circuits.gateset.gates import Control, Gate, cx, inverse
from qcsp.circuits.gateset.workspace import Section
from qcsp.problems.constraints.base import Domains
from qcsp.problems.constraints.entries import Operand
from qcsp.problems.constraints.parts import Capacity, Factors, Forbidden, NoShortRound
from qcsp.problems.constraints.simple import LinearSum

Computed: TypeAlias = LinearSum | Capacity | NoShortRound

FlagIf = Callable[[int, Factors], list[Gate]]
"""Gates that flip a qubit where the factors are met."""


def holds(
    section: Section,
    check: Computed,
    domains: Domains,
    register_of: RegisterOf,
    adder: AdderName,
    *,
    roomy: bool = False,
) -> list[Control]:
    """Controls that hold exactly where the constraint does. The registers keep their values.

    If `roomy`, loads are added all at once, with fewer gates and more qubits.
    """
    if sums.is_equation(check, domains):
        equation = sums.Equation.of(check, domains)
        return sums.in_new_register(section, equation, domains, register_of, adder)
    logic, registers = Logic(section), {v: register_of(v) for v in check.scope}

    def flag_if(flag: int, factors: Factors) -> list[Gate]:
        return violation(Forbidden(factors), domains, registers.__getitem__).into(section, flag)

    @cache
    def is_within(variable: int, values: frozenset[int]) -> Bit:
        test = within(registers[variable], domains[variable], values)
        if len(test.cubes) < 2:
            return bool(test.cubes) and logic.all_of(test.cubes[0])
        section.add(test.into(section, flag := section.take(1)[0]))
        return flag, True

    def takes(operand: Operand, value: int) -> Bit:
        if not isinstance(operand, int):
            return operand.value == value
        if value not in domains[operand]:
            return False
        (flag,) = section.take(1)
        section.add(flag_if(flag, ((operand, frozenset([value])),)))
        return flag, True

    def total(side: Capacity) -> list[int]:
        if roomy:
            return total_at_once(logic, side, is_within)
        return total_load(section, side, flag_if, adder)

    if isinstance(check, NoShortRound):
        stops = range(1, len(check.following) + 1)
        leads = [[takes(operand, stop) for stop in stops] for operand in check.following]
        tour = followed(logic, [stop == 1 for stop in stops], leads)
        broken = [logic.any_of(at[0] for at in tour)]
    else:
        sides = (
            [check]
            if isinstance(check, Capacity)
            else Capacity.both_ways(check.terms, check.total, domains)
        )
        broken = [logic.above(total(side), side.most) for side in sides]
    return [
        (section.take(1)[0], True) if isinstance(bit, bool) else bit
        for bit in map(negated, broken)
        if bit is not True
    ]


def total_at_once(
    logic: Logic, check: Capacity, is_within: Callable[[int, frozenset[int]], Bit]
) -> list[int]:
    """A new register that holds the sum of the loads. Every carry keeps a qubit."""
    singly = [
        (is_within(variable, values), 1 << place)
        for variable, table in check.loads
        for place, values in enumerate(_with_each_bit(table))
        if values
    ]
    met = [(logic.all_of(is_within(*f) for f in factors), load) for load, factors in check.products]
    return logic.total([*singly, *met])


def _with_each_bit(table: Sequence[tuple[int, int]]) -> list[frozenset[int]]:
    """For each place, the values whose load has a 1 there."""
    places = range(max(load for _, load in table).bit_length())
    return [frozenset(value for value, load in table if load >> at & 1) for at in places]


def total_load(section: Section, check: Capacity, flag_if: FlagIf, adder: AdderName) -> list[int]:
    """A new register that holds the sum of the loads, which are added one by one."""

    def of_variable(variable: int, table: Sequence[tuple[int, int]], own: list[int]) -> list[Gate]:
        bits = zip(own, _with_each_bit(table), strict=True)
        return [gate for qubit, values in bits for gate in flag_if(qubit, ((variable, values),))]

    def of_product(load: int, factors: Factors, own: list[int]) -> list[Gate]:
        first, *others = (qubit for place, qubit in enumerate(own) if load >> place & 1)
        return [*flag_if(first, factors), *(cx(first, other) for other in others)]

    addends = [(max(n for _, n in each[1]), partial(of_variable, *each)) for each in check.loads]
    addends += [(each[0], partial(of_product, *each)) for each in check.products]
    workspace, so_far = section.workspace, 0
    total = section.take(check.heaviest.bit_length())
    for heaviest, gates_into in addends:
        own = workspace.take(heaviest.bit_length()) if so_far else total[: heaviest.bit_length()]
        look_up = gates_into(own)
        section.add(look_up)
        if so_far:
            add(section, adder, own, total[: (so_far + heaviest).bit_length()])
            section.add(inverse(look_up))
            workspace.give_back(own)
        so_far += heaviest
    return total


def followed(
    logic: Logic, start: Sequence[Bit], leads: Sequence[Sequence[Bit]]
) -> list[Sequence[Bit]]:
    """Where 1 to n − 1 steps lead from a one-hot `start`, if `leads[a][b]` says that b follows a."""
    at, tour = start, list[Sequence[Bit]]()
    for _ in range(len(leads) - 1):
        ways = (list(zip(at, column, strict=True)) for column in zip(*leads, strict=True))
        tour.append(at := [(logic.sum_of(each), True) for each in ways])
    return tour
