"""What the page calls each field, and what the field means."""

from qcsp.core.details import Detail, declared_details
from qcsp.harness.records.record import Record
from qcsp.methods.declaration import ObjectiveDetails
from qcsp.methods.estimate.declared import EstimateDetails

_ESTIMATED = declared_details(EstimateDetails)
_OPTIMISED = declared_details(ObjectiveDetails)
_ABOUT = {
    **Record.described(),
    **{name: _ESTIMATED[name][1] for name in ("physical_qubits", "quantum_seconds")},
    **{name: _OPTIMISED[name][1] for name in ("objective", "optimum", "to_best_cx")},
    # These two columns are the page's own.
    "simulator_seconds": Detail(
        "the `seconds` of a quantum method: our own computing, and no quantum computer's time",
        label="time to simulate (s)",
    ),
    "options": Detail(
        "among the runs of this method in the experiment", label="options that differ"
    ),
}
ANSWERS = {"sat": "solvable", "unsat": "unsolvable", "unknown": "unknown"}
UNFINISHED = {
    "timeout": "out of time",
    "memory": "too large",
    "unsupported": "not run",
    "error": "error",
}

BASES = {
    "measured": "By measurement",
    "recomputed": "By arithmetic on the paper's inputs",
    "extrapolated": "By extrapolation",
}

CAUSES = {
    "paper": "an error or an unstated assumption in the paper",
    "ours": "we build it differently",
    "environment": "another machine or library version",
    "unexplained": "unexplained",
}


def words(field: str) -> str:
    return (field in _ABOUT and _ABOUT[field].label) or field


def hover(field: str) -> str:
    return f"{field}: {_ABOUT[field].description}" if field in _ABOUT else ""
