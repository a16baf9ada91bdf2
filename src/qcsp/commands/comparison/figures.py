"""Which numbers of a record are judged, and how."""

from dataclasses import dataclass
from typing import Literal

from qcsp.backends.catalogue import COUNT
from qcsp.harness.planning.registry import method_named, method_names
from qcsp.harness.records.record import Record

Rule = Literal["lower", "trend", "same", "noted"]
LOWER: Rule = "lower"
"""It must not grow."""
TREND: Rule = "trend"
"""It is random, or jumps with any small change, so it must not grow on most tasks."""
SAME: Rule = "same"
"""It is a fact about the instance, so one of two values is wrong."""
NOTED: Rule = "noted"

_SOLVER = {"conflicts": TREND}
_AMPLIFIED = {"solutions": SAME}
_TREE_SEARCH = {"node_qubits": LOWER, "modelled_filter_queries": TREND}

# By method: a key of `details`, or a field of the record that differs from `_FIELDS`.
# `solver-time` is left out, since the clock decides how many runs its `work` is the median of.
JUDGED: dict[str, dict[str, Rule]] = {
    **dict.fromkeys(("maple", "cadical", "cpsat"), _SOLVER),
    "backtrack": {"nodes": LOWER, "visited": LOWER, "solutions": SAME},
    "dsatur": {"nodes": LOWER},
    "chromatic": {"nodes": LOWER, "simplified_nodes": LOWER, "chi": SAME},
    "cp": {"nodes": LOWER},
    "cp-quantum": {"nodes": TREND, "qram_writes": TREND, "wrong_prunings": TREND},
    **dict.fromkeys(("grover", "partial-diffusion", "pi3", "fixed-point"), _AMPLIFIED),
    "mizel": _AMPLIFIED | {"mean_queries": LOWER},
    "bbht": {"mean_queries": LOWER, "rotations": TREND},
    "qaoa": _AMPLIFIED | {"training_queries": TREND},
    **dict.fromkeys(("walk-jw", "walk-ak", "walk-chunky", "walk-bounded"), _TREE_SEARCH),
    "estimate": {
        **dict.fromkeys(("quantum_seconds", "physical_qubits", "logical_qubits"), LOWER),
        **dict.fromkeys(("toffoli_count", "t_count", "rotation_count"), LOWER),
    },
    "walk-bound": {"least_steps": LOWER},
    "filter-cost": {"classical_matching_queries": LOWER, "qram_writes": TREND},
    "node-qubits": {"node_qubits": LOWER},
}
_FIELDS: dict[str, Rule] = {
    **dict.fromkeys(("qubits", "cx", "u3", "depth", "toffoli", "rotations", "queries"), LOWER),
    **dict.fromkeys(("total_cx", "total_toffoli", "total_depth"), LOWER),
    # A walk on a larger tree may still be cheaper.
    "nodes": NOTED,
}
_ROUTED = ("qubits", "two_qubit", "depth")


@dataclass(frozen=True)
class Judged:
    value: float | str | None
    """Text, such as "1.2e+3500", if it is beyond any float."""
    rule: Rule


def figures_of(record: Record) -> dict[str, Judged]:
    known = record.method in method_names()
    drawn = method_named(record.method).random_counts if known else ()
    # A method from another package may report `mean_queries` too.
    rules = _FIELDS | JUDGED.get(record.method, {"mean_queries": LOWER})
    rules |= dict.fromkeys(drawn, TREND)
    rules |= {f"routed {name}": TREND if drawn else LOWER for name in _ROUTED}
    routed = {f"routed {name}": value for name, value in (record.device or {}).items()}
    values = record.details | vars(record) | routed
    # The backend that only counts draws nothing.
    return {
        name: Judged(values.get(name), LOWER if (rule, record.backend) == (TREND, COUNT) else rule)
        for name, rule in rules.items()
    }
