import math
from itertools import combinations, product
from statistics import fmean

import numpy as np
import pytest
from hypothesis import given
from support import dense
from support.instances import solutions, tiny_instances

from qcsp.analysis.medians import Sample, fit
from qcsp.costs.campbell.regime import Regime
from qcsp.papers import campbell
from qcsp.papers.campbell.expected_trees import mean_nodes
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.walks.detection import ACCEPT_IF_UNMARKED
from qcsp.quantum.walks.least_steps import separation
from qcsp.trees.plain.static_order import StaticOrder


@pytest.fixture(scope="module")
def claims():
    return {claim.claim: claim for claim in campbell.findings([]).claims}


def test_what_follows_from_the_text_and_what_does_not(claims):
    for name, claim in claims.items():
        if name.startswith(("Table 2", "Table 7", "Table 4")) and "by the text" not in name:
            assert claim.verdict == "reproduced", name
        if name.startswith(("Table 3", "Table 12")):
            assert (claim.verdict, 1.75 < claim.measured / claim.published < 2.05) == (
                "differs",
                True,
            )
        if name.startswith(("Table 10", "Table 11")):
            assert claim.verdict == "not-run"


def test_the_factory_qubits_follow_the_paper_s_convention_and_not_its_algorithm(claims):
    cells = [claim for name, claim in claims.items() if name.endswith("factory qubits")]
    assert [claim.measured / claim.published for claim in cells] == pytest.approx(
        [1] * 9, abs=0.003
    )
    by_text = [claims[f"{claim.claim} by the text"] for claim in cells]
    assert {(claim.cause, claim.measured > 4 * claim.published) for claim in by_text} == {
        ("paper", True)
    }


def test_table_9_s_counts_follow_the_paper_s_conventions(claims):
    counts = [c for name, c in claims.items() if name.startswith("Table 9") and "count" in name]
    assert [claim.verdict for claim in counts] == ["reproduced"] * 9 + ["differs"]
    assert (counts[-1].claim, counts[-1].cause) == ("Table 9, total by the text: count", "paper")


def test_table_5_no_longer_agrees_through_errors_that_cancel(claims):
    regimes = ("realistic", "plausible", "optimistic")
    for how, sizes, low, high in (
        ("", [55, 63, 72], 0.985, 1),
        (" by the text", [54, 63, 71], 1.09, 1.12),
    ):
        assert [claims[f"Table 5{how}, {name}: max n"].measured for name in regimes] == sizes
        depths = [claims[f"Table 5{how}, {name}: T-depth"] for name in regimes]
        assert all(low < claim.measured / claim.published < high for claim in depths)
        assert {claim.verdict for claim in depths} == {"differs"}


def test_the_cells_of_a_table_share_a_finding(claims):
    assert all(claim.finding for name, claim in claims.items() if name.startswith("Table"))


def test_a_config_s_regime_gets_rows():
    mine = Regime(measurement_ns=1, gate_ns=1, cycle_ns=4, error_rate=1e-4)
    table = campbell.findings([], {"mine": mine}).tables[0]
    assert [row[1] for row in table.rows].count("mine") == 3


def test_a_censored_value_raises_the_median_and_is_never_dropped():
    assert Sample([1, 2, 3], censored=2, limit=10).quantile(0.5) == 3
    assert Sample([1, 2], censored=2, limit=10).quantile(0.5) is None
    samples = {n: Sample([2.0**n] * 3) for n in range(3)} | {3: Sample([0.1], 2, 5)}
    found = fit(samples)
    assert (found.slope, list(found.points)) == (pytest.approx(1), [0, 1, 2])
    assert "at n = 3 the quantile itself is censored" in found.describe()


def test_the_bootstrap_interval_covers_the_true_slope():
    random = np.random.default_rng(1)
    covered = 0
    for _ in range(60):
        found = fit(
            {n: Sample((2 ** (n / 2 + random.normal(size=15))).tolist()) for n in range(10, 20, 2)}
        )
        covered += found.slope_interval[0] <= 0.5 <= found.slope_interval[1]
    assert covered >= 52


@given(tiny_instances)
def test_the_least_steps_against_dense_matrices_and_the_tight_bound(instance):
    search = StaticOrder.of(instance.model)
    found = separation(search.tree(100))
    if solutions(instance):
        assert (found.least_steps, found.lowest_p_accept >= 0.5 - 1e-9) == (None, True)
        return
    assert found.highest_p_over_b <= 1 + 1e-9
    assert found.least_steps <= math.ceil(found.scale / math.sqrt(ACCEPT_IF_UNMARKED))
    r_a, r_b = dense.reflections(dense.tree_of(search), search.depth)
    states = [np.eye(len(r_a))[0]]
    for _ in range(found.least_steps - 1):
        states.append(r_b @ (r_a @ states[-1]))
    short, enough = (math.fsum(np.mean(some, axis=0) ** 2) for some in (states[:-1], states))
    assert enough <= ACCEPT_IF_UNMARKED < short


@pytest.mark.parametrize("distinct", [False, True])
def test_the_mean_tree_is_the_mean_over_every_formula(distinct):
    k, n, m = 2, 4, 3
    clauses = [
        tuple(sign * variable for sign, variable in zip(signs, variables, strict=True))
        for variables in combinations(range(1, n + 1), k)
        for signs in product((1, -1), repeat=k)
    ]
    formulas = combinations(clauses, m) if distinct else product(clauses, repeat=m)
    sizes = [StaticOrder.of(Formula(n, formula).model).census().nodes for formula in formulas]
    assert mean_nodes(k, n, m, distinct=distinct) == pytest.approx(fmean(sizes))
