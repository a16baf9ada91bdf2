import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, chisquare
from support.models import brute_force, declared, models
from support.running import outcome

from qcsp.backends import catalogue
from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import Phase, X, conjugated, h, pattern
from qcsp.problems.families import generate
from qcsp.quantum.cp import filtering, list_search
from qcsp.quantum.cp.filtering import QuantumMatcher
from qcsp.quantum.cp.list_search import QuantumScanner
from qcsp.solvers.cp.matching import Bipartite, Matching
from qcsp.solvers.cp.pruning import Matcher
from qcsp.solvers.cp.random_graphs import random_graph

MATCHING_KINDS = ["alldifferent", "alldifferent_except_0", "gcc", "inverse", "same", "usedby"]
STORED = [5, 2, 7, 2, 0, 3, 6, 1, 4, 2, 0, 5, 1, 3, 6, 4]


def _grover_on_a_table(wanted, iterations):
    address, data = [0, 1, 2, 3], [4, 5, 6]
    lookup = [
        X(qubit, pattern(address, position))
        for position, value in enumerate(STORED)
        for qubit, is_set in pattern(data, value)
        if is_set
    ]
    spread = list(map(h, address))
    oracle = conjugated(lookup, [Phase(pattern(data, wanted))])
    step = Block(oracle + conjugated(spread, [Phase(pattern(address, 0))]))
    circuit = Circuit(7, [Block(spread), *[step] * iterations], {"address": address})
    exact = catalogue.run(circuit, "sparse", Request(1, 1, 1000)).first_register
    return np.array([exact.probability_of(position) for position in range(len(STORED))])


@pytest.mark.parametrize("wanted", [7, 5, 2])
@pytest.mark.parametrize("iterations", [0, 1, 2, 4])
def test_measurements_follow_a_real_circuit_with_a_table_lookup(wanted, iterations):
    shots, marks = 200_000, np.array(STORED) == wanted
    measured = list_search.measure(marks, np.full(shots, iterations), np.random.default_rng(1))
    expected = _grover_on_a_table(wanted, iterations) * shots
    assert chisquare(np.bincount(measured, minlength=len(STORED)), expected).pvalue > 1e-4


@pytest.mark.parametrize(("length", "marked"), [(2, 1), (3, 1), (4, 3), (9, 8), (50, 1)])
def test_a_search_fails_no_more_often_than_allowed(length, marked):
    scanner = QuantumScanner(0.3, np.random.default_rng(2))
    found = [scanner.find(np.arange(length), lambda items: items < marked) for _ in range(1500)]
    assert set(found) - {None} == set(range(marked))
    assert found.count(None) <= 0.3 * len(found)
    if length == 2:
        # Every round succeeds with probability 1/2, and there are 1 + 5 of them.
        assert binomtest(found.count(None), len(found), 2**-6).pvalue > 1e-3


def test_a_search_of_nothing_pays_for_every_round():
    scanner = QuantumScanner(0.75**10, np.random.default_rng(3))
    assert all(scanner.find(np.arange(4), lambda items: items < 0) is None for _ in range(500))
    # One round of no iterations, then ten of 0 or 1: each is checked, and an iteration reads twice.
    assert scanner.queries == 500 * 11 + 2 * scanner.iterations
    assert math.isclose(scanner.iterations, 500 * 5, rel_tol=0.05)


@given(st.integers(0, 10**6))
def test_quantum_filtering_keeps_the_edges_that_classical_filtering_keeps(seed):
    random = np.random.default_rng(seed)
    left = random.integers(1, 14)
    joined = random.random((left, left + random.integers(0, 3))) < random.uniform(0.15, 0.5)
    graph = Bipartite([row.nonzero()[0].tolist() for row in joined], joined.shape[1])
    assert QuantumMatcher("bounded-error", 1e-6, seed).support(graph) == Matcher().support(graph)


@given(models(MATCHING_KINDS, objective=True), st.sampled_from(["exact", "bounded-error"]))
def test_cp_quantum_searches_the_same_tree_as_cp(data, mode):
    quantum, classical = (
        outcome("cp-quantum", declared(data), mode=mode),
        outcome("cp", declared(data)),
    )
    assert (quantum.values, quantum.nodes) == (classical.values, classical.nodes)
    assert (quantum.answer == "sat") == bool(brute_force(data))


@pytest.mark.parametrize(("kind", "n"), [("round-robin", 4), ("round-robin", 5), ("tsp", 5)])
def test_the_exact_mode_is_right_when_every_search_fails(monkeypatch, kind, n):
    monkeypatch.setattr(QuantumScanner, "find", lambda *_: None)
    instance = generate("model", {"kind": kind, "n": n}, 1)
    exact, classical = outcome("cp-quantum", instance), outcome("cp", instance)
    assert (exact.values, exact.nodes) == (classical.values, classical.nodes)
    assert exact.details["fallbacks"] > 0 == exact.details["wrong_prunings"]
    heuristic = outcome("cp-quantum", instance, mode="heuristic")
    assert (heuristic.answer, heuristic.guarantee) == ("unsat", False)
    assert heuristic.details["wrong_prunings"] > 0


@pytest.mark.parametrize("mode", ["exact", "bounded-error"])
def test_a_hasty_matching_that_falls_short_is_completed(monkeypatch, mode):
    monkeypatch.setattr(filtering, "HASTY_FAILURE", 0.9)
    graph, fallbacks = random_graph("staircase", 12, 1), 0
    for seed in range(40):
        matcher, matching = QuantumMatcher(mode, 1e-6, seed), Matching.empty(graph)
        matcher.match(graph, matching)
        assert not matching.free_left
        fallbacks += matcher.tally["fallbacks"]
    assert (fallbacks > 0) == (mode == "exact")


def test_the_exact_modes_check_catches_real_misses():
    instance = generate("model", {"kind": "round-robin", "n": 6}, 1)
    exact, classical = outcome("cp-quantum", instance, delta=0.9), outcome("cp", instance)
    assert (exact.values, exact.nodes) == (classical.values, classical.nodes)
    assert exact.details["fallbacks"] > 0 == exact.details["wrong_prunings"]


def test_the_heuristic_mode_really_errs_where_the_bounded_mode_keeps_its_delta():
    graph = random_graph("random", 5, 1)
    right = Matcher().support(graph)
    wrong = {}
    for mode in ("heuristic", "bounded-error"):
        matchers = [QuantumMatcher(mode, 0.5, seed) for seed in range(100)]
        errs = [matcher.support(graph) != right for matcher in matchers]
        assert errs == [
            bool(m.tally["wrong_prunings"] + m.tally["missed_prunings"]) for m in matchers
        ]
        wrong[mode] = sum(errs)
    assert wrong["bounded-error"] < min(50, wrong["heuristic"])


def test_the_bounded_mode_turns_classical_after_its_calls():
    instance = generate("model", {"kind": "round-robin", "n": 6}, 1)
    details = outcome("cp-quantum", instance, mode="bounded-error", quantum_calls=7).details
    assert details["quantum_calls"] == 7 < details["matching_calls"]
