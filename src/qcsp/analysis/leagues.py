"""Who may be ranked with whom."""

from enum import IntEnum

from qcsp.harness.records.record import Record

ESTIMATE = "estimate"


class League(IntEnum):
    CLASSICAL = 0
    ENTRANT = 1
    """A quantum method that was told nothing, and has a cost to a solution or a guaranteed `unsat`."""
    APART = 2
    """It has a cost, but it was told something, or only decided."""
    NO_VERDICT = 3


def is_quantum(record: Record) -> bool:
    """A user's method may return a circuit without naming a backend."""
    return (record.backend or record.qubits) is not None and record.method != ESTIMATE


def is_classical(record: Record) -> bool:
    return not is_quantum(record) and record.method != ESTIMATE


def has_solved(record: Record) -> bool:
    return record.status == "ok" and record.answer != "unknown" and record.correct is not False


def league_of(record: Record) -> League:
    if is_classical(record):
        return League.CLASSICAL if has_solved(record) else League.NO_VERDICT
    if record.verdict_cx is None or record.wrong:
        return League.NO_VERDICT
    return League.APART if why_apart(record) else League.ENTRANT


def why_apart(record: Record) -> str | None:
    if record.given:
        return f"told {' and '.join(record.given)}"
    return "it finds no solution" if record.answer == "sat" and record.solution is None else None
