"""Every run, and the scale up to which each circuit beats guessing."""

from collections.abc import Sequence
from itertools import takewhile
from typing import Any

from qcsp.analysis.findings import Cell, Table
from qcsp.backends.devices.names import on_hardware
from qcsp.core.numbers import significant
from qcsp.studies.noise.runs import MEANING, DeviceRun, Key

_ROUTED = ("qubits", "cx_before_routing", "two_qubit", "depth", "duration_us", "fidelity")


def _short(value: Any) -> Cell:
    return significant(value, 4) if isinstance(value, float) else value


def _row(key: Key, run: DeviceRun) -> list[Cell]:
    record = run.record
    kind = "measured" if on_hardware(record.backend) else "simulated"
    cells = [run.scale, *(run.device[name] for name in _ROUTED), record.shots, run.rate]
    cells += [*(run.interval or (None, None)), record.p_ideal, record.p_guess, run.beats_guessing]
    return [
        *key,
        *map(_short, cells),
        kind if record.status == "ok" else f"no shots: {record.status}",
    ]


def runs_table(curves: dict[Key, list[DeviceRun]]) -> Table:
    rows = [_row(key, run) for key, curve in curves.items() for run in reversed(curve)]
    columns = ["instance", "method", "device", "error scale", "qubits in use", "CX before routing"]
    columns += ["two-qubit gates", "depth", "duration (µs)", "estimated fidelity", "shots"]
    columns += ["good shots", "95% low", "95% high", "ideal", "guessing", "beats guessing", "run"]
    caption = (
        "Circuits routed to a device. Duration and fidelity are modelled from its calibration, good "
        f"shots are sampled, and the ideal and guessing are computed exactly. {MEANING}"
    )
    return Table("noise", caption, columns, rows)


def threshold(curve: Sequence[DeviceRun]) -> DeviceRun | None:
    """The largest scale that beats guessing along with every smaller one, so no fluke counts."""
    judged = [run for run in curve if run.beats_guessing is not None]
    beating = list(takewhile(lambda run: run.beats_guessing, judged))
    return beating[-1] if beating else None


def thresholds_table(curves: dict[Key, list[DeviceRun]]) -> Table:
    rows: list[list[Cell]] = []
    for key, curve in curves.items():
        first = threshold(curve)
        judged = [run for run in curve if run.beats_guessing is not None]
        above = next((run for run in judged if not first or run.scale > first.scale), None)
        if not judged:
            verdict = "too large to simulate" if curve[0].record.status != "ok" else "no rate"
        elif first is None:
            verdict = "at no scale tried"
        else:
            verdict = "as the device is" if first.scale >= 1 else "shown only with fewer errors"
        found = [first and first.device[name] for name in ("scale", "two_qubit_error", "fidelity")]
        cells = [
            curve[0].device["two_qubit"],
            curve[0].record.shots,
            verdict,
            *found,
            above and above.scale,
        ]
        rows.append([*key, *map(_short, cells)])
    columns = ["instance", "method", "device", "two-qubit gates", "shots", "beats guessing"]
    columns += [
        "up to error scale",
        "two-qubit error there",
        "fidelity there",
        "not shown at scale",
    ]
    caption = (
        "Where each circuit first beats guessing as the errors are scaled down: the largest scale "
        "tried at which the 95% interval lies above guessing, as it does at every smaller one. "
        "It depends on the shots, since more of them resolve a smaller lead. Where the fidelity is "
        "near 0, hardly a shot is free of error, and a lead is no sign that the algorithm worked."
    )
    return Table("noise-thresholds", caption, columns, rows)
