"""The oracle of amplitude amplification, generated from the model."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

from qcsp.circuits.arithmetic.adders import AdderName
from qcsp.circuits.checks import computed, sums
from qcsp.circuits.checks.packing import flag_each, packed
from qcsp.circuits.checks.violations import Test, membership, violation
from qcsp.circuits.gateset.gates import Control, conjugated, pattern
from qcsp.circuits.gateset.workspace import Section
from qcsp.problems.constraints.simple import Exclude
from qcsp.problems.model import Model

OracleName = Literal["narrow", "flags", "shared", "low-depth"]
SumsName = Literal["in-place", "registers"]


@dataclass(frozen=True)
class OracleStyle:
    oracle: OracleName = "narrow"
    """Count the violations; give each a flag; let them share flags and ANDs; or give each a flag
    and its own copy of the input, as in Campbell's Algorithm 3."""
    sums: SumsName = "in-place"
    adder: AdderName = "majority"
    max_qubits: int | None = None
    """If set, the fewest gates within this width, in the place of `oracle`."""


def is_solution(
    section: Section,
    model: Model,
    registers: Sequence[Sequence[int]],
    style: OracleStyle,
    room: int | None = None,
) -> list[Control]:
    """Add the oracle's gates to `section`, and return controls that then hold on solutions only.

    A register holds an index into its variable's domain; no other code may be present. With
    `room`, the violations are packed into that many qubits, whatever the style's `oracle`.
    """
    parts = model.basic_constraints()

    def register_of(variable: int) -> Sequence[int]:
        register = registers[variable]
        return list(map(section.copy, register)) if style.oracle == "low-depth" else register

    tests = [
        violation(part, model.domains, register_of)
        for part in parts
        if not isinstance(part, Exclude | computed.Computed)
    ]
    for variable, allowed in enumerate(Model(model.domains, tuple(parts)).allowed_values()):
        domain = model.domains[variable]
        if banned := [index for index, value in enumerate(domain) if value not in allowed]:
            tests.append(membership(register_of(variable), banned, len(domain)))
    counting_saves_qubits = len(tests).bit_length() + 1 < len(tests)
    if room is not None or style.oracle == "shared":
        controls = packed(section, tests, sys.maxsize if room is None else room)
    elif style.oracle == "narrow" and counting_saves_qubits:
        controls = _count(section, tests)
    else:
        controls = flag_each(section, tests, restore=style.oracle != "low-depth")

    for part in parts:
        if isinstance(part, computed.Computed) and not sums.is_equation(part, model.domains):
            roomy = style.oracle == "shared" and room is None
            controls += computed.holds(
                section, part, model.domains, register_of, style.adder, roomy=roomy
            )

    # Sums come last, since forming them in place changes the registers.
    equations = [
        sums.Equation.of(p, model.domains) for p in parts if sums.is_equation(p, model.domains)
    ]
    if style.sums == "in-place":
        return controls + sums.in_place(
            section, equations, model.domains, registers.__getitem__, style.adder
        )
    for equation in equations:
        controls += sums.in_new_register(section, equation, model.domains, register_of, style.adder)
    return controls


def _count(section: Section, tests: Sequence[Test]) -> list[Control]:
    counter = section.take(len(tests).bit_length())
    (flag,) = section.workspace.take(1)
    for so_far, test in enumerate(tests, start=1):
        increment = [
            gate
            for place in reversed(range(so_far.bit_length()))
            for gate in section.flip(counter[place], pattern([flag, *counter[:place]], -1))
        ]
        section.add(conjugated(test.into(section, flag), increment))
    section.workspace.give_back([flag])
    return list(pattern(counter, 0))
