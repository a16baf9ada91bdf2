from functools import reduce
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import qasm2
from qiskit.quantum_info import Statevector
from scipy.linalg import expm
from support.instances import formulas, graphs, solutions, tiny_instances
from support.models import KINDS, brute_force, declared, models
from support.running import INSTANCES, outcome

import qcsp
from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.variational.qaoa import qaoa_circuit
from qcsp.core.errors import TooLarge, Unsupported
from qcsp.costs.campbell.counted import AsCampbellPrices
from qcsp.methods.variational import training_sets
from qcsp.methods.variational.angle_files import published
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.families import generate
from qcsp.problems.penalties import penalties
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.qaoa.cost import Landscape, values_at
from qcsp.quantum.qaoa.state import success, success_and_gradient

ANGLES = [(0.7, 0.9), (1.9, 0.4)]
GIVEN = {"gammas": "0.7,1.9", "betas": "0.9,0.4"}
PAULI_X = np.array([[0, 1], [1, 0]])
SAT = INSTANCES / "sat/seidel-figure-3.cnf"


def states(instance):
    return prod(map(len, instance.model.domains))


def by_matrices(instance, cost):
    """The documented algorithm, with one dense matrix for each step."""
    costs = np.array([cost(values) for values in product(*instance.model.domains)])
    state = np.ones(len(costs)) / np.sqrt(len(costs))
    for gamma, beta in ANGLES:
        mixers = []
        for size in map(len, instance.model.domains):
            if size in (1, 2, 4):
                mixers += [expm(0.5j * beta * PAULI_X)] * (size // 2)
            else:
                mixers.append(expm(1j * beta * np.ones((size, size)) / size))
        state = reduce(np.kron, mixers, np.eye(1)) @ (np.exp(-0.5j * gamma * costs) * state)
    return (np.abs(state[costs == 0]) ** 2).sum()


@given(formulas())
def test_a_formula_costs_its_false_clauses(formula):
    def cost(values):
        return sum(all(values[abs(x) - 1] != (x > 0) for x in c) for c in formula.clauses)

    found = outcome("qaoa", formula, **GIVEN)
    assert found.p_success == pytest.approx(by_matrices(formula, cost), abs=1e-12)


@given(graphs(3))
def test_a_graph_costs_its_edges_within_a_colour(graph):
    assume(graph.colours)
    expected = by_matrices(
        graph, lambda values: sum(values[a] == values[b] for a, b in graph.edges)
    )
    assert outcome("qaoa", graph, **GIVEN).p_success == pytest.approx(expected, abs=1e-12)


def test_an_all_different_costs_its_equal_pairs():
    model = {"variables": dict.fromkeys("abc", "1..3"), "constraints": [{"alldifferent": [*"abc"]}]}
    expected = by_matrices(declared(model), lambda v: sum(a == b for a, b in combinations(v, 2)))
    assert outcome("qaoa", declared(model), **GIVEN).p_success == pytest.approx(expected)


@given(models())
def test_the_cost_vector_holds_the_penalties(data):
    model = declared(data).model
    parts, costs = penalties(model).items(), Landscape.of(model).costs
    every = [values_at(model, index) for index in range(len(costs))]
    assert costs.tolist() == [sum(n * (not p.holds(v)) for p, n in parts) for v in every]
    assert sorted(every[index] for index in np.flatnonzero(costs == 0)) == brute_force(data)


@pytest.mark.parametrize("n", [11, 15, 16, 17])
def test_the_fast_paths_across_their_blocks(n):
    formula = generate("sat", {"k": 4, "n": n, "ratio": 5}, 1)
    landscape, bits = Landscape.of(formula.model), np.arange(2**n)
    false = (np.all([bits >> abs(x) - 1 & 1 != (x > 0) for x in c], 0) for c in formula.clauses)
    assert np.array_equal(landscape.costs, sum(false))
    general, _ = success_and_gradient(landscape, ANGLES)
    assert success(landscape, ANGLES) == pytest.approx(general, rel=1e-10)


def agrees_with_exact(instance, backend, expected, **options):
    gates, exact = (outcome("qaoa", instance, on, **GIVEN, **options) for on in (backend, "exact"))
    assert gates.p_success == pytest.approx(exact.p_success, abs=1e-9)
    for found in (gates, exact):
        assert found.values in [*expected, None]
        assert found.answer == ("unknown" if found.values is None else "sat")


@given(tiny_instances)
def test_the_circuit_agrees_with_the_exact_engine(instance):
    assume(states(instance) > 1)
    agrees_with_exact(instance, "sparse", solutions(instance))


@settings(max_examples=15)
@given(tiny_instances)
def test_the_wide_circuit_agrees_with_the_exact_engine(instance):
    assume(states(instance) > 1)
    agrees_with_exact(instance, "sparse", solutions(instance), layout="wide")


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=5)
@given(st.data())
def test_the_circuit_of_each_kind_of_constraint(kind, draws):
    data = draws.draw(models([kind], most=2))
    assume(1 < states(declared(data)) < 100)
    agrees_with_exact(declared(data), "sparse", brute_force(data))


@pytest.mark.parametrize("backend", ["aer", "aer-mps"])
@pytest.mark.parametrize(
    "instance",
    [
        Formula(5, ((1, -2, 3, 4, 5), (1, 1, 2), (2, -2), (-3, 4), (-3, 4), (-5,))),
        Graph(3, ((0, 1), (1, 2)), 3),
        Graph(2, ((0, 1),), 5),
        generate("kakuro", {"shape": "..", "rules": "relaxed", "bits": 2}, 1),
    ],
)
def test_the_decomposed_circuit_agrees_too(instance, backend):
    agrees_with_exact(instance, backend, solutions(instance))


def test_one_variable_follows_the_paper_s_signs():
    found = outcome("qaoa", Formula(1, ((1,),)), gammas=1.0, betas=0.5)
    assert found.p_success == pytest.approx((1 + np.sin(0.5) * np.sin(1 / 2)) / 2)


def test_the_gradient_is_that_of_finite_differences():
    model = {"variables": {"a": "1..3", "b": "1..4"}, "constraints": [{"less": ["b", "a"]}]}
    landscape = Landscape.of(declared(model).model)
    _, gradient = success_and_gradient(landscape, ANGLES)
    for step, slope in zip(1e-6 * np.eye(4).reshape(4, 2, 2), gradient.ravel(), strict=True):
        rise = success(landscape, ANGLES + step) - success(landscape, ANGLES - step)
        assert slope == pytest.approx(rise / 2e-6, abs=1e-7)


def test_angles_are_published_where_the_table_has_them_and_else_trained():
    four, three = (generate("sat", {"k": k, "n": 8}, 1) for k in (4, 3))
    found = outcome("qaoa", four, layers=1)
    assert (found.resolved["angles"], found.details["gammas"]) == ("published", [1.13579454])
    found = outcome("qaoa", three, layers=2)
    assert (found.resolved["angles"], found.queries, found.given) == ("trained", 2, ())
    other = outcome("qaoa", generate("sat", {"n": 12, "poisson": True}, 2), layers=2, seed=5)
    assert other.details["gammas"] == found.details["gammas"]
    with pytest.raises(Unsupported, match="k = 2, 4, 8, 10"):
        outcome("qaoa", three, angles="published")
    with pytest.raises(Unsupported, match="layers=1, 2, 3"):
        outcome("qaoa", four, angles="published", layers=11)


def test_our_training_does_as_well_as_the_published_angles_on_other_formulas():
    tests = [generate("sat", {"k": 4, "n": 12, "kind": "solvable"}, 1000 + i) for i in range(20)]
    ours, theirs = (
        np.mean([outcome("qaoa", each, layers=3, angles=angles).p_success for each in tests])
        for angles in ("trained", "published")
    )
    assert ours == pytest.approx(theirs, rel=0.1)


@pytest.mark.parametrize(
    "instance",
    [
        generate("colouring", {"n": 9, "p": 0.3, "colours": 3}, 1),
        generate("sudoku", {"size": 4, "blanks": 8}, 1),
        generate("kakuro", {"rows": 1, "cols": 4, "rules": "relaxed", "bits": 2}, 1),
    ],
)
def test_trained_angles_beat_guessing_in_the_other_families(instance):
    found = outcome("qaoa", instance, layers=2)
    assert found.p_success > 3 * found.details["solutions"] / found.details["states"] > 0


def test_the_instance_under_test_is_never_among_the_training_instances():
    recipe = training_sets.recipe_for(generate("sat", {}, 1))
    drawn = (generate("sat", dict(recipe.parameters), seed) for seed in range(9))
    member = next(each for each in drawn if solutions(each))
    assert outcome("qaoa", member, layers=1).details["angles_from"].startswith("trained on 15 ")


def test_training_on_the_instance_is_counted():
    formula = generate("sat", {"k": 4, "n": 8, "kind": "solvable"}, 1)
    fixed, own = (
        outcome("qaoa", formula, layers=2, shots=10, angles=a) for a in ("auto", "instance")
    )
    assert own.p_success > fixed.p_success
    evaluations, rest = divmod(own.queries - 2, 10 * 2)
    assert (evaluations >= 2 * 5, rest, bool(own.given)) == (True, 0, True)
    unsolvable = outcome("qaoa", Formula(1, ((1,), (-1,))), angles="instance")
    assert (unsolvable.answer, unsolvable.p_success) == ("unknown", 0)


def test_what_is_too_large_is_refused_but_still_counted():
    formula = generate("sat", {"k": 4, "n": 40}, 1)
    with pytest.raises(TooLarge, match=r"2\^40 amplitudes"):
        outcome("qaoa", formula)
    counted = outcome("qaoa", formula, "count", layers=1)
    assert (counted.p_success, counted.circuit.qubits) == (None, 42)


def test_a_record_has_its_counts_and_its_exact_success_and_the_circuit_is_priced():
    formula = generate("sat", {"k": 4, "n": 6, "m": 7}, 1)
    (record,) = qcsp.solve(formula, "qaoa", backend="count", options={"layers": 3})
    assert record.p_success == pytest.approx(outcome("qaoa", formula, layers=3).p_success)
    assert (record.qubits, record.toffoli, record.queries) == (8, 3 * 7 * 4, 3)
    circuit = qaoa_circuit(formula.model, published()[4, 3])
    assert tally(circuit.blocks, AsCampbellPrices(0)).count > record.toffoli


def test_the_exported_circuit_gives_the_same_success(tmp_path):
    qcsp.circuit(SAT, "qaoa", tmp_path / "c.qasm", options=GIVEN)
    program = qasm2.load(tmp_path / "c.qasm").remove_final_measurements(inplace=False)
    (formula,) = qcsp.read(SAT)
    chances = Statevector(program).probabilities(range(formula.variables))
    found = sum(chances[sum(v << i for i, v in enumerate(each))] for each in solutions(formula))
    assert found == pytest.approx(outcome("qaoa", formula, **GIVEN).p_success, abs=1e-6)
