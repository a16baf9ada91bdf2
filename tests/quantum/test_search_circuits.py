"""The circuits of the four tree searches do what the exact engine says."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import dense
from support.instances import formulas, graphs, solutions, tiny_instances
from support.running import outcome

import qcsp
from qcsp.backends.readout import reader_of
from qcsp.backends.simulators.sparse import SparseState
from qcsp.checking.promises import require, verdict_on
from qcsp.checking.verdict import ROUTINE
from qcsp.circuits.gateset.counting import count
from qcsp.circuits.walks.window import Window
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.cp.exact_engine import ExactEngine
from qcsp.quantum.cp.gate_engine import GateEngine
from qcsp.quantum.cp.run_circuits import RunCircuits
from qcsp.quantum.cp.walk_device import WalkRun
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice
from qcsp.trees.region import Region

CASES = (
    st.tuples(formulas(), st.sampled_from(["plain", "forward"]))
    | st.tuples(tiny_instances, st.sampled_from(["plain", "padded", "cover"]))
    | st.tuples(graphs(4, 3), st.sampled_from(["dsatur", "forward"]))
)
FLAT = st.integers(1, 4).map(Window.flat)
DOLPH = st.builds(Window, st.sampled_from([2, 4, 8, 12, 20, 28]), st.floats(0.01, 0.9))
FORMULA = qcsp.generate("sat", options={"n": 6, "m": 14})
SEARCHES = [
    ("walk-jw", {}),
    ("walk-jw", {"window": "dolph"}),
    ("walk-ak", {}),
    ("walk-chunky", {"chunk": 6}),
    ("walk-bounded", {"levels": 2}),
]


@st.composite
def runs_on(draw, search):
    # Hypothesis favours the first choices, and the deepest nodes cut the most families.
    paths = sorted(dense.paths_of(search), key=len, reverse=True)
    reads_phase = draw(st.booleans())
    horizon = None if reads_phase else draw(st.none() | st.integers(1, search.depth + 1))
    paths = [path for path in paths if len(path) <= (horizon or search.depth)]
    start = draw(st.sampled_from(paths))
    stop = draw(st.sampled_from([*(path for path in paths if path > start), None]))
    root = start[: draw(st.integers(0, max(0, len(start) - 1)))]
    region, window = Region(root, start, stop, horizon), draw(FLAT if reads_phase else DOLPH | FLAT)
    return WalkRun(region, draw(st.floats(0.3, 20)), window, reads_phase)


def chances_of(engine, run):
    readings, found = engine.readings(run), Counter()
    for index, chance in enumerate(np.diff(readings.cumulative, prepend=0)):
        found[index if run.reads_phase else readings.path_of(index)] += chance
    return found


def assert_alike(one, other):
    assert sum(abs(one[key] - other[key]) for key in one.keys() | other.keys()) < 1e-7


@pytest.mark.slow
@settings(max_examples=100)
@given(CASES, st.booleans(), st.data())
def test_a_whole_circuit_gives_each_reading_its_exact_chance(case, wide, data):
    instance, tree = case
    search = search_for(instance, TreeChoice(tree))
    assume(search.children(()) and search.census().nodes < 150)
    run, circuits = data.draw(runs_on(search)), RunCircuits(search, wide)
    expected = chances_of(ExactEngine(search.preorder(100), 10), run)
    assert_alike(chances_of(GateEngine(circuits, 10), run), expected)

    # A longer run with another weight shares its step and its counter.
    longer = replace(run, alpha=1, window=replace(run.window, terms=32))
    _, circuit = circuits.of([longer, run])
    assert require(circuit.promises(), instance).name == "proved"
    state, found = SparseState(circuit.qubits), Counter()
    state.apply(circuit.blocks)
    phase_of, step = reader_of(circuit.registers["phase"]), circuits.step(run.region, marks=True)
    for code, amplitude in state.amplitudes().items():
        if run.reads_phase:
            found[phase_of(code)] += abs(amplitude) ** 2
        elif not phase_of(code) and abs(amplitude) > 1e-9:
            assert code < 2 ** len(step.node_register)
            found[run.region.root + step.path_of(code)] += abs(amplitude) ** 2
    assert_alike(found, expected)


@pytest.mark.parametrize("tree", ["plain", "forward"])
@pytest.mark.parametrize("nodes", [2, 150], ids=["tested", "proved"])
def test_the_checker_holds_gates_to_their_own_region(tree, nodes):
    search = search_for(Formula(5, ()), TreeChoice(tree))
    region = Region((), (0, 1, 0, 1), (1, 1, 0, 1), horizon=4)
    (circuit,) = RunCircuits(search).of([WalkRun(region, 3, Window(12, 0.3))])
    promise, effort = circuit.promises()[0], replace(ROUTINE, nodes=nodes)
    assert not verdict_on(promise, None, effort).fault
    for change in ({"start": (0, 1, 0)}, {"stop": (1, 1, 0)}, {"stop": None}, {"horizon": 3}):
        assert verdict_on(replace(promise, region=replace(region, **change)), None, effort).fault
    assert verdict_on(replace(promise, marks=False), None, effort).fault


@pytest.mark.parametrize(("method", "own"), SEARCHES)
def test_every_step_of_a_search_is_in_a_checked_circuit(method, own):
    instance = qcsp.generate("sat", options={"n": 4, "m": 9})
    found = outcome(method, instance, "sparse", tree="cover", trials=2, **own)
    assert found.values in solutions(instance)
    assert found.queries == sum(shots * (run.window.terms - 1) for run, shots in found.runs) > 0
    circuits = RunCircuits(search_for(instance, TreeChoice("cover")))
    for circuit in circuits.of([run for run, _ in found.runs]):
        assert require(circuit.promises(), instance).name == "proved"


@pytest.mark.slow
def test_a_record_has_the_gates_of_its_own_search_and_the_mean_of_several():
    options = {"tree": "cover", "window": "dolph", "trials": 3}
    (record,) = qcsp.solve(FORMULA, "walk-jw", options=options)
    assert (record.status, record.answer, record.circuit_check) == ("ok", "sat", "proved")
    circuits = RunCircuits(search_for(FORMULA, TreeChoice("cover")))
    toffolis = [
        sum(shots * count(*circuits.of([run])).toffoli for run, shots in sample)
        for sample in outcome("walk-jw", FORMULA, **options).to_verdict.samples
    ]
    assert (record.total_toffoli, record.verdict_basis) == (toffolis[0], "mean of 3 seeds")
    assert record.verdict_toffoli == pytest.approx(np.mean(toffolis))


@pytest.mark.slow
def test_a_search_says_what_it_did_classically():
    forced, options = Formula(3, ((1,), (2,), (3,))), {"tree": "cover", "window": "dolph"}
    (record,) = qcsp.solve(forced, "walk-jw", options=options)
    assert (record.answer, record.queries, record.verdict_toffoli) == ("sat", 0, 0)
    assert "3 of 3 levels by classical moves, and needed no walk" in record.classical_part
    assert "at the root" in outcome("walk-ak", Formula(1, ((),)), tree="cover").classical_part
    assert outcome("walk-jw", forced, window="dolph").classical_part is None


def test_a_tree_that_propagates_says_that_it_has_no_circuit():
    assert "no circuit" in outcome("walk-jw", FORMULA, propagate=True).message
    for backend in ("sparse", "count"):
        with pytest.raises(qcsp.Unsupported, match="no circuit"):
            outcome("walk-jw", FORMULA, backend, propagate=True)


def test_backend_count_needs_no_tree():
    large = qcsp.generate("sat", options={"n": 90, "ratio": 2})
    found = outcome("walk-jw", large, "count")
    assert found.given == ("an estimate of the tree's size",)
    assert count(found.circuit).toffoli > 10**12
    with pytest.raises(qcsp.Unsupported, match="window=flat has no such limit"):
        outcome("walk-jw", large, "count", window="dolph")
