import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching
from support.instances import solutions, tiny_instances
from support.models import KINDS, brute_force, declared, models
from support.running import INSTANCES, outcome

from qcsp.costs.node_qubits import NodeQubits
from qcsp.problems.families import read
from qcsp.solvers.cp.core import Core
from qcsp.solvers.cp.filters import filtered
from qcsp.solvers.cp.matching import Bipartite, Matching, Scanner, hopcroft_karp, konig_cover
from qcsp.solvers.cp.pruning import Matcher
from qcsp.solvers.cp.random_graphs import random_graph
from qcsp.solvers.cp.search import BranchAndInfer, Branching

RULES = st.sampled_from(["value", "two-way", "split"])


# A table has no filter of its own: it is restated in the basic kinds.
@pytest.mark.parametrize("kind", [kind for kind in KINDS if kind != "table"])
@settings(max_examples=50)
@given(st.data())
def test_one_filtering_keeps_exactly_the_supported_values(kind, draws):
    data = draws.draw(models([kind], most=1, overlap=False))
    model = declared(data).model
    domains = list(map(frozenset, model.domains))
    changes = filtered(model.constraints[0], domains, Core(Matcher()))
    for variable, kept in list(changes or []):
        domains[variable] &= kept
    left = domains if changes is not None and all(domains) else None
    supported = [frozenset(column) for column in zip(*brute_force(data), strict=True)] or None
    if kind != "circuit":
        assert left == supported
    elif supported:
        assert all(a <= b for a, b in zip(supported, left, strict=True))


@given(st.integers(0, 10**6))
def test_the_matching_is_maximum_and_its_cover_proves_it(seed):
    random = np.random.default_rng(seed)
    joined = random.random(random.integers(1, 30, 2)) < random.uniform(0.03, 0.3)
    graph = Bipartite([row.nonzero()[0].tolist() for row in joined], joined.shape[1])
    matching = Matching.empty(graph)
    hopcroft_karp(graph, Scanner(), matching)
    left, right = konig_cover(graph, Scanner(), matching)
    most = (maximum_bipartite_matching(csr_array(joined)) >= 0).sum()
    assert matching.size == len(left) + len(right) == most
    assert all(x in left or v in right for x, v in zip(*joined.nonzero(), strict=True))


@given(st.integers(0, 10**6))
def test_a_kept_matching_changes_no_result(seed):
    random, warm = np.random.default_rng(seed), Core(Matcher(), warm=True)
    for _ in range(6):
        rows = [row.nonzero()[0].tolist() for row in random.random((5, 6)) < 0.45]
        found = [core.support(rows) for core in (warm, Core(Matcher()))]
        kept, fresh = (each and (each[0], list(map(each[1], range(6)))) for each in found)
        assert kept == fresh


def test_the_classical_matching_has_no_handicap():
    n, matcher = 60, Matcher()
    core, passes = Core(matcher, warm=True), 2 * n * n
    core.support([range(n)] * n)
    assert matcher.queries - passes <= n + 1
    # A staircase needs a search for each variable, unless its matching is kept.
    stairs = random_graph("staircase", n, 1)
    assert hopcroft_karp(stairs, Scanner(), Matching.empty(stairs)) == 1
    core.support(stairs.neighbours)
    before = matcher.queries
    core.support(stairs.neighbours)
    assert matcher.queries - before == n + 2 * stairs.edges


@settings(max_examples=100)
@given(models(objective=True), RULES)
def test_cp_and_cpsat_agree_with_brute_force(data, rule):
    instance, expected = declared(data), brute_force(data)
    cost = instance.model.objective.value if "minimize" in data else lambda _: 0
    for found in (outcome("cp", instance, branching=rule), outcome("cpsat", instance)):
        assert (found.values in expected) if expected else (found.answer == "unsat")
        assert not expected or cost(found.values) == min(map(cost, expected))


@given(st.one_of(tiny_instances, models().map(declared)), RULES)
def test_a_branch_and_infer_tree_marks_each_solution_once(instance, rule):
    search = BranchAndInfer(instance.model, Branching(rule, "smallest"))
    tree = search.tree(memory_mb=100)
    paths = list(map(tree.path, range(tree.nodes)))
    marked = [search.solution_at(path) for path, m in zip(paths, tree.marked, strict=True) if m]
    assert sorted(marked) == solutions(instance)
    assert list(map(search.children, paths)) == np.diff(tree.first_child).tolist()
    assert max(map(len, paths)) <= search.depth


def test_a_sum_too_wide_for_exact_filtering_is_still_solved():
    text = "variables: {a: 0..9, b: 0..9}\nconstraints:\n- sum: {terms: {a: 100000, b: -7}, equals: %d}"
    assert outcome("cp", declared(text % 299_965)).values == [3, 5]
    assert outcome("cp", declared(text % 299_966)).answer == "unsat"


def test_cp_solves_figure_1():
    (board,) = read(INSTANCES / "sudoku/booth-figure-1.sdk")
    assert board.violation(board.solution(outcome("cp", board).values)) is None


@pytest.mark.parametrize("method", ["picosat", "backtrack", "walk-detect", "walk-jw", "bbht"])
@settings(max_examples=20)
@given(data=models(most=2, objective=True))
def test_another_method_is_right(method, data):
    instance, expected = declared(data), brute_force(data)
    found = outcome(method, instance)
    assert (found.answer == "sat") == bool(expected)
    assert found.values is None or found.values in expected
    if expected and (objective := instance.model.objective):
        assert found.details["objective"] == min(map(objective.value, expected))


def test_table_1_for_figure_2():
    (instance,) = read(INSTANCES / "model/booth-figure-2.yaml")
    # L = B = 3, m = 7 and |V| = 4.
    assert NodeQubits.of(instance.model, 3, 3) == NodeQubits(2, 3 * 2, 6 + 6 + 8, 3 * (3 + 7 * 2))
    assert outcome("node-qubits", instance).details["node_qubits"] == 79
