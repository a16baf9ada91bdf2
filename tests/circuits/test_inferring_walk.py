"""The circuits of tree=forward, tree=cover and order=dsatur."""

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import qasm2
from support import dense
from support.instances import formulas, graphs, instances, solutions, tiny_instances
from support.models import KINDS, declared, models
from support.running import INSTANCES, outcome

import qcsp
from qcsp import generate, read
from qcsp.backends.simulators.sparse import SparseState
from qcsp.circuits.arithmetic.logic import Logic
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.counting import count
from qcsp.circuits.gateset.gates import X, h
from qcsp.circuits.gateset.workspace import Section, Workspace
from qcsp.circuits.walks.inferring.ladder import climbed, rungs
from qcsp.circuits.walks.inferring.start import Start
from qcsp.circuits.walks.inferring.step import InferringStep
from qcsp.circuits.walks.step import StepStyle
from qcsp.methods.trees import TreeOptions
from qcsp.solvers.searches import search_for
from qcsp.trees.inference import kernel

TREES = st.sampled_from([{"tree": "forward"}, {"tree": "cover"}])
DSATUR = st.just({"order": "dsatur"})
LAYOUTS = st.sampled_from(["narrow", "wide"])
SAVINGS = st.sampled_from(["all", "none", "fold", "late-start", "truncate", "relative-phase"])
TINY = st.tuples(tiny_instances, TREES) | st.tuples(graphs(5, 3), DSATUR)


def check_on_qblaze(search, root, wide):
    """Run each reflection on each node that it reaches, and compare with the dense matrices."""
    whole = dense.paths_of(search)
    marked = {path[len(root) :]: is_ for path, is_ in whole.items() if path[: len(root)] == root}
    step = InferringStep(Start.of(search, root), StepStyle(3, wide))
    (control,) = step.workspace.new(1)
    reflections = [step.reflection(parity, control) for parity in (0, 1)]
    index = {path: number for number, path in enumerate(marked)}
    codes = [sum(1 << gate.target for gate in step.go_to_root().gates)]
    for code in codes:
        for blocks, matrix in zip(
            reflections, dense.reflections(marked, 3 * step.depth), strict=True
        ):
            state = SparseState(step.workspace.qubits)
            node = [X(qubit) for qubit in step.node_register if code >> qubit & 1]
            state.apply([Block([*node, h(control)]), *blocks])
            amplitudes = {s: a for s, a in state.amplitudes().items() if abs(a) > 1e-9}
            idle, column = amplitudes.pop(code), np.zeros(len(marked), complex)
            for result, amplitude in amplitudes.items():
                other = result ^ 1 << control
                assert other < 2 ** len(step.node_register)
                column[index[step.path_of(other)]] = amplitude / idle
                codes += [other] * (other not in codes)
            np.testing.assert_allclose(column, matrix[:, index[step.path_of(code)]], atol=1e-9)
    assert sorted(map(step.path_of, codes)) == sorted(marked)


@settings(max_examples=120)
@given(st.tuples(instances, TREES) | st.tuples(graphs(6, 4), DSATUR), st.booleans(), st.data())
def test_each_reflection_is_the_dense_matrix_and_leaves_the_ancillas_clean(case, wide, draws):
    search = search_for(case[0], TreeOptions(**case[1]).choice)
    assume(search.census().nodes < 40)
    root = draws.draw(st.just(()) | st.sampled_from(list(dense.paths_of(search))))
    check_on_qblaze(search, root, wide)


@settings(max_examples=80)
@given(graphs(7, 5), TREES, st.booleans(), st.data())
def test_so_it_is_with_the_symmetry_of_colours(graph, tree, wide, draws):
    search = search_for(graph, TreeOptions(**tree, symmetry=True).choice)
    assume(search.census().nodes < 60)
    root = draws.draw(st.just(()) | st.sampled_from(list(dense.paths_of(search))))
    check_on_qblaze(search, root, wide)


@pytest.mark.slow
@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=12)
@given(st.data(), TREES, LAYOUTS)
def test_each_kind_of_constraint_gives_the_exact_p_accept(kind, draws, tree, layout):
    instance = declared(draws.draw(models([kind], most=2)))
    gates = outcome("walk-find", instance, "sparse", layout=layout, counter="summed", **tree)
    assert gates.p_accept == pytest.approx(
        outcome("walk-find", instance, **tree).p_accept, abs=1e-9
    )


@pytest.mark.slow
@pytest.mark.parametrize("layout", ["narrow", "wide"])
@pytest.mark.parametrize("tree", ["forward", "cover"])
@pytest.mark.parametrize(
    "instance",
    [
        generate("sat", options={"k": 6, "n": 9}),
        generate("colouring", options={"n": 12, "colours": 4}),
        generate("sudoku", options={"size": 6, "blanks": 28, "kind": "any"}),
        generate("kakuro", options={"rows": 3, "cols": 3}),
        generate("kakuro", options={"rows": 2, "cols": 3, "rules": "relaxed", "bits": 2}),
        declared(
            {"variables": dict.fromkeys("abcde", "1..5"), "constraints": [{"circuit": [*"abcde"]}]}
        ),
    ],
    ids=["sat", "colouring", "sudoku", "kakuro", "relaxed", "circuit"],
)
def test_larger_trees_give_the_exact_p_accept(instance, tree, layout):
    gates = outcome("walk-find", instance, "sparse", tree=tree, layout=layout)
    exact = outcome("walk-find", instance, tree=tree)
    assert (gates.p_accept, gates.answer) == (pytest.approx(exact.p_accept, abs=1e-9), exact.answer)
    assert gates.values is None or instance.violation(instance.solution(gates.values)) is None


@given(TINY, LAYOUTS, SAVINGS, st.integers(1, 4))
def test_no_saving_changes_p_accept(case, layout, savings, precision):
    instance, options = case[0], case[1] | {"precision": precision}
    gates = outcome("walk-find", instance, "sparse", layout=layout, savings=savings, **options)
    assert gates.p_accept == pytest.approx(outcome("walk-find", instance, **options).p_accept)
    assert gates.values in [None, *solutions(instance)]


@settings(max_examples=14)
@given(st.tuples(formulas(3) | graphs(3, 3), TREES) | st.tuples(graphs(4, 3), DSATUR), LAYOUTS)
def test_the_u3_cx_circuit_with_its_relative_phases_agrees_on_aer(case, layout):
    instance, options = case[0], case[1] | {"precision": 2, "root_weight": 2}
    assume(outcome("walk-detect", instance, "count", layout=layout, **options).circuit.qubits < 75)
    gates = outcome("walk-detect", instance, "aer-mps", layout=layout, **options)
    exact = outcome("walk-detect", instance, **options)
    assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-6)


@settings(max_examples=150)
@given(st.lists(st.sets(st.integers(0, 11), max_size=9), min_size=2, max_size=6), st.data())
def test_the_ladder_finds_the_first_open_item_with_the_fewest(members, draws):
    logic = Logic(Section(workspace := Workspace()))
    live, met = workspace.new(12), workspace.new(len(members))
    items = [([(q, True) for q in own], (m, True)) for own, m in zip(members, met, strict=True)]
    winners = climbed(logic, items, list(rungs(items)))
    closed = draws.draw(st.sets(st.sampled_from(range(len(members)))))
    alive = set(live).difference(draws.draw(st.sets(st.sampled_from(live))))
    alive = alive.difference(*(members[index] for index in closed))
    ones = alive | {met[index] for index in closed}
    for gate in logic.section.gates:
        if all((qubit in ones) == value for qubit, value in gate.controls):
            ones ^= {gate.target}
    best = min(range(len(members)), key=lambda i: (i in closed, len(members[i] & alive)))
    assert [index for index, (qubit, _) in enumerate(winners) if qubit in ones] == [best]


def test_a_17_clue_sudoku_gate_by_gate():
    (board,) = read(INSTANCES / "sudoku/booth-figure-1.sdk")
    found = outcome("walk-find", board, "sparse", tree="cover")
    assert (board.violation(board.solution(found.values)), found.guarantee) == (None, True)
    step = count(outcome("walk-step", board, tree="cover").circuit)
    assert (step.qubits <= 4000, step.toffoli <= 40_000) == (True, True)


def test_building_a_step_asks_about_no_node_but_the_root(monkeypatch):
    formula = generate("sat", options={"n": 300})
    outcome("walk-step", generate("sat"), tree="cover")
    for name in ("search", "probe", "branches"):
        monkeypatch.delattr(kernel, name)
    assert outcome("walk-step", formula, tree="cover").circuit.qubits > 300


def test_it_exports_with_the_counts_of_its_record(tmp_path):
    options = {"tree": "cover", "precision": 3}
    record = qcsp.circuit(
        INSTANCES / "sat/smallest.cnf", "walk-find", tmp_path / "w.qasm", options=options
    )
    program = qasm2.load(tmp_path / "w.qasm")
    program.remove_final_measurements()
    assert (program.count_ops()["cx"], program.depth()) == (record.cx, record.depth)
