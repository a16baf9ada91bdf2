from dataclasses import replace
from itertools import product

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import dense
from support.instances import graphs, instances, solutions
from support.models import KINDS, brute_force, declared, models
from support.running import INSTANCES, outcome

from qcsp import generate, read
from qcsp.problems.constraints.simple import AllDifferent, LinearSum
from qcsp.problems.model import Model
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice
from qcsp.trees.inference.search import Inferring
from qcsp.trees.inference.symmetry import Symmetry
from qcsp.trees.size import knuth

ORDERS = st.sampled_from(["natural", "reversed", "occurrence"])


def built(search):
    tree = search.tree(100)
    return {tree.path(node): bool(tree.marked[node]) for node in range(tree.nodes)}


@settings(max_examples=200)
@given(instances | models().map(declared), ORDERS)
def test_the_forward_tree_is_its_definition(instance, order):
    search = Inferring.of(instance.model, order, cover=False)
    expected = dense.forward_tree(instance.model.with_globals_split(), search.rules.order)
    assert built(search) == dense.paths_of(search) == expected


def solutions_in(search):
    marked = built(search)
    assert marked == dense.paths_of(search)
    return sorted(search.solution_at(path) for path in marked if marked[path])


@settings(max_examples=150)
@given(instances, ORDERS)
def test_the_cover_tree_holds_each_solution_once(instance, order):
    assert solutions_in(Inferring.of(instance.model, order, cover=True)) == solutions(instance)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=20)
@given(st.data())
def test_so_it_does_under_each_kind_of_constraint(kind, draws):
    data = draws.draw(models([kind], most=2))
    assert solutions_in(Inferring.of(declared(data).model, cover=True)) == brute_force(data)


def classes(colouring):
    return frozenset(frozenset(v for v, own in enumerate(colouring) if own == c) for c in colouring)


@settings(max_examples=200)
@given(graphs(6, 4), st.sampled_from(["forward", "cover"]), ORDERS)
def test_symmetry_keeps_the_answer_and_no_two_namings_of_a_colouring(graph, kind, order):
    search = search_for(graph, TreeChoice(kind, order, symmetry=True))
    kept, every = solutions_in(search), solutions(graph)
    assert bool(kept) == bool(every)
    assert all(colouring in every for colouring in kept)
    assert len(set(map(classes, kept))) == len(kept)
    for colouring in every[:: 1 + len(every) // 5]:
        path = ()
        while children := search.children(path):
            path += (search.towards(path, colouring) if children > 1 else 0,)
        assert search.is_marked(path)


@settings(max_examples=100)
@given(graphs(9, 4))
def test_so_it_does_where_the_cover_finds_a_clique_that_is_not_pinned(graph):
    unpinned = replace(Symmetry.of(graph), pins={}, spare=range(1, graph.colours + 1))
    found, expected = (
        Inferring.of(graph.model, cover=True, symmetry=each).census(first_only=True).first_solution
        for each in (unpinned, None)
    )
    assert (found is None) == (expected is None)
    assert found is None or graph.violation(found) is None


def test_symmetry_changes_no_other_family():
    formula = generate("sat", options={"n": 12})
    with_it, without = (search_for(formula, TreeChoice("cover", symmetry=s)) for s in (True, False))
    assert built(with_it) == built(without)


def test_hidden_singles_solve_booth_s_figure_1_with_no_wrong_turn():
    (board,) = read(INSTANCES / "sudoku/booth-figure-1.sdk")
    forward, cover = (outcome("backtrack", board, tree=tree) for tree in ("forward", "cover"))
    assert (forward.nodes, cover.nodes) == (73_483, 65)
    assert board.violation(board.solution(cover.values)) is None


@pytest.mark.parametrize(("cells", "total"), [(2, 3), (3, 15), (3, 24), (3, 25), (4, 13)])
def test_a_digit_is_live_only_if_its_run_can_reach_its_sum(cells, total):
    scope, digits = tuple(range(cells)), tuple(range(1, 10))
    model = Model((digits,) * cells, (LinearSum(scope, (1,) * cells, total), AllDifferent(scope)))
    fillings = [v for v in product(digits, repeat=cells) if model.satisfied_by(v)]
    prefixes = {filling[:length] for filling in fillings for length in range(1, cells + 1)}
    assert Inferring.of(model, cover=True).census().nodes == 1 + len(prefixes)


def test_knuth_s_estimate_is_near_the_count():
    search = Inferring.of(generate("sat", options={"n": 30}).model, cover=False)
    assert float(knuth(search, 5000, seed=1).nodes) == pytest.approx(search.census().nodes, rel=0.1)
