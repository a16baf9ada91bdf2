"""The circuit of each basic constraint that computes into registers of its own."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from qcsp.circuits.arithmetic.adders import AdderName, add
from qcsp.circuits.arithmetic.logic import Bit, Logic, negated
from qcsp.circuits.checks import sums
from qcsp.circuits.checks.sums import RegisterOf
from qcsp.circuits.checks.violations import within
from qcsp.circuits.gateset.gates import Control, Gate, inverse
from qcsp.circuits.gateset.workspace import Section
from qcsp.problems.constraints.base import Domains
from qcsp.problems.constraints.entries import Operand
from qcsp.problems.constraints.parts import Capacity, NoShortRound
from qcsp.problems.constraints.simple import LinearSum

Computed: TypeAlias = LinearSum | Capacity | NoShortRound

FlagIf = Callable[[int, int, Sequence[int]], list[Gate]]
"""Gates that flip a qubit where a variable has one of some values."""


def holds(
    section: Section, check: Computed, domains: Domains, register_of: RegisterOf, adder: AdderName
) -> list[Control]:
    """Controls that hold exactly where the constraint does. The registers keep their values."""
    if sums.is_equation(check, domains):
        equation = sums.Equation.of(check, domains)
        return sums.in_new_register(section, equation, domains, register_of, adder)
    logic, registers = Logic(section), {v: register_of(v) for v in check.scope}

    def flag_if(flag: int, variable: int, values: Sequence[int]) -> list[Gate]:
        return within(registers[variable], domains[variable], values).into(section, flag)

    def takes(operand: Operand, value: int) -> Bit:
        if not isinstance(operand, int):
            return operand.value == value
        if value not in domains[operand]:
            return False
        (flag,) = section.take(1)
        section.add(flag_if(flag, operand, [value]))
        return flag, True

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
        broken = [logic.above(total_load(section, c, flag_if, adder), c.most) for c in sides]
    return [
        (section.take(1)[0], True) if isinstance(bit, bool) else bit
        for bit in map(negated, broken)
        if bit is not True
    ]


def total_load(section: Section, check: Capacity, flag_if: FlagIf, adder: AdderName) -> list[int]:
    """A new register that holds the sum of the loads."""
    workspace, so_far = section.workspace, 0
    total = section.take(check.heaviest.bit_length())
    for variable, table in check.loads:
        heaviest = max(load for _, load in table)
        own = workspace.take(heaviest.bit_length()) if so_far else total[: heaviest.bit_length()]
        look_up = [
            gate
            for place, qubit in enumerate(own)
            for gate in flag_if(qubit, variable, [v for v, load in table if load >> place & 1])
        ]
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
