"""Numbers and times in a few characters, however large."""

import math
from decimal import Decimal

_UNITS = (
    ("years", 31_557_600),
    ("days", 86_400),
    ("hours", 3600),
    ("s", 1),
    ("ms", 1e-3),
    ("µs", 1e-6),
)


def number(value: Decimal | int) -> str:
    return f"{value:,.0f}" if value < 10**6 else f"{Decimal(value):.2e}".replace("e+", "e")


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
