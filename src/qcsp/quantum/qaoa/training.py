"""Choose angles that make solutions likely."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize

from qcsp.circuits.variational.qaoa import Angles
from qcsp.quantum.qaoa.cost import Landscape
from qcsp.quantum.qaoa.state import success, success_and_gradient

_TOP_GAMMAS, _TOP_BETAS = (0.5, 1, 2, 4), (0.5, 1, 2)
_MOST_STEPS = 40
# Keeps the logarithm finite where there is no solution.
_LEAST_SUCCESS = 1e-300


@dataclass(frozen=True)
class Trained:
    angles: Angles
    evaluations: int
    """Of the success probability. A gradient counts as the one for each angle that it stands for."""


def best_ramp(landscapes: Sequence[Landscape], layers: int) -> Angles:
    """A start for `train`. As in annealing, γ rises and β falls."""
    times = [(layer + 0.5) / layers for layer in range(layers)]
    ramps = [
        [(gamma * time, beta * (1 - time)) for time in times]
        for gamma, beta in product(_TOP_GAMMAS, _TOP_BETAS)
    ]

    def score(ramp: Angles) -> float:
        successes = np.array([success(each, ramp) for each in landscapes])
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

    options = {"maxiter": _MOST_STEPS, "ftol": 1e-5}
    best = minimize(loss, np.ravel(start), jac=True, method="L-BFGS-B", options=options)
    # Rounded, so that the last bits of another processor's arithmetic give the same circuit.
    return Trained(_paired(best.x.round(4)), best.nfev * (1 + 2 * len(start)))


def _paired(flat: NDArray[np.float64]) -> Angles:
    return [(gamma, beta) for gamma, beta in flat.reshape(-1, 2).tolist()]
