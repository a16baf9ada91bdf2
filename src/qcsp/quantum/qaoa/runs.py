"""Run QAOA, exactly or as a circuit, and check each measured assignment classically."""

from bisect import bisect_right
from math import prod

import numpy as np

from qcsp.backends.readout import Request
from qcsp.circuits.variational.qaoa import Angles
from qcsp.core.errors import TooLarge
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.model import BOOLEAN, Model
from qcsp.quantum.amplification.samplers import Sampled
from qcsp.quantum.qaoa.cost import Landscape, values_at
from qcsp.quantum.qaoa.objective import Valued
from qcsp.quantum.qaoa.state import success_and_gradient, success_weights

# A cost, an amplitude and a flag. A gradient takes a second state, and copies of its solutions.
_BYTES_TO_RUN, _BYTES_TO_TRAIN = 21, 72
# An objective adds its values, the distinct costs, and their phases.
_BYTES_OF_AN_OBJECTIVE = 56


def landscape_within(model: Model, memory_mb: float, *, to_train: bool = False) -> Landscape:
    _require_room(model, memory_mb, to_train)
    return Landscape.of(model)


def valued_within(
    model: Model, penalty: float, memory_mb: float, *, to_train: bool = False
) -> Valued:
    _require_room(model, memory_mb, to_train)
    return Valued.of(model, penalty)


def _require_room(model: Model, memory_mb: float, to_train: bool) -> None:
    states, each = prod(map(len, model.domains)), _BYTES_TO_TRAIN if to_train else _BYTES_TO_RUN
    if states * (each + _BYTES_OF_AN_OBJECTIVE * bool(model.objective)) > memory_mb * 2**20:
        raise TooLarge(
            f"about 2^{states.bit_length() - 1} amplitudes do not fit in {memory_mb:g} MB"
            + (" for training on the instance" if to_train else "; backend count needs none")
        )


def run_exactly(model: Model, angles: Angles, request: Request) -> Sampled:
    landscape = landscape_within(model, request.memory_mb)
    weights = success_weights(landscape, angles)
    p_success = min(1.0, float(weights.sum()))
    random = np.random.default_rng(request.seed)
    successes, values = int(random.binomial(request.shots, p_success)), None
    if successes:
        total = np.cumsum(weights, out=weights)[-1]
        values = values_at(model, bisect_right(weights, random.random() * total))
    return Sampled(successes, values, p_success, landscape.solutions)


def warm_up() -> None:
    landscape = Landscape.of(Model((BOOLEAN,), (Clause((1,)),)))
    success_weights(landscape, [(1.0, 1.0)])
    success_and_gradient(landscape, [(1.0, 1.0)])
