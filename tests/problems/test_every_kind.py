"""Each kind of constraint has a CNF encoding, a tree check and a circuit, all equal to brute force."""

from itertools import product
from math import prod

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support.models import KINDS, brute_force, declared, models
from support.running import outcome

from qcsp.solvers.cdcl import sat_solvers
from qcsp.solvers.counting import Solutions, _Splitter


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=30)
@given(st.data())
def test_the_parts_the_cnf_the_count_and_the_trees(kind, draws):
    data = draws.draw(models([kind], most=2))
    instance, expected = declared(data), brute_force(data)
    model = instance.model
    parts = model.basic_constraints()
    assert [list(v) for v in product(*model.domains) if all(p.holds(v) for p in parts)] == expected
    assert sorted(sat_solvers.list_solutions(model, 10**4)) == expected
    assert Solutions(model).count == len(expected)
    assert _Splitter().count(dict(enumerate(model.domains)), parts) == len(expected)
    for tree in ("plain", "padded"):
        assert outcome("backtrack", instance, tree=tree).details["solutions"] == len(expected)


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=6)
@given(st.data(), st.sampled_from(["narrow", "flags", "shared", "low-depth"]))
def test_the_oracle_and_the_walk_circuit(kind, draws, oracle):
    data = draws.draw(models([kind], most=1))
    instance = declared(data)
    assume(1 < prod(map(len, instance.model.domains)) < 100)
    gates, exact = (
        outcome("grover", instance, backend, iterations=1, oracle=oracle)
        for backend in ("sparse", "exact")
    )
    assert gates.p_success == pytest.approx(exact.p_success, abs=1e-9)
    layout = "wide" if oracle == "low-depth" else "narrow"
    gates, exact = (
        outcome("walk-find", instance, backend, delta=1e-6, layout=layout)
        for backend in ("sparse", "exact")
    )
    assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-9)
    assert gates.values in (brute_force(data) or [None])


@pytest.mark.parametrize("stops", [2, 3, 4])
def test_a_circuit_has_one_round(stops):
    names = list("abcd"[:stops])
    data = {"variables": dict.fromkeys(names, f"1..{stops}"), "constraints": [{"circuit": names}]}
    instance, rounds = declared(data), prod(range(1, stops))
    assert len(sat_solvers.list_solutions(instance.model, 100)) == rounds
    assert outcome("backtrack", instance).details["solutions"] == rounds
    gates, exact = (outcome("walk-find", instance, backend) for backend in ("sparse", "exact"))
    assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-9)


def test_an_inequality_with_large_weights_stays_small():
    weights = {f"x{i}": 10**5 + 7**i % 10**5 for i in range(12)}
    data = {
        "variables": {name: [0, 1] for name in weights},
        "constraints": [{"sum": {"terms": weights, "at_most": 420_000}}],
    }
    assert sorted(sat_solvers.list_solutions(declared(data).model, 10**4)) == brute_force(data)
