"""The crossover of made-up laws, against pricing every size."""

import math
from dataclasses import asdict
from itertools import count

import pytest

import qcsp
from qcsp.analysis.findings import Findings
from qcsp.costs.machine.computations import Loop
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.machine import MACHINES
from qcsp.costs.machine.pricing import fastest
from qcsp.studies import crossover


def loop(n):
    return Loop(
        10 * n, MachineCounts(toffolis=20 * n, depth=n), MachineCounts(measurements=n, depth=1)
    )


def records(slope):
    def record(method, n, number, **fields):
        names = {"experiment": "crossover", "family": "sat", "task": f"{method}{n}.{number}"}
        sized = {"parameters": {"k": 8, "n": n}}
        return qcsp.Record(method=method, seed=1, status="ok", **names, **sized, **fields)

    for n in (20, 30, 40):
        loops = {name: asdict(loop(n)) for name in ("oracle=flags", "tree=plain layout=wide")}
        yield record("estimate", n, 0, details={"loops": loops})
        for number, scatter in enumerate((0.5, 0.9, 1, 1.1, 2)):
            work = round(scatter * 2 ** (slope * n))
            timed = {"details": {"work": work}, "timings": {"solve": work * 1e-6}}
            yield record("solver-time", n, number, options={"solver": "maple"}, **timed)
            yield record("backtrack", n, number, options={"tree": "plain"}, nodes=2**n)


def test_the_lines_meet_where_pricing_each_size_says():
    meeting, changes = crossover.findings(list(records(0.9))).tables
    for row, cores in zip(meeting.rows, (1, 1000), strict=False):
        seconds = (fastest(loop(n).search(2**n), MACHINES["gate-ns-e3"]).seconds for n in count(20))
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
