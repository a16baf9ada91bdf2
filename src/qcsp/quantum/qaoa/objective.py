"""The landscape of a model with an objective, and the scale of its cost."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from math import sqrt
from random import Random
from statistics import fmean

import numpy as np
from numpy.typing import NDArray

from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.base import Constraint, Values
from qcsp.problems.constraints.bounds import Minimize
from qcsp.problems.model import Model
from qcsp.problems.penalties import penalties
from qcsp.quantum.qaoa.cost import Landscape, total_loads

_MOVES = 1000


@dataclass(frozen=True)
class Valued:
    """What the simulator knows of each assignment. Only `landscape` may steer the angles."""

    landscape: Landscape
    objective: Minimize
    feasible: NDArray[np.bool_]
    values: NDArray[np.int64]
    """Of the objective, in the model's whole numbers."""

    @classmethod
    def of(cls, model: Model, penalty: float) -> "Valued":
        objective, violations = model.objective, Landscape.of(model)
        assert objective is not None
        loads = objective.at_most(0, model.domains)
        if loads.heaviest + abs(loads.most) >= 2**63:
            raise Unsupported("the objective's values do not fit in 63 bits")
        excess = total_loads(loads, list(reversed(range(len(model.domains)))), model)
        costs = float(abs(objective.unit)) * excess + penalty * violations.costs.astype(np.float64)
        levels = np.unique(costs)
        places = np.searchsorted(levels, costs).astype(np.uint32)
        landscape = Landscape(places, violations.axes, levels)
        return cls(landscape, objective, violations.costs == 0, excess - loads.most)

    @cached_property
    def optimum(self) -> int | None:
        return int(self.values[self.feasible].min()) if self.feasible.any() else None

    @cached_property
    def optimal(self) -> NDArray[np.bool_]:
        return np.asarray(self.feasible & (self.values == self.optimum))


def cost_scale(model: Model, penalty: float) -> float:
    """By how much the cost changes when one variable does: the root mean square over random moves.

    It needs no landscape, so it is known at any size. Its seed is fixed.
    """
    objective, random = model.objective, Random(0)
    unit = float(abs(objective.unit)) if objective else 1
    terms: dict[int, list[Callable[[Values], float]]] = defaultdict(list)
    for part, times in penalties(model).items():
        for variable in part.scope:
            terms[variable].append(_paying(part, times * penalty))
    for variable, weight in objective.terms if objective else ():
        terms[variable].append(_weighing(Minimize((variable,), (weight,)), unit))
    for product in objective.products if objective else ():
        for variable in dict(product[1]):
            terms[variable].append(_weighing(Minimize((), (), (product,)), unit))
    free = [variable for variable in terms if len(model.domains[variable]) > 1]
    squares = []
    for variable in random.choices(free, k=_MOVES) if free else ():
        values, costs = _Drawn(model, random), []
        for value in random.sample(model.domains[variable], 2):
            values[variable] = value
            costs.append(sum(term(values) for term in terms[variable]))
        squares.append((costs[0] - costs[1]) ** 2)
    return sqrt(fmean(squares)) if any(squares) else penalty


def _paying(part: Constraint, price: float) -> Callable[[Values], float]:
    return lambda values: 0 if part.holds(values) else price


def _weighing(term: Minimize, unit: float) -> Callable[[Values], float]:
    return lambda values: unit * term.value(values)


class _Drawn(dict[int, int]):
    """A random assignment, drawn only as far as it is read."""

    def __init__(self, model: Model, random: Random) -> None:
        self._domains, self._random = model.domains, random

    def __missing__(self, variable: int) -> int:
        return self.setdefault(variable, self._random.choice(self._domains[variable]))
