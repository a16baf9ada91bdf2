"""Read Sudoku boards: grids, one puzzle a line, or lists."""

import warnings
from bisect import bisect
from itertools import dropwhile, groupby

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems.family import Likeness
from qcsp.problems.instance import MAX_INSTANCES
from qcsp.problems.reading.source import Source
from qcsp.problems.sudoku import lists
from qcsp.problems.sudoku.board import BOXES, JIGSAW, Board, is_region_map
from qcsp.problems.sudoku.puzzle_line import PUZZLE_LENGTHS, is_puzzle_like
from qcsp.problems.sudoku.rows import BoardRow, rows_and_titles
from qcsp.problems.sudoku.symbols import allowed, board_of

Boards = dict[int, Board]
"""By the line on which each starts."""


def recognise(source: Source) -> Likeness:
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        start = lists.START.search(source.head.text)
        try:
            if start:
                rows = next(iter(lists.groups(source, start.start())), [])
            else:
                rows = _without_count(rows_and_titles(source.head)[0])
        except InputError:
            return Likeness.FAINT
        if not rows:
            return Likeness.NONE
        try:
            grid = _next_grid(source, list(dropwhile(_is_empty, rows)) or rows, 0)
            if not _board(source, grid).conflict():
                return Likeness.CLOSE
            only_digits = all(cell.isdigit() for row in grid for cell in row.cells)
            return Likeness.FAINT if only_digits else Likeness.LOOSE
        except InputError:
            width = len(rows[len(rows) // 2].cells)
    shaped = any(
        len(row.cells) in PUZZLE_LENGTHS or is_puzzle_like("".join(row.cells)) for row in rows[:1]
    )
    return Likeness.FAINT if shaped or (width in BOXES and len(rows) > 1) else Likeness.NONE


def read(source: Source) -> list[Board]:
    titles: list[int] = []
    if start := lists.START.search(source.head.text):
        found = [
            pair for rows in lists.groups(source, start.start()) for pair in _listed(source, rows)
        ]
    else:
        rows, titles = rows_and_titles(source)
        found = list(_with_or_without_padding(source, _without_count(rows), titles).items())
    if not found:
        raise source.error(titles[0] if titles else 1, "no Sudoku grid or puzzle line was found")
    return [checked(source, line, board) for line, board in found]


def _listed(source: Source, rows: list[BoardRow]) -> list[tuple[int, Board]]:
    """The boards of one list, with their lines: it is a single grid, or a puzzle an item."""
    boards, start = [], 0
    while start < len(rows):
        grid = _next_grid(source, rows, start)
        boards.append((grid[0].line, _board(source, grid)))
        source.limit(grid[0].line, len(boards), MAX_INSTANCES, "puzzles")
        start += len(grid)
        if len(grid) > 1 and start < len(rows):
            raise source.error(rows[start].line, f"the board has more than {start} rows")
    return boards


def checked(source: Source, line: int | None, board: Board) -> Board:
    if conflict := board.conflict():
        if is_region_map(board.cells):
            raise source.error(line, JIGSAW)
        height, width = BOXES[board.size]
        boxes = f"; boxes are {height} rows by {width} columns" if height != width else ""
        source.warn(line, f"the puzzle has no solution: {conflict}{boxes}")
    return board


def _is_empty(row: BoardRow) -> bool:
    return not any(row.cells)


def _without_count(rows: list[BoardRow]) -> list[BoardRow]:
    """A first line may give the number of puzzle lines, or the size of a grid."""
    if len(rows) < 2 or len(rows[0].cells) == (width := len(rows[1].cells)):
        return rows
    promised = {len(rows) - 1} if width in PUZZLE_LENGTHS else set()
    promised |= {width} if width in BOXES and (width != 16 or len(rows) > 16) else set()
    return rows[1:] if "".join(rows[0].cells) in map(str, promised) else rows


def _with_or_without_padding(source: Source, rows: list[BoardRow], titles: list[int]) -> Boards:
    """A spreadsheet's empty row is a row of blanks, or else padding around the grids."""
    filled = [row for row in rows if not _is_empty(row)]
    empty = [row.line for row in rows if _is_empty(row)]
    if not empty:
        return _boards(source, rows, titles)
    readings, errors = [], []
    for kept, between in ((rows, titles), (filled, sorted(titles + empty))):
        try:
            readings.append(_boards(source, kept, between))
        except InputError as error:
            errors.append(error)
    if not readings:
        raise errors[0]
    sound = [boards for boards in readings if not any(b.conflict() for b in boards.values())]
    if len(possible := sound or readings) > 1:
        raise source.error(
            empty[0],
            "this empty row could be blanks or padding; write blanks as 0, or remove it",
        )
    return possible[0]


def _boards(source: Source, rows: list[BoardRow], titles: list[int]) -> Boards:
    _check_blocks(source, rows)
    boards, start = {}, 0
    while start < len(rows):
        grid = _next_grid(source, rows, start)
        inside = bisect(titles, grid[0].line)
        if inside < bisect(titles, grid[-1].line):
            raise source.error(titles[inside], "text in the middle of a grid")
        boards[grid[0].line] = _board(source, grid)
        source.limit(grid[0].line, len(boards), MAX_INSTANCES, "puzzles")
        start += len(grid)
    return boards


def _check_blocks(source: Source, rows: list[BoardRow]) -> None:
    """Among grids that stand apart, one that lacks a row must not borrow the next one's."""
    width = len(rows[0].cells) if rows else 0
    if width not in BOXES or width == 16 or any(len(row.cells) != width for row in rows):
        return
    runs = groupby(enumerate(rows), key=lambda pair: pair[1].line - pair[0])
    blocks = [[row for _, row in run] for _, run in runs]
    if len(rows) % width and any(len(block) == width for block in blocks):
        block = next(block for block in blocks if len(block) % width)
        raise source.error(block[-1].line, f"this grid has {len(block)} rows, not {width}")


def _next_grid(source: Source, rows: list[BoardRow], start: int) -> list[BoardRow]:
    first = rows[start]
    width = len(first.cells)
    if width in PUZZLE_LENGTHS and not (
        width == 16 and _is_large_grid(source, rows[start : start + 16])
    ):
        return [first]
    below = [len(row.cells) for row in rows[start + 1 : start + 4]]
    if len(below) == 3 and len(set(below)) == 1 and below[0] in BOXES and below[0] != width:
        raise source.error(first.line, f"this row has {width} cells, not {below[0]}")
    if width not in BOXES:
        sizes, lengths = (", ".join(map(str, widths)) for widths in (BOXES, PUZZLE_LENGTHS))
        cause = f"found {width} cells; a row has one of {sizes}, and a whole puzzle {lengths}"
        raise source.error(first.line, cause)
    grid = rows[start : start + width]
    for row in grid:
        if len(row.cells) != width:
            raise source.error(row.line, f"this row has {len(row.cells)} cells, not {width}")
    if len(grid) < width:
        raise source.error(grid[-1].line, f"the grid is cut short: {len(grid)} of {width} rows")
    return grid


def _is_large_grid(source: Source, rows: list[BoardRow]) -> bool:
    """Whether lines of 16 cells are the rows of one 16×16 grid, or a 4×4 puzzle each."""
    alike = [row for row in rows if len(row.cells) == 16]
    large = [row for row in alike if not allowed(4).issuperset(row.cells)]
    if len(alike) < 16:
        return len(large) > 1 or (len(alike) > 1 and alike[0] in large and alike[0].apart)
    if len(large) > 1:
        return True
    cells = (
        "0" if cell in allowed(4) - set("1234") else cell for row in rows for cell in row.cells
    )
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        if board_of(
            source, [(rows[0].line, [c if c in allowed(16) else "0" for c in cells])]
        ).conflict():
            return False
    if large or all(row.apart for row in rows):
        return True
    raise source.error(
        rows[0].line,
        "these lines could be one 16×16 grid or sixteen 4×4 puzzles; put spaces between the "
        "cells of a 16×16 grid, or write each 4×4 puzzle as a grid",
    )


def _board(source: Source, grid: list[BoardRow]) -> Board:
    return board_of(source, [(row.line, row.cells) for row in grid])
