"""Choose angles that make solutions likely, or the mean cost low."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from qcsp.circuits.variational.qaoa import Angles
from qcsp.quantum.qaoa.cost import Landscape
from qcsp.quantum.qaoa.state import mean_cost_and_gradient, success, success_and_gradient

_TOP_GAMMAS, _TOP_BETAS = (0.5, 1, 2, 4), (0.5, 1, 2)
_MOST_STEPS = 40
# Keeps the logarithm finite where there is no solution.
_LEAST_SUCCESS = 1e-300


@dataclass(frozen=True)
class Trained:
    angles: Angles
    evaluations: int
    """Of the success or the mean cost. A gradient counts as the one for each angle that it stands for."""


def ramp(layers: int, top_gamma: float, top_beta: float) -> Angles:
    """As in annealing, γ rises and β falls."""
    times = [(layer + 0.5) / layers for layer in range(layers)]
    return [(top_gamma * time, top_beta * (1 - time)) for time in times]


def best_ramp(landscapes: Sequence[Landscape], layers: int) -> Angles:
    """A start for `train`."""
    ramps = [ramp(layers, *tops) for tops in product(_TOP_GAMMAS, _TOP_BETAS)]

    def score(angles: Angles) -> float:
        successes = np.array([success(each, angles) for each in landscapes])
        return float(np.log(successes + _LEAST_SUCCESS).sum())

    return max(ramps, key=score)


def train(landscapes: Sequence[Landscape], start: Angles) -> Trained:
    """Maximise the mean logarithm of the success, so that no easy instance outweighs the rest."""

    def loss(flat: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        value, slope = 0.0, np.zeros_like(flat)
        for landscape in landscapes:
            chance, gradient = success_and_gradient(landscape, _paired(flat))
            value -= np.log(chance + _LEAST_SUCCESS)
            slope -= gradient.ravel() / (chance + _LEAST_SUCCESS)
        return value / len(landscapes), slope / len(landscapes)

    return _descended(loss, start)


def lower_mean_cost(landscape: Landscape, start: Angles, scale: float) -> Trained:
    """It does not know which assignments are optimal. `scale` makes γ of the size of β."""
    scaled = replace(landscape, levels=landscape.distinct_costs / scale)

    def loss(flat: NDArray[np.float64]) -> tuple[float, NDArray[np.float64]]:
        mean, gradient = mean_cost_and_gradient(scaled, _paired(flat))
        return mean, gradient.ravel()

    trained = _descended(loss, [(gamma * scale, beta) for gamma, beta in start])
    return replace(trained, angles=[(gamma / scale, beta) for gamma, beta in trained.angles])


def _descended(
    loss: Callable[[NDArray[np.float64]], tuple[float, NDArray[np.float64]]], start: Angles
) -> Trained:
    options = {"maxiter": _MOST_STEPS, "ftol": 1e-5}
    best = minimize(loss, np.ravel(start), jac=True, method="L-BFGS-B", options=options)
    # Rounded, so that the last bits of another processor's arithmetic give the same circuit.
    return Trained(_paired(best.x.round(4)), best.nfev * (1 + 2 * len(start)))


def _paired(flat: NDArray[np.float64]) -> Angles:
    return [(gamma, beta) for gamma, beta in flat.reshape(-1, 2).tolist()]
