"""The size of a search tree: counted, or estimated by Knuth's sampling where that would take long."""

from dataclasses import dataclass
from decimal import Decimal

import numpy as np
from numpy.typing import NDArray

from qcsp.trees.tree import UNLIMITED, Backtracking, Preorder

# Elementary steps: for a first try at counting, for the probes, and a few seconds' for the count.
_FIRST_TRY, _PROBING, _COUNTING = 1e8, 5e8, 5e9
_RESAMPLES = 400


@dataclass(frozen=True)
class TreeSize:
    nodes: Decimal
    interval: tuple[Decimal, Decimal] | None = None
    """A 95% bootstrap interval of an estimate. Rare deep branches can make the truth larger."""
    probes: int | None = None
    at_least: bool = False
    """The count was cut short, and had already passed the estimate."""

    @property
    def exact(self) -> bool:
        return self.interval is None and not self.at_least


def tree_size(search: Backtracking, seed: int, most: int | None = None) -> TreeSize:
    """Exact or above `most`, whose default is in work, not seconds, so every machine agrees."""
    most = int(_COUNTING / search.work_a_node) if most is None else most
    if nodes := _counted(search, min(most, int(_FIRST_TRY / search.work_a_node))):
        return TreeSize(Decimal(nodes))
    sampled = knuth(search, int(np.clip(_PROBING / search.work_a_probe, 30, 20_000)), seed)
    if sampled.nodes < 10 * most:
        if nodes := _counted(search, most):
            return TreeSize(Decimal(nodes))
        if sampled.nodes < most + 1:
            return TreeSize(Decimal(most + 1), at_least=True)
    return sampled


def _counted(search: Backtracking, most: int) -> int | None:
    """The number of nodes, unless there are more than `most`."""
    nodes = search.search(Preorder.of_size(0), min(most + 1, UNLIMITED), UNLIMITED).nodes
    return nodes if nodes <= most else None


def knuth(search: Backtracking, probes: int, seed: int) -> TreeSize:
    random, logs = np.random.default_rng(seed), search.estimates(probes, seed)
    means = [_log_mean(random.choice(logs, probes)) for _ in range(_RESAMPLES)]
    low, high = (Decimal(2) ** Decimal(end) for end in np.percentile(means, [2.5, 97.5]))
    return TreeSize(Decimal(2) ** Decimal(_log_mean(logs)), (low, high), probes)


def _log_mean(logs: NDArray[np.float64]) -> float:
    return float(logs.max() + np.log2(np.exp2(logs - logs.max()).mean()))
