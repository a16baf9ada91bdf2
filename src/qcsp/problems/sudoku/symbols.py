"""Turn the symbols of a board into values."""

import re
from functools import cache
from math import isqrt
from string import ascii_uppercase

from qcsp.core.errors import shorten
from qcsp.problems.reading.source import Source
from qcsp.problems.sudoku.board import Board

BLANKS = frozenset(("", ".", "_", "*", "-", "-1", "NAN", "NULL", "NONE"))
"""Those that are never a value. 0 is a blank too, unless the values count from it."""
LETTER_BLANKS = frozenset("X?")
"""Blanks on a board that has no others; beside others they are more likely a slip."""

FLOAT = re.compile(r"-?[0-9]+(?:\.0+|(?:\.[0-9]+)?E\+0[01])")


def symbol(field: str) -> str:
    """NumPy, and pandas in a column that has blanks, write whole numbers as floats."""
    field = field.upper()
    return f"{float(field):g}" if len(field) > 2 and FLOAT.fullmatch(field) else field


@cache
def _digits(size: int) -> dict[str, int]:
    values = dict(zip("123456789" + ascii_uppercase, range(1, size + 1), strict=False))
    padded = {f"{value:02}": value for value in range(10)} if size > 9 else {}
    return values | padded | {str(value): value for value in range(size + 1)}


@cache
def _letters(size: int) -> dict[str, int]:
    return dict(zip(ascii_uppercase, range(1, size + 1), strict=False))


@cache
def allowed(size: int) -> frozenset[str]:
    """Every symbol that some way of writing a board of this size uses."""
    return BLANKS | LETTER_BLANKS | {*_digits(size), *(_letters(size) if size > 9 else ())}


def _is_lettered(used: set[str], size: int) -> bool:
    """Whether A is 1. Letters that could stand beside digits mean what they do there."""
    late_letters = _letters(size).keys() - _digits(size).keys() - LETTER_BLANKS
    return bool(used & late_letters) and not any(cell.strip("0").isdigit() for cell in used)


def board_of(source: Source, rows: list[tuple[int, list[str]]]) -> Board:
    """`rows` holds each line's number and symbols."""
    cells = [cell for _, row in rows for cell in row]
    size, used = isqrt(len(cells)), set(cells)
    values = _digits(size)
    if size > 9 and _is_lettered(used, size):
        values = _letters(size) | {"0": 0}
    blanks = used & BLANKS or used & LETTER_BLANKS - values.keys()
    if not used <= values.keys() | blanks:
        line, cell = next((n, c) for n, row in rows for c in row if c not in values.keys() | blanks)
        raise source.error(line, f"{shorten(cell)!r} is neither a blank nor 1 to {size}")
    from_1 = Board(tuple([values.get(cell, 0) for cell in cells]))
    if not used & {"0", "00"}:
        return from_1
    zero_line = next(line for line, row in rows if "0" in row or "00" in row)
    if size in from_1.cells:
        if "-1" in blanks:
            raise source.error(
                zero_line, f"with -1 for a blank, both 0 and {size} cannot be values"
            )
        if blanks:
            source.warn(
                zero_line, f"0 is taken as a blank like {min(blanks)!r}, since {size} is used"
            )
        return from_1
    zeros = Board(tuple([int(values.get(cell) == 0) for cell in cells]))
    if not blanks and sum(zeros.cells) != size:
        return from_1
    has_letters = any(cell.isalpha() for cell in used - blanks)
    if "-1" in blanks or ((blanks or has_letters) and not zeros.conflict()):
        source.warn(zero_line, "values count from 0 here; results count them from 1")
        return Board(tuple(0 if cell in blanks else values[cell] + 1 for cell in cells))
    if blanks or not zeros.conflict():
        source.warn(zero_line, "0 is taken as a blank; if it is a value, count the values from 1")
    return from_1
