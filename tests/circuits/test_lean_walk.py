import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import dense
from support.instances import instances, solutions, tiny_instances
from support.running import outcome

from qcsp.backends.simulators.sparse import SparseState
from qcsp.circuits.arithmetic.superposition import uniform
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.counting import count
from qcsp.circuits.gateset.gates import X, h
from qcsp.circuits.walks.lean.step import LeanStep
from qcsp.circuits.walks.step import StepStyle
from qcsp.core.registers import register_size
from qcsp.papers.published.seidel import TREE, figure_6
from qcsp.trees.plain.static_order import StaticOrder

TREES = st.sampled_from(["plain", "padded"])
ORDERS = st.sampled_from(["natural", "reversed", "occurrence"])
LAYOUTS = st.sampled_from(["narrow", "wide"])
SAVINGS = st.sampled_from(["all", "none", "fold", "late-start", "truncate", "relative-phase"])


@pytest.mark.parametrize("values", [*range(1, 18), 23, 45])
def test_the_uniform_superposition_of_any_size(values):
    size = register_size(values)
    state = SparseState(size + 1)
    state.apply([Block([h(size), *uniform(range(size), values, [(size, True)])])])
    amplitudes = state.amplitudes()
    idle = amplitudes.pop(0)
    found = {code - 2**size: a / idle for code, a in amplitudes.items() if abs(a) > 1e-12}
    assert found == pytest.approx(dict.fromkeys(range(values), values**-0.5))


@settings(max_examples=120)
@given(instances, TREES, ORDERS, LAYOUTS)
def test_the_step_is_r_b_r_a_on_every_node_and_leaves_the_ancillas_clean(
    instance, tree, order, layout
):
    search = StaticOrder.of(instance.model, order, tree == "padded")
    marked = dense.tree_of(search)
    assume(len(marked) < 150)
    r_a, r_b = dense.reflections(marked, 3 * search.depth)
    step = LeanStep(search, StepStyle(3, wide=layout == "wide"))
    (control,) = step.workspace.new(1)
    blocks = [*step.reflection(0, control), *step.reflection(1, control)]
    codes = [
        1 << step.at[len(path)] | sum(i << step.branch[d][0] for d, i in enumerate(path, 1) if i)
        for path in marked
    ]
    assert [step.path_of(code) for code in codes] == list(marked)
    for code, column in zip(codes, (r_b @ r_a).T, strict=True):
        state = SparseState(step.workspace.qubits)
        node = [X(qubit) for qubit in step.node_register if code >> qubit & 1]
        state.apply([Block([*node, h(control)]), *blocks])
        amplitudes = state.amplitudes()
        idle = amplitudes.pop(code)
        found = [amplitudes.pop(other | 1 << control, 0) / idle for other in codes]
        np.testing.assert_allclose(found, column, atol=1e-9)
        assert sum(abs(stray) for stray in amplitudes.values()) < 1e-9


@given(tiny_instances, TREES, ORDERS, LAYOUTS, SAVINGS, st.integers(1, 4))
def test_no_saving_changes_p_accept(instance, tree, order, layout, savings, precision):
    options = {"tree": tree, "order": order, "precision": precision}
    gates = outcome("walk-detect", instance, "sparse", layout=layout, savings=savings, **options)
    assert gates.p_accept == pytest.approx(
        outcome("walk-detect", instance, **options).p_accept, abs=1e-9
    )


@settings(max_examples=25)
@given(tiny_instances, TREES, LAYOUTS, st.integers(2, 3))
def test_the_u3_cx_circuit_with_its_relative_phases_agrees_on_aer(
    instance, tree, layout, precision
):
    options = {"tree": tree, "precision": precision}
    assume(outcome("walk-detect", instance, "count", layout=layout, **options).circuit.qubits < 45)
    gates = outcome("walk-detect", instance, "aer-mps", layout=layout, **options)
    assert gates.p_accept == pytest.approx(
        outcome("walk-detect", instance, **options).p_accept, abs=1e-6
    )


@given(tiny_instances, TREES, st.integers(1, 5))
def test_summing_the_counter_equals_the_whole_circuit(instance, tree, precision):
    whole, summed = (
        outcome("walk-find", instance, "sparse", tree=tree, precision=precision, counter=counter)
        for counter in ("simulated", "summed")
    )
    assert summed.p_accept == pytest.approx(whole.p_accept, abs=1e-9)
    assert (whole.evidence, "summed" in summed.evidence) == (None, True)
    assert summed.values in (solutions(instance) or [None])


def test_the_reference_board_at_the_precision_that_decides():
    result = outcome("walk-detect", figure_6(9), "sparse", precision=6, **TREE)
    assert result.p_accept == pytest.approx(0.587991, abs=1e-6)


def test_the_wide_layout_trades_qubits_for_depth():
    narrow, wide = (
        count(
            outcome("walk-detect", figure_6(9), "count", precision=6, layout=layout, **TREE).circuit
        )
        for layout in ("narrow", "wide")
    )
    assert (wide.qubits > narrow.qubits, 2 * wide.depth < narrow.depth) == (True, True)
