"""The crossover of made-up laws, against pricing every size."""

import math
from dataclasses import asdict, replace
from itertools import count, product

import numpy as np
import pytest
from support.instances import solutions

import qcsp
from qcsp.analysis.findings import Findings
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.machine import MACHINES
from qcsp.costs.machine.pricing import fastest
from qcsp.harness.planning import shard_file
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan
from qcsp.harness.running.supervisor import Runner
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


def run_whole(method, n, number, **fields):
    about = {"source": f"formula {n}.{number}", "answer": "unsat", "correct": True}
    return record(method, n, number, **about | fields)


def mine(n, scatter=1, **fields):
    """2^(0.3 n) steps of a circuit that does not grow."""
    counts = asdict(loop(10).step * (scatter * 2 ** (0.3 * n)))
    details = {"machine_counts": counts, "logical_qubits": 10 * n}
    return run_whole("mine.py", n, scatter, qubits=10 * n, verdict_cx=1, details=details, **fields)


def test_a_method_of_known_growth_meets_the_solver_where_pricing_each_size_says():
    own = [mine(n, scatter) for n in (20, 30, 40) for scatter in (0.5, 1, 2)]
    found = crossover.findings([*records(0.9), *own])
    best, designs = found.tables[0].rows[0], found.tables[1].rows
    work = (Computation(10 * n, loop(10).step * 2 ** (0.3 * n)) for n in count(20))
    seconds = (fastest(each, MACHINES["gate-ns-e3"]).seconds for each in work)
    n = next(n for n, each in enumerate(seconds, 20) if each <= 1e-6 * 2 ** (0.9 * n))
    assert (designs[-1][2], designs[-1][3].split()[0]) == ("mine.py", "0.300")
    assert int(designs[-1][4]) == pytest.approx(n, abs=1)
    assert (best[6], best[3].split()[0]) == ("mine.py", designs[-1][4])
    (panel,) = found.figures[1].panels
    curve = dict(zip(panel.series[0].x, panel.series[0].y, strict=True))
    there = fastest(Computation(600, loop(10).step * 2**18), MACHINES["gate-ns-e3"]).seconds
    assert (panel.title.split()[0], curve[60]) == ("mine.py", pytest.approx(there, rel=0.1))


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"given": ["the answer"]}, "told the answer"),
        ({"answer": "sat", "correct": False}, "it gave a wrong answer"),
        ({"verdict_cx": None}, "it needs a growing median cost to a verdict at three sizes"),
    ],
)
def test_a_method_that_is_no_entrant_is_left_out_with_the_reason(changes, reason):
    own = [mine(20), mine(30), mine(40).model_copy(update=changes)]
    every = tables([*records(0.9), *own])
    assert every.pop("crossover-left-out") == [["unsolvable 8-SAT", "mine.py", reason]]
    assert every == tables(records(0.9))


def test_a_stopped_task_raises_the_median_of_its_own_options_only():
    own = []
    for n in (20, 30, 40):
        for depth, number in product((1, 2), (1, 2)):
            run = mine(n, number, options={"depth": depth, "settled": depth})
            own.append(run.model_copy(update={"task": f"{n} {depth} {number}"}))
        stopped = run_whole("mine.py", n, 3, options={"depth": 2}, answer="unknown", correct=None)
        own.append(stopped.model_copy(update={"status": "timeout"}))
    one, two = ensembles([*records(0.9), *own])[0].circuits[-2:]
    assert (one.name, two.name) == ("mine.py depth=1 settled=1", "mine.py depth=2 settled=2")
    assert two.log_odds(50) - one.log_odds(50) == pytest.approx(math.log2(2 / 1.5), abs=0.01)


@pytest.mark.parametrize(
    "run",
    [
        lambda n, seconds: run_whole("cpsat", n, 0, seconds=seconds),
        lambda n, seconds: run_whole(
            "solver-time", n, 0, options={"solver": "cpsat"}, timings={"solve": seconds}
        ),
    ],
)
def test_a_classical_entrant_joins_at_the_sizes_where_its_start_does_not_count(run):
    seconds = {10: 0.02, 20: 0.03, 30: 1, 40: 2**7, 50: 2**14}
    every = tables([*records(0.9), *(run(n, s) for n, s in seconds.items())])
    assert every["crossover"][0][7] == "cpsat"
    assert {row[1]: row[3] for row in every["crossover-laws"]}["cpsat alone"] == 0.7


GUESS = """
import qcsp
from qiskit import QuantumCircuit

class Guess(qcsp.Method):
    def run(self, instance, options, context):
        circuit = QuantumCircuit(instance.variables)
        circuit.h(range(instance.variables))
        return qcsp.Outcome(circuit=circuit, shots=4000)
"""
JOINING = """
experiments:
  crossover-mine:
    instances: [{generate: sat, with: {k: 3, n: [5, 7, 9], kind: solvable}, count: 3}]
    methods: [{method: guess.py}]
"""


@pytest.mark.slow
def test_a_config_models_a_user_s_method_for_the_crossover(tmp_path):
    (tmp_path / "guess.py").write_text(GUESS)
    (tmp_path / "c.yaml").write_text(JOINING)
    plan, found = make_plan(ConfigFile.load(tmp_path / "c.yaml")), []
    with Runner() as runner:
        for row in plan.rows:
            (task,) = shard_file.loads(shard_file.dumps([row.task]))
            labels = {"experiment": row.experiment, "parameters": row.instance.parameters}
            found.append(runner.run(task).model_copy(update=labels))
    # A guess reads n qubits, and is repeated 2^n / solutions times.
    reads = {5: [], 7: [], 9: []}
    for row in plan.rows:
        n = row.instance.parameters["n"]
        reads[n].append(n * 2**n / len(solutions(row.instance.load())))
    (design,) = ensembles(found)[0].circuits
    medians = {n: np.median(each) for n, each in reads.items()}
    assert design.law.fit.points == pytest.approx(medians, abs=1)
    rival = [timed(n, 2**n, "walksat", kind="solvable") for n in reads]
    rival = [r.model_copy(update={"parameters": r.parameters | {"k": 3}}) for r in rival]
    assert tables(found + rival)["crossover"][0][6] == "guess.py"
