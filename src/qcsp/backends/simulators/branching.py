"""Run a circuit that measures on the way, for the price of one simulation.

All shots that have not stopped are in the same state. So one pass follows them, and notes at each
measurement how many leave, and with what distribution.
"""

from collections.abc import Sequence
from typing import Protocol

import numpy as np

from qcsp.backends.readout import Distribution, Readout, Request
from qcsp.circuits.gateset.circuit import Block, Circuit, EarlyStop

# Below this, what is left is rounding noise and cannot be renormalised.
_NEGLIGIBLE = 1e-14


class State(Protocol):
    def apply(self, blocks: Sequence[Block]) -> None: ...

    def distribution(self, qubits: Sequence[int]) -> Distribution: ...

    def collapse_to_zero(self, qubit: int) -> None: ...


def run(state: State, circuit: Circuit, stop: EarlyStop, request: Request) -> Readout:
    (register,) = circuit.registers.values()
    stopped_from = 2 ** len(register)
    values, probabilities = [], []
    going, queries = 1.0, 0.0
    for segment in circuit.segments():
        state.apply(segment)
        queries += going
        joint = state.distribution([*register, stop.qubit])
        stopped, weights = joint.values >= stopped_from, going * joint.probabilities
        values.append(joint.values[stopped] - stopped_from)
        probabilities.append(weights[stopped])
        going = float(weights[~stopped].sum())
        if going < _NEGLIGIBLE:
            break
        state.collapse_to_zero(stop.qubit)
    exact = Distribution.summing(
        np.concatenate([*values, joint.values[~stopped]]),
        np.concatenate([*probabilities, weights[~stopped]]),
    )
    return Readout(exact.sample(request.shots, request.seed), exact, 1 - going, queries)
