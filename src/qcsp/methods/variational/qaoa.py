"""The quantum approximate optimization algorithm, as a way to sample solutions or optima."""

from contextlib import suppress
from dataclasses import replace
from math import prod
from time import perf_counter
from typing import Any

from qcsp.backends import catalogue
from qcsp.backends.catalogue import BACKENDS, COUNT, EXACT
from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.variational.qaoa import Angles, circuit_to_count, qaoa_circuit
from qcsp.core.errors import TooLarge
from qcsp.core.numbers import plainly
from qcsp.methods.amplification.amplify import outcome_of_shots
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs
from qcsp.methods.variational import optimising
from qcsp.methods.variational.angles import choose, penalty_for
from qcsp.methods.variational.declared import QaoaDetails, QaoaOptions
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.quantum.amplification.samplers import checker, sample
from qcsp.quantum.qaoa.runs import landscape_within, run_exactly, valued_within
from qcsp.quantum.qaoa.state import success

# Beside counting gates, the exact success is worth having while it takes only moments.
_MOST_STATES_BESIDE_COUNTS = 2**22


class Qaoa(Method[QaoaOptions]):
    def baselines(self, instance: Instance, options: QaoaOptions, context: Context) -> Baselines:
        """A guess is one assignment, drawn evenly from the domains."""
        model, angles = instance.model, choose(instance, options, context.memory_mb).angles
        if model.objective:
            valued = valued_within(model, penalty_for(model, options), context.memory_mb)
            ideal = optimising.computed(valued, angles).p_success or 0
            return Baselines(ideal, float(valued.optimal.mean()))
        landscape = landscape_within(model, context.memory_mb)
        return Baselines(success(landscape, angles), landscape.solutions / len(landscape.costs))

    def circuits(
        self, instance: Instance, options: QaoaOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        angles = runs[0][0] if runs else choose(instance, options, context.memory_mb).angles
        penalty = penalty_for(instance.model, options)
        circuit = circuit_to_count(instance.model, angles, wide=options.wide, penalty=penalty)
        return Circuits([(circuit, options.shots)])

    def run(self, instance: Instance, options: QaoaOptions, context: Context) -> Outcome:
        started = perf_counter()
        chosen = choose(instance, options, context.memory_mb)
        timings = {"angles": perf_counter() - started}
        model, penalty = instance.model, penalty_for(instance.model, options)
        outcome = _with_angles(model, chosen.angles, penalty, options, context)
        runs = [(list(chosen.angles), options.shots)]
        resolved: dict[str, Any] = {"angles": chosen.source}
        if model.objective:
            resolved["penalty"] = penalty
            outcome = replace(outcome, optimal=False)
            if outcome.values is not None:
                best = model.objective.in_file_units(model.objective.value(outcome.values))
                outcome = replace(outcome, progress=[(plainly(best), runs)])
        training = chosen.evaluations * options.shots * options.layers
        details = QaoaDetails(
            angles_from=chosen.origin,
            gammas=[gamma for gamma, _ in chosen.angles],
            betas=[beta for _, beta in chosen.angles],
            training_queries=training,
        )
        read = "mean costs" if model.objective else "success probabilities"
        return replace(
            outcome,
            queries=options.layers + training,
            given=(f"exact {read}, while training",) if training else (),
            resolved=resolved,
            details={**details, **outcome.details},
            timings=timings,
            runs=runs,
        )


def _with_angles(
    model: Model, angles: Angles, penalty: float, options: QaoaOptions, context: Context
) -> Outcome:
    request = Request(options.shots, context.seed, context.memory_mb, context.logbook)
    if context.backend == EXACT:
        return _on_the_engine(model, angles, penalty, request)
    circuit = qaoa_circuit(model, angles, wide=options.wide, penalty=penalty)
    if context.backend == COUNT:
        return replace(_counted(model, angles, penalty, context), circuit=circuit)
    return replace(_by_gates(model, circuit, penalty, context.backend, request), circuit=circuit)


def exact_success(model: Model, angles: Angles, penalty: float, memory_mb: float) -> Outcome:
    if model.objective:
        return optimising.computed(valued_within(model, penalty, memory_mb), angles)
    return Outcome(p_success=success(landscape_within(model, memory_mb), angles))


def _counted(model: Model, angles: Angles, penalty: float, context: Context) -> Outcome:
    if prod(map(len, model.domains)) <= _MOST_STATES_BESIDE_COUNTS:
        with suppress(TooLarge):
            evidence = f"{BACKENDS[COUNT].evidence}; p_success {BACKENDS[EXACT].evidence}"
            exact = exact_success(model, angles, penalty, context.memory_mb)
            return replace(exact, evidence=evidence)
    return Outcome()


def _on_the_engine(model: Model, angles: Angles, penalty: float, request: Request) -> Outcome:
    if model.objective:
        valued = valued_within(model, penalty, request.memory_mb)
        return optimising.on_the_engine(model, valued, angles, request)
    sampled = run_exactly(model, angles, request)
    return outcome_of_shots(sampled, request.shots, prod(map(len, model.domains)))


def _by_gates(
    model: Model, circuit: Circuit, penalty: float, backend: str, request: Request
) -> Outcome:
    if model.objective:
        readout, valued = catalogue.run(circuit, backend, request), None
        with suppress(TooLarge):
            valued = valued_within(model, penalty, request.memory_mb)
        return optimising.from_readout(model, valued, readout)
    sampled = sample(circuit, backend, request, checker(model))
    return outcome_of_shots(sampled, request.shots, prod(map(len, model.domains)))
