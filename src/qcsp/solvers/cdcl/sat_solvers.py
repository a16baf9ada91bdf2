"""Solve a model with a CDCL solver."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from time import process_time

import pycosat
from pysat.solvers import Solver

from qcsp.problems.model import Model
from qcsp.solvers.cdcl.cnf import Encoding

# `maplechrono` is the 2018 successor of the Maple LCM Dist that Campbell et al. timed.
PYSAT_NAMES = {"maple": "maplechrono", "cadical": "cadical195", "glucose": "glucose4"}
WORK = ("conflicts", "decisions", "propagations")


@dataclass(frozen=True)
class Solved:
    values: list[int] | None
    """None if there is no solution."""
    statistics: dict[str, int] = field(default_factory=dict)
    """Counts of work, the same on every run. pycosat gives none."""
    timings: dict[str, float] = field(default_factory=dict)
    """CPU seconds. pycosat loads and solves in one call, so its `solve_cpu` has both."""


def solve(model: Model, solver: str, pins: Mapping[int, int]) -> Solved:
    encoding = Encoding(model, pins)
    # Not every binding takes an empty clause or an empty formula.
    if not all(encoding.clauses):
        return Solved(None)
    if not encoding.clauses:
        return Solved(encoding.decode([]))
    start = process_time()
    if solver == "picosat":
        found = pycosat.solve(encoding.clauses)
        timings = {"solve_cpu": process_time() - start}
        return Solved(None if found == "UNSAT" else encoding.decode(found), timings=timings)
    with Solver(name=PYSAT_NAMES[solver], bootstrap_with=encoding.clauses) as engine:
        loaded = process_time()
        satisfiable = engine.solve()
        timings = {"load_cpu": loaded - start, "solve_cpu": process_time() - loaded}
        values = encoding.decode(engine.get_model()) if satisfiable else None
        statistics = engine.accum_stats()
    return Solved(values, {key: statistics[key] for key in WORK}, timings)


def list_solutions(model: Model, most: int) -> list[list[int]]:
    encoding = Encoding(model, {})
    found: list[list[int]] = []
    if not all(encoding.clauses):
        return found
    with Solver(name=PYSAT_NAMES["glucose"], bootstrap_with=encoding.clauses) as engine:
        while len(found) < most and engine.solve():
            found.append(encoding.decode(engine.get_model()))
            engine.add_clause(encoding.other_than(found[-1]))
    return found
