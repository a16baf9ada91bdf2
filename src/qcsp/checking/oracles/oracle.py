"""Is this circuit an oracle for this instance?"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace

from qcsp.backends.simulators.factored.cases import unpacked
from qcsp.backends.simulators.factored.paths import TooEntangled
from qcsp.checking.oracles.cases import Batch, Question
from qcsp.checking.oracles.diagnosis import DIRTY, MARKED, MISSED, NO_VALUE, Described, diagnose
from qcsp.checking.oracles.search import Search, Simulated, Suspect
from qcsp.checking.verdict import ROUTINE, THOROUGH, Effort, Judgement
from qcsp.circuits.promises import CountsViolations, Layout, MarksSolutions
from qcsp.core.registers import into_registers
from qcsp.problems.instance import Instance

_CASES_TO_CONFIRM, _CONFLICTS_TO_CONFIRM = 16, 500


def check_oracle(oracle: MarksSolutions, instance: Instance, effort: Effort) -> Judgement:
    verdict = _checked(_simulated(oracle, oracle.layout), instance, effort, oracle.names)
    if verdict.fault and oracle.is_users:
        return Judgement.wrong(
            replace(verdict.fault, hint=_other_reading(oracle, verdict.fault.kind))
        )
    return verdict


def check_cost_layer(layer: CountsViolations, instance: Instance, effort: Effort) -> Judgement:
    layout = Layout(layer.registers, only_values=True)
    question = Question(layer.model, layout, layer.angle * layer.penalty)
    question.weigh_objective(layer.angle)
    return _checked(Simulated(question, layer.block.gates, layer.qubits), instance, effort, ())


def _checked(
    circuit: Simulated, instance: Instance, effort: Effort, names: Sequence[str]
) -> Judgement:
    search = Search(circuit, effort)
    found = search.result()
    if isinstance(found, Judgement):
        _confirm_rules(circuit.question, instance)
        return found
    fault = diagnose(instance, circuit, [found.case, search.reference], names)
    if fault is None:
        raise RuntimeError("the check's formula and its simulator disagree about this circuit")
    return Judgement.wrong(fault)


def _simulated(oracle: MarksSolutions, layout: Layout) -> Simulated:
    gates = [gate for block in oracle.blocks for gate in block.gates]
    return Simulated(Question(oracle.model, layout), gates, oracle.qubits)


def _confirm_rules(question: Question, instance: Instance) -> None:
    """The formula comes from the model, as our oracles do. The family's rules do not."""
    cases = question.telling_cases(_CASES_TO_CONFIRM, _CONFLICTS_TO_CONFIRM)
    solutions = question.values(Batch.of(cases, len(question.inputs)))[question.rules.solution]
    for case, solved in zip(cases, unpacked(solutions, len(cases)), strict=True):
        given = Described(instance, question, case)
        if solved != (given.broken is None):
            raise RuntimeError(f"the model and the family's rules disagree about {given.solution}")


def _other_reading(oracle: MarksSolutions, fault: str) -> str | None:
    """How a wrong oracle would have to be read to be right."""
    tried = [(oracle.layout.inputs, oracle.layout.target, oracle.layout.only_values)]
    for layout, reading in _readings(oracle, fault):
        if (key := (layout.inputs, layout.target, layout.only_values)) not in tried:
            tried.append(key)
            with suppress(TooEntangled):
                found = Search(circuit := _simulated(oracle, layout), ROUTINE).result()
                if isinstance(found, Judgement) and found.name == "tested":
                    found = Search(circuit, THOROUGH).result()
                if not isinstance(found, Suspect):
                    return (
                        f"it {'would be' if found.name == 'proved' else 'may be'} right {reading}"
                    )
    return None


def _readings(oracle: MarksSolutions, fault: str) -> Iterator[tuple[Layout, str]]:
    layout, last = oracle.layout, oracle.qubits - 1

    def placed(qubits: Sequence[int]) -> Layout:
        return replace(layout, registers=into_registers(qubits, map(len, layout.registers)))

    # No order of the same qubits mends a dirty ancilla, if every code must be right.
    if fault in (MISSED, MARKED, NO_VALUE) or layout.only_values:
        each_reversed = [qubit for register in layout.registers for qubit in reversed(register)]
        yield placed(each_reversed), "with each variable's bits reversed; the lowest comes first"
        yield (
            placed(layout.inputs[::-1]),
            "with its input qubits reversed; the first variable comes first",
        )
        if len(set(map(len, layout.registers))) == 1:
            yield replace(layout, registers=layout.registers[::-1]), "with its variables reversed"
    mirrored = placed([last - qubit for qubit in layout.inputs])
    target = None if layout.target is None else last - layout.target
    yield replace(mirrored, target=target), "with all its qubits reversed"
    for qubit in (len(layout.inputs), last) if layout.target is None and fault == DIRTY else ():
        if qubit <= last and qubit not in layout.inputs:
            yield replace(layout, target=qubit), f"as one that flips a qubit; set target={qubit}"
    codes = (1 << len(register) for register in layout.registers)
    if any(count > len(domain) for count, domain in zip(codes, oracle.model.domains, strict=True)):
        yield replace(layout, only_values=True), "on the codes that are values; set codes=values"
