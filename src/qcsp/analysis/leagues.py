"""Who may be ranked with whom."""

from enum import IntEnum

from qcsp.harness.records.record import Record

ESTIMATE = "estimate"


class League(IntEnum):
    CLASSICAL = 0
    ENTRANT = 1
    """A quantum method that was told nothing, and has a cost to a solution or a guaranteed `unsat`."""
    APART = 2
    """It has a cost, but it was told something, only decided, or cannot prove its optimum."""
    NO_VERDICT = 3


def is_quantum(record: Record) -> bool:
    """A user's method may return a circuit without naming a backend."""
    return (record.backend or record.qubits) is not None and record.method != ESTIMATE


def is_classical(record: Record) -> bool:
    return not is_quantum(record) and record.method != ESTIMATE


def has_solved(record: Record) -> bool:
    answered = record.status == "ok" and record.answer != "unknown"
    return answered and record.correct is not False and not record.unproved


def league_of(record: Record) -> League:
    if is_classical(record):
        return League.CLASSICAL if has_solved(record) else League.NO_VERDICT
    if (record.verdict_cx is None and not proves_nothing(record)) or record.wrong:
        return League.NO_VERDICT
    return League.APART if why_apart(record) else League.ENTRANT


def proves_nothing(record: Record) -> bool:
    """It has a cost until the optimum is first seen, and none until that is known to be one."""
    return record.verdict_cx is None and record.details.get("to_best_cx") is not None


def why_apart(record: Record) -> str | None:
    if proves_nothing(record):
        return "it proves nothing"
    if record.given:
        return f"told {' and '.join(record.given)}"
    return "it finds no solution" if record.answer == "sat" and record.solution is None else None
