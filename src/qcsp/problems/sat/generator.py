"""Random k-SAT (Campbell, Khurana and Montanaro, section 1)."""

from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from qcsp.core.errors import InputError
from qcsp.core.lazy import lazily
from qcsp.core.options import Options
from qcsp.problems.instance import MAX_VARIABLES
from qcsp.problems.sat.formula import Formula

pysat = lazily("pysat.solvers")

MAX_LITERALS = 100_000_000
_MOST_DRAWS = 1000

# Clauses per variable at the satisfiability threshold: a declared input, from their Table 10.
THRESHOLD_RATIOS = {
    3: 4.27,
    4: 9.93,
    5: 21.12,
    6: 43.37,
    7: 87.79,
    8: 176.54,
    9: 354.01,
    10: 708.92,
    11: 1418.71,
    12: 2838.28,
    13: 5677.41,
    14: 11355.67,
    15: 22712.20,
}


class Parameters(Options):
    k: int = Field(3, ge=1, description="literals in each clause")
    n: int = Field(20, ge=1, le=MAX_VARIABLES, description="variables")
    ratio: float | None = Field(
        None, ge=0, le=MAX_LITERALS, description="clauses per variable; default: the threshold"
    )
    m: int | None = Field(None, ge=0, description="clauses, in place of a ratio")
    poisson: bool = Field(False, description="draw the number of clauses, with that mean")
    kind: Literal["any", "solvable", "unsolvable"] = Field(
        "any", description="draw again until the formula is of this kind"
    )

    @property
    def mean_clauses(self) -> float:
        if self.m is not None:
            return self.m
        return self.n * (THRESHOLD_RATIOS[self.k] if self.ratio is None else self.ratio)

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.k > self.n:
            raise ValueError(f"a clause of k={self.k} distinct variables needs n >= {self.k}")
        if self.m is not None and self.ratio is not None:
            raise ValueError("give m or ratio, not both")
        if self.m is None and self.ratio is None and self.k not in THRESHOLD_RATIOS:
            raise ValueError(f"the threshold is tabled for k = 3 to 15; give ratio for k={self.k}")
        if round(self.mean_clauses) * self.k > MAX_LITERALS:
            raise ValueError(f"that is more than the limit of {MAX_LITERALS:,} literals")
        return self


def generate(parameters: Parameters, seed: int) -> Formula:
    """A rejected formula is drawn again whole, its number of clauses included."""
    random = np.random.default_rng(seed)
    for _ in range(_MOST_DRAWS):
        formula = _draw(parameters, random)
        if parameters.kind == "any" or _is_solvable(formula) == (parameters.kind == "solvable"):
            return formula
    advice = "lower" if parameters.kind == "solvable" else "raise"
    raise InputError(
        f"none of {_MOST_DRAWS:,} formulas was {parameters.kind}; {advice} the number of clauses"
    )


def _is_solvable(formula: Formula) -> bool:
    with pysat.Solver(name="glucose4", bootstrap_with=formula.clauses) as solver:
        return bool(solver.solve())


def _draw(parameters: Parameters, random: np.random.Generator) -> Formula:
    """Draw each clause independently from the 2^k C(n, k) clauses on k distinct variables."""
    k, n, mean = parameters.k, parameters.n, parameters.mean_clauses
    m = int(random.poisson(mean)) if parameters.poisson else round(mean)
    chosen = np.zeros((m, k), dtype=np.int64)
    # Floyd's sampling, on all clauses at once: it needs no retries when k is close to n.
    for column, top in enumerate(range(n - k + 1, n + 1)):
        draw = random.integers(1, top + 1, size=m)
        chosen[:, column] = np.where((chosen == draw[:, None]).any(axis=1), top, draw)
    chosen.sort(axis=1)
    chosen *= 2 * random.integers(0, 2, size=(m, k)) - 1
    return Formula(n, tuple(map(tuple, chosen.tolist())))
