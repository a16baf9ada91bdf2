"""Run the Qiskit or Qrisp circuit that a user's method returns."""

from dataclasses import replace
from math import prod

from qcsp.backends.catalogue import COUNT, EXACT, backend_named
from qcsp.backends.deadline import Deadline
from qcsp.backends.logbook import TooSlow
from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.imported.translation import translated
from qcsp.core.errors import InputError, TooLarge
from qcsp.core.numbers import counted
from qcsp.core.registers import register_size
from qcsp.methods.amplification.amplify import outcome_of_shots
from qcsp.methods.base import Context, Outcome
from qcsp.problems.instance import Instance
from qcsp.quantum.amplification.samplers import checker, sample

_SHOTS = 1024
# A state vector of this many qubits is quick, whatever the order of the gates.
_MOST_DENSE_QUBITS = 20


def counted_and_run(outcome: Outcome, instance: Instance | None, context: Context) -> Outcome:
    """What it measures is read as the variables, in an oracle's default layout."""
    try:
        circuit = _circuit(outcome.circuit, instance)
    except InputError as error:
        raise InputError(f"the method's circuit cannot be used: {error}") from None
    outcome = replace(outcome, circuit=circuit, runs=(), shots=outcome.shots or _SHOTS)
    if instance is None or context.backend == COUNT or not circuit.registers:
        return outcome
    backend = context.backend
    if chosen := backend in ("", EXACT):
        backend = "aer" if circuit.qubits <= _MOST_DENSE_QUBITS else "sparse"
    deadline = Deadline(context.seconds, "backend count gives the sizes alone")
    request = Request(
        outcome.shots or _SHOTS, context.seed, context.memory_mb, context.logbook, deadline
    )
    try:
        sampled = sample(circuit, backend, request, checker(instance.model))
    except (TooLarge, TooSlow) as error:
        return outcome.noting(f"its circuit was counted, but not run: {error}")
    ran = outcome_of_shots(sampled, request.shots, prod(map(len, instance.model.domains)))
    evidence = ran.evidence or backend_named(backend).evidence
    stated = {
        f"claimed_{name}": getattr(outcome, name)
        for name in ("p_success", "p_says_sat", "p_accept")
        if getattr(outcome, name) is not None
    }
    answered = outcome.answer != "unknown" or outcome.values is not None
    return replace(
        outcome,
        answer=outcome.answer if answered else ran.answer,
        values=outcome.values if answered else ran.values,
        p_success=ran.p_success,
        p_success_interval=ran.p_success_interval,
        p_says_sat=None,
        p_accept=None,
        p_accept_interval=None,
        evidence=f"{evidence}, on {backend}" if chosen else evidence,
        details={**outcome.details, **ran.details, **stated},
    )


def _circuit(program: object, instance: Instance | None) -> Circuit:
    if isinstance(program, Circuit):
        # One of ours, which the method had from `run_method`.
        return replace(program, registers={}, promises=tuple)
    own = translated(program)
    values: list[int] = []
    if instance is not None:
        needed = sum(register_size(len(domain)) for domain in instance.model.domains)
        values = list(dict.fromkeys(own.measured or own.ends))[:needed]
        if len(values) < needed:
            has = f"{'measures' if own.measured else 'has'} {counted(len(values), 'qubit')}"
            raise InputError(f"it {has}, and the variables take {needed}")
    registers = {"values": values} if values else {}
    return Circuit(own.qubits, [Block(own.gates)], registers, own.has_toffolis)
