"""The simulator that runs gates once on each basis state, against qblaze and against sabotage."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.running import outcome

from qcsp import generate
from qcsp.backends.readout import Request
from qcsp.backends.simulators import sparse
from qcsp.backends.simulators.reuse import amplification, walk
from qcsp.backends.simulators.reuse.learning import DirtyAncilla
from qcsp.backends.simulators.reuse.program import mask_of, run_on_each
from qcsp.backends.simulators.sparse import SparseState
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Phase, U, X
from qcsp.methods.walks.circuits import Builder
from qcsp.methods.walks.declared import WalkOptions
from qcsp.solvers.searches import search_for

# On both sides of the words' edges.
QUBITS = [0, 1, 63, 64, 65, 130]
ANGLES = st.sampled_from([np.pi, np.pi / 2, -np.pi / 2, 0.3, 0.0])


@st.composite
def gates(draw):
    target, *others = draw(st.permutations(QUBITS))
    controls = tuple((qubit, draw(st.booleans())) for qubit in others[: draw(st.integers(0, 4))])
    pair = ((others[0], True), (others[1], False))
    turn = U(target, draw(ANGLES), draw(ANGLES), draw(ANGLES))
    phase = Phase(((target, True), *controls), draw(ANGLES))
    return draw(st.sampled_from([X(target, controls), And(target, pair), turn, phase]))


@given(st.lists(st.lists(gates(), max_size=8).map(Block), max_size=4))
def test_random_gates_give_qblaze_s_amplitudes(blocks):
    spread = Block(U(qubit, 0.4 + qubit) for qubit in QUBITS)
    before = SparseState(131)
    before.apply([spread])
    start = before.amplitudes()
    before.apply(blocks)
    # Repeated, to fill several words of each plane and a second batch.
    rows = np.array([mask_of((q for q in QUBITS if s >> q & 1), 3) for s in start] * 9)
    weights, overlap, expected = list(start.values()) * 9, 0, before.amplitudes()
    for source, row, amplitude in zip(*run_on_each(blocks, rows), strict=True):
        state = int.from_bytes(row.tobytes(), "little")
        overlap += weights[source] * amplitude * np.conj(expected.get(state, 0)) / 9
    assert abs(overlap) == pytest.approx(1, abs=1e-9)


FORMULA = generate("sat", options={"n": 5, "m": 14}, seed=3)


def circuit_and_reflections(tree):
    options = WalkOptions(tree=tree)
    built = Builder(options, search_for(FORMULA, options.choice)).detection((), 1, 7)
    return built.detection_only(), built.reflections()


def p_accept(circuit, reflections):
    return walk.run(circuit, reflections, Request(1, 1, 100)).first_register.probability_of(0)


def with_gates(reflections, parity, index, gates):
    blocks = [list(each) for each in reflections.blocks]
    blocks[parity][index] = Block(gates)
    return replace(reflections, blocks=tuple(blocks))


@pytest.mark.parametrize(("tree", "index"), [("plain", 1), ("cover", 2)])
def test_breaking_one_gate_changes_the_answer(tree, index):
    circuit, reflections = circuit_and_reflections(tree)
    right = outcome("walk-detect", FORMULA, tree=tree, precision=7).p_accept
    assert p_accept(circuit, reflections) == pytest.approx(right, abs=1e-12)
    gates = reflections.blocks[0][index].gates
    changed = []
    for place in (i for i, gate in enumerate(gates) if isinstance(gate, Phase)):
        broken = with_gates(reflections, 0, index, gates[:place] + gates[place + 1 :])
        changed.append(abs(p_accept(circuit, broken) - right))
    assert max(changed) > 0.01


@pytest.mark.parametrize("tree", ["plain", "cover"])
def test_an_ancilla_left_dirty_deep_in_the_tree_is_noticed(tree):
    circuit, reflections = circuit_and_reflections(tree)
    ancilla = next(
        q for q in range(circuit.qubits) if q not in {*reflections.node, reflections.control}
    )
    at_depth_4 = (reflections.node[4], True)
    gates = [*reflections.blocks[1][-1].gates, X(ancilla, (at_depth_4,))]
    with pytest.raises(DirtyAncilla, match=f"ancilla {ancilla} dirty"):
        p_accept(circuit, with_gates(reflections, 1, -1, gates))


@pytest.mark.parametrize("name", ["grover", "partial-diffusion", "pi3", "mizel", "fixed-point"])
@pytest.mark.parametrize(
    ("instance", "oracle"),
    [
        (FORMULA, {}),
        (generate("colouring", options={"n": 3, "colours": 3}), {"oracle": "low-depth"}),
        (generate("kakuro", options={"rules": "relaxed", "bits": 2}), {"adder": "qft"}),
    ],
)
def test_reusing_the_oracle_equals_qblaze(name, instance, oracle, monkeypatch):
    reused = outcome(name, instance, "sparse", iterations=2, **oracle)
    monkeypatch.setattr(amplification, "pays", lambda *_: False)
    whole = outcome(name, instance, "sparse", iterations=2, **oracle)
    assert reused.p_success == pytest.approx(whole.p_success, abs=1e-9)
    assert ("reused" in reused.evidence, whole.evidence) == (True, None)


def test_an_oracle_that_does_not_clean_up_is_noticed():
    circuit = outcome("grover", FORMULA, "count", iterations=1).circuit
    start, compute, mark, uncompute, diffuse = circuit.blocks
    broken = Block(uncompute.gates[:-1])
    parts, oracle = [start, compute, mark, broken, diffuse], replace(circuit.oracle, last=broken)
    with pytest.raises(DirtyAncilla):
        sparse.run(replace(circuit, parts=parts, oracle=oracle), "sparse", Request(1, 1, 100))


def test_a_short_walk_sees_only_the_top_of_a_vast_tree():
    formula = generate("sat", options={"n": 80, "m": 5})
    reused, whole = (
        outcome("walk-detect", formula, "sparse", precision=3, counter=counter, tree_bound=2**81)
        for counter in ("summed", "simulated")
    )
    assert reused.p_accept == pytest.approx(whole.p_accept, abs=1e-9)
    assert "once on each basis state" in reused.evidence
