"""Numbers of any size: their logarithms, and every way in which they are written for people."""

import math
import re
from decimal import Decimal
from fractions import Fraction

_UNITS = (
    ("years", 31_557_600),
    ("days", 86_400),
    ("hours", 3600),
    ("s", 1),
    ("ms", 1e-3),
    ("µs", 1e-6),
)


def significant(value: Decimal | float, digits: int = 3) -> float:
    """Rounded to this many digits, for a table's cell."""
    return float(f"{value:.{digits}g}")


def scientific(value: Decimal | float, digits: int = 3) -> str:
    return f"{Decimal(value):.{digits - 1}e}".replace("e+", "e")


def number(value: Decimal | int, in_full_below: int = 10**6, digits: int = 3) -> str:
    """A count. One that is too long is written with this many digits."""
    whole = Decimal(value)
    return f"{whole:,.0f}" if whole.copy_abs() < in_full_below else scientific(whole, digits)


def real(value: float, digits: int = 6) -> str:
    """With at most this many digits."""
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.{digits}g}")


def probability(value: float) -> str:
    """Three digits, which never round up to certainty."""
    return ">0.999" if 0.9995 <= value < 1 else real(value, 3)


def duration(seconds: Decimal | float) -> str:
    unit, size = next((pair for pair in _UNITS if seconds >= pair[1]), _UNITS[-1])
    value = Decimal(seconds) / Decimal(size)
    return f"{float(value):.3g} {unit}" if value < 1000 else f"{number(value)} {unit}"


def ceil_log(number: float) -> int:
    return max(0, math.ceil(number) - 1).bit_length()


def log2(number: Decimal) -> float:
    return float(number.ln() / Decimal(2).ln())


def counted(number: int, one: str, many: str | None = None) -> str:
    return f"{number:,} {one if number == 1 else many or one + 's'}"


def plainly(value: Fraction) -> float:
    """For a record: an integer if it is whole."""
    return int(value) if value.denominator == 1 else float(value)


def exactly(value: float) -> str:
    """With every digit, for a value that is compared with others."""
    return f"{value:,}"
