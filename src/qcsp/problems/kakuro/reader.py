"""Read a Kakuro grid."""

import re
from collections import Counter
from itertools import pairwise

from qcsp.core.errors import shorten
from qcsp.problems.family import Likeness
from qcsp.problems.kakuro.puzzle import ACROSS, DOWN, Black, Puzzle, White, run_after
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.reading.spreadsheet import fields, is_comment, is_export

_CLUE = re.compile(r"(?:-|([0-9]{0,6})) ?[\\:] ?(?:-|([0-9]{0,6}))")
_FILLED = re.compile(r"[0-9]{1,3}")
_WHITE = re.compile(r"_*|\.+")
_BLACK = re.compile(r"[xX]+|#+")
_CELL = re.compile("|".join(kind.pattern for kind in (_WHITE, _BLACK, _FILLED, _CLUE)))
_MEANING = "a clue (down\\across), a black cell (\\ or x) or a white one (., _ or a digit)"


Lines = list[tuple[int, list[str]]]


def recognise(source: Source) -> Likeness:
    has_clue = any(_has_clue(words) for _, words in _lines(source.head)[0] if not _is_title(words))
    return Likeness.MARKED if has_clue else Likeness.NONE


def read(source: Source) -> list[Puzzle]:
    lines, doubtful = _lines(source)
    for number in doubtful:
        source.warn(number, "this line is taken as a comment; if it is a row, its width is wrong")
    while lines and (_is_title(lines[0][1]) or not any(lines[0][1])):
        source.skip(lines.pop(0)[0], TITLE)
    # A spreadsheet pads with empty rows. In a real row the first cell is black or a clue.
    while lines and not any(lines[-1][1]):
        del lines[-1]
    _check_one_grid(source, lines)
    source.use_whole(number for number, _ in lines)
    return [puzzle_of(source, _without_padding(lines))]


def _without_padding(lines: Lines) -> Lines:
    """Empty columns on the right are padding if no clue could cover their cells in the top row."""
    width = max((i for _, words in lines for i, word in enumerate(words, 1) if word), default=0)
    top = lines[0][1] if lines else []
    if not 0 < width < len(top):
        return lines
    last = top[width - 1]
    is_closed = _BLACK.fullmatch(last) or ((clue := _CLUE.fullmatch(last)) and not clue[2])
    is_even = all(len(words) == len(top) for _, words in lines)
    return [(number, words[:width]) for number, words in lines] if is_closed and is_even else lines


def puzzle_of(source: Source, lines: Lines) -> Puzzle:
    if not lines:
        raise source.error(1, "no Kakuro grid was found")
    width = Counter(len(words) for _, words in lines).most_common(1)[0][0]
    others = "the first has" if len(lines[0][1]) == width else "most have"
    grid = tuple(tuple(_cell(source, number, word) for word in words) for number, words in lines)
    for number, words in lines:
        if len(words) != width:
            raise source.error(number, f"this row has {len(words)} cells, {others} {width}")
        if not any(words):
            raise source.error(number, "an empty row inside the grid; write white cells as '.'")
    if width > 1 and not any(words[-1] for _, words in lines):
        raise source.error(
            lines[0][0],
            "every row ends in a separator, which could be a column of white cells or padding; "
            "remove it, or write white cells as '.'",
        )
    for row, (number, words) in enumerate(lines):
        for column, cell in enumerate(grid[row]):
            if isinstance(cell, White):
                continue
            for total, step, way in ((cell.down, DOWN, "below"), (cell.across, ACROSS, "after")):
                if total is not None and not run_after(grid, (row, column), step):
                    raise source.error(
                        number,
                        f"the clue {words[column]} in column {column + 1} has no white cell {way} "
                        "it; a clue reads down\\across",
                    )
    puzzle = Puzzle(grid)
    if not puzzle.runs:
        raise source.error(lines[0][0], "the grid has no clue")
    return puzzle


def _check_one_grid(source: Source, lines: Lines) -> None:
    """After the file's only gaps, a row with no white cell is the top of another puzzle."""
    after_gaps = [below for above, below in pairwise(lines) if below[0] > above[0] + 1]
    for number, words in after_gaps if len(after_gaps) < len(lines) - 1 else ():
        is_top = not any(_WHITE.fullmatch(word) or _FILLED.fullmatch(word) for word in words)
        if is_top and _has_clue(words):
            source.warn(number, "this looks like a second puzzle, but is read as part of the first")


def _lines(source: Source) -> tuple[Lines, list[int]]:
    """The lines that are no comments, and the numbers of comments that look like rows."""
    lines = [
        (number, fields(line) if is_export(line) else line.split(), is_comment(line))
        for number, line in enumerate(source.text.split("\n"), start=1)
        if line.strip()
    ]
    widths = {len(words) for _, words, comment in lines if not comment and not _is_title(words)}
    kept, doubtful = [], []
    for number, words, comment in lines:
        # Some write a black cell as #, and a row that starts with one must not pass for a comment.
        is_row = bool(_BLACK.fullmatch(words[0] if words else "")) and _is_mostly_cells(words)
        if not comment or (is_row and (len(words) in widths or (not widths and len(words) > 1))):
            kept.append((number, words))
        elif is_row and _has_clue(words):
            doubtful.append(number)
    return kept, doubtful


def _has_clue(words: list[str]) -> bool:
    return any((clue := _CLUE.fullmatch(word)) and any(clue.groups()) for word in words)


def _is_mostly_cells(words: list[str]) -> bool:
    """All are cells, or most are and one is a clue: a row with a slip in it."""
    filled = list(filter(None, words))
    cells = sum(bool(_CELL.fullmatch(word)) for word in filled)
    return cells == len(filled) or (_has_clue(words) and 3 * cells >= 2 * len(filled))


def _is_title(words: list[str]) -> bool:
    has_text = any(re.search(r"[^\W\d_]{2}", word) for word in words)
    return has_text and not any("\\" in word for word in words) and not _is_mostly_cells(words)


def _cell(source: Source, line: int, word: str) -> Black | White:
    if _WHITE.fullmatch(word):
        return White()
    if _BLACK.fullmatch(word):
        return Black()
    if _FILLED.fullmatch(word):
        return White(int(word))
    if clue := _CLUE.fullmatch(word):
        return Black(*(int(part) if part else None for part in clue.groups()))
    raise source.error(line, f"{shorten(word)!r} is not {_MEANING}")
