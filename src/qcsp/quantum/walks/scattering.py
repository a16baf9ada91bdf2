"""The scattering test: its error bound, the cheapest plan that meets it, and the exact engine.

docs/walk-proofs.md proves the bound. Its notation is used here.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from scipy.special import betaincinv

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.circuits.walks.scattering import STAIR_BITS, Packet
from qcsp.circuits.walks.step import R_A, R_B
from qcsp.core.errors import Unsupported
from qcsp.quantum.walks.detection import Gap, Vote
from qcsp.quantum.walks.exact_walk import Stars, Vector
from qcsp.trees.tree import Tree

# The range of the search, in units of √(nE). Any choice in it is judged by the bound alone.
_SHORTEST, _LONGEST = 0.25, 64
_DELAYS, _GAMMAS = np.linspace(0, 1, 21), np.geomspace(0.5, 2, 11)
_BANDS = 512
# Beyond this the root's weight is too small for a float.
_MOST_DIGITS = 600
# The share of a packet in each band is integrated numerically, to far better than this.
_ROUNDING = 1e-5


@dataclass(frozen=True)
class ScatterPlan:
    root_weight: float
    """α: the root's children weigh √(α × depth)."""
    packet: Packet
    vote: Vote
    error: float
    """The most that one run errs, on any tree within the bounds that it was made for."""

    @property
    def steps(self) -> int:
        return self.vote.repetitions * self.packet.queries

    @property
    def failure(self) -> float:
        return self.vote.failure(Gap(1 - self.error, self.error))

    @property
    def run(self) -> tuple[tuple[float, int, int], int]:
        """What its circuit is built from, and its shots."""
        return (self.root_weight, self.packet.bins, self.packet.delay), self.vote.repetitions


@lru_cache(8)
def cheapest_plan(nodes: int, depth: int, delta: float, shots: int | None = None) -> ScatterPlan:
    """The fewest steps for a majority vote that meets `delta`, or else the least error."""
    if nodes * max(depth, 1) > 10**_MOST_DIGITS:
        raise Unsupported(f"the scattering test takes up to 10^{_MOST_DIGITS} nodes times depth")
    bands = _Bands(Decimal(max(depth, 1) * max(nodes - 1, 1)).sqrt())
    lengths = _lengths(bands.scale)
    delays = sorted({2 * round(Decimal(share) * bands.scale / 2) for share in _DELAYS})
    settings = [(delay, gamma) for delay in delays for gamma in _GAMMAS]
    shares = np.array([bands.shares(Packet(bins, 0)) for bins in lengths])
    right = np.array([bands.least_right(*each) for each in settings])
    # A matrix product would start threads, which crawl on a busy machine.
    errors = np.minimum(1, 1 + _ROUNDING - np.einsum("skb,lb->skl", right, shares).min(axis=1))
    queries = np.add.outer([bands.scaled(d) for d, _ in settings], [*map(bands.scaled, lengths)])
    options = []
    for runs in [shots] if shots else range(1, 2 * math.ceil(-math.log(delta)) + 2, 2):
        wrong = (runs + 1) // 2
        allowed = max(errors.min(), betaincinv(wrong, runs - wrong + 1, delta) * (1 - _ROUNDING))
        # Of two that are as short, the one that errs less.
        cost = np.where(errors <= allowed, queries + _ROUNDING * errors, np.inf)
        setting, length = np.unravel_index(np.argmin(cost), cost.shape)
        delay, gamma = settings[setting]
        weight, vote = float(Decimal(gamma) / bands.scale), Vote(runs, runs // 2 + 1)
        error = float(errors[setting, length])
        options.append(ScatterPlan(weight, Packet(lengths[length], delay), vote, error))
    return min(options, key=lambda plan: (max(plan.failure, delta), plan.steps))


def _lengths(scale: Decimal) -> list[int]:
    lengths, bins = [], 1 << max(1, int(scale * Decimal(_SHORTEST)).bit_length() - 1)
    while bins <= _LONGEST * scale:
        lengths.append(bins)
        bins += 1 << max(1, bins.bit_length() - STAIR_BITS)
    return lengths


class _Bands:
    """The frequencies from 0 to u = 1, in equal bands. Sizes can pass the range of a float."""

    def __init__(self, scale: Decimal) -> None:
        self.scale, self._small = scale, max(float(1 / scale), 1e-100)
        edges = np.linspace(0, 2 * math.atan(self._small), _BANDS + 1)
        self._u = np.minimum(1, np.tan(edges / 2) / self._small)
        self._omega = edges / self._small
        """Times √(nE)."""

    def scaled(self, steps: int) -> float:
        return float(steps / self.scale)

    def shares(self, packet: Packet) -> Vector:
        """The packet's power in each band, the negative frequencies included."""
        stairs, width = packet.stairs, self.scaled(packet.width)
        omega, half_period = (self._omega[1:] + self._omega[:-1]) / 2, math.pi / (stairs + 1)

        def mean_of(terms: int, angles: Vector) -> Vector:
            """The mean of so many equally spaced points on a circle."""
            return np.sinc(terms * angles / math.tau) / np.sinc(angles / math.tau)

        sine = sum(mean_of(stairs, omega * width + sign * half_period) for sign in (-1, 1))
        stair = np.sinc(omega * width / math.tau) / np.sinc(omega * self._small / math.tau)
        power = (stairs * sine * stair) ** 2 / (2 * (stairs + 1))
        return np.asarray(power * width * self._omega[1] / math.pi)

    def least_right(self, delay: int, gamma: float) -> NDArray[np.float64]:
        """For an unmarked tree and a marked one: the least chance that each band answers rightly."""
        u, expected = self._u[1:], self._omega * self.scaled(delay)
        unmarked = 2 * np.arctan2(gamma * u, 1 - u**2)
        marked = 2 * np.arctan2(u * (1 - u**2), gamma * (1 - 2 * u**2))
        off = np.maximum(np.array([unmarked, marked]) - expected[:-1], expected[1:])
        return np.asarray(np.cos(np.minimum(off, math.pi) / 2) ** 2 * [u < 1, 2 * u**2 < 1])


def p_accept(tree: Tree, plan: ScatterPlan, deadline: Deadline = NO_DEADLINE) -> float:
    stars = Stars.of(tree, plan.root_weight * tree.depth)

    def reflected(state: Vector, parity: int) -> Vector:
        stars.reflect(state, parity)
        return state

    return p_accept_under(reflected, tree.nodes, plan.packet, deadline)


def p_accept_under(
    reflected: Callable[[Vector, int], Vector], states: int, packet: Packet, deadline: Deadline
) -> float:
    """`reflected` applies R_A or R_B to a vector whose first entry is the root's, and may reuse it."""
    bins, state, done = packet.amplitudes(), np.zeros(states), 0
    for steps in deadline.paced(packet.queries // 2):
        for number in range(done, done + steps):
            state[0] = bins[number]
            state = reflected(reflected(state, R_A), R_B)
            bins[number] = state[0].real
        done += steps
    state[0] = 0
    sign = (bins * bins[::-1]).sum() + (state.conj() * reflected(state.copy(), R_B)).real.sum()
    return float(np.clip((1 + sign) / 2, 0, 1))
