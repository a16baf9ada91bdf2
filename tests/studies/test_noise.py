from qcsp.analysis.select import select
from qcsp.harness.records.record import Record
from qcsp.studies import noise

DEVICE = {"name": "fake_x", "qubits": 3, "cx_before_routing": 5, "two_qubit": 9, "depth": 20}
DEVICE |= {"duration_us": 2.0, "fidelity": 0.5}


def record(scale, low, method="grover", **fields):
    sampled = {"p_success": low + 0.05, "p_success_interval": (low, low + 0.1)} if low else {}
    return Record(
        **{"method": method, "seed": 1, "status": "ok", "instance": "a", "p_guess": 0.25} | fields,
        **sampled,
        task=f"{method} {scale}",
        backend=f"noisy:x@{scale}",
        device=DEVICE | {"scale": scale, "two_qubit_error": scale / 100},
    )


def thresholds(records):
    table = noise.findings(records).tables[1]
    return {row[1]: row[5:] for row in table.rows}


def test_the_threshold_needs_the_whole_interval_above_guessing_and_ignores_a_fluke():
    grover = [record(1, 0.26), record(0.5, 0.24), record(0.25, 0.3), record(0.1, 0.6)]
    mizel = [record(1, 0.1, "mizel"), record(0.1, 0.2, "mizel")]
    large = [record(scale, None, "pi3", status="memory") for scale in (1, 0.1)]
    assert thresholds(grover + mizel + large) == {
        "grover": ["shown only with fewer errors", 0.25, 0.0025, 0.5, 0.5],
        "mizel": ["at no scale tried", None, None, None, 0.1],
        "pi3": ["too large to simulate", None, None, None, None],
    }
    found = noise.findings(grover + mizel + large)
    assert len(found.tables[0].rows) == 8
    curve, _, guess = found.figures[0].panels[0].series
    assert (curve.x, guess.y) == ((0.1, 0.25, 0.5, 1), [0.25, 0.25])


def test_an_unsent_task_is_no_result_and_noise_reaches_no_claim():
    unsent = record(1, None, status="unsupported", message="not run: no permission")
    assert not noise.findings([unsent]).tables
    assert not select([record(1, 0.5)], "grover")
