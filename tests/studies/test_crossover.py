"""The crossover of made-up laws, against pricing every size."""

import math
from dataclasses import asdict, replace
from itertools import count

import numpy as np
import pytest

import qcsp
from qcsp.analysis.findings import Findings
from qcsp.costs.machine.computations import Loop
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.machine import MACHINES
from qcsp.costs.machine.pricing import fastest
from qcsp.quantum.walks.detection import fewest_steps
from qcsp.studies import crossover
from qcsp.studies.crossover.curves import PricedSizes
from qcsp.studies.crossover.ensembles import ensembles


def loop(n):
    return Loop(
        10 * n, MachineCounts(toffolis=20 * n, depth=n), MachineCounts(measurements=n, depth=1)
    )


def record(method, n, number, family="sat", **fields):
    names = {"experiment": "crossover", "family": family, "task": f"{method}{n}.{number}"}
    sized = {"parameters": {"n": n} | ({"k": 8} if family == "sat" else {})}
    return qcsp.Record(method=method, seed=1, status="ok", **names, **sized, **fields)


def timed(n, work, solver="maple", colours=None, **fields):
    spent = {"details": {"work": work}, "timings": {"solve": work * 1e-6}}
    options = {"solver": solver, "colours": colours}
    return record("solver-time", n, work, options=options, **spent, **fields)


def records(slope):
    for n in (20, 30, 40):
        loops = {name: asdict(loop(n)) for name in ("oracle=flags", "tree=plain layout=wide")}
        yield record("estimate", n, 0, details={"loops": loops})
        for number, scatter in enumerate((0.5, 0.9, 1, 1.1, 2)):
            yield timed(n, round(scatter * 2 ** (slope * n)))
            yield record("backtrack", n, number, options={"tree": "plain"}, nodes=2**n)


def test_the_lines_meet_where_pricing_each_size_says():
    meeting, changes = crossover.findings(list(records(0.9))).tables
    for row, cores in zip(meeting.rows, (1, 1000), strict=False):
        seconds = (
            fastest(loop(n).search(2**n, 0.1), MACHINES["gate-ns-e3"]).seconds for n in count(20)
        )
        n = next(n for n, each in enumerate(seconds, 20) if each <= 1e-6 * 2 ** (0.9 * n) / cores)
        found, low, _, high = (word.strip("()") for word in row[3].split())
        assert (row[2], row[6]) == (cores, "oracle=flags")
        assert int(found) == pytest.approx(n, abs=1)
        assert int(low) < int(found) < int(high)
    assert len(changes.rows) == 4
    for *_, start, bound, inference, circuit, machine, ours in changes.rows:
        assert math.prod((start, bound, inference, circuit, machine)) == pytest.approx(
            ours, rel=0.03
        )
        assert inference == 1
    # A bound of 32 √(Tn), against one between 11 and 22 √(Tn).
    assert 32 / 22 < changes.rows[2][7] < 32 / 11


def test_a_solver_that_scales_better_is_never_matched():
    assert {row[3] for row in crossover.findings(list(records(0.3))).tables[0].rows} == {"never"}
    assert crossover.findings([]) == Findings()


def test_a_slower_solver_changes_nothing():
    slower = [timed(n, 2 ** (n + 5), "cadical") for n in (20, 30, 40)]
    alone, beside = (crossover.findings([*records(0.9), *more]) for more in ([], slower))
    assert [table.rows for table in beside.tables[:2]] == [table.rows for table in alone.tables[:2]]


def test_a_tree_four_times_as_large_takes_twice_as_long():
    design = ensembles(list(records(0.9)))[0].circuits[1]
    lines = np.array([design.tree.lines[0], design.tree.lines[0] + [0, 2]])
    larger = replace(design, tree=replace(design.tree, lines=lines))
    fitted, resampled = PricedSizes.of(larger, "gate-ns-e3", np.array([20.0, 30.0])).seconds
    assert resampled - fitted == pytest.approx([1, 1])


def test_colouring_is_timed_with_too_few_colours():
    found = []
    for n in (20, 30, 40):
        graph = {"family": "colouring", "source": f"graph {n}"}
        loops = {"order=dsatur layout=wide": asdict(loop(n))}
        found += [timed(n, 2**n, colours=3, **graph), timed(n, n, colours=4, **graph)]
        found.append(record("estimate", n, 0, details={"loops": loops}, **graph))
        found.append(record("chromatic", n, 0, details={"simplified_nodes": 2**n}, **graph))
    (ensemble,) = ensembles(found)
    assert ensemble.solvers["maple"].log_at(50) == pytest.approx(50 + math.log2(1e-6))


def test_each_change_from_campbell_s_model_has_its_own_factor():
    found = [each for each in records(0.9) if each.method != "estimate"]
    for n in (20, 30, 40):
        loops = {"tree=forward layout=wide": asdict(loop(n))}
        found.append(record("estimate", n, 0, details={"loops": loops}))
        found.append(record("backtrack", n, 9, options={"tree": "forward"}, nodes=2**n // 100))
    speed, gates = crossover.findings(found).tables[1].rows
    assert (speed[8], gates[8]) == (10, 0.1)
    # Campbell runs 32 √(Tn) steps 79 times, on a tree that is half as large again.
    n, nodes = gates[5], 3 * 2 ** gates[5] // 2
    steps = fewest_steps(nodes, n, 0.1).steps
    assert gates[7] == pytest.approx(steps / (79 * 32 * math.sqrt(nodes * n)), rel=0.01)
