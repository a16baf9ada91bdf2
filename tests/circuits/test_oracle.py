from itertools import product

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit.quantum_info import Statevector
from support.instances import instances, kakuros, solutions, tiny_instances

from qcsp.backends.simulators.sparse import SparseState
from qcsp.circuits.amplification.oracle import OracleStyle, is_solution
from qcsp.circuits.arithmetic.adders import add
from qcsp.circuits.arithmetic.superposition import uniform
from qcsp.circuits.gateset import export
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import Phase, conjugated, cx, h
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.core.registers import register_size
from qcsp.problems.constraints.simple import LinearSum, NotEqual
from qcsp.problems.model import Model

ADDERS = ["majority", "classical", "qft", "ripple"]
STYLES = st.builds(
    OracleStyle,
    st.sampled_from(["narrow", "flags", "shared", "low-depth"]),
    st.sampled_from(["in-place", "registers"]),
    st.sampled_from(ADDERS),
)


@pytest.mark.parametrize("adder", ADDERS)
@pytest.mark.parametrize(
    ("m", "n"), [(1, 1), (1, 2), (2, 2), (1, 4), (3, 3), (3, 4), (2, 5), (4, 2)]
)
@pytest.mark.parametrize("weight", [1, -3])
def test_an_adder_adds_every_pair(adder, m, n, weight):
    workspace = Workspace()
    source, target, before = workspace.new(m), workspace.new(n), workspace.new(n)
    with workspace.section() as section:
        add(section, adder, source, target, weight)
    state = SparseState(workspace.qubits)
    state.apply([Block([*map(h, source + target), *map(cx, target, before), *section.gates])])
    found = {code for code, amplitude in state.amplitudes().items() if abs(amplitude) > 1e-9}
    pairs = product(range(2**m), range(2**n))
    assert found == {a | (b + weight * a) % 2**n << m | b << m + n for a, b in pairs}


def phase_oracle(model, style):
    """The oracle on all inputs at once, and the basis state of each assignment."""
    workspace = Workspace(wide=style.oracle == "low-depth")
    registers = [workspace.new(register_size(len(domain))) for domain in model.domains]
    start = [g for r, d in zip(registers, model.domains, strict=True) for g in uniform(r, len(d))]
    with workspace.section() as section:
        solved = tuple(is_solution(section, model, registers, style))
        gates = conjugated(section.gates, [Phase(solved, spare=workspace.spare(len(solved)))])
    codes = {
        values: sum(
            d.index(v) << r[0]
            for v, d, r in zip(values, model.domains, registers, strict=True)
            if r
        )
        for values in product(*model.domains)
    }
    return Circuit(max(1, workspace.qubits), [Block(start + gates)]), codes


def assert_marks(amplitudes, codes, expected):
    """Full overlap means the right sign on each input, no stray phase, and clean ancillas."""
    signs = [-1 if list(values) in expected else 1 for values in codes]
    overlap = np.dot(signs, [amplitudes(code) for code in codes.values()]) / np.sqrt(len(codes))
    assert abs(overlap) == pytest.approx(1, abs=1e-9)


def check_on_sparse(model, style, expected):
    circuit, codes = phase_oracle(model, style)
    state = SparseState(circuit.qubits)
    state.apply(circuit.blocks)
    amplitudes = state.amplitudes()
    assert_marks(lambda code: amplitudes.get(code, 0), codes, expected)


@settings(max_examples=200)
@given(instances | kakuros(), STYLES)
def test_each_oracle_marks_exactly_the_solutions(instance, style):
    check_on_sparse(instance.model, style, solutions(instance))


@given(tiny_instances | kakuros(3), STYLES)
def test_so_does_its_u3_cx_form(instance, style):
    circuit, codes = phase_oracle(instance.model, style)
    assume(circuit.qubits <= 14)
    assert_marks(Statevector(export.to_qiskit(circuit, 100)).data.item, codes, solutions(instance))


@st.composite
def linear_systems(draw):
    """Any rank, weights other than 1, and domains of any size."""
    ranges = st.builds(
        lambda a, n, step: tuple(range(a, a + n * step, step)),
        *map(st.integers, (-2, 1, 1), (2, 5, 2)),
    )
    domains = tuple(draw(st.lists(ranges, min_size=2, max_size=3)))
    planted = [draw(st.sampled_from(domain)) for domain in domains]
    constraints = [NotEqual(0, 1)] if draw(st.booleans()) else []
    for _ in range(draw(st.integers(1, 4))):
        weights = tuple(draw(st.integers(-3, 3)) for _ in domains)
        total = np.dot(weights, planted) + draw(st.sampled_from([0, 0, 0, 0, 1, 8, -16]))
        constraints.append(LinearSum(tuple(range(len(domains))), weights, int(total)))
    return Model(domains, tuple(constraints))


@settings(max_examples=200)
@given(linear_systems(), STYLES)
def test_no_sum_wraps_round_into_a_false_solution(model, style):
    expected = [list(values) for values in product(*model.domains) if model.satisfied_by(values)]
    check_on_sparse(model, style, expected)
