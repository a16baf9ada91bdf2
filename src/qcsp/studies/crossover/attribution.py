"""From Campbell's Tables 4 to 6 to our figures, one change at a time."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise

from qcsp.analysis.findings import Cell, Findings, Table
from qcsp.core.numbers import log2, significant
from qcsp.costs.algorithms import (
    FAILURE_PROBABILITY,
    fixed_point_iterations,
    grover_iterations,
    plan_for,
)
from qcsp.costs.campbell.backtracking import repetitions
from qcsp.costs.campbell.regime import REGIMES
from qcsp.costs.campbell.scenarios import (
    ColouringWalk,
    Exponential,
    SatGrover,
    SatWalk,
    Scenario,
    WalkScenario,
)
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.machine import DEFAULT_MACHINE, MACHINES
from qcsp.methods.entrants import DELTA
from qcsp.papers.campbell.scenarios import BY_TABLE, name_of
from qcsp.papers.published.campbell import SPEEDUP_TABLES
from qcsp.problems.sat.generator import THRESHOLD_RATIOS
from qcsp.studies.crossover.curves import logs_on
from qcsp.studies.crossover.designs import GrowingGrover, GrowingWalk
from qcsp.studies.crossover.ensembles import Ensemble
from qcsp.studies.crossover.growth import ResampledGrowth

_REGIME = REGIMES["realistic"]
_COLUMNS = (
    *("Campbell's", "quantity", "published", "at n", "our instances", "our n", "their model"),
    *("bound", "inference", "circuit", "fair terms", "machine", "ours"),
)
_CAPTION = (
    "Extrapolated: Campbell's realistic regime beside ours. Their model is applied to our fitted "
    "trees and our best solver on one core, at the largest n that it solves in a day. Five factors "
    "then multiply it in turn: the tight bound, or fixed-point search; the tree of our best circuit "
    "(DSATUR's already infers); that circuit's gates, still at one layer in 50 ns; the entrants' "
    f"terms, which are a delta of {DELTA} and no knowledge of the tree's size; and the whole "
    f"{DEFAULT_MACHINE} machine. A factor depends on its place in this order."
)


@dataclass(frozen=True)
class Stage:
    """Logarithms."""

    seconds: float
    toffolis: float


def findings(ensembles: Sequence[Ensemble]) -> Findings:
    rows = [row for case in _scenarios(ensembles) for row in _rows(*case)]
    return Findings(tables=[Table("crossover-campbell", _CAPTION, _COLUMNS, rows)] if rows else [])


def _scenarios(
    ensembles: Sequence[Ensemble],
) -> Iterator[tuple[int, Ensemble, Scenario, ResampledGrowth | None]]:
    """Each of the paper's tables with our nearest ensemble, and the tree that the paper walks."""
    untimed = Exponential(0, 0)
    by_k = {each.k: each for each in ensembles if not each.solvable}
    if k := max((k for k in by_k if k in THRESHOLD_RATIOS), default=None, key=lambda k: k or 0):
        yield 4, by_k[k], SatGrover(untimed, k), None
        if tree := by_k[k].trees.get("plain"):
            nodes = Exponential(tree.fit.slope, tree.fit.intercept)
            yield 5, by_k[k], SatWalk(untimed, nodes=nodes, k=k), tree
    if None in by_k and (tree := by_k[None].trees.get("dsatur")):
        nodes = Exponential(tree.fit.slope, tree.fit.intercept)
        yield 6, by_k[None], ColouringWalk(untimed, nodes=nodes, growth=1), tree


def _in_their_regime(work: Computation) -> Stage:
    counts, error = work.counts, MACHINES[DEFAULT_MACHINE].error_budget / 3
    gates = counts.toffolis + counts.t_gates + counts.rotations * counts.t_gates_a_rotation(error)
    return Stage(math.log2(counts.layers(error) * _REGIME.measurement_ns / 1e9), math.log2(gates))


def _rows(
    table: int, ensemble: Ensemble, scenario: Scenario, tree: ResampledGrowth | None
) -> Iterator[list[Cell]]:
    n = scenario.largest_in_a_day(_REGIME)
    kind: type[GrowingWalk | GrowingGrover] = GrowingWalk if tree else GrowingGrover
    circuits = [circuit for circuit in ensemble.circuits if isinstance(circuit, kind)]
    if n is None or not circuits:
        return
    theirs = scenario.workload(n)
    start = Stage(log2(theirs.seconds(_REGIME)), log2(theirs.count))
    best = min(circuits, key=lambda circuit: logs_on(DEFAULT_MACHINE, circuit.at(n)))
    if isinstance(best, GrowingWalk):
        assert isinstance(scenario, WalkScenario)
        assert tree is not None
        detection = scenario.detection(n)
        plan = plan_for(math.ceil(detection.nodes), n)
        # Their runs go side by side, so having fewer saves gates but no time.
        longer = plan.precision - log2(detection.steps)
        more = math.log2(plan.vote.repetitions / repetitions())
        bound = Stage(start.seconds + longer, start.toffolis + longer + more)
        pruned = (best.log_odds(n) - tree.log_at(n)) / 2
        inference = Stage(bound.seconds + pruned, bound.toffolis + pruned)
        on_their_terms = best.told(n, FAILURE_PROBABILITY)
    else:
        iterations = fixed_point_iterations(2**n, FAILURE_PROBABILITY)
        fewer = log2(iterations / grover_iterations(Decimal(2**n)))
        bound = inference = Stage(start.seconds + fewer, start.toffolis + fewer)
        on_their_terms = best.at(n, FAILURE_PROBABILITY)
    circuit, fair = _in_their_regime(on_their_terms), _in_their_regime(best.at(n))
    machine = Stage(logs_on(DEFAULT_MACHINE, best.at(n))[0], fair.toffolis)
    stages = (start, bound, inference, circuit, fair, machine)
    classical = ensemble.best_log_seconds(n)
    published = {key: values[0] for key, values in SPEEDUP_TABLES[table].items()}
    for quantity, logs in (
        ("speed-up", [classical - stage.seconds for stage in stages]),
        ("T/Toffoli count", [stage.toffolis for stage in stages]),
    ):
        factors = [after - before for before, after in pairwise(logs)]
        yield [
            f"Table {table}: {name_of(BY_TABLE[table])}",
            quantity,
            published[quantity],
            published["max n"],
            f"{ensemble.name}, {best.name}",
            n,
            *(significant(2**log) for log in (logs[0], *factors, logs[-1])),
        ]
