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


def success(landscape: Landscape, angles: Angles) -> float:
    return min(1.0, float(success_weights(landscape, angles).sum()))


def success_weights(landscape: Landscape, angles: Angles) -> NDArray[np.float64]:
    """The probability of measuring each assignment that is a solution; 0 for the others."""
    if set(landscape.axes) == {2}:
        phases = _phases(landscape, angles)
        betas = np.array([beta for _, beta in angles], np.float64)
        weights = qubit_kernel.probabilities(landscape.costs, phases, betas)
    else:
        parts = final_state(landscape, angles).view(np.float64).reshape(-1, 2)
        np.square(parts, out=parts)
        weights = parts[:, 0]
        weights += parts[:, 1]
    weights *= landscape.costs == 0
    return weights


def final_state(landscape: Landscape, angles: Angles) -> State:
    size, axes = len(landscape.costs), np.array(landscape.axes, np.int64)
    state = np.full(size, size**-0.5, np.complex128)
    for phases, (_, beta) in zip(_phases(landscape, angles), angles, strict=True):
        _turn(state, landscape.costs, phases)
        _mix(state, axes, beta)
    return state


def success_and_gradient(landscape: Landscape, angles: Angles) -> tuple[float, NDArray[np.float64]]:
    """The derivatives by each layer's γ and β come from one pass backwards through the layers."""
    costs, axes = landscape.costs, np.array(landscape.axes, np.int64)
    state = final_state(landscape, angles)
    wanted = state * (costs == 0)
    probability = float((np.abs(wanted[costs == 0]) ** 2).sum())
    gradient = np.zeros((len(angles), 2))
    undoing = _phases(landscape, angles).conj()
    for layer, (_, beta) in reversed(list(enumerate(angles))):
        gradient[layer, 1] = -2 * _unmix_both(wanted, state, axes, beta).imag
        gradient[layer, 0] = _unturn_both(wanted, state, costs, undoing[layer]).imag
    return probability, gradient


def _phases(landscape: Landscape, angles: Angles) -> State:
    """exp(−iγv/2), by layer and cost."""
    costs = np.arange(int(landscape.costs.max()) + 1)
    return np.asarray(np.exp(-0.5j * np.outer([gamma for gamma, _ in angles], costs)))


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
def _unturn_both(left: State, right: State, costs: NDArray[np.uint32], phases: State) -> complex:
    """Also return ⟨left|v|right⟩."""
    overlap = 0j
    for index in range(len(costs)):
        overlap += left[index].conjugate() * right[index] * costs[index]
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
