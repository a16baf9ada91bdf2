"""HiGHS holds doubles. Get back from them the decimal numbers that a file means."""

import math
import re
from fractions import Fraction
from functools import cached_property

from qcsp.core.errors import shorten
from qcsp.problems.reading.decimals import Exact, exact, spelt
from qcsp.problems.reading.source import Source

_START = r"(?<![^\s+\-<>=:\[])"
_NUMBER = re.compile(_START + r"(?:[0-9]++\.?+[0-9]*+|\.[0-9]++)(?:[eEdD][+-]?[0-9]++)?")
_DOUBTFUL = re.compile(_START + r"(?=[0-9.]{16}|[0-9.]++[eEdD][+-]?[0-9]{3})" + _NUMBER.pattern)
_DOUBLES_DIGITS = 17
# A double that prints this briefly is not the rounded result of a sum.
_SURE_DIGITS = 10
# Below so many steps of the file's last decimal place, a sum is off by far less than one of them.
_MOST_STEPS = 10**12
# Beyond so many, one number can vanish in its sum with another, and leave no trace.
_HELD_STEPS = 10**16
_INFINITE = 1e20


def _digits(word: str) -> int:
    return len(re.split("[eE]", word)[0].replace(".", "").strip("-0"))


def _plain(word: str) -> str:
    """Fortran writes an exponent with a D."""
    return word.lower().replace("d", "e")


class Doubles:
    def __init__(self, source: Source, text: str) -> None:
        """`text` is the source's, with its comments blank."""
        self._source, self._text = source, text
        self._known: dict[float, Exact] = {}
        is_warned = False
        for found in _DOUBTFUL.finditer(text):
            double = float(word := _plain(found[0]))
            is_held = math.isfinite(double) and _digits(word) <= _DOUBLES_DIGITS and len(word) < 400
            is_held = is_held and (double != 0 or not _digits(word))
            if is_held and (
                not double or double >= _INFINITE or exact(word) == exact(repr(double))
            ):
                continue
            if not is_held or exact(word).denominator == 1:
                raise source.error(
                    self._line(found), f"{shorten(word)} cannot be read without rounding"
                )
            if not is_warned:
                cause = f"{word} is read as {double!r}, the shortest decimal with the same double"
                source.warn(self._line(found), f"{cause}, and so are any others like it")
                is_warned = True

    def _line(self, found: re.Match[str]) -> int:
        return self._text.count("\n", 0, found.start()) + 1

    def line_of_tiny(self, most: float) -> int | None:
        tiny = (
            found for found in _NUMBER.finditer(self._text) if 0 < float(_plain(found[0])) <= most
        )
        return next(map(self._line, tiny), None)

    def warn_of_lost_digits(self) -> None:
        places, largest = self._scale
        if Fraction(largest) * 10**places > _HELD_STEPS:
            cause = "its numbers span more than 15 digits, so HiGHS may round a sum of them"
            self._source.warn(None, f"{cause}; write like terms as one, and a range as two rows")

    def exact(self, double: float, owner: str) -> Exact:
        if (known := self._known.get(double)) is None:
            known = self._known[double] = self._meant(double, owner)
        return known

    def _meant(self, double: float, owner: str) -> Exact:
        if not math.isfinite(double):
            raise self._source.error(None, f"a number of {owner} is {double}")
        is_brief = _digits(repr(double)) <= _SURE_DIGITS and not 0 < abs(double) < 1e-10
        if is_brief or abs(double) in self._written:
            return exact(repr(double))
        # HiGHS worked it out: from like terms, from a range, or as half of a quadratic weight.
        places, largest = self._scale
        if Fraction(largest) * 10**places > _MOST_STEPS:
            near = shorten(spelt(exact(repr(double))))
            cause = f"the number near {near} in {owner} is a sum that may have been rounded"
            raise self._source.error(None, f"{cause}; write it as one number")
        return exact(f"{round(Fraction(double) * 10**places)}e-{places}")

    @cached_property
    def _written(self) -> set[float]:
        return {float(_plain(word)) for word in set(_NUMBER.findall(self._text))}

    @cached_property
    def _scale(self) -> tuple[int, float]:
        """The most decimal places, with one more for a half, and the largest number."""
        finite = [double for double in self._written if double < _INFINITE]
        places = (len(spelt(exact(repr(double))).partition(".")[2]) for double in finite)
        return max(places, default=0) + 1, max(finite, default=0)
