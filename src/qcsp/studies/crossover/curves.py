"""A circuit's run time and qubits against n, on one machine with no limit on its qubits."""

import math
from dataclasses import dataclass

import numpy as np

from qcsp.analysis.fits import Floats
from qcsp.core.numbers import log2
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.footprint import DoesNotFit
from qcsp.costs.machine.machine import MACHINES, MOST_DISTANCE
from qcsp.costs.machine.pricing import fastest, least_seconds
from qcsp.studies.crossover.designs import GrowingDesign

REACTION_LIMITED = "reaction-limited"
HORIZON = math.log2(1e10 * 31_557_600)
"""Ten billion years, as log2 of seconds."""
# 2^100 steps take any machine here far longer than the age of the universe.
_MOST_LOG_STEPS, _MOST_SIZE = 100, 20_000
_PRICED_SIZES = 25


def logs_on(name: str, work: Computation) -> tuple[float, float]:
    """log2 of seconds and of qubits. Past the model's range: its largest distance, and infinity."""
    machine = MACHINES[name].model_copy(update={"max_qubits": math.inf})
    try:
        found = fastest(work, machine)
    except DoesNotFit:
        rounds = 1 if machine.reaction_ns else MOST_DISTANCE
        return log2(least_seconds(work, machine) * rounds), math.inf
    return math.log2(found.seconds), math.log2(found.physical_qubits)


def largest_size(circuit: GrowingDesign) -> float:
    return min(_MOST_SIZE, _MOST_LOG_STEPS * circuit.root / circuit.slope)


@dataclass(frozen=True)
class PricedSizes:
    """Logarithms, with a row of `seconds` for each line of the design's law."""

    seconds: Floats
    qubits: Floats

    @classmethod
    def of(cls, circuit: GrowingDesign, machine: str, sizes: Floats) -> "PricedSizes":
        priced = np.unique(np.linspace(sizes[0], largest_size(circuit), _PRICED_SIZES).round())
        logs = np.array([logs_on(machine, circuit.at(int(n))) for n in priced])
        seconds, qubits = (np.interp(sizes, priced, each, right=math.inf) for each in logs.T)
        nodes = circuit.law.logs(sizes) if circuit.law else np.zeros((1, len(sizes)))
        # A resampled slope can be negative, but no chance is above 1.
        nodes = np.maximum(nodes, 0)
        return cls(
            seconds + (nodes - nodes[0]) / circuit.root,
            np.nan_to_num(qubits, nan=math.inf, posinf=math.inf),
        )
