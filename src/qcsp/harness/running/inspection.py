"""Check one circuit thoroughly, and count it."""

import dataclasses
from functools import partial
from inspect import isroutine
from typing import Any

from qcsp.backends.catalogue import COUNT
from qcsp.checking.promises import verdict_on
from qcsp.checking.verdict import THOROUGH, Judgement, weakest
from qcsp.checking.walks.predicates import WrongPredicate
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.gateset.counting import GateCounts, count
from qcsp.circuits.imported.oracle import about, oracle_in, oracle_of
from qcsp.circuits.imported.placing import PlacingOptions
from qcsp.circuits.promises import CountsViolations, Descends, MarksSolutions, ReflectsTree
from qcsp.core.errors import InputError
from qcsp.core.user_files import UserFile
from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import Task
from qcsp.harness.running.sizing import Fields, asked_of, counts_of
from qcsp.methods.base import Context
from qcsp.problems.instance import Instance


def of_file(named: Named, file: UserFile, options: PlacingOptions) -> Fields:
    instance = named.load()
    with about(file):
        return _of_oracle(oracle_in(file, instance, options), instance)


def of_object(named: Named, circuit: Any, options: PlacingOptions) -> Fields:
    """A function is given the instance, and returns the circuit."""
    instance = named.load()
    return _of_oracle(
        oracle_of(
            circuit(instance) if isroutine(circuit) or isinstance(circuit, partial) else circuit,
            instance,
            options,
        ),
        instance,
    )


def _of_oracle(oracle: MarksSolutions, instance: Instance) -> Fields:
    return _fields(verdict_on(oracle, instance, THOROUGH), counts_of(oracle))


def of_method(named: Named, task: Task) -> Fields:
    """The part that its circuit repeats."""
    method, instance = method_named(task.method, task.home), named.load()
    context = Context(COUNT, task.seed, task.limits.memory_mb, home=task.home)
    try:
        circuit = (
            method.for_instance(instance)
            .run(instance, method.options(**task.options), context)
            .circuit
        )
    except WrongPredicate as wrong:
        return _fields(Judgement.wrong(wrong.fault), None)
    promises = circuit.promises() if circuit else ()
    asked = asked_of(circuit, instance) if circuit else instance
    verdict = weakest(verdict_on(promise, asked, THOROUGH) for promise in promises)
    if not (circuit and verdict):
        raise InputError(
            f"{task.method} repeats no gates on this instance, so there is nothing to check"
        )
    if isinstance(first := promises[0], MarksSolutions):
        return _fields(verdict, counts_of(first))
    if isinstance(first, CountsViolations):
        return _fields(verdict, count(Circuit(first.qubits, [first.block])))
    if isinstance(first, Descends):
        return _fields(verdict, count(Circuit(first.qubits, first.blocks)))
    assert isinstance(first, ReflectsTree)
    # The longest of each parity, which together make one step.
    longest = sorted(first.reflections, key=lambda each: sum(len(b.gates) for b in each.blocks))
    step = {tuple(each.parities): each.blocks for each in longest}
    blocks = [block for parities in sorted(step) for block in step[parities]]
    return _fields(verdict, count(Circuit(first.qubits, blocks, has_toffolis=circuit.has_toffolis)))


def _fields(verdict: Judgement, counts: GateCounts | None) -> Fields:
    fault, sizes = verdict.fault, dataclasses.asdict(counts) if counts else {}
    return {
        "verdict": verdict.name,
        "fault": fault and fault.kind,
        "message": fault.message if fault else verdict.how,
        "inputs": verdict.inputs,
        **{name: fault and getattr(fault, name) for name in ("counterexample", "shown", "hint")},
        **{name: sizes.get(name) for name in ("qubits", "cx", "toffoli", "depth")},
    }
