"""Magic state factories (Appendix A). Costs are physical qubits × surface code cycles for one gate.

The algorithms print "≥ p_tol" where they choose a distance. That would always give d = 1, so it is
read as the least distance whose error is at most p_tol. Errors are held as logarithms.
"""

from collections.abc import Iterator
from decimal import Decimal
from math import ceil, log


def _distance(locations: int, error_rate: float, log_tolerance: float) -> int:
    log_ratio = log(100 * error_rate)
    # Without the factor d the answer would be this, so the search starts close.
    distance = max(1, ceil(2 * (log_tolerance - log(locations)) / log_ratio - 1))
    while log(locations * distance) + log_ratio * (distance + 1) / 2 > log_tolerance:
        distance += 1
    return distance


def _log_tolerance(gates: Decimal) -> float:
    return -float((3 * max(gates, Decimal(1))).ln())


def _distillation(log_tolerance: float, error_rate: float, outputs: int) -> Iterator[int]:
    """Rounds of 15-to-1 distillation, from the last to the first."""
    while log_tolerance < log(error_rate):
        d = _distance(250, error_rate, log_tolerance)
        yield outputs * 100 * d * (d - 1) * 10 * d
        log_tolerance, outputs = (log_tolerance - log(36)) / 3, 15 * outputs


def toffoli_round(gates: Decimal, error_rate: float) -> int:
    """The last round, which makes a Toffoli state from 8 T states."""
    d = _distance(99, error_rate, _log_tolerance(gates))
    return 44 * d * (d - 1) * 9 * d


def toffoli_spacetime(gates: Decimal, error_rate: float) -> int:
    """Algorithm 20's S, in a circuit of this many gates."""
    t_states = _distillation((_log_tolerance(gates) - log(28)) / 2, error_rate, 8)
    return toffoli_round(gates, error_rate) + sum(t_states)


def t_spacetime(gates: Decimal, error_rate: float) -> int:
    """Algorithm 21's S."""
    return sum(_distillation(_log_tolerance(gates), error_rate, 1))
