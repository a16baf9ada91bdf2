"""Which numbers of a record are judged, and how."""

from dataclasses import dataclass

from qcsp.backends.catalogue import COUNT
from qcsp.core.details import Worse
from qcsp.harness.planning.registry import declaration_of
from qcsp.harness.records.record import Record

_ROUTED = ("qubits", "two_qubit", "depth")


@dataclass(frozen=True)
class Judged:
    value: float | str | None
    """Text, such as "1.2e+3500", if it is beyond any float."""
    worse: Worse | None
    """None if a change is only noted."""


def figures_of(record: Record) -> dict[str, Judged]:
    method = declaration_of(record.method)
    declared = {
        key: about for key, (_, about) in method.described_details.items()
    } | Record.described()
    rules: dict[str, Worse | None] = {
        key: about.worse for key, about in declared.items() if about.worse
    }
    rules["nodes"] = Worse.MORE if method.nodes_are_work else None
    rules |= dict.fromkeys(method.random_counts, Worse.MORE_ON_MOST_TASKS)
    if record.verdict_cx_interval:
        drawn = [name for name in rules if name.startswith("verdict_")]
        rules |= dict.fromkeys(drawn, Worse.MORE_ON_MOST_TASKS)
    if record.backend and "searches" in record.details and not method.optimises:
        # Each measured solution sets the next bound, and so the circuits that follow.
        steady = (name for name, rule in rules.items() if rule is Worse.MORE)
        rules |= dict.fromkeys(steady, Worse.MORE_ON_MOST_TASKS)
    routing = Worse.MORE_ON_MOST_TASKS if method.random_counts else Worse.MORE
    rules |= {f"routed {name}": routing for name in _ROUTED}
    routed = {f"routed {name}": value for name, value in (record.device or {}).items()}
    values = record.details | vars(record) | routed
    # The backend that only counts draws nothing.
    certain = {Worse.MORE_ON_MOST_TASKS: Worse.MORE} if record.backend == COUNT else {}
    return {
        name: Judged(values.get(name), rule and certain.get(rule, rule))
        for name, rule in rules.items()
    }
