"""The largest, or the heaviest, independent set of a random graph G(n, p)."""

from typing import Self

import numpy as np
from pydantic import Field, model_validator

from qcsp.core.options import Options
from qcsp.problems.colouring import generator as graphs
from qcsp.problems.constraints.entries import MAX_MAGNITUDE
from qcsp.problems.program.instance import Program
from qcsp.problems.program.parts import ProgramRow, Variable

_DENSITY = 0.5


class Parameters(Options):
    n: int = Field(10, ge=1, le=2000, description="vertices, of which no two neighbours are chosen")
    p: float | None = Field(
        None, ge=0, le=1, description=f"probability of each edge; default: {_DENSITY}"
    )
    degree: float | None = Field(
        None, ge=0, description="mean neighbours of a vertex, in place of p"
    )
    max_weight: int = Field(1, ge=1, le=MAX_MAGNITUDE, description="a vertex weighs from 1 to this")

    @property
    def density(self) -> float:
        if self.degree is not None:
            return self.degree / max(self.n - 1, 1)
        return _DENSITY if self.p is None else self.p

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.p is not None and self.degree is not None:
            raise ValueError("give p or degree, not both")
        if self.degree is not None and self.degree > self.n - 1:
            raise ValueError(f"with n={self.n}, the degree is at most {self.n - 1}")
        return self


def generate(parameters: Parameters, seed: int) -> Program:
    """The graph is the one that the colouring generator draws from the same seed."""
    n = parameters.n
    graph = graphs.generate(graphs.Parameters(n=n, p=parameters.density), seed)
    weights = np.random.default_rng([seed, 1]).integers(1, parameters.max_weight + 1, size=n)
    return Program(
        tuple(Variable(f"x{vertex}") for vertex in range(1, n + 1)),
        tuple(ProgramRow(((-1, (u + 1,)), (-1, (v + 1,))), ">=", -1) for u, v in graph.edges),
        tuple((weight, (vertex,)) for vertex, weight in enumerate(weights.tolist(), start=1)),
        maximises=True,
    )
