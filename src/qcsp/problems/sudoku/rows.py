"""Find the rows of cells among the lines of a Sudoku file."""

import re
from dataclasses import dataclass, replace
from string import ascii_uppercase

from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.reading.spreadsheet import fields, is_comment, is_export
from qcsp.problems.sudoku.board import BOXES
from qcsp.problems.sudoku.puzzle_line import PUZZLE_LENGTHS, PuzzleLines
from qcsp.problems.sudoku.symbols import FLOAT, allowed, symbol

_WIDTHS = {**PUZZLE_LENGTHS, **{size: size for size in BOXES}}
"""The size of the board, by the cells in a line."""
_WALL = re.compile(r"[|!\u2500-\u257f]")
_RULE = re.compile(r"[-=+|!*.':\s\u2500-\u257f]*(?:[=+\u2500-\u257f]|[*.':]---)")
_DASHES = re.compile(r"[-|\s]+")
_WORD = re.compile(r"[A-Za-z]{2}|[H-Zh-z]")
_VALUE = re.compile("[1-9A-Z]")
_COLUMN_NAME = re.compile(r"[A-Za-z_ ]+[0-9]+")
_CELL = re.compile(rf"..?|{FLOAT.pattern}|NAN")
_MANY_CELLS = re.compile(r"(?:[\s,;]+[0-9.xX_*](?![^\s,;])){9}")


@dataclass(frozen=True)
class BoardRow:
    line: int
    cells: list[str]
    apart: bool = False
    """Whether each cell stands by itself, as in a grid."""


def rows_and_titles(source: Source) -> tuple[list[BoardRow], list[int]]:
    """The lines that hold cells, and the numbers of those that hold text."""
    numbered = enumerate(source.text.split("\n"), start=1)
    lines = [(n, line.partition(" #")[0]) for n, line in numbered if not is_comment(line)]
    puzzle_lines = PuzzleLines(source, lines)
    others = _split([line for line in lines if line[0] not in puzzle_lines.puzzles])
    text = {row.line for line, row in others if _is_title(line, row)}
    data = [row.cells for line, row in others if row.line not in text and _VALUE.search(line)]
    dash_is_blank = any("-" in cells for cells in data)
    widths = set(map(len, data))
    # Rows of empty fields are blank rows only where empty fields are how blanks are written.
    empty_is_blank = any("" in cells for cells in data)
    has_digits = any(cell.isdigit() and cell != "0" for cells in data for cell in cells)
    rows = [
        BoardRow(number, list(puzzle.upper())) for number, puzzle in puzzle_lines.puzzles.items()
    ]
    titles = []
    for line, row in others:
        if not any(row.cells) and not (empty_is_blank and len(row.cells) in widths):
            continue
        if _RULE.match(line) and not re.search("[0-9]", line) and not _is_lettered_row(line, row):
            continue
        if _DASHES.fullmatch(line) and not (dash_is_blank and len(row.cells) in widths):
            continue
        letters_head_columns = has_digits and row.cells[:9] == list(ascii_uppercase[:9])
        if row.line in text or letters_head_columns:
            puzzle_lines.check_title(row.line, line)
            source.skip(row.line, TITLE)
            titles.append(row.line)
        else:
            _check_walls(source, line, row)
            rows.append(row)
    if len(widths) == 1 and (width := widths.pop()) in BOXES and (len(rows) + 1) % width == 0:
        # A row is missing, so text in the shape of one is that row, with a word in a cell.
        shaped = [r for _, r in others if r.line in text and r.apart and len(r.cells) == width]
        rows += [row for row in shaped if any(map(str.isdigit, row.cells))][:1]
    source.use_whole(row.line for row in rows if row.line not in puzzle_lines.puzzles)
    return _without_padding(source, sorted(rows, key=lambda row: row.line)), titles


def _without_padding(source: Source, rows: list[BoardRow]) -> list[BoardRow]:
    """Empty columns on the right are blanks as far as the rows need them to make whole grids."""
    if len({len(row.cells) for row in rows}) != 1 or any(row.cells[-1] for row in rows):
        return rows
    length = len(rows[0].cells)
    widths = [w for w in _WIDTHS if w <= length and not any(any(row.cells[w:]) for row in rows)]
    whole = [width for width in widths if width in BOXES and len(rows) % width == 0]
    width = max(whole, default=length if length in _WIDTHS else min(widths, default=length))
    if len(whole) > 1:
        cause = f"rows are taken to have {width} cells; if they have {min(whole)}"
        source.warn(rows[0].line, f"{cause}, remove the separators that end them")
    return [replace(row, cells=row.cells[:width]) for row in rows]


def _is_title(line: str, row: BoardRow) -> bool:
    """Text, as opposed to a row with a typing slip in it."""
    if not _WORD.search(line):
        return len(row.cells) > 1 and all(map(_COLUMN_NAME.fullmatch, row.cells))
    if _is_mostly_cells(line, row) or _MANY_CELLS.search(line):
        return False
    letters = len(re.findall(r"[^\W\d_]", line))
    others = len(re.findall(r"[0-9._*-]", line))
    return (
        letters > others
        or bool(re.search("[H-Zh-z]{2}", line))
        or all(map(_COLUMN_NAME.fullmatch, row.cells))
    )


def _is_lettered_row(line: str, row: BoardRow) -> bool:
    return any(map(str.isalpha, row.cells)) and _is_mostly_cells(line, row)


def _is_mostly_cells(line: str, row: BoardRow) -> bool:
    filled = [cell for cell in row.cells if cell]
    width = min(_WIDTHS, key=lambda width: abs(width - len(row.cells)))
    known = sum(cell in allowed(_WIDTHS[width]) for cell in filled)
    even = row.apart or len(set(map(len, _WALL.sub(" ", line).split()))) == 1
    prose = not row.apart and re.search("[A-Z][a-z]|[a-wyz]{4}", line)
    return abs(width - len(row.cells)) <= 1 and even and not prose and 4 * known >= 3 * len(filled)


def _split(lines: list[tuple[int, str]]) -> list[tuple[str, BoardRow]]:
    """A word is one cell or a run of cells. Where most lines show which, a ragged one follows."""
    words = [_WALL.sub(" ", line).upper().split() for _, line in lines]
    long = [len("".join(each)) > len(each) and all(map(_CELL.fullmatch, each)) for each in words]
    whole = sum(is_long and len(each) in _WIDTHS for is_long, each in zip(long, words, strict=True))
    ragged_too = 2 * whole > sum(map(bool, words))
    rows = []
    for (number, line), each, is_long in zip(lines, words, long, strict=True):
        if is_export(line):
            row = BoardRow(number, list(map(symbol, fields(line))), apart=True)
        elif is_long and (ragged_too or len(each) in _WIDTHS):
            row = BoardRow(number, list(map(symbol, each)), apart=True)
        else:
            cells = list("".join(each))
            row = BoardRow(number, cells, apart=len(cells) == len(each))
        rows.append((line, row))
    return rows


def _check_walls(source: Source, line: str, row: BoardRow) -> None:
    """Boxes that are drawn upright would be solved as if they lay flat."""
    height, width = BOXES.get(len(row.cells), (0, 0))
    if height != width and sum(bool(part.strip()) for part in _WALL.split(line)) == width:
        cause = f"boxes are {height} rows by {width} columns, not as drawn here"
        raise source.error(row.line, f"{cause}; swap the board's rows and columns")
