"""The two bounds of docs/walk-proofs.md hold, and neither has room to spare."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import trees

from qcsp.quantum.walks.detection import Gap
from qcsp.quantum.walks.exact_walk import p_accept

WEIGHTS = st.sampled_from([0.1, 1, 6, 12, 200])


@settings(max_examples=300)
@given(trees.shapes, WEIGHTS, st.integers(1, 9), st.data())
def test_both_bounds_hold(depths, weight, precision, draws):
    depth = max(depths)
    gap = Gap.tight(len(depths), depth, weight, precision)
    assert p_accept(trees.tree_of(depths), precision, weight * depth) <= gap.unmarked + 1e-12
    marked = draws.draw(st.sets(st.integers(0, len(depths) - 1), min_size=1, max_size=3))
    assert p_accept(trees.tree_of(depths, marked), precision, weight * depth) >= gap.marked - 1e-12


def test_a_star_attains_the_bound_for_no_marked_node():
    def share(leaves):
        bound = Gap.tight(leaves + 1, 1, 1, 6).unmarked
        return p_accept(trees.tree_of(trees.star(leaves)), 6) / bound

    assert max(map(share, range(1, 300))) == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("weight", [1, 6])
def test_a_path_attains_the_bound_for_a_marked_node(weight):
    tree = trees.tree_of(trees.path(9), marked=[9])
    assert p_accept(tree, 14, weight * 9) == pytest.approx(weight / (weight + 1), abs=1e-5)
