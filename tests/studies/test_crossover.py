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


def record(method, n, number, family="sat", kind="any", **fields):
    names = {"experiment": "crossover", "family": family, "task": f"{method}{n}.{number}"}
    sized = {"parameters": {"n": n, "kind": kind} | ({"k": 8} if family == "sat" else {})}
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


def tables(found):
    return {table.name: table.rows for table in crossover.findings(list(found)).tables}


def test_the_lines_meet_where_pricing_each_size_says():
    every = tables(records(0.9))
    changes = every["crossover-campbell"]
    for row, cores in zip(every["crossover"], (1, 1000), strict=False):
        seconds = (
            fastest(loop(n).search(2**n, 0.001), MACHINES["gate-ns-e3"]).seconds for n in count(20)
        )
        n = next(n for n, each in enumerate(seconds, 20) if each <= 1e-6 * 2 ** (0.9 * n) / cores)
        found, low, _, high = (word.strip("()") for word in row[3].split())
        assert (row[2], row[6]) == (cores, "oracle=flags")
        assert int(found) == pytest.approx(n, abs=1)
        assert int(low) < int(found) < int(high)
    assert len(changes) == 4
    for *_, start, bound, inference, circuit, terms, machine, ours in changes:
        assert math.prod((start, bound, inference, circuit, terms, machine)) == pytest.approx(
            ours, rel=0.03
        )
        assert inference == 1
    # A bound of 32 √(Tn), against one between 11 and 22 √(Tn).
    assert 32 / 22 < changes[2][7] < 32 / 11
    # Fixed-point search, against Zalka's bound; and then a hundredth of the chance to fail.
    assert (changes[0][7], changes[1][10]) == pytest.approx(
        (3.643 / 0.909, 2.073 / 0.909), rel=0.01
    )


def test_a_solver_that_scales_better_is_never_matched():
    assert {row[3] for row in crossover.findings(list(records(0.3))).tables[0].rows} == {"never"}
    assert crossover.findings([]) == Findings()


def test_a_slower_solver_changes_only_the_spread():
    slower = [timed(n, 2 ** (n + 5), "cadical") for n in (20, 30, 40)]
    alone, beside = (tables([*records(0.9), *more]) for more in ([], slower))
    assert [row[:-1] for row in beside["crossover"]] == [row[:-1] for row in alone["crossover"]]
    assert beside["crossover-campbell"] == alone["crossover-campbell"]
    by_law = {row[1]: row[4] for row in beside["crossover-laws"]}
    assert int(by_law["cadical alone"]) < int(by_law["maple alone"])
    assert beside["crossover"][0][-1].startswith(f"{by_law['cadical alone']} to ")


def test_a_tree_four_times_as_large_takes_twice_as_long():
    design = ensembles(list(records(0.9)))[0].circuits[1]
    lines = np.array([design.law.lines[0], design.law.lines[0] + [0, 2]])
    larger = replace(design, law=replace(design.law, lines=lines))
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
    speed, gates = tables(found)["crossover-campbell"]
    assert (speed[8], gates[8]) == (10, 0.1)
    # Campbell runs 32 √(Tn) steps 79 times, on a tree that is half as large again.
    n, nodes = gates[5], 3 * 2 ** gates[5] // 2
    steps = fewest_steps(nodes, n, 0.1).steps
    assert gates[7] == pytest.approx(steps / (79 * 32 * math.sqrt(nodes * n)), rel=0.01)


def test_a_law_that_bends_shows_in_the_spread():
    found = [each for each in records(0.9) if each.method != "solver-time"]
    found += [timed(n, 2**log) for n, log in ((10, 9), (20, 18), (30, 27), (40, 34), (50, 41))]
    every = tables(found)
    slopes = {row[1]: row[3] for row in every["crossover-laws"]}
    assert (slopes["the smaller sizes"], slopes["the larger sizes"]) == (0.9, 0.7)
    # The smallest size takes half a millisecond, which is too short to enter a fit of times.
    assert (slopes["fitted to CPU time"], slopes["all solvers and sizes"]) == (0.76, 0.8)
    sizes = [int(row[4]) for row in every["crossover-laws"]]
    assert every["crossover"][0][-1] == f"{min(sizes)} to {max(sizes)}"


def solvable(qaoa_slope):
    names = ("space=live oracle=flags", "space=paths tree=cover", "QAOA layer layout=wide")
    exact = {"kind": "solvable", "backend": "exact"}
    for n in (20, 30, 40):
        yield record("estimate", n, 0, details={"loops": dict.fromkeys(names, asdict(loop(n)))})
        yield timed(n, 2 ** (n // 2), "walksat", kind="solvable")
        descent = {"options": {"space": "paths"}, "details": {"p_descent": 2 ** (-0.6 * n)}}
        yield record("bbht", n, 0, **exact, **descent)
        qaoa = {"options": {"layers": 60}, "details": {"solutions": 2, "states": 2**n}}
        yield record("qaoa", n, 0, **exact, **qaoa, p_success=2 ** (-qaoa_slope * n))


def test_each_amplification_meets_the_solver_where_its_measured_chance_says():
    rows = {row[1]: row for row in tables(solvable(0.3))["crossover-designs"]}
    slopes = {name: row[3].split()[0] for name, row in rows.items()}
    assert slopes == {"Grover": "0.500", "descent": "0.300", "amplified QAOA": "0.150"}
    assert rows["Grover"][4] == "never"
    for name, slope, steps in (("descent", 0.6, 1), ("amplified QAOA", 0.3, 2 * 60 + 1)):
        # Not knowing its chance p, it takes about 1.4 / √p iterations.
        work = (loop(n).repeated(1.4 * 2 ** (slope * n / 2) * steps) for n in count(20))
        seconds = (fastest(each, MACHINES["gate-ns-e3"]).seconds for each in work)
        n = next(n for n, each in enumerate(seconds, 20) if each <= 1e-6 * 2 ** (n / 2))
        assert int(rows[name][4]) == pytest.approx(n, abs=2)


def test_omanakuttan_s_crossover_is_recomputed_and_changed_into_ours():
    every = tables(solvable(0.3))
    _, theirs, one_core, *_, last = every["crossover-omanakuttan"]
    # 739 iterations of 2.77 million cycles of 28 µs; and 2^50.87 ns on 46 cores.
    assert theirs[1:3] == ["15.9 hours", "12.5 hours"]
    # Each variable gains 0.176 − 0.044 bits on the solver.
    assert int(one_core[3]) - int(theirs[3]) == pytest.approx(-math.log2(46) / 0.132, abs=1)
    (ours,) = (row for row in every["crossover-designs"] if row[1] == "amplified QAOA")
    assert int(last[3]) == pytest.approx(int(ours[4]), abs=1)


def test_a_formula_that_no_local_search_solves_joins_neither_kind():
    found = list(records(0.9))
    for n in (20, 30, 40):
        found.append(timed(n, 2**n, "walksat", answer="sat", source=f"easy {n}"))
        found.append(timed(n, 2 ** (n + 1), "probsat", source=f"easy {n}"))
        found.append(timed(n, 7, "walksat", source=f"unsolvable {n}"))
    unsolved, solved = ensembles(found)
    assert list(unsolved.solvers) == ["maple"]
    points = {name: law.fit.points[30] for name, law in solved.solvers.items()}
    assert points == {"walksat": 2**30, "probsat": 2**31}
