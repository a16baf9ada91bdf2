"""How many steps M the walk really needs, beside the bound 32 √(T n)."""

import math
from dataclasses import dataclass

import numpy as np

from qcsp.quantum.walks import exact_walk
from qcsp.quantum.walks.detection import ACCEPT_IF_UNMARKED
from qcsp.trees.tree import Tree

PROVABLE_FACTOR = 1 / math.sqrt(ACCEPT_IF_UNMARKED)
"""An unmarked tree has p ≤ (1 + n(T − 1))/M² ≤ Tn/M² (docs/walk-proofs.md). So this many √(Tn) steps
already give the `p_accept` that Campbell et al. plan for."""

# A marked tree can be vast, and only serves to check that `p_accept` stays at 1/2 or more.
_MOST_STEPS_IF_MARKED = 512


@dataclass(frozen=True)
class Separation:
    scale: float
    """√(T n)."""
    least_steps: int | None
    """From this M on, `p_accept` is at most the bound for an unmarked tree; None if it never is."""
    lowest_p_accept: float
    highest_p_over_b: float
    """With Campbell's b = √(Tn)/M. For an unmarked tree, p ≤ min(1, b²) keeps it at most 1."""


def separation(tree: Tree) -> Separation:
    """Follow `p_accept` for every M up to where the tight bound takes over."""
    scale = math.sqrt(tree.nodes * max(tree.depth, 1))
    state, total = exact_walk.root_state(tree), exact_walk.root_state(tree)
    stars, p_accept = exact_walk.Stars.of(tree), [1.0]
    most = math.ceil(PROVABLE_FACTOR * scale)
    if tree.marked.any():
        most = min(most, _MOST_STEPS_IF_MARKED)
    # The first M alternating products are M consecutive powers of the step, for any M.
    for steps in range(2, most + 1):
        stars.reflect(state, parity=steps % 2)
        total += state
        p_accept.append(float(np.einsum("i,i", total, total)) / steps**2)
    last_above = max(m for m, p in enumerate(p_accept, start=1) if p > ACCEPT_IF_UNMARKED)
    return Separation(
        scale,
        last_above + 1 if last_above < len(p_accept) else None,
        min(p_accept),
        max(p * m / scale for m, p in enumerate(p_accept, start=1)),
    )
