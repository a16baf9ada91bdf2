from collections import Counter
from math import prod, sqrt

import pytest
from qiskit_aer import AerSimulator
from support.running import INSTANCES, outcome

import qcsp
from qcsp.backends import catalogue
from qcsp.backends.devices import names as devices
from qcsp.backends.devices.routing import route
from qcsp.backends.devices.snapshots import snapshot
from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import X, cx, h
from qcsp.core.errors import InputError
from qcsp.harness.one_off import limits_of, tasks_for
from qcsp.harness.planning.registry import backend_for
from qcsp.harness.running.supervisor import Runner

SAT = INSTANCES / "sat/seidel-figure-3.cnf"
SUDOKU = INSTANCES / "sudoku/seidel-1-blank.sdk"


def shot_noise(p, shots):
    """Four standard deviations."""
    return 4 * sqrt(p * (1 - p) / shots)


def grover(file, iterations=1):
    return outcome("grover", qcsp.read(file)[0], "count", iterations=iterations).circuit


@pytest.mark.parametrize(
    ("file", "method", "options"),
    [
        (SAT, "grover", {"iterations": 1}),
        (SUDOKU, "mizel", {"iterations": 3}),
        (SAT, "walk-detect", {"precision": 2}),
    ],
)
def test_with_no_errors_the_routed_circuit_is_the_algorithm(file, method, options):
    instance, field = qcsp.read(file)[0], "p_accept" if "walk" in method else "p_success"
    exact = getattr(outcome(method, instance, "exact", **options), field)
    routed = outcome(method, instance, "noisy:torino@0", shots=2000, **options)
    assert getattr(routed, field) == pytest.approx(exact, abs=shot_noise(exact, 2000))
    assert getattr(routed, f"{field}_interval") is not None


def test_registers_keep_their_order_and_their_high_bits():
    gates = [X(0), X(10), h(1), cx(1, 2)]
    circuit = Circuit(11, [Block(gates)], {"values": [0, 1], "keys": range(2, 11)})
    counts = catalogue.run(circuit, "noisy:torino@0", Request(50, 1, 1000)).counts
    assert counts.keys() == {(1, 256), (3, 257)}


@pytest.mark.parametrize(
    ("method", "iterations", "shots"), [("grover", 3, 50_000), ("mizel", 2, 1000)]
)
def test_the_noise_on_the_qubits_in_use_is_aers_model_of_the_whole_device(
    method, iterations, shots
):
    device = snapshot("manila")
    circuit = outcome(method, qcsp.read(SUDOKU)[0], "count", iterations=iterations).circuit
    program = route(circuit, device, 1000).program
    whole = AerSimulator.from_backend(device.backend).run(program, shots=shots, seed_simulator=5)
    theirs = Counter()
    for bits, times in whole.result().get_counts().items():
        theirs[int(bits.split()[0], 2),] += times
    name = f"noisy:{device.name}"
    ours = catalogue.run(circuit, name, Request(shots, 10**6, 1000)).counts
    for value, times in theirs.items():
        allowed = sqrt(2) * shot_noise(times / shots, shots)
        assert ours[value] / shots == pytest.approx(times / shots, abs=allowed)


def test_a_small_error_rate_scales_in_proportion():
    def misses(scale):
        request = Request(100_000, 1, 1000)
        return 100_000 - catalogue.run(grover(SUDOKU), f"noisy:torino@{scale}", request).counts[1,]

    assert misses(0.25) == pytest.approx(misses(1) / 4, rel=0.15)


def test_the_routed_counts_are_qiskits_own():
    device = snapshot("torino")
    routed = route(grover(SAT), device, 1000)
    facts, program = routed.facts(), routed.program
    assert (facts["two_qubit"], facts["depth"]) == (program.count_ops()["cz"], program.depth())
    assert facts["duration_us"] == pytest.approx(program.estimate_duration(device.target, "u"))
    places = [
        (step.name, tuple(program.find_bit(q).index for q in step.qubits)) for step in program
    ]
    errors = [device.backend.target[name][qubits].error for name, qubits in places]
    assert facts["fidelity"] == pytest.approx(prod(1 - error for error in errors))


@pytest.mark.slow
def test_a_broken_coupler_is_never_used():
    device = snapshot("torino")
    broken = {pair for pair, known in device.backend.target["cz"].items() if known.error >= 1}
    chain = Circuit(110, [Block([h(0), *(cx(i, i + 1) for i in range(109))])], {"bit": [109]})
    assert broken
    assert not broken & {qubits for _, qubits in route(chain, device, 1000).steps}


@pytest.mark.slow
def test_a_record_has_the_baselines_and_keeps_its_routed_counts_whatever_stops_it():
    def record(file, seconds=60, **options):
        limits = limits_of(seconds, 2000)
        return runner.run(tasks_for(file, "grover", "noisy:torino", options, None, 1, limits)[0][1])

    with Runner() as runner:
        small = record(SAT, iterations=1)
        assert (small.p_ideal, small.p_guess) == pytest.approx((25 / 32, 1 / 8))
        assert (
            small.p_guess
            < small.p_success_interval[0]
            < small.p_success_interval[1]
            < small.p_ideal
        )
        assert (small.guarantee, small.p_success) == (False, record(SAT, iterations=1).p_success)
        wide = record(INSTANCES / "sat/random-3sat-14.cnf", iterations=1, oracle="flags")
        slow = record(INSTANCES / "kakuro/nacar-figure-4-14.kakuro", iterations=1, shots=10**5)
    assert (wide.status, slow.status, slow.seconds) == ("memory", "timeout", None)
    for stopped in (wide, slow):
        assert stopped.device["two_qubit"] > stopped.device["cx_before_routing"]
        assert (stopped.p_success, stopped.p_ideal > stopped.p_guess) == (None, True)


def test_a_search_survives_readings_that_name_no_node():
    instance = qcsp.read(INSTANCES / "colouring/triangle.col", options={"colours": 3})[0]
    found = outcome("walk-find", instance, "noisy:guadalupe", precision=1, shots=60)
    assert instance.model.satisfied_by(found.values)


@pytest.mark.parametrize(
    ("backend", "cause"),
    [
        ("noisy", "needs a device"),
        ("ibm:", "needs a device"),
        ("ibm:DEVICE", "needs a device"),
        ("noisy:turino", "did you mean 'torino'"),
        ("noisy:torino@200", "from 0 to 1"),
        ("noisy:torino@nan", "from 0 to 1"),
        ("ibm:fez@0.1", "cannot be scaled"),
    ],
)
def test_a_bad_device_name_is_refused(backend, cause):
    with pytest.raises(InputError, match=cause):
        backend_for("grover", backend)


def test_a_device_has_one_spelling():
    assert str(devices.parse("noisy:fake_Torino@1.0")) == "noisy:torino"
    assert str(devices.parse("noisy:torino@1e-1")) == "noisy:torino@0.1"
