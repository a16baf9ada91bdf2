"""A quantum record holds its circuit's sizes on every backend, and whatever became of the run."""

import pytest
from support.running import INSTANCES, outcome

import qcsp
from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.gateset.counting import count
from qcsp.harness.one_off import limits_of, run_tasks, tasks_for
from qcsp.harness.planning.registry import method_named
from qcsp.harness.running.sizing import sizes_of

FORMULA = qcsp.generate("sat", options={"n": 7, "m": 20})
SIZES = ("qubits", "cx", "u3", "depth", "toffoli")


def records(*cases, seconds=60):
    limits = limits_of(seconds, 4000)
    asked = [
        (instance, method, on, options, None, 1, limits) for instance, method, on, options in cases
    ]
    return list(run_tasks([task for each in asked for task in tasks_for(*each)]))


@pytest.mark.slow
def test_exact_has_the_sizes_of_count_and_the_totals_cover_all_shots():
    methods = {"grover": {}, "mizel": {}, "qaoa": {"layers": 2}, "walk-detect": {"tree": "cover"}}
    found = records(*((FORMULA, name, "exact", options) for name, options in methods.items()))
    for record, (name, options) in zip(found, methods.items(), strict=True):
        expected = count(outcome(name, FORMULA, "count", **options).circuit)
        assert [getattr(record, key) for key in SIZES] == [getattr(expected, key) for key in SIZES]
        totals = (record.total_cx, record.total_toffoli, record.total_depth)
        assert totals == tuple(record.shots * n for n in (record.cx, record.toffoli, record.depth))


@pytest.mark.parametrize("name", ["bbht", "walk-find"])
def test_the_totals_of_many_circuits_are_those_of_the_circuits_that_ran(name, monkeypatch):
    from qcsp.backends.simulators import sparse

    ran, run, method = [], sparse.run, method_named(name)
    monkeypatch.setattr(sparse, "run", lambda c, n, r: ran.append((c, r.shots)) or run(c, n, r))
    options = {"precision": 2} if name == "walk-find" else {}
    runs = outcome(name, FORMULA, "sparse", **options).runs
    built = method.implementation.circuits(
        FORMULA, method.options(**options), qcsp.Context("count", 1, 100), runs
    )
    assert len(ran) > 1
    assert sizes_of(built.with_shots, FORMULA)["total_cx"] == sum(
        count(c).cx * shots for c, shots in ran
    )


@pytest.mark.parametrize("name", ["pi3", "fixed-point", "mizel"])
def test_a_long_schedule_counts_as_it_does_written_out(name):
    circuit = outcome(name, FORMULA, "count", iterations=6 if name == "pi3" else 300).circuit
    assert len(circuit.parts) < 10
    assert count(circuit) == count(Circuit(circuit.qubits, circuit.blocks))


@pytest.mark.slow
def test_a_run_that_is_refused_still_has_sizes_and_counting_can_be_turned_off():
    vast = qcsp.generate("sat", options={"n": 120, "m": 200})
    walk, grover, silent, no_circuit = records(
        (vast, "walk-detect", "exact", {}),
        (vast, "grover", "sparse", {}),
        (FORMULA, "grover", "exact", {"sizes": False}),
        (INSTANCES / "model/workshop.yaml", "walk-detect", "exact", {"propagate": True}),
    )
    assert (walk.status, grover.status) == ("memory", "memory")
    assert "size is estimated" in walk.message
    assert walk.details["estimated_nodes"] > 10**15
    assert min(walk.total_toffoli, grover.total_toffoli) > 10**12
    assert (silent.status, silent.qubits, no_circuit.qubits) == ("ok", None, None)
