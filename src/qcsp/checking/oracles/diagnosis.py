"""Run the gates on a suspect input, and say what is wrong in the user's terms."""

import cmath
from collections.abc import Sequence
from functools import partial
from math import pi
from random import Random

import numpy as np
from numpy.typing import ArrayLike, NDArray

from qcsp.backends.simulators.factored.cases import LEAST_AMPLITUDE, MOST_ERROR, Truths, unpacked
from qcsp.backends.simulators.factored.paths import Paths
from qcsp.checking.oracles.cases import Batch, Question
from qcsp.checking.oracles.search import Simulated
from qcsp.checking.verdict import Fault
from qcsp.problems.instance import Instance

MISSED, MARKED, NO_VALUE = "missed solution", "marked non-solution", "marked non-value"
DIRTY, CHANGED, STRAY = "dirty ancilla", "changed input", "stray phase"
_WITNESSES = 29
_ENOUGH_WITHOUT_A_PHASE = 1 / 3


def value_at(index: int, domain: Sequence[int]) -> int:
    """A code that is no value is written as if the domain went on."""
    return domain[index] if index < len(domain) else domain[-1] + index + 1 - len(domain)


class Described:
    """One input, judged by the instance's own rules."""

    def __init__(self, instance: Instance, question: Question, case: int) -> None:
        self.instance = instance
        pairs = list(zip(question.indices(case), question.model.domains, strict=True))
        self.solution = instance.solution([value_at(*pair) for pair in pairs])
        self.broken = instance.violation(self.solution)
        strays = [v for v, (index, domain) in enumerate(pairs) if index >= len(domain)]
        self.is_value, self._shown = not strays, instance.solution_text(self.solution)
        if strays and question.layout.one_hot:
            ones = (str(q) for place, q in enumerate(question.qubits) if case >> place & 1)
            self._shown = f"the qubits at 1: {', '.join(ones) or 'none'}"
        if strays:
            register, code = question.layout.registers[strays[0]], question.codes(case)[strays[0]]
            bits = ", ".join(str(code >> place & 1) for place in range(len(register)))
            self.broken = (
                f"the qubits {', '.join(map(str, register))} of {instance.variable_name(strays[0])} "
                f"hold {bits}, which is no value"
            )

    def fault(self, kind: str, message: str) -> Fault:
        return Fault(kind, message, self.solution, self._shown)


def diagnose(
    instance: Instance, circuit: Simulated, suspects: Sequence[int], names: Sequence[str]
) -> Fault | None:
    """Other inputs run beside the suspects, since a phase means something only next to another."""
    question, random = circuit.question, Random(0)
    cases = [*suspects, *(question.random_case(random) for _ in range(_WITNESSES))]
    batch = Batch.of(cases, len(question.inputs))
    paths, factors = circuit.run(batch)
    describe = partial(Described, instance, question)
    for number in np.flatnonzero(abs(factors) < LEAST_AMPLITUDE).tolist():
        if fault := _moved(circuit, batch, paths, number, describe(cases[number]), names):
            return fault
    marked = unpacked(question.values(batch)[question.marks], batch.count)
    usual = _global_phase(factors, marked & (question.layout.target is None))
    for number in np.flatnonzero(abs(factors - usual) > MOST_ERROR / 4).tolist():
        return _turned(question, describe(cases[number]), cmath.phase(factors[number] / usual))
    return None


def _global_phase(factors: NDArray[np.complex128], due: Truths) -> complex:
    """Which inputs are the wrong ones depends on it, so it is the one that the author likely meant."""

    def agree(one: NDArray[np.complex128], other: ArrayLike) -> Truths:
        return np.asarray(abs(one - np.asarray(other)) < MOST_ERROR / 2, np.bool_)

    if agree(factors, 1).mean() >= _ENOUGH_WITHOUT_A_PHASE:
        return 1
    phases = np.where(due, -factors, factors)
    if agree(phases, phases[0]).all():
        # It marks nothing.
        return complex(phases[0])
    return complex(factors[np.argmax(agree(factors[:, None], factors).sum(axis=0))])


def _turned(question: Question, given: Described, angle: float) -> Fault:
    if question.layout.target is None and not question.turns and pi - abs(angle) < MOST_ERROR:
        return _mismarked(given, "leaves the sign of", "flips the sign of")
    return given.fault(STRAY, f"this input's phase is off by {angle / pi:.4g} π from the others'")


def _mismarked(given: Described, leaves: str, flips: str) -> Fault:
    if given.broken is None:
        return given.fault(MISSED, f"it {leaves} this input, which is a solution")
    return given.fault(
        MARKED if given.is_value else NO_VALUE, f"it {flips} this input, but {given.broken}"
    )


def _moved(
    circuit: Simulated,
    batch: Batch,
    paths: Paths,
    number: int,
    given: Described,
    names: Sequence[str],
) -> Fault | None:
    question, true = circuit.question, (1 << batch.count) - 1

    def named(qubit: int) -> str:
        return f"qubit {qubit}" + (f" ({names[qubit]})" if names else "")

    if spares := paths.dirty_spares(number):
        return given.fault(DIRTY, f"a gate borrows {named(spares[0])}, which is not at 0 then")
    wanted = [bool(bit >> number & 1) for bit in circuit.wanted(batch)]
    outputs = [bits for bits in paths.likely_outputs(number) if bits != wanted]
    if not outputs:
        return None
    sizes = [abs(paths.amplitudes([true * bit for bit in bits])[number]) for bits in outputs]
    output = outputs[int(np.argmax(sizes))]
    surely = max(sizes) > LEAST_AMPLITUDE
    changed = [qubit for qubit, bit in enumerate(output) if bit != wanted[qubit]]
    target, kept = question.layout.target, "" if surely else " in superposition"
    for variable, register in enumerate(question.layout.registers):
        for qubit in set(register).intersection(changed):
            whose = f"{named(qubit)}, of {given.instance.variable_name(variable)},"
            return given.fault(CHANGED, f"{whose} is left{kept or ' flipped'}")
    if ancillas := [qubit for qubit in changed if qubit != target]:
        more = f", and {len(ancillas) - 1} more are not back at 0" * (len(ancillas) > 1)
        return given.fault(DIRTY, f"{named(ancillas[0])} is left{kept or ' at 1'}{more}")
    start = " from 1" * bool(batch.columns[-1] >> number & 1)
    if not surely:
        return given.fault(MARKED if given.broken else MISSED, f"the target is left{kept}")
    return _mismarked(given, f"does not flip the target{start} on", f"flips the target{start} on")
