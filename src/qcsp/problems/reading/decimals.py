"""Decimal numbers, read, written and scaled with no rounding."""

import math
import re
from collections.abc import Collection
from fractions import Fraction

Exact = int | Fraction

DECIMAL = re.compile(
    r"[+-]?(?:[0-9]{1,400}+(?:\.[0-9]{0,400}+)?|\.[0-9]{1,400}+)(?:[eE][+-]?0?[0-9]{1,2})?"
)


def exact(word: str) -> Exact:
    """The value of a word that matches `DECIMAL`."""
    try:
        return int(word)
    except ValueError:
        number = Fraction(word)
        return number.numerator if number.denominator == 1 else number


def spelt(number: Exact) -> str:
    """The shortest decimal without an exponent. The denominator divides a power of ten."""
    if number.denominator == 1:
        return str(number)
    places = number.denominator.bit_length()
    whole, rest = divmod(abs(number.numerator) * 10**places // number.denominator, 10**places)
    return f"{'-' * (number < 0)}{whole}.{rest:0{places}}".rstrip("0")


def common_unit(numbers: Collection[Exact]) -> Exact:
    """The largest number of which all are whole multiples, or 1 if all are 0."""
    above = math.gcd(*(number.numerator for number in numbers)) or 1
    below = math.lcm(*(number.denominator for number in numbers))
    return above if below == 1 else Fraction(above, below)
