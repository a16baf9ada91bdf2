"""Microsoft's resource estimator, which runs one logical operation at a time (Beverland et al.)."""

import os
import warnings
from typing import Any

from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.footprint import DoesNotFit, Footprint, patches_for
from qcsp.costs.machine.machine import MOST_DISTANCE, Machine

# qdk reads this once, when it is imported. No other module may import it.
os.environ["QDK_PYTHON_TELEMETRY"] = "none"

from qdk.estimator import EstimatorError, LogicalCounts

# qdk holds nanoseconds in 64 bits. Past them it silently wraps round, or never returns.
_MOST_TICKS = 2**63


def logical_cycles(counts: MachineCounts, machine: Machine) -> int:
    """Each takes as many rounds as the code distance."""
    synthesis = counts.rotation_depth * counts.t_gates_a_rotation(machine.error_budget / 3)
    return 3 * counts.toffolis + counts.measurements + counts.t_gates + counts.rotations + synthesis


def footprint(work: Computation, machine: Machine, factories: int | None = None) -> Footprint:
    """With at most `factories`; by default, with enough that no gate waits."""
    counts = work.counts
    # Only ratios of times matter to qdk, so the shortest is its nanosecond, for the most room.
    tick_ns = min(machine.gate_ns, machine.measurement_ns)
    cycles = logical_cycles(counts, machine)
    if factories:
        cycles *= -(-footprint(work, machine).factories // factories)
    if cycles > _MOST_TICKS / (MOST_DISTANCE * machine.cycle_ns / tick_ns):
        raise DoesNotFit("more logical cycles than the estimator can hold")
    # qdk also multiplies patches by cycles in 64 bits. So it is asked about one qubit, with that
    # qubit's share of the budget, which needs the same distance and the same factories.
    patches, budget = patches_for(work.qubits), _shares(counts, machine.error_budget)
    of_one = budget | {"logical": budget["logical"] * patches_for(1) / patches}
    parameters = {"errorBudget": of_one, **_parameters(machine, tick_ns, factories)}
    logical = {
        "numQubits": 1,
        "cczCount": counts.toffolis,
        "measurementCount": counts.measurements,
        "tCount": counts.t_gates,
        "rotationCount": counts.rotations,
        "rotationDepth": counts.rotation_depth,
    }
    try:
        with warnings.catch_warnings(action="ignore", category=DeprecationWarning):
            result = LogicalCounts(logical).estimate(parameters)
    except EstimatorError as error:
        limit = "no factory" if "factor" in error.message.lower() else "no code distance"
        raise DoesNotFit(f"{limit} meets the error budget") from None
    patch, parts = result["logicalQubit"], result["physicalCounts"]["breakdown"]
    _require_within(budget, result, patches)
    factory_qubits = parts["physicalQubitsForTfactories"]
    return Footprint(
        patch["codeDistance"],
        parts["numTfactories"],
        factory_qubits,
        patches * patch["physicalQubits"] + factory_qubits,
        parts["logicalDepth"] * patch["codeDistance"] * machine.cycle_ns / 1e9,
    )


def _shares(counts: MachineCounts, error_budget: float) -> dict[str, float]:
    """As qdk splits a budget: equally, among the sources of error that the computation has."""
    has = {
        "logical": True,
        "tStates": bool(counts.toffolis or counts.t_gates or counts.rotations),
        "rotations": bool(counts.rotations),
    }
    return {source: error_budget * present / sum(has.values()) for source, present in has.items()}


def _require_within(budget: dict[str, float], result: Any, patches: int) -> None:
    """Redo its sums in numbers that cannot wrap round."""
    parts = result["physicalCounts"]["breakdown"]
    errors = {
        "logical": patches * parts["logicalDepth"] * result["logicalQubit"]["logicalErrorRate"]
    }
    if factory := result.data().get("tfactory"):
        errors["tStates"] = parts["numTstates"] * factory["logicalErrorRate"]
    if any(error > budget[source] * (1 + 1e-9) for source, error in errors.items()):
        raise DoesNotFit("the estimator's layout does not meet the error budget")


def _parameters(machine: Machine, tick_ns: float, factories: int | None) -> dict[str, Any]:
    gate, measurement = (
        f"{round(t / tick_ns)} ns" for t in (machine.gate_ns, machine.measurement_ns)
    )
    kinds = ("oneQubitMeasurement", "oneQubitGate", "twoQubitGate", "idle")
    return {
        "qubitParams": {
            "name": "custom",
            "instructionSet": "GateBased",
            "oneQubitMeasurementTime": measurement,
            **dict.fromkeys(("oneQubitGateTime", "twoQubitGateTime", "tGateTime"), gate),
            **{f"{kind}ErrorRate": machine.error_rate for kind in kinds},
            "tGateErrorRate": machine.t_error_rate or machine.error_rate,
        },
        "constraints": {"maxTFactories": factories} if factories else {},
    }
