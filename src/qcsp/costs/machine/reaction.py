"""A machine that runs a whole layer of gates in one reaction time, if its factories keep up.

Patches and factories follow Gidney, How to factor 2048 bit RSA integers with less than a million
noisy qubits (2025). The routing, the scaling with distance and the second round are our own.
"""

import math

from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.footprint import DoesNotFit, Footprint, patches_for
from qcsp.costs.machine.machine import MOST_DISTANCE, Machine

_FACTORY_PATCHES = 3 * 4
_LOGICAL_CYCLES_A_CCZ = 6
"""150 rounds at distance 25."""
_CCZ_ERROR = 28 * 1e-7**2
"""Eight cultivated T states make one CCZ state."""
_SECOND_ROUND_GROWTH = 16
"""Where that is not good enough, each T state is first distilled from 15."""
_MOST_GATES = 10**30


def footprint(work: Computation, machine: Machine, factories: int | None = None) -> Footprint:
    """With at most `factories`; by default, with enough that no layer waits."""
    assert machine.reaction_ns
    counts, share = work.counts, machine.error_budget / 3
    too_long = DoesNotFit("no code distance meets the error budget")
    t_gates = counts.t_gates + counts.rotations * counts.t_gates_a_rotation(share)
    # A CCZ state can be turned into two T states.
    states = counts.toffolis + (t_gates + 1) // 2
    if states + counts.depth > _MOST_GATES:
        raise too_long
    each = _FACTORY_PATCHES * (_SECOND_ROUND_GROWTH if states * _CCZ_ERROR > share else 1)
    data = patches_for(work.qubits)
    least_ns = max(1, counts.layers(share)) * machine.reaction_ns
    for distance in range(3, MOST_DISTANCE + 1, 2):
        making_ns = states * _LOGICAL_CYCLES_A_CCZ * distance * machine.cycle_ns
        enough = math.ceil(making_ns / least_ns)
        used = min(enough, factories or enough)
        run_ns = max(least_ns, making_ns / max(1, used))
        # For each patch and round: 1e-15 at distance 25 and an error rate of 1e-3.
        error = 0.01 * (100 * machine.error_rate) ** ((distance + 1) / 2)
        if (data + used * each) * run_ns / machine.cycle_ns * error <= share:
            patch = 2 * (distance + 1) ** 2
            factory_qubits = used * each * patch
            total = data * patch + factory_qubits
            return Footprint(distance, used, factory_qubits, total, run_ns / 1e9)
    raise too_long
