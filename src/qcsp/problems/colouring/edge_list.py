"""Read a list of edges between numbered or named vertices, with or without weights."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import dropwhile
from string import digits

from qcsp.core.errors import shorten
from qcsp.problems.colouring.building import WEIGHT, Edge, check_size, named_graph
from qcsp.problems.colouring.dimacs import counts_edges
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import EXPECTED, NUMBER, Line, split, usual_width
from qcsp.problems.family import Likeness
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.reading.spreadsheet import FAILED_FORMULA

_END = r"(?:node|vertex|id|v|n)[ _]?"
_COLUMNS = (
    re.compile(rf"(?:source|src|from|start|tail)(?:[ _]?(?:id|node))?|{_END}[1a]", re.IGNORECASE),
    re.compile(rf"(?:target|dst|dest|to|end|head)(?:[ _]?(?:id|node))?|{_END}[2b]", re.IGNORECASE),
)
_DIMACS_LINE = re.compile(r"(?:p \w+|[aen]) [0-9]+ [0-9]+.*", re.IGNORECASE)
_VERTEX = re.compile(r"[0-9]{1,9}(?:\.0+|\.[0-9]+e\+0[0-9])?")
_NAME = re.compile(r"(?![0-9.xX_-]{12})\w[\w ,.'-]{0,60}")  # Such a run is a puzzle.


def likeness(source: Source) -> Likeness:
    lines = split(source)
    rows = [fields for _, fields in lines if fields[0].lower() != "c" or len(fields) == 2]
    if any(_column_numbers(row) and 1 < usual_width(lines) <= len(row) for row in rows[:3]):
        return Likeness.CLOSE
    if _is_mostly_numbered(lines):
        data = dropwhile(lambda row: not _is_numbered(row), rows)
        return _numbered_likeness([row for row in data if row[0][:1].lower() != "c"])
    pairs = [row[:2] for row in rows if len(row) == 2 or (len(row) == 3 and _is_number(row[2]))]
    names = [name for pair in pairs for name in pair]
    is_joined = len(set(names)) < len(names) and any(name[:1].isalpha() for name in names)
    if is_joined and len(pairs) >= len(rows) - 1 and all(map(_NAME.fullmatch, names)):
        return Likeness.LOOSE
    return Likeness.NONE


def _numbered_likeness(rows: list[Sequence[str]]) -> Likeness:
    edges = [
        row
        for row in rows
        if len(row) in (2, 3) and all(map(_VERTEX.fullmatch, row[:2])) and _is_number(row[-1])
    ]
    if 2 * len(edges) <= len(rows):
        return Likeness.NONE
    if len(edges[-1]) == 2:
        return Likeness.CLOSE if len(edges) == len(rows) else Likeness.FAINT
    if any(re.match("0[0-9]", field) for row in edges for field in row):
        return Likeness.NONE
    # Weights that are all 0 are more likely the ends of clauses.
    is_weighted = len(edges) == len(rows) and any(row[-1] != "0" for row in edges)
    return Likeness.LOOSE if is_weighted else Likeness.FAINT


def read(source: Source, lines: list[Line]) -> Graph:
    _refuse_dimacs_lines(source, lines)
    lines = _named_columns(source, lines)
    if _is_mostly_numbered(lines):
        return _numbered(source, lines)
    if not lines:
        raise source.error(1, f"{EXPECTED} is missing, and no edges are listed")
    return _named(source, lines)


def _is_number(field: str) -> bool:
    return (field.isdigit() and field.isascii()) or NUMBER.fullmatch(field) is not None


def _is_numbered(fields: Sequence[str]) -> bool:
    return len(fields) > 1 and _is_number(fields[0]) and _is_number(fields[1])


def _is_mostly_numbered(lines: list[Line]) -> bool:
    """Titles and comments aside. Then a name among the numbers is a slip, not a vertex."""
    numbered = named = 0
    for _, fields in lines[:1000]:
        if _is_numbered(fields):
            numbered += 1
        elif fields[0][:1].lower() != "c" and (numbered or _looks_like_an_edge(fields)):
            named += 1
    return numbered >= max(named, 1)


def _looks_like_an_edge(fields: Sequence[str]) -> bool:
    """Like a numbered one with a slip in it, as "1 2x" or "l 2", and unlike "Graph 2"."""
    ends = fields[:2]
    return (
        len(fields) in (2, 3)
        and any(map(_is_number, ends))
        and not any(re.search(r"[^\W\d]{2}", field) for field in fields)
    )


def _refuse_dimacs_lines(source: Source, lines: list[Line]) -> None:
    """They would pass for weighted edges at a vertex named e."""
    data = [line for line in lines[:1000] if line[1][0].lower() != "c"]
    found = [line for line in data if line[1][0].isalpha() and _DIMACS_LINE.fullmatch(_text(line))]
    if found and (2 * len(found) > len(data) or found[0][1][0].lower() == "p"):
        raise source.error(found[0][0], f"expected {EXPECTED}, found {_text(found[0])!r}")


def _text(line: Line) -> str:
    return shorten(" ".join(line[1]))


def _column_numbers(fields: Sequence[str]) -> list[int]:
    found = [[i for i, name in enumerate(fields) if column.fullmatch(name)] for column in _COLUMNS]
    return [places[0] for places in found] if all(found) else []


def _named_columns(source: Source, lines: list[Line]) -> list[Line]:
    """Under a header such as `id,source,target,weight`, the two columns that it names."""
    for index, (top, header) in enumerate(lines[:20]):
        if _is_numbered(header):
            break
        if not (columns := _column_numbers(header)):
            continue
        rows = lines[index + 1 :]
        others = {field.rstrip(digits) for line in (*lines[:index], *rows) for field in line[1]}
        if any(header[column].rstrip(digits) in others for column in columns):
            break  # It is an edge between vertices that are called so, as "v1 v2" above "v3 v4".
        source.use(top, [header[column] for column in columns])
        if columns == [0, 1] and len(header) == 2 and _is_mostly_numbered(rows):
            return lines[:index] + rows  # Weights may follow, unnamed.
        for number, _ in lines[:index]:
            source.skip(number, TITLE)
        rows = [row for row in rows if _is_row(row[1], header, columns)]
        return [_picked(source, row, header, columns) for row in rows]
    return lines


def _is_row(fields: Sequence[str], header: Sequence[str], columns: list[int]) -> bool:
    """A first field c is a vertex, not a comment's sign, if the line fits the header."""
    least = max(columns) + 1 if 0 in columns else len(header)
    return fields[0].lower() != "c" or least <= len(fields) <= len(header)


def _picked(source: Source, line: Line, header: Sequence[str], columns: list[int]) -> Line:
    number, fields = line
    if not max(columns) < len(fields) <= len(header):
        raise source.error(number, f"this row has {len(fields)} fields, the header {len(header)}")
    return number, [fields[column] for column in columns]


def _check_rows(source: Source, lines: list[Line], usual: int) -> None:
    """Each has two ends, and either all have a weight or none."""
    width = min(max(usual, 2), 3)
    for line in lines:
        fields = line[1]
        if len(fields) != width or "" in fields or (width == 3 and not _is_number(fields[2])):
            form = "U V" if width == 2 else "U V WEIGHT"
            raise source.error(line[0], f"expected an edge '{form}', found {_text(line)!r}")
        source.use(line[0], fields[:2], WEIGHT if width == 3 else None)


def _numbered(source: Source, lines: list[Line]) -> Graph:
    rows: list[Line] = []
    for line in lines:
        number, fields = line
        if (rows and fields[0].isdigit()) or all(map(_is_number, fields)):
            rows.append(line)
        elif _is_comment(fields, among_edges=bool(rows)):
            continue
        elif rows or _looks_like_an_edge(fields) or _is_numbered(fields):
            rows.append(line)
        else:
            source.skip(number, TITLE)
    # Counts stand on lines of their own, or as a pair above weighted edges.
    counts: list[str] = []
    top = rows[0][0]
    width = usual_width(rows)
    while len(counts) + len(rows[0][1]) <= 2 and len(rows[0][1]) < width:
        source.use(*rows[0])
        counts += rows.pop(0)[1]
    _check_rows(source, rows, width)
    listed: list[Edge] = [
        (number, _vertex(source, number, fields[0]), _vertex(source, number, fields[1]))
        for number, fields in rows
    ]
    promised = [source.integer(top, count, "a count of vertices or edges") for count in counts]
    if not promised and len(rows[0][1]) == 2 and _first_is_counts(source, listed):
        promised = list(listed.pop(0)[1:])
    return _counted_graph(source, listed, promised, top)


def _is_comment(fields: Sequence[str], *, among_edges: bool) -> bool:
    """Among numbered edges any text that starts with c is one, but "cat 3" is a slip."""
    is_slip = among_edges and len(fields) == 2 and len(fields[0]) > 1 and _is_number(fields[1])
    return fields[0][:1].lower() == "c" and not is_slip


def _vertex(source: Source, line: int, field: str) -> int:
    if len(field) < 10 and field.isdigit() and field.isascii():
        return int(field)
    # NumPy and pandas write whole numbers as floats.
    if _is_number(field) and 0 <= float(field) < 1e18 and float(field).is_integer():
        return int(float(field))
    raise source.error(line, f"expected a vertex number like the others, found {shorten(field)!r}")


def _ends(listed: list[Edge]) -> set[int]:
    return {edge[1] for edge in listed} | {edge[2] for edge in listed}


def _first_is_counts(source: Source, listed: list[Edge]) -> bool:
    (line, vertices, edges), rest = listed[0], listed[1:]
    if not (ends := _ends(rest)):
        return False
    highest = max(ends)
    if highest + (0 in ends) > vertices and (vertices, edges) != (len(ends), len(rest)):
        return False
    if len(rest) >= max(edges, 2) and counts_edges(edges, rest):
        cause = f"'{vertices} {edges}' is taken as the counts of vertices and edges"
        source.warn(line, f"{cause}; if it is an edge, move it to the last line")
        return True
    if edges == len(rest) or (len(rest) > 1 and edges > max(len(rest), highest)):
        cause = f"'{vertices} {edges}' is taken as an edge"
        source.warn(line, f"{cause}; if it counts vertices and edges, remove it")
    return False


def _counted_graph(
    source: Source, listed: list[Edge], promised: list[int], top: int | None
) -> Graph:
    """Only a stated count adds vertices that no edge names."""
    named = _ends(listed)
    shift = int(0 in named)
    if len(promised) == 1 and promised[0] == len(listed) not in (len(named), max(named) + shift):
        source.warn(top, f"{promised.pop()} is taken as the count of edges")
    if promised[1:] and not counts_edges(promised[1], listed):
        source.warn(top, f"this line says {promised[1]} edges, the file has {len(listed)}")
    stated = range(0)
    if promised and promised[0] != len(named):
        if promised[0] < max(named) + shift:
            line = next(at for at, *ends in listed if max(ends) + shift > promised[0])
            raise source.error(line, f"a vertex is beyond the {promised[0]} that line {top} counts")
        check_size(source, top, promised[0])
        stated = range(1 - shift, promised[0] + 1 - shift)
    if shift:
        line = next(at for at, *ends in listed if 0 in ends)
        source.warn(line, "vertices count from 0 here; a record's `solution` starts with vertex 0")
    return named_graph(source, listed, stated)


def _named(source: Source, lines: list[Line]) -> Graph:
    width = usual_width([line for line in lines if line[1][0].lower() != "c"] or lines)
    rows = [line for line in lines if line[1][0].lower() != "c" or len(line[1]) == width]
    if all(fields[0].lower() == "c" for _, fields in rows) and (width != 2 or len(rows) == 1):
        raise source.error(1, f"{EXPECTED} is missing, and no edges are listed")
    uses = Counter(name for _, fields in rows if len(fields) == width for name in fields[:2])
    for number, fields in lines:
        if fields[0].lower() == "c" and len(fields) != width and any(map(uses.get, fields[1:2])):
            source.warn(number, "this line is taken as a comment, not as an edge at vertex c")
    while len(rows) > 1 and _is_title(rows[0][1], width, uses):
        source.skip(rows.pop(0)[0], TITLE)
    _check_rows(source, rows, width)
    _check_names(source, rows)
    for index, (number, (first, second, *_)) in enumerate(rows):
        apart = index == 0 and uses[first] == 1 and len(uses) < 2 * len(rows)
        if uses[second] == 1 and (apart or (first == "c" and len(second) > 3)):
            cause = f"'{shorten(first)} {shorten(second)}' is taken as an edge"
            source.warn(number, f"{cause}; if it is a title or a comment, start it with #")
    return named_graph(source, [(number, fields[0], fields[1]) for number, fields in rows])


def _check_names(source: Source, rows: list[Line]) -> None:
    """Signs that stick to a name, or a slip of case, would split one vertex in two."""
    lines: dict[str, int] = {}
    for number, fields in rows:
        for name in fields[:2]:
            lines.setdefault(name, number)
    spellings: dict[str, str] = {}
    twins = []
    for name, number in lines.items():
        is_open = any(name.count(left) != name.count(right) for left, right in ("()", "[]", "{}"))
        if is_open or name.endswith(":") or FAILED_FORMULA.match(name):
            raise source.error(number, f"{shorten(name)!r} is no name; write an edge as 'U V'")
        if (other := spellings.setdefault(" ".join(name.casefold().split()), name)) != name:
            twins.append((number, shorten(other), shorten(name)))
    for number, other, name in twins[:1]:
        source.warn(number, f"{other!r} and {name!r} are taken as two vertices")


def _is_title(fields: Sequence[str], width: int, uses: Counter[str]) -> bool:
    if len(fields) == width:
        return width == 3 and not _is_number(fields[2]) and uses[fields[0]] == uses[fields[1]] == 1
    return 2 * sum(field in uses for field in fields) < len(fields)
