"""Trees of any shape, straight from the depths of their nodes in depth-first order."""

import numpy as np
from hypothesis import strategies as st

from qcsp.trees.tree import Preorder, Tree


def tree_of(depths, marked=()):
    nodes = Preorder(np.array(depths, np.int32), np.zeros(len(depths), np.bool_))
    nodes.marked[list(marked)] = True
    return Tree.from_preorder(max(depths), nodes)


def path(length):
    return list(range(length + 1))


def star(leaves):
    return [0] + [1] * leaves


def broom(length, leaves):
    return path(length) + [length + 1] * leaves


def comb(length):
    return [0, *(depth for depth in range(1, length + 1) for _ in range(2))]


@st.composite
def random_depths(draw):
    depths = [0]
    for _ in range(draw(st.integers(1, 40))):
        depths.append(max(1, depths[-1] + draw(st.sampled_from([1, 1, 0, -1, -3]))))
    return depths


shapes = st.one_of(
    st.builds(path, st.integers(1, 30)),
    st.builds(star, st.integers(1, 30)),
    st.builds(broom, st.integers(1, 10), st.integers(1, 30)),
    st.builds(comb, st.integers(1, 15)),
    random_depths(),
)
