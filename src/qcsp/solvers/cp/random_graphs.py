"""Variable-value graphs with n vertices a side and a perfect matching, to measure filters on."""

from typing import Literal

import numpy as np

from qcsp.solvers.cp.matching import Bipartite

Shape = Literal["random", "staircase", "blocks", "complete"]


def random_graph(shape: Shape, n: int, seed: int) -> Bipartite:
    """Vertices and lists are shuffled, so that no scan gains from their order.

    `random` has each edge with probability 1/2, and a greedy pass matches nearly all of it.
    `staircase` joins variable i to the first i values: it has one perfect matching, whose edges
    a scan must hunt for, and every other edge is pruned. `blocks` is two random halves with n edges
    from one to the other, which are pruned: the paper's best case for RemoveEdges.
    """
    random = np.random.default_rng(seed)
    density = 1 if shape == "complete" else 1 / 2
    joined = np.tri(n, dtype=np.bool_) if shape == "staircase" else random.random((n, n)) < density
    if shape == "blocks":
        half = n // 2
        joined[:half, half:] = joined[half:, :half] = False
        joined[random.integers(half, n, n), random.integers(0, half, n)] = True
    np.fill_diagonal(joined, True)
    shuffled = joined[random.permutation(n)][:, random.permutation(n)]
    return Bipartite([random.permutation(row.nonzero()[0]).tolist() for row in shuffled], n)
