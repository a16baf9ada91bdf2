import json
import math
import os
import subprocess
import sys
from itertools import pairwise

import pytest

from qcsp.costs.machine import reaction, sequential
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.footprint import DoesNotFit
from qcsp.costs.machine.machine import MACHINES
from qcsp.costs.machine.pricing import fastest, footprints, least_seconds
from qcsp.costs.machine.quotes import Design

WORK = Computation(100, MachineCounts(10**6, 10**5, 10**4, 10**3, 10**4, 10**2))

WATCHED = """
import atexit, sys, threading

seen = []
def refuse(event, _):
    if event in ("socket.connect", "socket.getaddrinfo", "socket.sendto", "urllib.Request"):
        seen.append(event)
        raise OSError("no network")
sys.addaudithook(refuse)
atexit.register(lambda: print(seen))  # The first in is the last to run.

import qcsp
formula = qcsp.generate("sat", options={"n": 5})
assert qcsp.run_method(formula, "estimate", options={"layers": 0}).details["physical_qubits"]
print(sys.modules["qdk.telemetry"].TELEMETRY_ENABLED, threading.active_count())
"""


def test_the_estimator_opens_no_connection_even_if_the_environment_asks_for_telemetry():
    env = os.environ | {"QDK_PYTHON_TELEMETRY": "true", "QSHARP_PYTHON_TELEMETRY": "true"}
    # Should the guard fail too, the only address that qdk knows is a closed local port.
    env["QSHARP_PYTHON_AI_URL"] = "http://127.0.0.1:9/"
    done = subprocess.run([sys.executable, "-c", WATCHED], env=env, capture_output=True, text=True)
    assert done.stdout.split() == ["False", "1", "[]"], done.stderr


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("name", "preset"), [("gate-ns-e3", "ns_e3"), ("gate-ns-e4", "ns_e4"), ("trapped-ion", "us_e4")]
)
@pytest.mark.parametrize(
    "counts",
    [
        WORK.counts,
        MachineCounts(10**9, 10**5),
        MachineCounts(t_gates=7),
        MachineCounts(measurements=10**6),
    ],
)
def test_a_machine_equals_the_estimator_s_own_preset(name, preset, counts):
    logical = {"cczCount": counts.toffolis, "measurementCount": counts.measurements}
    logical |= {"rotationCount": counts.rotations, "rotationDepth": counts.rotation_depth}
    logical |= {"numQubits": 100, "tCount": counts.t_gates}
    asked = {"qubitParams": {"name": f"qubit_gate_{preset}"}, "errorBudget": 0.01}
    theirs = sequential.LogicalCounts(logical).estimate(asked)["physicalCounts"]
    ours = fastest(Computation(100, counts), MACHINES[name])
    assert ours.physical_qubits == theirs["physicalQubits"]
    assert ours.seconds == pytest.approx(theirs["runtime"] / 1e9)
    cycles = theirs["breakdown"]["algorithmicLogicalDepth"]
    assert sequential.logical_cycles(counts, MACHINES[name]) == cycles


@pytest.mark.parametrize("qubits", [450, 4000, 10**6])
@pytest.mark.parametrize("toffolis", [10**6, 10**12, 10**15, 6 * 10**15])
def test_the_distance_is_the_least_that_meets_the_budget_even_past_64_bits(qubits, toffolis):
    patch_cycles = (2 * qubits + math.ceil(math.sqrt(8 * qubits)) + 1) * 3 * toffolis
    enough = (d for d in range(3, 99, 2) if patch_cycles * 0.03 * 0.1 ** ((d + 1) / 2) <= 0.005)
    found = sequential.footprint(
        Computation(qubits, MachineCounts(toffolis)), MACHINES["gate-ns-e3"]
    )
    assert found.code_distance == next(enough)


def test_a_layout_that_misses_the_budget_is_refused(monkeypatch):
    estimate = sequential.LogicalCounts.estimate
    monkeypatch.setattr(
        sequential.LogicalCounts,
        "estimate",
        lambda own, asked: estimate(own, asked | {"errorBudget": 0.3}),
    )
    with pytest.raises(DoesNotFit, match="does not meet the error budget"):
        sequential.footprint(WORK, MACHINES["gate-ns-e3"])


@pytest.mark.parametrize("name", MACHINES)
def test_time_grows_with_the_circuit_until_it_is_too_large(name):
    quotes = [
        Design("a", "c", "decide", WORK * 10**power).on(name, MACHINES[name])
        for power in (*range(0, 30, 2), 400)
    ]
    fitting = [quote.footprint.seconds for quote in quotes if quote.footprint]
    assert len(fitting) > 4
    assert all(100 <= round(later / earlier) < 1e4 for earlier, later in pairwise(fitting))
    assert all(quote.too_large for quote in quotes[len(fitting) :])
    assert least_seconds(WORK, MACHINES[name]) <= fitting[0] * (1 + 1e-9)
    row = json.loads(json.dumps(quotes[-1].row(), allow_nan=False))
    assert (row["toffoli_count"], row["seconds"]) == ("1.000000e+406", None)


@pytest.mark.parametrize("name", MACHINES)
def test_a_smaller_machine_is_slower_or_too_small(name):
    fast, *_, slow = footprints(WORK, MACHINES[name])
    assert (slow.factories, slow.seconds > fast.seconds) == (1, True)
    small = MACHINES[name].model_copy(update={"max_qubits": fast.physical_qubits - 1})
    assert fastest(WORK, small).seconds > fast.seconds
    with pytest.raises(DoesNotFit, match="the machine has 1,000"):
        fastest(WORK, small.model_copy(update={"max_qubits": 1000}))


def test_six_of_gidney_s_factories_make_a_state_in_25_microseconds():
    work = Computation(1400, MachineCounts(toffolis=10**7, depth=10**6))
    found = reaction.footprint(work, MACHINES["reaction-limited"], factories=6)
    assert (found.code_distance, found.factory_qubits) == (25, 6 * 12 * 1352)
    assert found.seconds == pytest.approx(10**7 * 25e-6)
    assert fastest(work, MACHINES["reaction-limited"]).seconds == pytest.approx(10**6 * 10e-6)


def test_a_ccz_state_stands_for_two_t_gates():
    def with_one_factory(counts):
        return reaction.footprint(Computation(10, counts), MACHINES["reaction-limited"], 1)

    assert with_one_factory(MachineCounts(t_gates=2000)) == with_one_factory(MachineCounts(1000))


def test_a_layer_of_rotations_waits_for_each_of_their_t_gates():
    """One rotation to 0.01 / 3 takes 0.53 log2(300) + 4.86 = 9.2, so 10 T gates."""
    work = Computation(1, MachineCounts(rotations=1, rotation_depth=1))
    assert fastest(work, MACHINES["reaction-limited"]).seconds == pytest.approx(10 * 10e-6)


def test_the_factories_spend_the_error_budget_too():
    machine = MACHINES["reaction-limited"]
    found = reaction.footprint(Computation(1, MachineCounts(10**8, depth=10**3)), machine)
    d = found.code_distance
    patch_rounds = found.physical_qubits / (2 * (d + 1) ** 2) * found.seconds * 1e6
    assert found.factory_qubits > 0.99 * found.physical_qubits
    assert 0.01 / 3 / 12 < patch_rounds * 0.01 * 0.1 ** ((d + 1) / 2) <= 0.01 / 3
