"""QAOA's shots on a model with an objective. A success is a shot that measures an optimum."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qcsp.backends.readout import Readout, Request, draw
from qcsp.circuits.variational.qaoa import Angles
from qcsp.methods.amplification.amplify import outcome_of_shots
from qcsp.methods.base import Answer, Outcome
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.model import Model
from qcsp.quantum.amplification.samplers import Sampled, checker
from qcsp.quantum.qaoa.cost import values_at
from qcsp.quantum.qaoa.objective import Valued
from qcsp.quantum.qaoa.state import probabilities


@dataclass(frozen=True)
class _Spread:
    """The solutions that a shot may measure: the value of each in the model, and its chance."""

    values: NDArray[Any]
    chances: NDArray[np.float64]

    def chance_of(self, value: int | None) -> float:
        return min(1.0, float(self.chances[self.values == value].sum()))

    def details(self, objective: Minimize) -> dict[str, Any]:
        if not (feasible := float(self.chances.sum())):
            return {"p_feasible": 0.0}
        mean = float(self.chances @ self.values) / feasible
        return {
            "p_feasible": min(1.0, feasible),
            "mean_objective": float(objective.offset) + float(objective.unit) * mean,
        }


def computed(valued: Valued, angles: Angles) -> Outcome:
    """With no shot."""
    return _from_chances(valued, probabilities(valued.landscape, angles))


def on_the_engine(model: Model, valued: Valued, angles: Angles, request: Request) -> Outcome:
    chances = probabilities(valued.landscape, angles)
    shots = draw(chances, request.shots, np.random.default_rng(request.seed))
    solved = (index for index in shots if valued.feasible[index])
    best = min(solved, key=valued.values.__getitem__, default=None)
    successes = sum(times for index, times in shots.items() if valued.optimal[index])
    exact = _from_chances(valued, chances)
    sampled = Sampled(successes, None, exact.p_success, int(valued.feasible.sum()))
    outcome = outcome_of_shots(sampled, request.shots, len(chances))
    return _with(outcome, None if best is None else values_at(model, best), exact.details)


def from_readout(model: Model, valued: Valued | None, readout: Readout) -> Outcome:
    """Without `valued`, the optimum is not known, and so neither is its chance."""
    objective, solution, shots = model.objective, checker(model), readout.counts.total()
    assert objective is not None
    counts = {reading: times for (reading,), times in readout.counts.items()}
    best = min(filter(None, map(solution, counts)), key=objective.value, default=None)
    spread = seen = _spread(objective, solution, {r: times / shots for r, times in counts.items()})
    if exact := readout.first_register:
        chances = dict(zip(exact.values.tolist(), exact.probabilities.tolist(), strict=True))
        spread = _spread(objective, solution, chances)
    outcome = Outcome(shots=shots, evidence=readout.evidence)
    if valued:
        successes = round(shots * seen.chance_of(valued.optimum))
        p_success = spread.chance_of(valued.optimum) if exact else None
        sampled = Sampled(successes, None, p_success, evidence=readout.evidence)
        outcome = outcome_of_shots(sampled, shots, len(valued.values))
    return _with(outcome, best, spread.details(objective))


def _from_chances(valued: Valued, chances: NDArray[np.float64]) -> Outcome:
    spread = _Spread(valued.values[valued.feasible], chances[valued.feasible])
    details = spread.details(valued.objective) | {"optima": int(valued.optimal.sum())}
    return Outcome(p_success=spread.chance_of(valued.optimum), details=details)


def _spread(
    objective: Minimize, solution: Callable[[int], list[int] | None], chances: Mapping[int, float]
) -> _Spread:
    values = {r: objective.value(found) for r in chances if (found := solution(r))}
    return _Spread(np.array(list(values.values())), np.array([chances[r] for r in values]))


def _with(outcome: Outcome, best: list[int] | None, details: Mapping[str, Any]) -> Outcome:
    answer: Answer = "unknown" if best is None else "sat"
    return replace(outcome, answer=answer, values=best, details={**outcome.details, **details})
