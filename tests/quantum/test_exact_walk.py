import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import dense
from support.instances import solutions, tiny_instances

from qcsp.papers.published.seidel import figure_6
from qcsp.problems.sat.formula import Formula
from qcsp.problems.sudoku.board import Board
from qcsp.quantum.walks import exact_walk
from qcsp.quantum.walks.detection import ACCEPT_IF_UNMARKED, campbell_precision
from qcsp.trees.plain.static_order import StaticOrder

UNSOLVABLE = Board(tuple(map(int, "3001214304020204")))


@given(tiny_instances, st.booleans(), st.integers(1, 5))
def test_the_engine_equals_the_dense_definition(instance, padded, precision):
    search = StaticOrder.of(instance.model, padded=padded)
    tree = search.tree(100)
    expected = dense.accepted_state(dense.tree_of(search), search.depth, precision)
    np.testing.assert_allclose(exact_walk.accepted_state(tree, precision), expected, atol=1e-12)
    assert exact_walk.p_accept(tree, precision) == pytest.approx(expected @ expected, abs=1e-12)


@pytest.mark.parametrize(
    ("board", "expected"),
    [
        (figure_6(1), [0.635572, 0.615981, 0.615913, 0.615698]),
        (figure_6(5), [0.749379, 0.659218, 0.658189, 0.657731]),
        (figure_6(9), [0.849316, 0.682140, 0.589221, 0.587991]),
        (UNSOLVABLE, [0.793460, 0.507380, 0.039825, 0.028273]),
    ],
)
def test_reference_values_at_precisions_3_to_6(board, expected):
    tree = StaticOrder.of(board.model, "reversed", padded=True).tree(100)
    found = [exact_walk.p_accept(tree, precision) for precision in range(3, 7)]
    assert found == pytest.approx(expected, abs=5e-7)


def test_the_limit_is_set_by_the_effective_resistance():
    # Every leaf of a binary tree of depth 5 is marked: level d has 2^d resistors in parallel.
    resistance = sum(2.0**-level for level in range(1, 6))
    tree = StaticOrder.of(Formula(5, ()).model).tree(100)
    assert exact_walk.p_accept(tree, 16) == pytest.approx(5 / (5 + resistance), abs=1e-6)


@given(tiny_instances, st.booleans())
def test_campbell_s_precision_separates_the_two_cases(instance, padded):
    tree = StaticOrder.of(instance.model, padded=padded).tree(100)
    p_accept = exact_walk.p_accept(tree, campbell_precision(tree.nodes, tree.depth))
    assert p_accept >= 0.5 - 1e-9 if solutions(instance) else p_accept <= ACCEPT_IF_UNMARKED
