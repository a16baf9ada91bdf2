"""Each measured claim is fed records that keep its law, that break it, and that are noise."""

import math
from itertools import count, product

import numpy as np
import pytest

from qcsp.harness.records.record import Record
from qcsp.papers import booth
from qcsp.papers.booth import filter_break_even, filtering, search_break_even, searches
from qcsp.papers.booth.break_even import Contest, Rung, Trend
from qcsp.papers.booth.power_law import power_law

TASKS = count()


def record(method, **fields):
    return Record(method=method, seed=1, status="ok", task=str(next(TASKS)), **fields)


def claim(findings, words):
    (found,) = [each for each in findings.claims if words in each.claim]
    return found


def scatter(spread, seed=1):
    random = np.random.default_rng(seed)
    return lambda: random.lognormal(0, spread)


def graphs(cost, noise, sizes=(64, 128, 256, 512), runs=20, classical=lambda n: n * n / 4):
    """Every stage of the quantum filter takes `cost(n)` queries."""
    for shape, part, n, _ in product(
        ("staircase", "random", "blocks"), ("matching", "filter"), sizes, range(runs)
    ):
        queries = math.ceil(cost(n) * noise())
        details = {f"{stage}_queries": queries for stage in ("matching", "components", "identify")}
        details |= {"classical_matching_queries": classical(n), "classical_queries": n * n}
        details |= {"edges": n * n // 2, "removed": n, "qram_writes": n * n}
        details |= {"phases": 1, "classical_phases": 1, "search_failure": 0.1}
        options = {"shape": shape, "part": part, "n": n, "delta": 0.001}
        yield record("filter-cost", options=options, queries=queries, details=details)


def walk(method, experiment, answer, nodes, steps, visited=None, chunk=64, depth=20, **details):
    return record(
        method,
        **{"experiment": experiment, "answer": answer, "correct": True, "digest": str(nodes)},
        **{
            "nodes": nodes,
            "queries": math.ceil(steps),
            "options": {"chunk": chunk, "delta": 0.001},
        },
        details={"tree_depth": depth, "classical_nodes": visited or nodes, **details},
    )


def trees(cost, noise):
    """Every search takes `cost(T, T_A, χ)` steps."""
    for nodes, share, chunk in product((2000, 8000, 32_000, 128_000), (1, 4, 16), (32, 128, 512)):
        visited, whole = nodes // share, cost(nodes, nodes, chunk)
        yield walk("walk-jw", "booth-jarret-wan", "unsat", nodes, whole * noise())
        yield walk("walk-jw", "booth-jarret-wan", "sat", nodes, whole * noise(), visited)
        yield walk("walk-ak", "booth-one-depth", "unsat", nodes, whole * noise())
        early = cost(nodes, visited, chunk) * noise()
        yield walk("walk-ak", "booth-first-solution", "sat", nodes, early, visited)
        longest = math.log2(whole * noise())
        yield walk("walk-bounded", "booth-one-depth", "unsat", nodes, 1, most_precision=longest)
        regions = nodes / chunk * noise() + 1 / 2
        steps = whole * noise()
        yield walk(
            "walk-chunky", "booth-chunky", "unsat", nodes, steps, chunk=chunk, regions=regions
        )


def of_trees(records):
    records = list(records)
    parts = (searches.exponents, searches.chunky, searches.bounded)
    return booth.Findings.joined(part(records) for part in parts)


def test_the_examples_are_recomputed_and_every_other_claim_needs_a_run():
    claims = booth.findings([]).claims
    recomputed = [c for c in claims if c.basis == "recomputed"]
    assert [c.verdict for c in recomputed] == ["reproduced"] * 6 + ["differs"]
    # 5!/2 tours, of the 6! × 2/3 / 2 permutations whose first city has two different neighbours.
    assert (recomputed[-1].measured, recomputed[-1].cause) == ("60 of 240", "paper")
    assert {c.verdict for c in claims if c not in recomputed} == {"not-run"}


def test_the_interval_covers_the_true_exponent_as_often_as_it_says():
    random, x = np.random.default_rng(1), np.geomspace(10, 1e4, 6)
    fits = [power_law(x**0.5 * random.lognormal(0, 0.3, 6), x).slope() for _ in range(1000)]
    assert np.mean([fit.low <= 0.5 <= fit.high for fit in fits]) == pytest.approx(0.95, abs=0.02)
    assert power_law([1, 2, 3], [1, 2, 3]) is None


@pytest.mark.parametrize(
    ("power", "spread", "verdict"),
    [(1.5, 0.1, "reproduced"), (2, 0.1, "differs"), (1.5, 5, "not-run")],
)
def test_the_filters_laws_fail_for_a_classical_scan_and_for_noise(power, spread, verdict):
    records = list(graphs(lambda n: 1e4 * n**power, scatter(spread)))
    assert [c.verdict for c in filtering.exponents(records).claims] == [verdict] * 4


def test_a_law_that_the_classical_algorithm_keeps_too_is_not_tested():
    records = list(graphs(lambda n: n, scatter(0.1), classical=lambda n: n * math.log(n)))
    assert claim(filtering.exponents(records), "one phase").verdict == "not-run"


def test_more_noise_passes_a_broken_law_no_more_often():
    def passes(spread):
        runs = (trees(lambda nodes, *_: 1e4 * nodes**0.7, scatter(spread, s)) for s in range(15))
        verdicts = (claim(searches.exponents(list(each)), "jw with no").verdict for each in runs)
        return sum(verdict == "reproduced" for verdict in verdicts)

    assert [passes(spread) for spread in (0.01, 0.5, 2)] == [0, 0, 0]


@pytest.mark.parametrize(
    ("words", "keeps", "breaks"),
    [
        ("walk-jw with no", lambda t, a, c: t**0.5, lambda t, a, c: t),
        ("walk-jw finding", lambda t, a, c: t**0.5, lambda t, a, c: t),
        ("walk-ak with no", lambda t, a, c: t**0.5, lambda t, a, c: t),
        ("exponent of T_A", lambda t, a, c: a**0.5, lambda t, a, c: a),
        ("beside T_A", lambda t, a, c: a**0.5, lambda t, a, c: t**0.5),
        ("T in the total", lambda t, a, c: (t / c) ** 0.5, lambda t, a, c: t / c**0.5),
        ("χ in the total", lambda t, a, c: t / c**0.5, lambda t, a, c: t),
        ("longest phase", lambda t, a, c: 1, lambda t, a, c: t**0.5),
    ],
)
def test_each_law_of_the_searches_follows_the_records(words, keeps, breaks):
    def verdict(cost, spread):
        records = trees(lambda *sizes: 1e6 * cost(*sizes), scatter(spread))
        return claim(of_trees(records), words).verdict

    assert (verdict(keeps, 0.1), verdict(breaks, 0.1)) == ("reproduced", "differs")
    assert verdict(keeps, 5) != "reproduced"


@pytest.mark.parametrize(("power", "cause"), [(1, "paper"), (1.5, "unexplained")])
def test_the_paper_is_blamed_only_for_the_total_that_its_chunks_add_up_to(power, cause):
    found = of_trees(trees(lambda nodes, *_: nodes**power, scatter(0.1)))
    assert claim(found, "T in the total").cause == cause


@pytest.mark.parametrize(
    ("noise", "verdict"),
    [(scatter(0.1), "reproduced"), (lambda: 2, "differs"), (scatter(2), "not-run")],
)
def test_chunks_of_the_wrong_size_fail_figure_4(noise, verdict):
    assert claim(of_trees(trees(lambda *_: 100, noise)), "Figure 4").verdict == verdict


@pytest.mark.parametrize(("missed", "verdict"), [(0, "reproduced"), (3, "differs")])
@pytest.mark.parametrize("method", searches.METHODS)
def test_a_search_that_misses_solutions_fails(method, missed, verdict):
    answers = [("sat", True)] * 30 + [("unsat", True)] * 3000 + [("unsat", False)] * missed
    records = [record(method, answer=a, correct=c, options={"delta": 0.001}) for a, c in answers]
    assert claim(searches.answers(records), method).verdict == verdict


@pytest.mark.parametrize(
    ("cost", "spread", "runs", "verdict"),
    [
        (lambda n: 2 * n**1.5, 0.1, 20, "reproduced"),
        (lambda n: 2 * n**1.5, 0.1, 10, "not-run"),
        (lambda n: 2 * n**1.5, 4, 20, "not-run"),
        # It gains, but only an extrapolation has it overtake.
        (lambda n: 1000 * n**1.9, 0.1, 20, "not-run"),
        (lambda n: n**2.1, 0.1, 20, "differs"),
        (lambda n: n * n / 4, 0, 20, "differs"),
    ],
)
def test_overtaking_must_be_seen(cost, spread, runs, verdict):
    records = list(graphs(cost, scatter(spread), runs=runs))
    assert claim(filter_break_even.break_evens(records), "overtakes").verdict == verdict


@pytest.mark.parametrize(
    ("fallbacks", "wrong", "verdict"), [(3, 0, "reproduced"), (0, 0, "not-run"), (3, 1, "differs")]
)
def test_the_exact_mode_passes_only_if_its_safeguard_fired(fallbacks, wrong, verdict):
    details = {
        "quantum_calls": 9,
        "fallbacks": fallbacks,
        "wrong_prunings": wrong,
        "missed_prunings": 0,
    }
    run = record("cp-quantum", options={"mode": "exact", "delta": 0.5}, details=details)
    assert claim(filtering.modes([run]), "exact mode").verdict == verdict


@pytest.mark.parametrize(
    ("ratio", "spread", "text"),
    [
        (lambda x: (x / 300) ** -0.5, 0.01, "between 1.0e2 and 1.0e3, measured"),
        (lambda x: 0.5, 0.01, "1.0e1 or less, measured"),
        (lambda x: (x / 2e6) ** -0.25, 0, "2.0e6 [2.0e6, 2.0e6], extrapolated"),
        (lambda x: x**0.1, 0.01, "never, extrapolated"),
        (lambda x: 3, 1, "undecided: no clear fall"),
    ],
)
def test_a_break_even_says_how_it_is_known(ratio, spread, text):
    noise = scatter(spread)
    sizes = (10, 100, 1000, 10_000)
    rungs = [Rung([Contest(None, x, ratio(x) * noise(), 1) for _ in range(8)]) for x in sizes]
    assert Trend("", rungs).break_even() == text


def test_a_search_is_held_against_the_nodes_that_backtracking_visits():
    records = [
        walk(method, "booth-solvable-trees", "sat", nodes + i, nodes / 2, nodes // 10, depth=depth)
        for depth, nodes in enumerate((1000, 10_000, 100_000), 10)
        for i in range(4)
        for method in ("walk-find", "walk-jw")
    ]
    (table,) = search_break_even.break_evens(records).tables
    assert [(row[1], row[6]) for row in table.rows] == [("walk-find", 5), ("walk-jw", 5)]


def test_the_ratio_of_totals_feels_one_costly_run():
    rung = Rung([Contest(None, 10, quantum, 10) for quantum in [1] * 99 + [1901]])
    assert (rung.ratio_of_totals, rung.ahead) == (2, False)


def test_matching_is_held_against_matching_and_the_filter_against_the_filter():
    found = filter_break_even.break_evens(list(graphs(lambda n: n * n / 2, lambda: 1)))
    assert {(row[0], row[6]) for row in found.tables[0].rows} == {
        ("matching", 2),
        ("whole filter", 0.5),
    }
