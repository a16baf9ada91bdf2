"""Amplification on the live values, and on a random descent."""

import math
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import product
from statistics import fmean, stdev

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.instances import SEEDS, graphs, instances, solutions
from support.models import declared, models
from support.running import INSTANCES, outcome, printed_records

import qcsp
from qcsp.checking.promises import require
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.counting import count
from qcsp.circuits.gateset.gates import And, U, X
from qcsp.circuits.walks.inferring.descent import Descent
from qcsp.core.errors import WrongCircuit
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.narrowing import narrowed_to
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.amplification import chances
from qcsp.quantum.amplification.bbht import Rounds
from qcsp.solvers.counting import Solutions
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice

(FORMULA,) = qcsp.read(INSTANCES / "sat/random-3sat-14.cnf")
(PIGEONS,) = qcsp.read(INSTANCES / "sat/pigeonhole-4-in-3.cnf")
(GROETZSCH,) = qcsp.read(INSTANCES / "colouring/groetzsch.col", options={"colours": 4})
(BOOTH,) = qcsp.read(INSTANCES / "sudoku/booth-figure-1.sdk")
EVERY_KIND = st.one_of(instances, graphs(6, 4), models(variables=4).map(declared))
TREES = st.fixed_dictionaries(
    {"tree": st.sampled_from(["forward", "cover"]), "symmetry": st.booleans()}
)


def by_recursion(search, path=()):
    if not (children := search.children(path)):
        return Fraction(search.is_marked(path))
    return sum(by_recursion(search, (*path, child)) for child in range(children)) / children


@settings(max_examples=150)
@given(EVERY_KIND, TREES, st.sampled_from(["narrow", "wide", "kept"]))
def test_a_descent_has_the_tree_s_chance_and_keeps_its_bound(instance, tree, layout):
    search = search_for(instance, TreeChoice(tree["tree"], symmetry=tree["symmetry"]))
    p, options = by_recursion(search), {"space": "paths", "iterations": 1, **tree}
    exact = outcome("grover", instance, **options)
    if exact.answer == "unsat" or exact.queries == 0:
        assert p == (exact.answer == "sat") == bool(solutions(instance))
        return
    assert exact.details["p_descent"] == pytest.approx(float(p))
    assert not p or p * exact.details["states"] >= 1
    gates = outcome("grover", instance, "sparse", layout=layout, **options)
    assert gates.p_success == pytest.approx(math.sin(3 * math.asin(math.sqrt(p))) ** 2, abs=1e-9)
    require(gates.circuit.promises(), instance)


@settings(max_examples=100)
@given(EVERY_KIND, st.data())
def test_a_narrowed_model_keeps_the_solutions_within_it(instance, data):
    domains = tuple(
        tuple(sorted(data.draw(st.sets(st.sampled_from(domain), min_size=1))))
        for domain in instance.model.domains
    )
    narrowed = narrowed_to(instance.model, domains)
    within = [values for values in product(*domains) if instance.model.satisfied_by(values)]
    assert [values for values in product(*domains) if narrowed.satisfied_by(values)] == within
    assert Solutions(narrowed).count == len(within)


@given(EVERY_KIND, TREES, st.sampled_from(["live", "paths"]), SEEDS)
def test_the_entrants_answer_rightly(instance, tree, space, seed):
    found = outcome(
        "bbht", instance, seed=seed, space=space, ending="fixed-point", delta=1e-9, **tree
    )
    every = solutions(instance)
    assert found.values in every if every else (found.answer, found.guarantee) == ("unsat", True)


def test_booth_s_sudoku():
    """Both figures come from an independent program."""
    found = outcome("bbht", BOOTH, space="paths", tree="forward")
    assert found.details["p_descent"] == pytest.approx(0.000162760, rel=1e-5)
    live = outcome("bbht", BOOTH, "count", space="live").details["states"]
    assert math.sqrt(9 ** len(BOOTH.model.domains) / live) == pytest.approx(2e9, abs=0.5e9)


@pytest.mark.parametrize("way", ["listed", "sampled"])
def test_a_tree_too_large_to_count_gives_the_same_chance(way, monkeypatch):
    p = float(by_recursion(search_for(FORMULA, TreeChoice("cover"))))
    monkeypatch.setattr(chances, "_COUNTING", 0)
    monkeypatch.setattr(chances, "_FIRST_SAMPLE", 1e7)
    monkeypatch.setattr(chances, "_ENOUGH_HITS", 10**9 if way == "listed" else 1)
    found = outcome("bbht", FORMULA, space="paths")
    assert found.values in solutions(FORMULA)
    if way == "listed":
        assert (found.details["p_descent"], found.to_verdict.spread) == (pytest.approx(p), None)
        return
    (low, high), (less, more) = found.details["p_descent_interval"], found.to_verdict.spread
    assert low < p < high < 2 * low
    assert less < 1 < more
    assert "sampled" in found.evidence


@pytest.mark.parametrize("layout", ["narrow", "wide", "kept"])
def test_shared_levels_count_as_they_do_written_out(layout):
    circuit = outcome(
        "grover", PIGEONS, "count", space="paths", layout=layout, iterations=1
    ).circuit
    assert count(circuit) == count(
        Circuit(circuit.qubits, [Block(b.gates) for b in circuit.blocks])
    )


def test_max_qubits_chooses_the_layout():
    def counts(**options):
        return count(outcome("bbht", PIGEONS, "count", space="paths", **options).circuit)

    narrow, wide, kept = (counts(layout=layout) for layout in ("narrow", "wide", "kept"))
    assert narrow.toffoli > wide.toffoli > kept.toffoli
    for each in (narrow, wide, kept):
        assert counts(max_qubits=each.qubits) == each
    with pytest.raises(qcsp.Unsupported, match=f"narrowest descent has {narrow.qubits}"):
        counts(max_qubits=narrow.qubits - 1)


def test_aer_runs_a_descent():
    formula, options = Formula(2, ((1, 2), (1, -2))), {"space": "paths", "layout": "narrow"}
    for method in ("grover", "pi3", "partial-diffusion"):
        gates = outcome(method, formula, "aer-mps", iterations=1, shots=400, **options)
        p = outcome(method, formula, iterations=1, **options).p_success
        assert gates.p_success == pytest.approx(p, abs=4 * math.sqrt(p * (1 - p) / 400) + 1e-9)


@pytest.mark.parametrize("layout", ["wide", "kept"])
@pytest.mark.parametrize("fault", ["angle", "toffoli", "solved"])
def test_the_check_finds_a_wrong_descent(layout, fault):
    graph = Graph(3, ((0, 1), (1, 2)), 3)
    promise = Descent(search_for(graph, TreeChoice("forward")), (), layout).promise()
    assert require([promise], graph).name == "proved"
    gates = [gate for block in promise.blocks for gate in block.gates]
    if fault == "angle":
        gates = [replace(g, theta=g.theta + 0.01) if isinstance(g, U) else g for g in gates]
    elif fault == "toffoli":
        gates.remove(
            next(g for g in gates if isinstance(g, And) and g.target in promise.holds.values())
        )
    else:
        gates.append(X(promise.moved))
    with pytest.raises(WrongCircuit, match="wrong descent"):
        require([replace(promise, blocks=[Block(gates)])], graph)


def test_the_check_finds_garbage_that_the_reflection_would_miss():
    graph = Graph(2, ((0, 1),), 2)
    promise = Descent(search_for(graph, TreeChoice("forward")), (), "kept").promise()
    with pytest.raises(WrongCircuit, match="more than its coin"):
        require([replace(promise, coin=promise.coin[:1])], graph)


@pytest.mark.slow
@pytest.mark.parametrize("ending", ["rounds", "fixed-point"])
@pytest.mark.parametrize(("instance", "space"), [(FORMULA, "declared"), (PIGEONS, "paths")])
def test_the_closed_form_is_the_mean_of_many_runs(instance, space, ending):
    runs = [outcome("bbht", instance, seed=s, space=space, ending=ending) for s in range(150)]
    last = Rounds(runs[0].details["states"], 0.001, ending).last_run

    def totals(listed):
        queries = sum(n * (last.queries if run == "fixed-point" else run) for run, n in listed)
        return sum(n for _, n in listed), queries

    assert all(totals(each.runs) == (each.shots, each.queries) for each in runs)
    (expected,) = runs[0].to_verdict.samples
    seen = zip(*(totals(each.runs) for each in runs), strict=True)
    for mean, values in zip(totals(expected), seen, strict=True):
        assert mean == pytest.approx(fmean(values), abs=4 * stdev(values) / 150**0.5 + 1e-9)


@given(st.integers(1, 10**12), st.floats(0, 1), st.sampled_from([0.1, 0.001]))
def test_the_fixed_point_ending_keeps_its_guarantee(states, share, delta):
    plan = Rounds(states, delta, "fixed-point")
    assert plan.expected(states**-share).p_found >= 1 - delta - 1e-9
    assume(states > 10**4 and delta == 0.001)
    # The rounds' means are a geometric series, and the run takes arccosh(1/√δ)/2 = 2.07.
    assert plan.mean_queries(plan.expected(0.0)) < (1.3 / 0.3 / 4 + 2.08) * math.sqrt(states)


def test_a_tiny_chance_has_a_cost():
    units = Formula(
        900, tuple((v, v + 1) for v in range(1, 900)) + tuple((-v, -v - 1) for v in range(1, 900))
    )
    found = outcome("bbht", units, space="live", ending="fixed-point")
    assert found.answer == "sat"
    assert 1 < found.details["mean_queries"] / 2**449.5 < 3
    assert len(found.runs) <= 5


@pytest.mark.parametrize("method", ["fixed-point", "pi3"])
def test_one_shot_decides(method):
    for instance, answer in ((FORMULA, "sat"), (PIGEONS, "unsat")):
        found = outcome(method, instance, space="paths", decide=True, delta=0.001, shots=1)
        assert (found.answer, found.guarantee) == (answer, True)
        assert found.to_verdict.samples == [[(None, 1)]]


def test_mizel_is_charged_for_the_iterations_before_it_stops():
    found = outcome("mizel", FORMULA, space="live", schedule="cosine")
    (runs,) = found.to_verdict.samples
    spent = sum(iterations * shots for iterations, shots in runs)
    assert spent == pytest.approx(found.details["mean_queries"] / found.p_success)
    assert spent < found.queries / found.p_success


def test_a_user_s_oracle_serves_the_live_values(tmp_path):
    instance = declared(
        "variables: {a: 1..4, b: 1..4}\nconstraints: [less: [b, a], sum: {terms: [a, b], at_most: 4}]"
    )
    flips = "".join(
        f"{'ctrl' if a & 1 else 'negctrl'} @ {'ctrl' if a & 2 else 'negctrl'} @ negctrl @ negctrl @ "
        "x q[0], q[1], q[2], q[3], q[4];\n"
        for a in (1, 2)
    )
    (path := tmp_path / "oracle.qasm").write_text(
        f'OPENQASM 3;\ninclude "stdgates.inc";\nqubit[5] q;\n{flips}'
    )
    options = {"space": "live", "oracle": str(path), "target": 4, "iterations": 1}
    for method in ("grover", "fixed-point"):
        gates, exact = (outcome(method, instance, b, **options) for b in ("sparse", "exact"))
        assert gates.details["states"] < 16
        assert gates.p_success == pytest.approx(exact.p_success)
        require(gates.circuit.promises(), instance)


def test_what_is_classical_is_said():
    (easy,) = qcsp.read(INSTANCES / "sudoku/seidel-1-blank.sdk")
    for space in ("live", "paths"):
        found = outcome("bbht", easy, space=space)
        assert (found.answer, found.to_verdict.samples) == ("sat", [[]])
        assert "settled" in found.classical_part
        assert " 2 of 11 " in outcome("bbht", GROETZSCH, space=space, symmetry=True).classical_part


def test_exact_draws_a_solution_as_often_as_a_descent_does():
    formula = Formula(2, ((1, 2),))
    options = {"space": "paths", "iterations": 0, "shots": 1}
    drawn = Counter(tuple(outcome("grover", formula, seed=s, **options).values) for s in range(200))
    assert drawn[0, 1] == pytest.approx(100, abs=4 * math.sqrt(50))


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tree": "cover"}, "need space=live or space=paths"),
        ({"space": "live", "layout": "kept"}, "need space=paths"),
        ({"space": "paths", "oracle": "flags"}, "needs no oracle"),
        ({"space": "paths", "layout": "wide", "max_qubits": 99}, "chooses the layout"),
        ({"decide": True, "min_solutions": 2}, "one solution"),
    ],
)
def test_options_that_do_not_fit_are_refused(options, message):
    with pytest.raises(qcsp.InputError, match=message):
        outcome("fixed-point", FORMULA, **options)


def test_an_oracle_for_the_live_values_takes_the_cheaper_codes_that_fit():
    (board,) = qcsp.read(INSTANCES / "sudoku/random-9x9-30-blanks.sdk")

    def counts(**options):
        circuit = outcome("grover", board, "count", iterations=1, **options).circuit
        return count(circuit)

    live, tight = counts(space="live", oracle="flags"), counts(space="live").qubits + 2
    assert live.cx < counts(oracle="flags").cx
    assert counts(space="live", max_qubits=tight).qubits <= tight < live.qubits


@pytest.mark.slow
def test_the_command_checks_a_descent():
    file = INSTANCES / "sat/pigeonhole-4-in-3.cnf"
    (checked,) = printed_records("check", file, "--method", "bbht", "--set", "space=paths")
    assert checked["verdict"] == "proved"
    assert 0 < checked["toffoli"] < checked["cx"]
