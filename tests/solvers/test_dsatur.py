from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import plain_dsatur
from support.instances import SEEDS, graphs

from qcsp.problems.families import generate
from qcsp.solvers.cdcl import sat_solvers
from qcsp.solvers.dsatur import Dsatur, SimplifiedDsatur


@given(graphs(most=8), st.booleans())
def test_the_kernel_makes_the_nodes_that_plain_python_does(graph, simplified):
    dsatur = Dsatur(graph)
    assert all(b in graph.neighbours[a] for a, b in combinations(dsatur.clique, 2))
    census = dsatur.search(graph.colours, simplified=simplified)
    expected = plain_dsatur.search(graph, dsatur.clique, graph.colours, simplified)
    assert (census.nodes, census.solutions) == expected


@pytest.mark.parametrize("colours", [3, 4, 5])
def test_a_graph_wider_than_one_word(colours):
    graph = generate("colouring", {"n": 140, "p": 0.045}, 2)
    dsatur = Dsatur(graph)
    census = dsatur.search(colours, max_solutions=1)
    expected = plain_dsatur.search(graph, dsatur.clique, colours, first_only=True)
    assert (census.nodes, census.solutions) == expected


@given(st.integers(1, 16), st.sampled_from([0.1, 0.5, 0.8]), SEEDS)
def test_the_chromatic_number_agrees_with_a_sat_solver(n, p, seed):
    graph = generate("colouring", {"n": n, "p": p}, seed)
    best = Dsatur(graph).fewest_colours().first_solution
    assert graph.violation(best) is None
    fewer = replace(graph, colours=max(best) - 1)
    assert sat_solvers.solve(fewer.model, "cadical", fewer.symmetry_pins()).values is None


@given(graphs(most=7))
def test_the_simplified_tree_agrees_with_its_single_nodes(graph):
    search = SimplifiedDsatur(Dsatur(graph), graph.colours)
    tree = search.tree(100)
    for node in range(tree.nodes):
        path = tree.path(node)
        assert search.children(path) == tree.first_child[node + 1] - tree.first_child[node]
        colouring = search.solution_at(path)
        assert tree.marked[node] == (colouring is not None)
        assert colouring is None or graph.violation(colouring) is None
