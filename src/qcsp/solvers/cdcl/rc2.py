"""Minimise a model's objective with RC2, PySAT's MaxSAT solver."""

from collections.abc import Mapping
from time import process_time

from pysat.examples.rc2 import RC2, RC2Stratified
from pysat.formula import WCNF

from qcsp.problems.model import Model
from qcsp.solvers.cdcl.cnf import Encoding
from qcsp.solvers.cdcl.sat_solvers import WORK, Solved

# What PySAT's rc2.py sets for `--comp b`, its authors' entry to the MaxSAT Evaluation 2018.
_COMPETITION = {"solver": "g3", "adapt": True, "exhaust": True, "minz": True}


def solve(model: Model, pins: Mapping[int, int]) -> Solved:
    encoding = Encoding(model.bounded_by(None), pins)
    soft = encoding.soft_clauses(model.objective) if model.objective else []
    if not all(encoding.clauses):
        return Solved(None)
    formula = WCNF()
    formula.extend(encoding.clauses)
    for weight, clause in soft:
        formula.append(clause, weight)
    start = process_time()
    solver = RC2Stratified if len(set(formula.wght)) > 1 else RC2
    with solver(formula, **_COMPETITION) as engine:
        loaded = process_time()
        found = engine.compute()
        timings = {"load_cpu": loaded - start, "solve_cpu": process_time() - loaded}
        statistics = engine.oracle.accum_stats()
    values = None if found is None else encoding.decode(found)
    return Solved(values, {key: statistics[key] for key in WORK}, timings)
