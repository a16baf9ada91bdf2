"""Read a graph's adjacency as a table: a matrix, or a list of each vertex's neighbours."""

from itertools import dropwhile

from qcsp.core.errors import shorten
from qcsp.problems.colouring.building import from_adjacency, is_adjacency, named_graph
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import NUMBER, Line, usual_width
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.reading.spreadsheet import fields as cells_of


def is_matrix(lines: list[Line]) -> bool:
    """Named rows count, and rows of 0 and 1 too wide for edges, so that a slip gets its error."""
    rows, _ = _rows_and_names(lines)
    if len(rows) < 3 or (width := usual_width(rows)) < 3:
        return False
    if width > 3 and 2 * sum({*fields} <= {"0", "1"} for _, fields in rows) > len(rows):
        return True
    if not all(NUMBER.fullmatch(field) for _, fields in rows for field in fields):
        return _named_rows(lines) == width
    return len(rows) == width and is_adjacency([list(map(float, fields)) for _, fields in rows])


def with_empty_cells(source: Source, lines: list[Line]) -> list[Line]:
    """Where the same names head the columns and start the rows, an empty cell is 0."""
    if not (size := _named_rows(lines)):
        return lines
    text = source.text.split("\n")
    return lines[:-size] + [_filled(row, text[row[0] - 1], size) for row in lines[-size:]]


def _named_rows(lines: list[Line]) -> int:
    """How many lines at the end start with the names that head the columns."""
    for above, (_, header) in enumerate(lines[:20], start=1):
        size = len(lines) - above
        if 3 <= size <= len(header) and [*header[-size:]] == [row[0] for _, row in lines[above:]]:
            return size
    return 0


def misplaced_row(lines: list[Line]) -> tuple[int, str] | None:
    """Where a matrix whose rows are mostly named like its columns departs from that, and how."""
    for above, (top, header) in enumerate(lines[:20], start=1):
        rows = lines[above:]
        started = {fields[0] for _, fields in rows[: len(header)]}
        names = header if header[0] in started else header[1:]
        if len(names) < 3 or any(map(NUMBER.fullmatch, names)):
            continue
        alike = (row for _, row in rows[: len(names)] if all(map(NUMBER.fullmatch, row[1:])))
        if 2 * len({row[0] for row in alike if len(row) > len(names)} & {*names}) <= len(names):
            continue
        for name, (number, fields) in zip(names, rows, strict=False):
            if fields[0] != name:
                return number, f"expected the row of {shorten(name)!r}, as line {top} has it"
        if len(rows) != len(names):
            cause = f"line {top} names {len(names)} columns, but there are {len(rows)} rows"
            return rows[min(len(names), len(rows) - 1)][0], cause
    return None


def _filled(row: Line, text: str, size: int) -> Line:
    number, fields = row
    cells = cells_of(text)
    if len(cells) <= size or any(cells[size + 1 :]) or cells[0] != fields[0]:
        return row
    return number, [cell or "0" for cell in cells[: size + 1]]


def read_matrix(source: Source, lines: list[Line]) -> Graph:
    rows, names = _rows_and_names(lines)
    above = len(lines) - len(rows) - bool(names)
    for number, _ in lines[:above]:
        source.skip(number, TITLE)
    for number, fields in lines[above:]:
        source.use(number, fields)
    if names:
        source.use(lines[above][0], names)
    width = usual_width(rows)
    for number, fields in rows:
        if len(fields) != width:
            raise source.error(number, f"this row has {len(fields)} entries, not {width}")
        if slip := [field for field in fields if not NUMBER.fullmatch(field)]:
            raise source.error(number, f"expected a number, found {shorten(slip[0])!r}")
    if len(rows) != width:
        cause = f"an adjacency matrix is square, but this has {len(rows)} rows of {width}"
        raise source.error(rows[min(width, len(rows) - 1)][0], cause)
    matrix = [list(map(float, fields)) for _, fields in rows]
    return from_adjacency(source, matrix, [number for number, _ in rows], names)


def _rows_and_names(lines: list[Line]) -> tuple[list[Line], list[str]]:
    """Names may head the columns, and then may start the rows too, as pandas writes them."""
    if len(lines) < 3 or (width := len(lines[-1][1])) < 3:
        return [], []
    for size in (width - 1, width):
        if len(lines) <= size or not all(map(_is_text, lines[: -size - 1])):
            continue
        header, rows = lines[-size - 1][1], lines[-size:]
        names = list(header[-size:])
        if len(set(names)) < size:
            continue
        has_corner = len(header) == size or not NUMBER.fullmatch(header[0])
        if size < width and has_corner and names == [fields[0] for _, fields in rows]:
            return [(number, fields[1:]) for number, fields in rows], names
        if len(header) == size == width > 3:
            return rows, names
    return list(dropwhile(_is_text, lines)), []


def _is_text(line: Line) -> bool:
    return 2 * sum(bool(NUMBER.fullmatch(field)) for field in line[1]) < len(line[1]) + 1


def read_neighbours(source: Source, lines: list[Line]) -> Graph:
    """NetworkX's adjacency list: a vertex, then its neighbours."""
    named = [n for n, fields in lines if not all(f.isdecimal() and len(f) < 19 for f in fields)]
    if named and 2 * len(named) < len(lines):
        source.warn(named[0], "these words are taken as vertices, though most are numbered")
    for number, fields in lines:
        source.use(number, fields)
    rows = [(number, [f if named else int(f) for f in fields]) for number, fields in lines]
    listed = [(number, row[0], other) for number, row in rows for other in row[1:]]
    return named_graph(source, listed, (row[0] for _, row in rows))
