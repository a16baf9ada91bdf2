"""The scattering test's bound, against the exact engine on trees of every shape."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.trees import broom, comb, path, shapes, star, tree_of

from qcsp.circuits.walks.scattering import Packet
from qcsp.quantum.walks.exact_walk import Stars
from qcsp.quantum.walks.scattering import cheapest_plan, p_accept

DELTAS = st.sampled_from([0.3, 0.1, 0.01, 0.001, 1e-9])


def leaves(depths):
    return [
        i
        for i, (own, after) in enumerate(zip(depths, [*depths[1:], 0], strict=True))
        if after <= own
    ]


def error_on(depths, marked, delta):
    tree = tree_of(depths, marked)
    plan = cheapest_plan(tree.nodes, tree.depth, delta)
    accepts = p_accept(tree, plan)
    return 1 - accepts if marked else accepts, plan


@settings(max_examples=30)
@given(shapes, DELTAS, st.data())
def test_no_tree_errs_more_than_the_bound(depths, delta, draws):
    for marked in (
        [],
        draws.draw(st.lists(st.sampled_from(leaves(depths)), min_size=1, max_size=3)),
    ):
        error, plan = error_on(depths, marked, delta)
        assert error <= plan.error
        assert plan.failure <= delta


def brush(leaves, length):
    """All the weight at the root, beside one long path."""
    return star(leaves) + path(length)[1:]


@pytest.mark.parametrize("delta", [0.1, 0.001])
def test_the_worst_trees_come_within_a_factor_of_two_of_the_bound(delta):
    worst = [path(400), star(3000), broom(60, 3000), broom(200, 200), comb(200), brush(3000, 60)]
    shares = []
    for depths in worst:
        for marked in ([], [len(depths) - 1]):
            error, plan = error_on(depths, marked, delta)
            shares.append(error / plan.error)
    assert 1 / 2 < max(shares) <= 1


@settings(max_examples=40)
@given(shapes, st.floats(0.01, 0.7), st.booleans())
def test_each_frequency_comes_back_with_a_lag_within_the_lemma(depths, u, is_marked):
    tree = tree_of(depths, [len(depths) - 1] * is_marked)
    edges, step = tree.nodes - 1, np.eye(tree.nodes)
    stars = Stars.of(tree, math.sqrt(tree.depth / edges))
    for column in step:
        stars.reflect(column, 0)
        stars.reflect(column, 1)
    step, turn = step.T, np.exp(2j * math.atan(u / math.sqrt(tree.depth * edges)))
    inside = np.linalg.solve(turn * np.eye(edges) - step[1:, 1:], step[1:, 0])
    factor = step[0, 0] + step[0, 1:] @ inside
    tangent = u * (1 - u**2) / (1 - 2 * u**2) if is_marked else u / (1 - u**2)
    assert abs(factor) == pytest.approx(1)
    assert 0 <= -np.angle(factor if is_marked else -factor) <= 2 * math.atan(tangent) + 1e-9


@pytest.mark.parametrize(("nodes", "depth"), [(2, 1), (40, 9), (3002, 50), (10**5, 80)])
def test_the_bound_is_that_of_the_packet_s_own_spectrum(nodes, depth):
    plan, scale = cheapest_plan(nodes, depth, 0.001), math.sqrt(depth * (nodes - 1))
    points = 2 ** (plan.packet.clock_qubits + 7)
    power = np.abs(np.fft.fft(plan.packet.amplitudes(), points)) ** 2 / points
    omega = np.abs(np.fft.fftfreq(points, 1 / math.tau))
    u, gamma, due = np.tan(omega / 2) * scale, plan.root_weight * scale, omega * plan.packet.delay
    errors = []
    for lag, known in (
        (2 * np.arctan2(gamma * u, 1 - u**2), u < 1),
        (2 * np.arctan2(u * (1 - u**2), gamma * (1 - 2 * u**2)), 2 * u**2 < 1),
    ):
        errors.append(power @ np.where(known, np.sin(np.maximum(lag - due, due) / 2) ** 2, 1))
    assert 0.9 * plan.error <= max(errors) <= plan.error


@given(st.integers(32, 10**6) | st.just(10**400), st.integers(32, 1000))
@settings(max_examples=15)
def test_it_takes_at_most_26_steps_for_each_root_of_nodes_times_depth(nodes, depth):
    plan = cheapest_plan(nodes, depth, 0.001)
    assert (plan.steps**2 <= 26**2 * nodes * depth, plan.failure <= 0.001) == (True, True)


def test_half_the_packet_is_too_short():
    tree = tree_of(broom(30, 300))
    plan = cheapest_plan(tree.nodes, tree.depth, 0.001)
    short = replace(plan, packet=Packet(plan.packet.bins // 2, plan.packet.delay))
    assert p_accept(tree, short) > plan.error
