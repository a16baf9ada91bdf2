"""Made-up records, right and wrong, must get the verdicts that they deserve."""

from functools import cache

import numpy as np
import pytest
from scipy.stats import norm
from support.records import record_of
from support.running import outcome

from qcsp.costs.campbell.regime import REGIMES
from qcsp.costs.campbell.scenarios import chromatic_estimate
from qcsp.harness.records.record import Record
from qcsp.papers.campbell import bound, graphs, threshold
from qcsp.papers.campbell.solvers import SolverWork
from qcsp.papers.campbell.trees import TreeSizes
from qcsp.papers.published import campbell as paper
from qcsp.problems.families import generate
from qcsp.solvers.cdcl import sat_solvers

BLANK = Record(method="", seed=1, status="ok", family="sat", answer="unsat", correct=True)


def record(experiment, method, number, parameters, **fields):
    name = f"{parameters} {number}"
    known = {"experiment": f"campbell-{experiment}", "method": method, "parameters": parameters}
    known |= {"task": method + name, "digest": name, "variables": parameters["n"]}
    return BLANK.model_copy(update=known | fields)


@cache
def scatter(count, spread):
    """Offsets in log2 with a median of 0, in place of a random sample."""
    return spread * norm.ppf((np.arange(count) + 0.5) / count)


def verdicts(claims, part=""):
    return {claim.verdict for claim in claims if part in claim.claim}


def passed(claims):
    return {claim.claim for claim in claims if claim.verdict == "reproduced"}


def trees(tilt=0.0, shift=0.0, spread=0.05, count=9, ks=paper.TABLE_11, sizes=None):
    options = {"order": "occurrence", "until": "end", "tree": "plain"}
    records = []
    for k in ks:
        (_, slope, intercept, largest), smallest = paper.TABLE_11[k], paper.TABLE_11_FROM[k]
        middle = (smallest + largest) // 2
        for n in sizes or (smallest, middle, largest):
            logs = slope * n + intercept + tilt * (n - middle) + shift + scatter(count, spread)
            records += [
                record("trees", "backtrack", i, {"k": k, "n": n}, options=options, nodes=2**log)
                for i, log in enumerate(logs)
            ]
    return TreeSizes(records).findings().claims


def test_table_11_passes_as_published_and_fails_on_a_doubled_count_or_a_wrong_slope():
    assert verdicts(trees(spread=0.02)) == {"reproduced"}
    assert verdicts(trees(shift=1), "exponent at") == {"differs"}
    tilted = [claim for claim in trees(tilt=0.1) if "slope" in claim.claim]
    assert [claim.cause for claim in tilted] == ["unexplained"] * 10 + ["paper"] * 3


@pytest.mark.parametrize(("tilt", "shift"), [(0, 0), (0.01, 0.1), (0.03, 0), (0, 0.3)])
def test_noisier_trees_never_pass_more_easily(tilt, shift):
    quiet, noisy, wild = (passed(trees(tilt, shift, s, ks=[5])) for s in (0.02, 0.3, 3))
    assert quiet >= noisy >= wild
    assert (bool(quiet), wild) == (True, set())


def test_a_few_trees_pass_nothing_and_a_level_beyond_our_sizes_is_extrapolated():
    assert verdicts(trees(count=4, spread=0, ks=[5])) == {"not-run"}
    judged = [c.basis for c in trees(ks=[5], sizes=(10, 12, 14)) if "k = 5:" in c.claim]
    assert judged == ["measured", "extrapolated"]


def solves(tilt=0.0, spread=0.05, seconds=lambda: 1.0, scale=2**25, ks=paper.TABLE_10, **fields):
    return [
        record(
            *("solvers", "maple", i, {"k": k, "n": n}),
            details={"propagations": scale * 2 ** ((paper.TABLE_10[k][1] + tilt) * (n - 20) + log)},
            timings={"solve_cpu": seconds()},
            **fields,
        )
        for k in ks
        for n in (20, 22, 24)
        for i, log in enumerate(scatter(7, spread))
    ]


def table_10(records):
    return SolverWork(records).findings().claims


def test_table_10_passes_as_published_and_fails_on_another_growth():
    assert verdicts(table_10(solves())) == {"reproduced"}
    assert verdicts(table_10(solves(tilt=0.25))) == {"differs"}
    assert verdicts(table_10(solves(spread=3, ks=[9]))) == {"not-run"}


def test_table_10_s_claims_depend_on_neither_the_clock_nor_the_order():
    random = np.random.default_rng(1)
    first, second = (solves(spread=0.2, seconds=random.random, ks=[9]) for _ in range(2))
    told = [
        [(c.verdict, c.measured, c.note) for c in table_10(run)] for run in (first, second[::-1])
    ]
    assert told[0] == told[1]
    assert sum(measured is not None for _, measured, _ in told[0]) == 1


def test_sizes_where_loading_dominates_and_satisfiable_formulas_are_left_out():
    assert not SolverWork(solves(scale=100, ks=[9])).work
    assert not SolverWork(solves(ks=[9], answer="sat")).work


def test_work_is_calibrated_by_cpu_time_and_two_machines_are_named():
    records = [
        each.model_copy(
            update={
                "timings": {"solve_cpu": each.details["propagations"] / 2**20},
                "machine": f"cpu {number % 2}",
            }
        )
        for number, each in enumerate(solves(ks=[9]))
    ]
    study = SolverWork(records)
    work, seconds = study.work[9, "maple"], study.seconds[9, "maple"]
    assert (seconds.slope, seconds.intercept) == pytest.approx((work.slope, work.intercept - 20))
    assert "different machines" in study.findings().tables[0].caption


@pytest.mark.parametrize("solver", ["maple", "cadical"])
def test_a_solver_s_work_is_the_same_on_every_run(solver):
    formula = generate("sat", {"k": 5, "n": 24}, 1)
    first, second = (outcome(solver, formula) for _ in range(2))
    assert first.details == second.details
    assert first.details["propagations"] > first.details["conflicts"] > 0
    assert first.timings["solve_cpu"] > 0


@pytest.mark.parametrize(
    ("ratio", "verdict"), [(3.5, "differs"), (4.27, "reproduced"), (7, "differs")]
)
def test_only_a_ratio_near_the_threshold_passes(ratio, verdict):
    records = []
    for seed in range(150):
        formula = generate("sat", {"k": 3, "n": 30, "ratio": ratio}, seed)
        answer = "sat" if sat_solvers.solve(formula.model, "glucose", {}).values else "unsat"
        records.append(record("trees", "backtrack", seed, {"k": 3, "n": 30}, answer=answer))
    assert verdicts(threshold.findings(records).claims, "k = 3:") == {verdict}


def shares(satisfiable, count, methods=("maple",), **drawn):
    records = [
        record(
            "solvers", m, i, {"k": k, "n": 20} | drawn, answer="sat" if i < satisfiable else "unsat"
        )
        for k in paper.TABLE_10
        for m in methods
        for i in range(count)
    ]
    return verdicts(threshold.findings(records).claims)


def test_every_threshold_claim_needs_both_answers_on_enough_formulas():
    assert shares(15, 30) == {"reproduced"}
    assert shares(59, 60) == shares(1, 60) == {"differs"}
    assert shares(3, 6, ("maple", "picosat", "cadical")) == {"not-run"}
    assert shares(15, 30, kind="solvable") == shares(15, 30, ratio=7) == {"not-run"}


def colourings(tilt=0.0, shift=0.0, chi=0, easier=1.1, simplified=5, spread=0.0, count=201):
    records = []
    for n in (30, 40, 50, 60, 75):
        median, top = (slope * n + intercept for slope, intercept in paper.DSATUR_FITS.values())
        logs = np.interp(
            np.linspace(0, 1, count), [0, 0.3, 0.7, 0.8, 1], [1, *[median] * 2, *[top] * 2]
        )
        for i, (log, noise) in enumerate(zip(logs, 2 ** scatter(count, spread), strict=True)):
            nodes = 2 ** (log + tilt * (n - 52) + shift)
            details = {"chi": round(chromatic_estimate(n)) + chi}
            details["nodes_to_find_chi"] = easier * noise * nodes
            details["simplified_nodes"] = simplified * noise * nodes
            fields = {"family": "colouring", "details": details, "timings": {"colour": nodes / 1e7}}
            records.append(
                record("graphs", "chromatic", i, {"n": n, "p": 0.5}, nodes=nodes, **fields)
            )
    return graphs.Study(records).findings().claims


def test_every_claim_on_dsatur_can_pass_and_can_fail():
    assert verdicts(colourings()) == {"reproduced"}
    assert verdicts(colourings(0.1, 1, chi=3, easier=2.2, simplified=20)) == {"differs"}


def test_the_bounds_on_dsatur_pass_on_neither_noise_nor_a_few_graphs():
    noisy = colourings(spread=20)
    assert verdicts(noisy, "the highest median") == {"not-run"}
    assert not [name for name in passed(colourings(count=19)) if "Figure 18" not in name]


def test_the_shorter_walk_is_told_from_the_tight_bound():
    recipe = {"k": 3, "n": 10, "ratio": 8}
    found = record_of("walk-bound", generate("sat", recipe, 1), parameters=recipe)
    result = bound.looseness([found], REGIMES)
    (row,) = result.tables[0].rows
    assert "provably be 1.68 √(Tn)" in result.headlines[0]
    assert 1.6 < row[4] < 1.75
    assert 10 < row[-1] < 22
    assert result.headlines[0].endswith(f"against its {32 * 79:,}.")
    assert result.tables[0].caption.endswith(f"takes {32 * 79:,}.")
