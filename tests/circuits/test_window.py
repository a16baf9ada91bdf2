"""The Dolph–Chebyshev window: its weights, its gates and its bounds."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.signal.windows import chebwin

from qcsp.backends.simulators.sparse import SparseState
from qcsp.checking.walks.windows import check_preparation
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import U
from qcsp.circuits.promises import Prepares
from qcsp.circuits.walks.window import Window, preparation
from qcsp.quantum.walks.exact_walk import windowed_state
from qcsp.trees.tree import Preorder, Tree


@pytest.mark.filterwarnings("ignore:This window is not suitable")
@pytest.mark.parametrize("terms", [2, 4, 12, 1000])
@pytest.mark.parametrize("ripple", [0.001, 0.3])
def test_the_weights_are_scipy_s(terms, ripple):
    expected = chebwin(terms, -20 * np.log10(ripple))
    np.testing.assert_allclose(
        Window(terms, ripple).weights(), expected / expected.sum(), atol=1e-12
    )


@pytest.mark.parametrize("qubits", range(1, 6))
def test_the_gates_prepare_any_chances_and_the_checker_misses_no_gate(qubits):
    chances = np.random.default_rng(qubits).dirichlet(np.ones(2**qubits))
    gates, state = preparation(range(qubits), chances), SparseState(qubits)
    state.apply([Block(gates)])
    amplitudes = np.array([state.amplitudes()[value] for value in range(2**qubits)])
    assert abs(amplitudes @ np.sqrt(chances)) == pytest.approx(1)
    promise = Prepares(Block(gates), range(qubits), chances)
    assert check_preparation(promise).name == "proved"
    for place, gate in enumerate(gates):
        instead = [replace(gate, theta=gate.theta + 1e-4)] if isinstance(gate, U) else []
        broken = Block([*gates[:place], *instead, *gates[place + 1 :]])
        assert check_preparation(replace(promise, block=broken)).fault


@settings(max_examples=200)
@given(st.lists(st.integers(0, 4), min_size=1, max_size=40), st.floats(0.1, 12), st.data())
def test_both_kinds_of_error_keep_their_bounds(climbs, weight, data):
    depths = [0]
    for climb in climbs:
        depths.append(max(1, depths[-1] + 1 - climb))
    height, marked = max(depths), np.zeros(len(depths), np.bool_)
    gap = ((weight + 1) * height * len(climbs)) ** -0.5
    terms = 4 * data.draw(st.integers(1, int(1 / gap) + 1))
    ripple = 1 / np.cosh((terms - 1) * np.arcsinh(gap))

    def p_accept():
        tree = Tree.from_preorder(height, Preorder(np.array(depths, np.int32), marked))
        return (windowed_state(tree, Window(terms, ripple).half(), weight * height) ** 2).sum()

    assert p_accept() <= ripple**2 + 1e-9
    marked[depths.index(height)] = True
    assert p_accept() >= weight / (weight + 1) - 1e-9
