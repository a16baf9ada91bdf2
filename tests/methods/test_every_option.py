"""Whatever the instance and the options, the gates do what the exact engine says."""

from collections import Counter
from itertools import islice
from math import prod
from random import Random

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.instances import SEEDS, solutions, tiny_instances
from support.models import brute_force, declared, models
from support.options import drawn_fields, random_options
from support.running import outcome

from qcsp import Unsupported
from qcsp.backends.simulators.sparse import SparseState
from qcsp.checking.promises import require
from qcsp.circuits.gateset.basis import NO_CONTROL
from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import U, cx
from qcsp.core.options import choices
from qcsp.harness.planning.registry import method_named, method_names

ON_GATES = [
    name for name in method_names() if {"exact", "sparse"} <= {*method_named(name).backends}
]
INSTANCES = {
    "families": tiny_instances,
    "models": models(variables=4).map(declared),
    # Bounds share scratch qubits, and a model with no solution would hide what they spoil.
    "bounds": models(("less", "sum", "gcc"), least=2, variables=3)
    .filter(
        lambda data: 0 < len(brute_force(data)) < prod(map(len, data["variables"].values())) / 2
    )
    .map(declared),
}
MOST_GATES_TIMES_STATES = 10**6

TWO_BOUNDS = (
    "variables: {a: 1..3, b: 1..3}\nconstraints: [less: [b, a], sum: {terms: [a, b], at_most: 3}]"
)
CHAIN = "variables: {a: 1..3, b: 1..3, c: 1..3}\nconstraints: [less: [a, b], less: [b, c]]"


def test_a_wide_walk_on_two_bounds():
    found = outcome("walk-detect", declared(TWO_BOUNDS), "sparse", layout="wide")
    assert (found.answer, found.p_accept) == ("sat", pytest.approx(0.811218, abs=1e-6))


def test_a_low_depth_oracle_on_two_bounds():
    found = outcome("grover", declared(CHAIN), "sparse", oracle="low-depth", iterations=4)
    assert found.p_success == pytest.approx(np.sin(9 * np.arcsin(27**-0.5)) ** 2)


def probabilities(circuit, blocks, decomposed):
    state = SparseState(circuit.qubits, decomposed=decomposed)
    state.apply(blocks)
    return Counter({code: abs(amplitude) ** 2 for code, amplitude in state.amplitudes().items()})


def assert_lowering_keeps_the_state(circuit):
    """`sparse` runs wide gates whole, so it would miss a dirty spare qubit or a stray phase."""
    lowered = {
        block: Block(
            U(target, *angles) if control == NO_CONTROL else cx(control, target)
            for control, target, angles in block.lowered.rows()
        )
        for block in set(circuit.blocks)
    }
    built = probabilities(circuit, circuit.blocks, decomposed=False)
    blocks = [lowered[block] for block in circuit.blocks]
    if len(built) * sum(len(block.gates) for block in blocks) <= MOST_GATES_TIMES_STATES:
        built.subtract(probabilities(circuit, blocks, decomposed=True))
        assert sum(map(abs, built.values())) < 1e-6


def simulable(method, instance, options):
    """A counter that is simulated gate by gate takes 4^precision, so a long one is cut short."""
    if "precision" not in method_named(method).options.model_fields:
        return options
    summed = (options["circuit"], options["savings"]) == ("lean", "all")
    if summed and options.get("counter") != "simulated":
        return options
    if options["circuit"] == "qrisp":
        return options | {"precision": min(options.get("precision", 3), 3)}
    planned = outcome(method, instance, "count", **without_counter(options)).details["precision"]
    if planned <= 6:
        return options
    takes_precision = options.get("detector") != "scatter" and options.get("window") != "dolph"
    return options | {"precision": 6} if takes_precision else without_counter(options)


def without_counter(options):
    """Only `sparse` can be told what to do with one."""
    return {key: value for key, value in options.items() if key != "counter"}


def compare(method, instance, options):
    """False if the method does not take the two together."""
    try:
        options = simulable(method, instance, options)
        gates = outcome(method, instance, "sparse", **options)
    except Unsupported:
        return False
    exact = outcome(method, instance, "exact", **without_counter(options))
    for name in ("p_success", "p_accept", "p_says_sat"):
        assert getattr(gates, name) == pytest.approx(getattr(exact, name), abs=1e-7), (
            name,
            options,
        )
    expected = solutions(instance)
    assert gates.values is None or gates.values in expected, options
    if gates.guarantee and options.get("delta", 0) < 0.01:
        assert gates.answer == ("sat" if expected else "unsat"), options
    circuit = gates.circuit
    if circuit:
        require(circuit.promises(), instance)
    if circuit and circuit.has_toffolis and circuit.series.length < 200:
        assert_lowering_keeps_the_state(circuit)
    return True


def compare_with_random_options(method, instance, seed, draws, *, on_qrisp):
    # Hypothesis repeats small seeds, so the instance takes part in the seed.
    random, declaration = Random(f"{seed} {instance.digest}"), method_named(method).options
    drawn = iter(lambda: random_options(declaration, random), None)
    wanted = (options for options in drawn if on_qrisp == (options.get("circuit") == "qrisp"))
    assume(sum(compare(method, instance, options) for options in islice(wanted, draws)))


@pytest.mark.slow
@pytest.mark.parametrize("method", ON_GATES)
@pytest.mark.parametrize("kind", INSTANCES)
@settings(max_examples=12)
@given(st.data(), SEEDS)
def test_sparse_equals_exact(kind, method, data, seed):
    compare_with_random_options(method, data.draw(INSTANCES[kind]), seed, 4, on_qrisp=False)


@pytest.mark.slow
@pytest.mark.parametrize(
    "method", [name for name in ON_GATES if "circuit" in method_named(name).options.model_fields]
)
@settings(max_examples=12)
@given(tiny_instances.filter(lambda each: prod(map(len, each.model.domains)) <= 16), SEEDS)
def test_so_does_qrisp_s_circuit(method, instance, seed):
    compare_with_random_options(method, instance, seed, 1, on_qrisp=True)


@pytest.mark.parametrize("method", ON_GATES)
def test_every_choice_of_every_option_is_drawn(method):
    declaration = method_named(method).options
    drawn = [random_options(declaration, Random(seed)) for seed in range(200)]
    for name, field in drawn_fields(declaration).items():
        seen = {options.get(name) for options in drawn}
        assert len(seen) > 1, name
        assert set(choices(field.annotation)) <= seen, name
