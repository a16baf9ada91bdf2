"""Read METIS's format: the counts of vertices and edges, then each vertex's neighbours on a line."""

import re
from collections.abc import Sequence

from qcsp.core.errors import InputError
from qcsp.problems.colouring.building import WEIGHT, Edge, check_size, graph_of
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import Line
from qcsp.problems.reading.source import Source

SUFFIXES = (".graph", ".metis")
_HEADER = re.compile(r"[0-9]{1,9} [0-9]{1,9}(?: [01]{1,3}(?: [0-9]{1,3})?)?")


def is_metis(source: Source, lines: list[Line]) -> bool:
    """Unlike a list of edges under its counts, it has a line a vertex, and each edge twice."""
    if len(lines) < 2 or not _HEADER.fullmatch(" ".join(lines[0][1])):
        return False
    (_, header), rows = lines[0], lines[1:]
    vertices, edges = map(int, header[:2])
    if source.suffix in SUFFIXES:
        if len(rows) == vertices != edges:
            return True  # So that a slip in it gets its error.
    elif all(len(fields) == 2 for _, fields in rows):
        return False
    try:
        return len(_arcs(source, header, _rows(source, lines))) == 2 * edges
    except InputError:
        return False


def read(source: Source, lines: list[Line]) -> Graph:
    top, header = lines[0]
    vertices, edges = map(int, header[:2])
    check_size(source, top, vertices)
    source.use(top, header)
    rows = _rows(source, lines)
    for number, fields in rows:
        source.use(number, _neighbours(header, fields), WEIGHT)
    arcs = _arcs(source, header, rows)
    if len(arcs) != 2 * edges:
        source.warn(top, f"the header says {edges} edges, the file has {len(arcs) // 2}")
    return graph_of(source, vertices, arcs)


def _rows(source: Source, lines: list[Line]) -> list[Line]:
    """A vertex with no neighbours has an empty line."""
    (top, header), rows = lines[0], lines[1:]
    vertices = int(header[0])
    if len(rows) == vertices:
        return rows
    below = enumerate(source.text.split("\n")[top:], start=top + 1)
    return sorted([*rows, *((number, []) for number, line in below if not line.strip())])[:vertices]


def _arcs(source: Source, header: Sequence[str], rows: list[Line]) -> list[Edge]:
    arcs: list[Edge] = [
        (number, vertex, source.integer(number, other, "a vertex number"))
        for vertex, (number, fields) in enumerate(rows, start=1)
        for other in _neighbours(header, fields)
    ]
    listed = {arc[1:] for arc in arcs}
    for line, vertex, other in arcs:
        if (other, vertex) not in listed:
            cause = f"read as METIS, vertex {vertex} lists {other}, which does not list it back"
            raise source.error(line, cause)
    return arcs


def _neighbours(header: Sequence[str], fields: Sequence[str]) -> Sequence[str]:
    """The header's third field says if sizes, weights of vertices and weights of edges are given."""
    sizes, weights, edge_weights = map(int, "".join(header[2:3]).zfill(3))
    return fields[sizes + weights * int("".join(header[3:]) or 1) :: 1 + edge_weights]
