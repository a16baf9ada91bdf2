"""The quantum approximate optimization algorithm, as a way to sample solutions."""

from contextlib import suppress
from dataclasses import replace
from math import prod
from time import perf_counter

from qcsp.backends.catalogue import BACKENDS, COUNT, EXACT
from qcsp.backends.readout import Request
from qcsp.circuits.variational.qaoa import Angles, circuit_to_count, qaoa_circuit
from qcsp.core.errors import TooLarge
from qcsp.methods.amplification.amplify import outcome_of_shots
from qcsp.methods.base import Baselines, Circuits, Context, Method, Outcome, Runs
from qcsp.methods.variational.angles import choose
from qcsp.methods.variational.declared import QaoaDetails, QaoaOptions
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.quantum.amplification.samplers import checker, sample
from qcsp.quantum.qaoa.runs import landscape_within, run_exactly
from qcsp.quantum.qaoa.state import success

# Beside counting gates, the exact success is worth having while it takes only moments.
_MOST_STATES_BESIDE_COUNTS = 2**22


class Qaoa(Method[QaoaOptions]):
    def baselines(self, instance: Instance, options: QaoaOptions, context: Context) -> Baselines:
        """A guess is one assignment, drawn evenly from the domains."""
        landscape = landscape_within(instance.model, context.memory_mb)
        ideal = success(landscape, choose(instance, options, context.memory_mb).angles)
        return Baselines(ideal, landscape.solutions / len(landscape.costs))

    def circuits(
        self, instance: Instance, options: QaoaOptions, context: Context, runs: Runs | None
    ) -> Circuits:
        angles = runs[0][0] if runs else choose(instance, options, context.memory_mb).angles
        return Circuits(
            [(circuit_to_count(instance.model, angles, wide=options.wide), options.shots)]
        )

    def run(self, instance: Instance, options: QaoaOptions, context: Context) -> Outcome:
        started = perf_counter()
        chosen = choose(instance, options, context.memory_mb)
        timings = {"angles": perf_counter() - started}
        if context.backend == COUNT:
            outcome = _counted(instance.model, chosen.angles, options, context)
        else:
            outcome = _sampled(instance.model, chosen.angles, options, context)
        training = chosen.evaluations * options.shots * options.layers
        details = QaoaDetails(
            angles_from=chosen.origin,
            gammas=[gamma for gamma, _ in chosen.angles],
            betas=[beta for _, beta in chosen.angles],
            training_queries=training,
        )
        return replace(
            outcome,
            queries=options.layers + training,
            given=("exact success probabilities, while training",) if training else (),
            resolved={"angles": chosen.source},
            details={**details, **outcome.details},
            timings=timings,
            runs=[(list(chosen.angles), options.shots)],
        )


def _counted(model: Model, angles: Angles, options: QaoaOptions, context: Context) -> Outcome:
    circuit = qaoa_circuit(model, angles, wide=options.wide)
    if prod(map(len, model.domains)) <= _MOST_STATES_BESIDE_COUNTS:
        with suppress(TooLarge):
            p_success = success(landscape_within(model, context.memory_mb), angles)
            evidence = f"{BACKENDS[COUNT].evidence}; p_success {BACKENDS[EXACT].evidence}"
            return Outcome(p_success=p_success, evidence=evidence, circuit=circuit)
    return Outcome(circuit=circuit)


def _sampled(model: Model, angles: Angles, options: QaoaOptions, context: Context) -> Outcome:
    request = Request(options.shots, context.seed, context.memory_mb, context.logbook)
    if context.backend == EXACT:
        circuit, sampled = None, run_exactly(model, angles, request)
    else:
        circuit = qaoa_circuit(model, angles, wide=options.wide)
        sampled = sample(circuit, context.backend, request, checker(model))
    outcome = outcome_of_shots(sampled, options.shots, prod(map(len, model.domains)))
    return replace(outcome, circuit=circuit)
