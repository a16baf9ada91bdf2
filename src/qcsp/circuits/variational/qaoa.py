"""QAOA's circuit for a model. A register holds an index into its variable's domain."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain, islice
from math import pi, prod, remainder

from qcsp.circuits.amplification.oracle import OracleStyle, is_solution
from qcsp.circuits.arithmetic.superposition import uniform
from qcsp.circuits.checks.computed import Computed
from qcsp.circuits.checks.violations import violation, within
from qcsp.circuits.gateset.circuit import Block, Circuit, Series
from qcsp.circuits.gateset.gates import Control, Gate, Phase, U, conjugated, inverse, pattern
from qcsp.circuits.gateset.workspace import Section, Workspace
from qcsp.circuits.promises import CountsViolations, Registers
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.simple import Clause, Exclude
from qcsp.problems.model import Model
from qcsp.problems.penalties import penalties

Angles = Sequence[tuple[float, float]]
"""γ and β of each layer."""
_Test = tuple[Sequence[Control], float]
"""Controls, and the cost where they hold."""


@dataclass(frozen=True)
class _Turn:
    """After `compute`, phases: each is some `times` an angle, where its controls hold."""

    compute: Sequence[Gate]
    phases: Sequence[tuple[tuple[Control, ...], float]]

    @classmethod
    def where(cls, section: Section, tests: Iterable[_Test]) -> "_Turn":
        # One more AND leaves a phase of one rotation, where two controls take three.
        leave = 1 if section.workspace.wide else 2
        phases = [(tuple(section.reduce(controls, leave)), times) for controls, times in tests]
        return cls(section.gates, phases)

    def by(self, angle: float) -> list[Gate]:
        turns = [Phase(controls, times * angle) for controls, times in self.phases if controls]
        return conjugated(self.compute, turns) if turns else []


def qaoa_circuit(
    model: Model, angles: Angles, *, wide: bool = False, penalty: float = 1
) -> Circuit:
    """The start state, then two blocks for each layer: exp(−iγv/2), and the mixer.

    v is `penalty` times the `penalties`, plus any objective. Nothing is simulated. A `wide` circuit
    gives each term its own copy of the variables, so that all their rotations run side by side.
    """
    workspace = Workspace(wide)
    registers = [workspace.new(register_size(len(domain))) for domain in model.domains]
    values = [qubit for register in registers for qubit in register]
    if not values:
        raise Unsupported("no variable has a choice of values, so there is nothing to search")
    start: list[Gate] = []
    free_qubits: list[int] = []
    reflections = []
    for register, domain in zip(registers, model.domains, strict=True):
        spread = uniform(register, len(domain))
        start += spread
        if len(domain) == 2 ** len(register):
            free_qubits += register
        else:
            with workspace.section() as section:
                section.add(inverse(spread))
                reflections.append(_Turn.where(section, [(pattern(register, 0), 1)]))
    parts = [(part, times * penalty) for part, times in penalties(model).items()]
    terms, costs = list(_objective(model, registers)), []
    singly = chain((([part], []) for part in parts), (([], [term]) for term in terms))
    for own_parts, own_terms in [(parts, terms)] if wide else singly:
        with workspace.section() as section:
            tests = (_test(section, part, price, model, registers) for part, price in own_parts)
            weighed = (_on_copies(section, term) if wide else term for term in own_terms)
            costs.append(_Turn.where(section, chain(tests, weighed)))
    blocks = [Block(start)]
    for gamma, beta in angles:
        mixer: list[Gate] = [U(qubit, -beta, -pi / 2, pi / 2) for qubit in free_qubits]
        mixer += [gate for turn in reflections for gate in turn.by(beta)]
        blocks += [Block(gate for turn in costs for gate in turn.by(-gamma / 2)), Block(mixer)]
    amplitudes = 2 * prod(map(len, model.domains))
    # The layers differ only in their angles, so the first that turns at all stands for them.
    turning = ((blocks[2 * n + 1], -gamma / 2) for n, (gamma, _) in enumerate(angles) if gamma)
    promises = [
        CountsViolations(block, workspace.qubits, registers, model, angle, penalty)
        for block, angle in islice(turning, 1)
    ]
    return Circuit(
        workspace.qubits, blocks, {"values": values}, amplitudes=amplitudes, promises=promises.copy
    )


def circuit_to_count(
    model: Model, angles: Angles, *, wide: bool = False, penalty: float = 1
) -> Circuit:
    """Layers differ only in their angles, so one stands for all, unless an angle is a special one."""
    special = any(abs(remainder(angle, pi / 64)) < 1e-6 for layer in angles for angle in layer)
    # A weight can make a special one of any angle.
    if special or model.objective:
        return qaoa_circuit(model, angles, wide=wide, penalty=penalty)
    first = qaoa_circuit(model, angles[:1], wide=wide)
    start, *layer = first.parts
    return replace(first, parts=[start, Series.repeating(Series(layer), len(angles))])


def _objective(model: Model, registers: Registers) -> Iterator[_Test]:
    """Up to a constant. Evenly spaced values take one phase for each qubit."""
    if not (objective := model.objective):
        return
    weights = Counter[tuple[Control, ...]]()
    for variable, weight in objective.terms:
        register, (least, *others) = registers[variable], model.domains[variable]
        if all(value - least == (others[0] - least) * n for n, value in enumerate(others, 1)):
            for place, qubit in enumerate(register):
                weights[((qubit, True),)] += weight * (others[0] - least) << place
        else:
            for index, value in enumerate(others, 1):
                weights[tuple(pattern(register, index))] += weight * (value - least)
    for weight, pairs in objective.products:
        wanted = dict(pairs)
        if all(wanted[v] == value and value in model.domains[v] for v, value in pairs):
            each = (pattern(registers[v], model.domains[v].index(x)) for v, x in wanted.items())
            weights[tuple(sorted(chain(*each)))] += weight
    for controls, weight in weights.items():
        if weight:
            yield controls, float(weight * abs(objective.unit))


def _on_copies(section: Section, term: _Test) -> _Test:
    controls, weight = term
    return ([(section.copy(q), on) for q, on in controls], weight) if len(controls) > 1 else term


def _test(
    section: Section, part: Constraint, times: float, model: Model, registers: Registers
) -> _Test:
    """Controls that hold where it is violated, and `times`; or where it is satisfied, and −`times`.

    The two differ by a global phase.
    """
    if isinstance(part, Clause) and part.tautology:
        return (), times
    if section.workspace.wide:
        registers = list(registers)
        for variable in dict.fromkeys(part.scope):
            registers[variable] = list(map(section.copy, registers[variable]))
    if not isinstance(part, Computed):
        if isinstance(part, Exclude):
            test = within(registers[part.variable], model.domains[part.variable], part.values)
        else:
            test = violation(part, model.domains, registers.__getitem__)
        # One conjunction takes its phase directly, with no flag.
        if len(test.cubes) == 1:
            section.add(test.setup)
            return list(dict.fromkeys(test.cubes[0])), times
    return is_solution(section, Model(model.domains, (part,)), registers, OracleStyle()), -times
