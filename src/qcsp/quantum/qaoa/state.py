"""QAOA's state vector, over the assignments alone.

The mixer is exp(iβ|s⟩⟨s|) on each axis, with |s⟩ that axis's uniform superposition. On a qubit
this is exp(iβX/2), up to a global phase.
"""

import numpy as np
from numpy.typing import NDArray

from qcsp.circuits.variational.qaoa import Angles
from qcsp.core.jit import compiled
from qcsp.quantum.qaoa import qubit_kernel
from qcsp.quantum.qaoa.cost import Landscape

State = NDArray[np.complex128]

# The fast path holds the phases of all layers, and an objective can have a cost for each assignment.
_MOST_PHASES_AT_ONCE = 2**20


def success(landscape: Landscape, angles: Angles) -> float:
    return min(1.0, float(success_weights(landscape, angles).sum()))


def success_weights(landscape: Landscape, angles: Angles) -> NDArray[np.float64]:
    """The probability of measuring each assignment that is a solution; 0 for the others."""
    weights = probabilities(landscape, angles)
    weights *= landscape.costs == 0
    return weights


def probabilities(landscape: Landscape, angles: Angles) -> NDArray[np.float64]:
    levels = landscape.distinct_costs
    if set(landscape.axes) == {2} and len(angles) * len(levels) <= _MOST_PHASES_AT_ONCE:
        phases = np.array([_phases(levels, gamma) for gamma, _ in angles])
        betas = np.array([beta for _, beta in angles], np.float64)
        return qubit_kernel.probabilities(landscape.costs, phases, betas)
    parts = final_state(landscape, angles).view(np.float64).reshape(-1, 2)
    np.square(parts, out=parts)
    weights = parts[:, 0]
    weights += parts[:, 1]
    return weights


def final_state(landscape: Landscape, angles: Angles) -> State:
    size, axes = len(landscape.costs), np.array(landscape.axes, np.int64)
    state, levels = np.full(size, size**-0.5, np.complex128), landscape.distinct_costs
    for gamma, beta in angles:
        _turn(state, landscape.costs, _phases(levels, gamma))
        _mix(state, axes, beta)
    return state


def success_and_gradient(landscape: Landscape, angles: Angles) -> tuple[float, NDArray[np.float64]]:
    state, solved = final_state(landscape, angles), landscape.costs == 0
    probability = float((np.abs(state[solved]) ** 2).sum())
    return probability, _gradient(landscape, angles, state, state * solved)


def mean_cost_and_gradient(
    landscape: Landscape, angles: Angles
) -> tuple[float, NDArray[np.float64]]:
    state = final_state(landscape, angles)
    weighted = state * landscape.distinct_costs[landscape.costs]
    return float(np.vdot(state, weighted).real), _gradient(landscape, angles, state, weighted)


def _gradient(
    landscape: Landscape, angles: Angles, state: State, weighted: State
) -> NDArray[np.float64]:
    """Of ⟨state|weighted⟩, by each layer's γ and β, from one pass backwards through the layers."""
    axes, levels = np.array(landscape.axes, np.int64), landscape.distinct_costs
    gradient = np.zeros((len(angles), 2))
    for layer, (gamma, beta) in reversed(list(enumerate(angles))):
        gradient[layer, 1] = -2 * _unmix_both(weighted, state, axes, beta).imag
        undoing = _phases(levels, gamma).conj()
        gradient[layer, 0] = _unturn_both(weighted, state, landscape.costs, levels, undoing).imag
    return gradient


def _phases(levels: NDArray[np.float64], gamma: float) -> State:
    """exp(−iγv/2), by cost."""
    return np.asarray(np.exp(-0.5j * (gamma * levels)))


@compiled
def _turn(state: State, costs: NDArray[np.uint32], phases: State) -> None:
    for index in range(len(state)):
        state[index] *= phases[costs[index]]


@compiled
def _mix(state: State, axes: NDArray[np.int64], beta: float) -> None:
    stride = 1
    for size in axes:
        gain = (np.exp(1j * beta) - 1) / size
        for block in range(0, len(state), size * stride):
            for first in range(block, block + stride):
                total = 0j
                for digit in range(size):
                    total += state[np.uint64(first + digit * stride)]
                total *= gain
                for digit in range(size):
                    state[np.uint64(first + digit * stride)] += total
        stride *= size


@compiled
def _unturn_both(
    left: State, right: State, costs: NDArray[np.uint32], levels: NDArray[np.float64], phases: State
) -> complex:
    """Also return ⟨left|v|right⟩."""
    overlap = 0j
    for index in range(len(costs)):
        overlap += left[index].conjugate() * right[index] * levels[costs[index]]
    _turn(left, costs, phases)
    _turn(right, costs, phases)
    return overlap


@compiled
def _unmix_both(left: State, right: State, axes: NDArray[np.int64], beta: float) -> complex:
    """Also return ⟨left|B|right⟩, where B sums |s⟩⟨s| over the axes."""
    overlap, stride = 0j, 1
    for size in axes:
        along = 0j
        for block in range(0, len(left), size * stride):
            for first in range(block, block + stride):
                bra = ket = 0j
                for digit in range(size):
                    bra += left[np.uint64(first + digit * stride)]
                    ket += right[np.uint64(first + digit * stride)]
                along += bra.conjugate() * ket
        overlap += along / size
        stride *= size
    _mix(left, axes, -beta)
    _mix(right, axes, -beta)
    return overlap
