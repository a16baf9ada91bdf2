from functools import partial
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import running
from support.instances import formulas, solutions, tiny_instances
from support.models import declared, models

from qcsp.circuits.walks.window import Window
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.families import generate
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.cp.exact_engine import ExactEngine
from qcsp.quantum.cp.jarret_wan import Finder
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.tree_size import estimate_size, stop_after
from qcsp.quantum.cp.walk_device import WalkDevice
from qcsp.quantum.walks import exact_walk
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.region import Region

METHODS = [
    ("walk-jw", {}),
    ("walk-jw", {"window": "dolph"}),
    ("walk-ak", {}),
    ("walk-chunky", {"chunk": 3}),
    ("walk-bounded", {"levels": 2}),
]
outcome = partial(running.outcome, sizes=False)


def _set_up(instance, seed=1):
    search = StaticOrder.of(instance.model)
    tree = search.tree(100)
    paths = sorted(map(tree.path, range(tree.nodes)))
    return LocalView(search), WalkDevice(ExactEngine(search.preorder(100), 10), seed), paths


def _one_solution(depth):
    """A path of this depth, with a rejected child at each level: its resistance is its depth."""
    return Formula(depth, tuple((v,) for v in range(1, depth + 1)))


def _dense_step(tree, alpha):
    reflections = [np.eye(tree.nodes), np.eye(tree.nodes)]
    for node in np.flatnonzero(~tree.marked):
        star = np.eye(tree.nodes)[node]
        star[tree.first_child[node] : tree.first_child[node + 1]] = 1 if node else alpha**0.5
        reflections[len(tree.path(node)) % 2] -= 2 * np.outer(star, star) / (star @ star)
    return reflections[1] @ reflections[0]


@settings(max_examples=25)
@given(formulas(4), st.floats(0.3, 20), st.integers(1, 5))
def test_phase_estimation_matches_dense_matrices_and_the_bounds(formula, alpha, precision):
    tree, size = StaticOrder.of(formula.model).tree(100), 2**precision
    step = _dense_step(tree, alpha)
    powers = np.array([np.linalg.matrix_power(step, j)[:, 0] for j in range(size)])
    readings = (np.abs(np.fft.fft(powers, axis=0) / size) ** 2).sum(axis=1)
    assert np.allclose(exact_walk.phase_distribution(tree, precision, alpha), readings)
    assert np.allclose(exact_walk.accepted_state(tree, precision, alpha), powers.mean(axis=0))
    if tree.marked.any():
        assert readings[0] >= alpha / (alpha + tree.depth) - 1e-9
    else:
        assert readings[0] <= (1 + alpha * (tree.nodes - 1)) / size**2 + 1e-9


@given(formulas(), st.data())
def test_the_device_walks_exactly_the_nodes_of_a_region(formula, draws):
    view, device, paths = _set_up(formula)
    horizon = draws.draw(st.integers(1, 5))
    start = draws.draw(st.sampled_from([path for path in paths if len(path) <= horizon]))
    stop = draws.draw(st.sampled_from([None, *(path for path in paths if path > start)]))
    region = Region(start[: draws.draw(st.integers(0, len(start)))], start, stop, horizon)
    engine = ExactEngine(StaticOrder.of(formula.model).preorder(100), 10)
    held, tree = (
        sorted(filter(region.holds, paths), key=len),
        engine.tree_of(region),
    )
    assert tree.marked.tolist() == [view.is_marked(region, path) for path in held]
    assert {device.accepted_node(region, 2, Window.flat(2)) for _ in range(20)} <= {None, *held}
    assert (device.steps, device.runs.total()) == (20 * 3, 20)


@pytest.mark.parametrize("n", [4, 8, 12])
def test_size_estimates_and_chunks_are_near_the_truth(n):
    view, device, paths = _set_up(generate("sat", {"n": n}, 1))
    estimates = [estimate_size(view, device, Region(), len(paths)) for _ in range(9)]
    assert np.median(estimates) == pytest.approx(len(paths), rel=0.35)
    starts = [()]
    while (stop := stop_after(view, device, starts[-1], 10)) is not None:
        starts.append(stop)
    sizes = [paths.index(b) - paths.index(a) for a, b in pairwise(starts)]
    assert min(sizes) > 0
    assert np.median(sizes) == pytest.approx(10, rel=0.35)
    # The median would not show a large subtree that was taken for a small one.
    assert np.mean(sizes) == pytest.approx(10, rel=0.25)


@pytest.mark.parametrize("depth", [2, 8, 32])
def test_the_resistance_is_estimated_within_a_small_factor(depth):
    view, device, paths = _set_up(_one_solution(depth))
    finder = Finder(view, device, 0.01)
    estimates = [finder.resistance(Region(), len(paths)) or depth for _ in range(15)]
    assert depth / 4 <= np.median(estimates) <= 2 * depth


@pytest.mark.parametrize(("method", "own"), METHODS)
@settings(max_examples=25)
@given(
    st.one_of(
        st.tuples(tiny_instances, st.sampled_from([{}, {"tree": "padded"}, {"propagate": True}])),
        st.tuples(models().map(declared), st.just({"propagate": True, "branching": "split"})),
    )
)
def test_each_search_agrees_with_brute_force(method, own, case):
    instance, tree = case
    found, expected = outcome(method, instance, **tree, **own), solutions(instance)
    assert (found.values in expected) if expected else (found.answer == "unsat")


@pytest.mark.parametrize(("method", "own"), METHODS)
def test_each_search_can_fail_but_no_more_often_than_delta(method, own):
    """One solution at the full depth is the worst case: a run accepts only half the time."""
    instance, delta, runs = _one_solution(4), 0.25, 150
    found = [outcome(method, instance, seed=s, delta=delta, **own) for s in range(runs)]
    assert 0 < sum(each.answer == "unsat" for each in found) <= delta * runs


@pytest.mark.parametrize("window", ["flat", "dolph"])
def test_bad_luck_in_a_descent_gives_the_steps_no_heavy_tail(window):
    steps = [
        outcome("walk-jw", _one_solution(24), seed=seed, window=window).queries
        for seed in range(150)
    ]
    assert np.mean(steps) < 2 * np.median(steps)


def test_a_tree_full_of_solutions_gives_the_ladder_no_heavy_tail():
    every_colouring = Graph(4, (), 6)
    steps = [
        outcome("walk-jw", every_colouring, seed=seed, window="dolph", tree="cover").queries
        for seed in range(60)
    ]
    assert np.mean(steps) < 2 * np.median(steps)


def test_walk_bounded_needs_no_longer_runs_on_a_larger_tree():
    small, large = (
        outcome("walk-bounded", generate("sat", {"n": n, "ratio": 7}, 1), levels=2) for n in (8, 16)
    )
    assert large.nodes > 8 * small.nodes
    assert large.details["most_precision"] <= small.details["most_precision"] + 1


def test_walk_ak_pays_only_for_the_nodes_before_the_first_solution():
    steps = {}
    for first in (-1, 1):
        # The half of the tree that holds no solution comes last or first.
        instance = Formula(9, ((first, 9), (first, -9)))
        steps[first] = outcome("walk-ak", instance).queries
    assert 3 * steps[-1] < steps[1]


def test_filtering_changes_the_price_of_a_step_and_nothing_else():
    instance = generate("model", {"kind": "round-robin", "n": 5}, 1)
    classical, quantum = (
        outcome("walk-jw", instance, propagate=True, filtering=name)
        for name in ("classical", "quantum")
    )
    assert (classical.queries, classical.nodes) == (quantum.queries, quantum.nodes)
    prices = [found.details["costliest_node_queries"] for found in (classical, quantum)]
    assert 0 < prices[0] < prices[1]
    assert quantum.details["modelled_filter_queries"] == 4 * quantum.queries * prices[1]
