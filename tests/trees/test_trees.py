import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import dense, plain_tree
from support.instances import instances, solutions

from qcsp.core.errors import TooLarge
from qcsp.papers.published.seidel import figure_6
from qcsp.problems.families import generate
from qcsp.problems.sat.formula import Formula
from qcsp.solvers.dsatur import Dsatur, SimplifiedDsatur
from qcsp.trees.plain import static_kernel
from qcsp.trees.plain.static_order import StaticOrder, variable_order
from qcsp.trees.size import TreeSize, knuth, tree_size
from qcsp.trees.tree import UNLIMITED, Preorder

ORDERS = st.sampled_from(["natural", "reversed", "occurrence"])


def by_path(tree):
    return {tree.path(node): bool(tree.marked[node]) for node in range(tree.nodes)}


@given(instances, ORDERS, st.booleans())
def test_the_tree_is_the_one_that_the_definition_gives(instance, order, padded):
    search = StaticOrder.of(instance.model, order, padded)
    expected = dense.tree_of(search)
    assert list(by_path(search.tree(100)).items()) == list(expected.items())
    census, every = search.census(), solutions(instance)
    assert (census.nodes, census.solutions) == (len(expected), len(every))
    assert census.first_solution in (every or [None])


@given(instances, ORDERS, st.booleans(), st.data())
def test_a_subtree_is_the_tree_of_the_smaller_problem(instance, order, padded, data):
    search = StaticOrder.of(instance.model, order, padded)
    tree = search.tree(100)
    whole = by_path(tree)
    root = data.draw(st.sampled_from([path for path in whole if len(path) <= len(search.order)]))
    expected = {
        path[len(root) :]: mark for path, mark in whole.items() if path[: len(root)] == root
    }
    assert by_path(tree.below(root)) == by_path(search.below(root).tree(100)) == expected
    assert search.children(root) == sum(len(path) == 1 for path in expected)


@pytest.mark.parametrize(("blanks", "nodes"), [(1, 9), (3, 17), (5, 41), (9, 61)])
def test_the_sizes_of_seidel_s_trees(blanks, nodes):
    assert StaticOrder.of(figure_6(blanks).model, "reversed", padded=True).census().nodes == nodes


def test_occurrence_puts_the_most_constrained_first_and_breaks_ties_by_index():
    model = Formula(4, ((3, 4), (2, -3), (3, -4), (2,))).model
    assert variable_order(model, "occurrence") == (2, 1, 3, 0)


def test_a_tree_too_large_is_refused_before_it_is_built():
    with pytest.raises(TooLarge, match="more than"):
        StaticOrder.of(Formula(60, ()).model).tree(memory_mb=1)


@pytest.mark.parametrize(("k", "n"), [(3, 22), (5, 14), (8, 11)])
def test_the_bit_parallel_counter_agrees_with_plain_python_and_the_general_kernel(k, n):
    formula = generate("sat", {"k": k, "n": n}, 1)
    search = StaticOrder.of(formula.model)
    general = static_kernel.search(search.tables, Preorder.of_size(0), UNLIMITED, UNLIMITED)
    census = search.census()
    assert census.nodes == plain_tree.count(n, formula.clauses) == general[0]
    assert census.solutions == general[1]


@pytest.mark.parametrize(
    "search",
    [
        StaticOrder.of(generate("sat", {"n": 20}, 1).model),
        StaticOrder.of(figure_6(9).model, padded=True),
        SimplifiedDsatur(Dsatur(generate("colouring", {"n": 22}, 1)), 6),
    ],
)
def test_knuth_s_estimate_is_near_the_count(search):
    nodes, sampled = search.census().nodes, knuth(search, 3000, seed=1)
    low, high = sampled.interval
    assert abs(sampled.nodes - nodes) <= float(high - low) + 1e-9 < nodes / 2
    assert tree_size(search, seed=1) == TreeSize(nodes)
