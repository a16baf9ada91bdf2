"""Our own circuits pass their checks, and fail them once a gate is wrong."""

from dataclasses import replace

import pytest
from hypothesis import given, settings
from support.instances import tiny_instances
from support.models import declared
from support.running import outcome

import qcsp
from qcsp.checking.promises import require, verdict_on
from qcsp.checking.verdict import ROUTINE
from qcsp.checking.walks.nodes import Subtree
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import And, Phase, X
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.harness.planning.registry import method_named
from qcsp.harness.running.sizing import sizes_of
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice

FORMULA = qcsp.generate("sat", options={"n": 6, "m": 14})
TWO_BOUNDS = (
    "variables: {a: 1..3, b: 1..3}\nconstraints: [less: [b, a], sum: {terms: [a, b], at_most: 3}]"
)
CHAIN = "variables: {a: 1..3, b: 1..3, c: 1..3}\nconstraints: [less: [a, b], less: [b, c]]"
ANGLES = {"gammas": "0.4", "betas": "0.3"}


def promise_of(method, instance, **options):
    return outcome(method, instance, "count", **options).circuit.promises()[0]


@settings(max_examples=15)
@given(tiny_instances)
def test_small_ones_are_proved(instance):
    for method, options in (("grover", {}), ("walk-step", {"tree": "cover"}), ("qaoa", ANGLES)):
        try:
            promise = promise_of(method, instance, **options)
        except qcsp.Unsupported:
            continue
        assert verdict_on(promise, instance, replace(ROUTINE, nodes=10**4)).name == "proved"


@pytest.mark.parametrize(
    ("method", "model", "options"),
    [("walk-detect", TWO_BOUNDS, {"layout": "wide"}), ("grover", CHAIN, {"oracle": "low-depth"})],
)
def test_a_copy_on_a_scratch_qubit_is_caught(method, model, options, monkeypatch):
    """That is the fault of the wide circuits of version 0.2.0."""
    instance = declared(model)
    circuit = outcome(method, instance, "count", **options).circuit
    assert sizes_of([(circuit, 1)], instance)["circuit_check"] == "proved"
    monkeypatch.setattr(Workspace, "take_idle_since", lambda self, _: self.take(1)[0])
    with pytest.raises(qcsp.WrongCircuit):
        sizes_of([(outcome(method, instance, "count", **options).circuit, 1)], instance)
    with pytest.raises(qcsp.WrongCircuit):
        outcome("estimate", instance, layers=0)


@pytest.mark.parametrize("tree", ["plain", "padded", "cover"])
@pytest.mark.parametrize("spoil", ["drop", "and", "spare"])
def test_a_spoilt_reflection(tree, spoil):
    walk = promise_of("walk-step", FORMULA, tree=tree)
    first, *others = walk.reflections
    gates, fresh = [gate for block in first.blocks for gate in block.gates], walk.qubits
    if spoil == "drop":
        gates.remove(next(gate for gate in gates if isinstance(gate, X)))
    elif spoil == "and":
        # An exact Toffoli would undo it, but not its sign, which shows where the control is on.
        both = ((first.control, True), (fresh + 1, True))
        gates += [X(fresh), And(fresh, both), X(fresh, both), X(fresh)]
    else:
        gates += [Phase((), 0.0, spare=(first.control,))]
    spoilt = replace(first, blocks=[Block(gates)])
    with pytest.raises(qcsp.WrongCircuit, match="R_A"):
        require([replace(walk, qubits=fresh + 2, reflections=[spoilt, *others])], FORMULA)


def test_a_walk_on_another_tree_or_weight():
    walk = promise_of("walk-detect", FORMULA)
    other = search_for(FORMULA, TreeChoice("plain", "reversed"))
    for wrong in (replace(walk, search=other), replace(walk, root_weight=walk.root_weight * 1.01)):
        assert verdict_on(wrong, FORMULA, ROUTINE).name == "wrong"


@pytest.mark.parametrize("kind", ["plain", "padded", "cover", "dsatur"])
def test_a_large_tree_is_tested_on_every_kind_and_depth(kind):
    graph = qcsp.generate("colouring", options={"n": 16, "colours": 6})
    tree = Subtree(search_for(graph, TreeChoice(kind)), ())
    nodes = list(tree.some_nodes(outcome("cadical", graph).values, ROUTINE))
    assert set(map(len, nodes)) == set(range(tree.depth + 1))
    kinds = {(tree.family(node).marked, bool(tree.family(node).children)) for node in nodes}
    assert kinds >= {(True, False), (False, True), *[(False, False)] * (kind != "cover")}
    verdict = verdict_on(
        promise_of("walk-step", graph, tree=kind), graph, replace(ROUTINE, nodes=20)
    )
    assert verdict.name == "tested"


def test_a_cost_layer_with_another_angle():
    layer = promise_of("qaoa", FORMULA, **ANGLES)
    assert (
        verdict_on(replace(layer, angle=-layer.angle), FORMULA, ROUTINE).fault.kind == "stray phase"
    )


@pytest.mark.parametrize("bits", [3, 9])
@pytest.mark.parametrize("adder", ["majority", "classical", "qft", "ripple"])
def test_an_adder(adder, bits):
    probe = method_named("adder-size")
    built = probe.implementation.run(probe.options(adder=adder, bits=bits), None).circuit
    (promise,) = built.promises()
    assert verdict_on(promise, None, ROUTINE).name == ("proved" if bits == 3 else "tested")
    subtracts = Block(gate.inverse() for gate in reversed(promise.block.gates))
    assert verdict_on(replace(promise, block=subtracts), None, ROUTINE).name == "wrong"


def test_a_model_that_forgets_a_rule_is_noticed(monkeypatch):
    (graph,) = qcsp.read([(1, 2), (2, 3)], family="colouring", options={"colours": 2})
    whole = graph.lower()
    monkeypatch.setattr(
        type(graph), "lower", lambda _: replace(whole, constraints=whole.constraints[1:])
    )
    with pytest.raises(RuntimeError, match="disagree"):
        verdict_on(promise_of("grover", graph), graph, ROUTINE)


@pytest.mark.slow
@pytest.mark.parametrize(("depth", "heights"), [(2, "even"), (2, "odd"), (3, "even"), (3, "odd")])
def test_qrisp_s_bare_diffuser(depth, heights):
    probe = method_named("qrisp-diffuser")
    built = probe.implementation.run(probe.options(depth=depth, heights=heights), None).circuit
    assert require(built.promises(), None).name == "proved"


@pytest.mark.slow
def test_records_say_how_their_circuits_were_checked():
    large = qcsp.generate("sat", options={"n": 16})
    found = [
        qcsp.solve(large, name)[0] for name in ("grover", "walk-detect", "estimate", "cadical")
    ]
    assert [record.circuit_check for record in found] == ["proved", "tested", "tested", None]
    assert qcsp.check(large, method="walk-detect").verdict == "proved"
    assert qcsp.check(large, method="grover").cx == found[0].oracle_cx
