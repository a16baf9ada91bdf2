"""How to weigh the root, and how precisely and how often to run the walk.

docs/walk-proofs.md proves the tight bound. Campbell, Khurana and Montanaro's is in their section 4.1.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtr, betaincinv

from qcsp.circuits.walks.window import Window
from qcsp.core.errors import Unsupported

STEPS_FACTOR = 32
"""Campbell's M ≥ 32 √(T n), from their choice b = 1/32."""
ACCEPT_IF_UNMARKED = 2 / math.sqrt(STEPS_FACTOR)
"""Their bound 2√b on `p_accept` of a tree with no marked node."""

# Rounding must never carry a vote that just meets delta over it.
_MARGIN = 1 - 1e-9
# Preparing a Dolph window takes a gate for each term.
_MOST_DOLPH_TERMS = 2**20


@dataclass(frozen=True)
class Gap:
    """`p_accept` is at least `marked` if the tree has a marked node, and else at most `unmarked`."""

    marked: float
    unmarked: float

    @classmethod
    def tight(cls, nodes: int, depth: int, root_weight: float, precision: int) -> "Gap":
        # Sizes can pass the range of a float, so the integers are divided first.
        edges, squared = max(depth, 1) * (nodes - 1), 4**precision
        unmarked = 1 / squared + root_weight * (min(edges, squared << 64) / squared)
        return cls(root_weight / (root_weight + 1), min(1.0, unmarked))

    @classmethod
    def dolph(cls, nodes: int, depth: int, root_weight: float, window: Window) -> "Gap":
        """An unmarked tree has no phase near 0, and the window leaves little of any other."""
        assert window.ripple
        spread = (root_weight + 1) * max(depth, 1) * min(nodes - 1, 2**200)
        reach = math.sinh(math.acosh(1 / window.ripple) / (window.terms - 1))
        return cls(
            root_weight / (root_weight + 1), window.ripple**2 if reach**2 * spread <= 1 else 1
        )

    @classmethod
    def blind(cls, root_weight: float = 1) -> "Gap":
        """What to vote on without knowing the tree's size. At weight 1 it is Campbell's."""
        marked = root_weight / (root_weight + 1)
        return cls(marked, 2 * marked * ACCEPT_IF_UNMARKED)


CAMPBELL = Gap.blind()


def campbell_precision(nodes: int, depth: int) -> int:
    """The least m with 2^m ≥ 32 √(nodes × depth)."""
    return ((STEPS_FACTOR**2 * nodes * max(depth, 1) - 1).bit_length() + 1) // 2


@dataclass(frozen=True)
class Vote:
    """Run the circuit K = `repetitions` times; say marked if at least L = `threshold` accept."""

    repetitions: int
    threshold: int

    @classmethod
    def best_of(cls, repetitions: int, gap: Gap = CAMPBELL) -> "Vote":
        """The threshold that makes the worse of the two errors least likely."""
        # Outside the two means one of the errors is more likely than not.
        low = max(1, math.floor(repetitions * gap.unmarked))
        thresholds = np.arange(low, math.ceil(repetitions * gap.marked) + 1)
        errors = _worse_error(repetitions, thresholds, gap)
        return cls(repetitions, int(thresholds[np.argmin(errors)]))

    @classmethod
    @cache
    def failing_at_most(cls, delta: float, gap: Gap = CAMPBELL) -> "Vote":
        """The fewest repetitions for a failure probability of `delta`."""
        # The least threshold that holds off a false "marked" never falls as runs are added.
        runs, least = 0, 1
        while True:
            runs += 1
            while least <= runs and bdtr(runs - least, runs, 1 - gap.unmarked) > delta:
                least += 1
            possible = bdtr(least - 1, runs, gap.marked) <= delta
            if possible and (vote := cls.best_of(runs, gap)).failure(gap) <= delta:
                return vote

    def failure(self, gap: Gap) -> float:
        """A bound on the probability of a wrong verdict."""
        return float(_worse_error(self.repetitions, np.array([self.threshold]), gap)[0])

    def p_marked(self, p_accept: float) -> float:
        """The probability of the verdict "marked"."""
        return float(bdtr(self.repetitions - self.threshold, self.repetitions, 1 - p_accept))


def _worse_error(repetitions: int, thresholds: NDArray[np.int64], gap: Gap) -> NDArray[np.float64]:
    missed = bdtr(thresholds - 1, repetitions, gap.marked)
    imagined = bdtr(repetitions - thresholds, repetitions, 1 - gap.unmarked)
    return np.asarray(np.maximum(missed, imagined))


DetectionRun = tuple[tuple[int, ...], float, int, Window | None]


@dataclass(frozen=True)
class DetectionPlan:
    """One detection. The root's children weigh √(root_weight × depth), and M is 2^precision."""

    root_weight: float
    precision: int
    vote: Vote
    dolph: Window | None = None
    """In place of the flat window. M is then its terms, and `precision` its qubits."""

    @property
    def window(self) -> Window:
        return self.dolph or Window.flat(self.precision)

    @property
    def steps(self) -> int:
        return self.vote.repetitions * (self.window.terms - 1)

    def run_at(self, root: tuple[int, ...]) -> tuple[DetectionRun, int]:
        """What its circuit is built from, and its shots."""
        return (root, self.root_weight, self.precision, self.dolph), self.vote.repetitions

    def failure(self, nodes: int, depth: int) -> float:
        """A bound on the probability of a wrong verdict, on any tree of this size."""
        if self.dolph:
            return self.vote.failure(Gap.dolph(nodes, depth, self.root_weight, self.dolph))
        return self.vote.failure(Gap.tight(nodes, depth, self.root_weight, self.precision))


def fewest_steps(
    nodes: int,
    depth: int,
    delta: float,
    root_weight: float | None = None,
    repetitions: int | None = None,
) -> DetectionPlan | None:
    """The cheapest plan that fails at most `delta` of the time; None if what is fixed allows none."""
    runs, thresholds, weights, unmarked = _votes(delta, root_weight, repetitions)
    if not len(runs):
        return None
    edges = max(depth, 1) * (nodes - 1)
    log_edges = math.log2(edges) if edges else -math.inf
    # M² ≥ (1 + weight × edges) / unmarked, in logarithms.
    needed = (np.logaddexp2(0, np.log2(weights) + log_edges) - np.log2(unmarked)) / 2
    precisions = np.maximum(1, np.ceil(needed))
    best = int(np.argmin(np.log2(runs) + precisions + np.log2(1 - np.exp2(-precisions))))
    # Rounding M up leaves room, which a heavier root shares between the two errors.
    weight = root_weight or float(weights[best] * 2 ** (precisions[best] - needed[best]))
    return DetectionPlan(
        weight, int(precisions[best]), Vote(int(runs[best]), int(thresholds[best]))
    )


def fewest_dolph_steps(
    nodes: int, depth: int, delta: float, root_weight: float | None, repetitions: int | None
) -> DetectionPlan:
    """The same with a Dolph window, whose length need be no power of two."""
    runs, thresholds, weights, unmarked = _votes(delta, root_weight, repetitions)
    if not len(runs):
        raise Unsupported("no Dolph window meets delta with these shots and this root_weight")
    edges = max(depth, 1) * min(max(nodes - 1, 1), _MOST_DOLPH_TERMS**3)
    degrees = np.arccosh(unmarked**-0.5) / np.arcsinh(((weights + 1) * float(edges)) ** -0.5)
    terms = 4 * np.ceil((degrees / _MARGIN + 1) / 4)
    best = int(np.argmin(runs * (terms - 1)))
    if terms[best] > _MOST_DOLPH_TERMS:
        raise Unsupported(
            f"a Dolph window takes up to {_MOST_DOLPH_TERMS:,} steps; window=flat has no limit"
        )
    window = Window(int(terms[best]), math.sqrt(unmarked[best]))
    vote = Vote(int(runs[best]), int(thresholds[best]))
    return DetectionPlan(float(weights[best]), window.precision, vote, window)


@cache
def _votes(
    delta: float, root_weight: float | None, repetitions: int | None
) -> tuple[NDArray[np.float64], ...]:
    """Votes, each with the lightest root and the highest `Gap.unmarked` at which it meets delta."""
    marked = root_weight / (root_weight + 1) if root_weight else 1
    most = 8 * math.log(2 / delta) / (marked if root_weight else 1)
    sizes = [repetitions] if repetitions else np.unique(np.geomspace(1, most, 300).round())
    pairs = [
        (size, threshold)
        for size in sizes
        for threshold in np.unique(np.linspace(1, math.ceil(size * marked), 200).round())
    ]
    runs, thresholds = np.array(pairs).T
    rejected = betaincinv(runs - thresholds + 1, thresholds, delta * _MARGIN)
    unmarked = betaincinv(thresholds, runs - thresholds + 1, delta * _MARGIN)
    lightest = (1 - rejected) / rejected
    weights = np.full_like(runs, root_weight) if root_weight else np.maximum(1, lightest)
    return tuple(column[lightest <= weights] for column in (runs, thresholds, weights, unmarked))
