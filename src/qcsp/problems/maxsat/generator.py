"""Random weighted MaxSAT: the clauses of random k-SAT, all soft."""

import numpy as np
from pydantic import Field

from qcsp.problems.constraints.entries import MAX_MAGNITUDE
from qcsp.problems.maxsat.formula import WeightedFormula
from qcsp.problems.sat import generator as formulas
from qcsp.problems.sat.formula import Formula


class Parameters(formulas.Parameters):
    max_weight: int = Field(
        10, ge=1, le=MAX_MAGNITUDE, description="a clause weighs from 1 to this"
    )


def generate(parameters: Parameters, seed: int) -> WeightedFormula:
    clauses = formulas.generate(parameters, seed).clauses
    random = np.random.default_rng([seed, 1])
    weights = random.integers(1, parameters.max_weight + 1, size=len(clauses)).tolist()
    return WeightedFormula(Formula(parameters.n, ()), tuple(zip(weights, clauses, strict=True)))
