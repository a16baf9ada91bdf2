"""From the crossover of Omanakuttan et al. to ours, one change at a time."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from qcsp.analysis.findings import Cell, Findings, Table
from qcsp.core.numbers import duration
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.machine import DEFAULT_MACHINE, MACHINES
from qcsp.papers.published import omanakuttan as paper
from qcsp.studies.crossover.curves import HORIZON, REACTION_LIMITED, logs_on
from qcsp.studies.crossover.designs import GrowingAmplification, mean_rounds
from qcsp.studies.crossover.ensembles import Ensemble

_CYCLE_SECONDS = paper.CODE_DISTANCE * paper.ROUND_SECONDS
_FIRST_SIZE, _STRIDE, _LAST_SIZE = 20, 20, 1000
_AT = f"at n = {paper.CROSSOVER_VARIABLES}"
_COLUMNS = ("change", f"quantum {_AT}", f"classical {_AT}", "crossover n", "run time there")
_CAPTION = (
    "Extrapolated: amplified QAOA against local search on solvable random 8-SAT, from the inputs "
    "of Omanakuttan et al. (arXiv:2504.01897) to ours. Each row keeps the changes above it, so its "
    "effect depends on its place. Their code distance is kept at every size, and their cores are "
    "taken to share the work perfectly. The rows from our circuit on need a run that measures QAOA "
    "on 8-SAT. Never means not within ten billion years."
)

Rounds = tuple[float, float]
"""The mean iterations and shots."""


def their_log_odds(n: int, layers: int) -> float:
    return float(paper.SUCCESS_FACTOR * layers**paper.SUCCESS_POWER * n)


def their_rounds(_n: int, log_odds: float) -> Rounds:
    return paper.AGAINST_OVERSHOOTING * math.pi / 4 * 2 ** (log_odds / 2), 0


def their_log_seconds(n: int, layers: int, rounds: Rounds) -> float:
    """Their equations 7 to 11, which count logical cycles."""
    mixer = paper.CYCLES_A_ROTATION
    phaser = paper.BATCHES + paper.CYCLES_A_ROTATION + 4 * math.ceil(math.log2(paper.K))
    oracle = 4 * paper.BATCHES * math.log2(paper.K * paper.CLAUSES_A_VARIABLE * n / paper.BATCHES)
    (iterations, shots), qaoa = rounds, layers * (mixer + phaser)
    cycles = iterations * (2 * qaoa + oracle + 4 * math.log2(n)) + shots * qaoa
    return math.log2(cycles * _CYCLE_SECONDS)


def sparrow(n: int) -> float:
    return paper.SPARROW_SLOPE * n + paper.SPARROW_INTERCEPT - math.log2(1e9)


@dataclass(frozen=True)
class Assumptions:
    """Theirs by default. Times and odds are logarithms."""

    classical: Callable[[int], float] = sparrow
    cores: int = paper.CORES
    layers: int = paper.LAYERS
    log_odds: Callable[[int, int], float] = their_log_odds
    rounds: Callable[[int, float], Rounds] = their_rounds
    log_seconds: Callable[[int, int, Rounds], float] = their_log_seconds

    def times(self, n: int) -> tuple[float, float]:
        """Quantum, and classical."""
        rounds = self.rounds(n, self.log_odds(n, self.layers))
        return self.log_seconds(n, self.layers, rounds), self.classical(n) - math.log2(self.cores)

    def crossover(self) -> int | None:
        for coarse in range(_FIRST_SIZE, _LAST_SIZE, _STRIDE):
            quantum, classical = self.times(coarse)
            if quantum <= classical:
                sizes = range(max(_FIRST_SIZE, coarse - _STRIDE), coarse + 1)
                n = next(n for n in sizes if np.subtract(*self.times(n)) <= 0)
                return n if self.times(n)[0] <= HORIZON else None
            if quantum > HORIZON:
                break
        return None

    def row(self, change: str) -> list[Cell]:
        there = [duration(2**log) for log in self.times(paper.CROSSOVER_VARIABLES)]
        if (n := self.crossover()) is None:
            return [change, *there, "never", None]
        return [change, *there, str(n), duration(2 ** self.times(n)[0])]


def _changes(ensembles: Sequence[Ensemble]) -> Iterator[tuple[str, Assumptions]]:
    yield "recomputed from their inputs", (now := Assumptions())
    yield f"one classical core, not {paper.CORES}", (now := replace(now, cores=1))
    yield "our schedule of iterations", (now := replace(now, rounds=mean_rounds))
    measured = [
        (ensemble, design)
        for ensemble in ensembles
        for design in ensemble.circuits
        if ensemble.k == paper.K and isinstance(design, GrowingAmplification) and design.layer
    ]
    if not measured:
        return
    ensemble, design = max(measured, key=lambda each: each[1].layers)

    def priced(log_seconds: Callable[[Computation], float]) -> Callable[[int, int, Rounds], float]:
        return lambda n, layers, rounds: log_seconds(design.iteration(n, layers).repeated(*rounds))

    def on(machine: str) -> Callable[[int, int, Rounds], float]:
        return priced(lambda work: logs_on(machine, work)[0])

    error = MACHINES[DEFAULT_MACHINE].error_budget / 3
    cycles = priced(lambda work: math.log2(work.counts.layers(error) * _CYCLE_SECONDS))
    steps: dict[str, dict[str, Any]] = {
        "our wide circuit, a layer of gates in each of their cycles": {"log_seconds": cycles},
        f"our {REACTION_LIMITED} machine": {"log_seconds": on(REACTION_LIMITED)},
        f"{design.layers} layers, not {paper.LAYERS}": {"layers": design.layers},
        "our measured median success": {"log_odds": lambda n, _: design.log_odds(n)},
        "our measured solvers, not Sparrow": {"classical": ensemble.best_log_seconds},
        f"our {DEFAULT_MACHINE} machine": {"log_seconds": on(DEFAULT_MACHINE)},
    }
    for change, fields in steps.items():
        yield change, (now := replace(now, **fields))


def findings(ensembles: Sequence[Ensemble]) -> Findings:
    hours = f"{paper.CROSSOVER_HOURS} hours"
    rows: list[list[Cell]] = [["published", hours, hours, str(paper.CROSSOVER_VARIABLES), hours]]
    rows += [assumptions.row(change) for change, assumptions in _changes(ensembles)]
    return Findings(tables=[Table("crossover-omanakuttan", _CAPTION, _COLUMNS, rows)])
