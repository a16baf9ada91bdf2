"""Tune WalkSAT's noise on solvable random 8-SAT at the threshold. It takes about 10 CPU minutes.

Each cell is the geometric mean of the flips, over the same formulas and seeds for every noise.
"""

from collections.abc import Iterator
from itertools import count, islice

import numpy as np

import qcsp
from qcsp.methods.classical.declared import ProbSatOptions, WalkSatOptions
from qcsp.methods.classical.local_search import ProbSat, WalkSat
from qcsp.solvers.local_search import LocalSearch

K, SIZES, NOISES = 8, (14, 17, 20, 23, 26, 32, 40), (0.1, 0.15, 0.2, 0.25, 0.3, 0.4)
FORMULAS, RUNS, MOST_FLIPS = 40, 5, 200_000
# A config draws its formulas from other seeds, so nothing is tuned on what it is then measured on.
FIRST_SEED = 8_000_000


def solvable(n: int) -> Iterator[LocalSearch]:
    """Those that probSAT solves, which favours no noise and is far quicker than a complete solver."""
    rule, _ = ProbSat().rule(ProbSatOptions(), K, n)
    for seed in count(FIRST_SEED):
        search = LocalSearch(qcsp.generate("sat", options={"k": K, "n": n}, seed=seed).model)
        if search.run(rule, MOST_FLIPS, seed).values is not None:
            yield search


def mean_log_flips(search: LocalSearch, n: int, noise: float, first_seed: int) -> float:
    rule, _ = WalkSat().rule(WalkSatOptions(noise=noise), K, n)
    flips = [search.run(rule, MOST_FLIPS, first_seed + run).flips for run in range(RUNS)]
    return float(np.log1p(flips).mean())


if __name__ == "__main__":
    print(" n", *(f"{noise:>7}" for noise in NOISES), "  error")
    for n in SIZES:
        formulas = enumerate(islice(solvable(n), FORMULAS))
        logs = np.array([[mean_log_flips(s, n, p, i * RUNS) for p in NOISES] for i, s in formulas])
        # Every noise meets the same formulas, so their hardness drops out of a comparison.
        error = (logs - logs.mean(axis=1, keepdims=True)).std() / FORMULAS**0.5
        cells = (f"{flips:7.0f}" for flips in np.expm1(logs.mean(axis=0)))
        print(n, *cells, f"{error:7.0%}", flush=True)
