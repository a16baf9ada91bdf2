"""Tell in which form a graph is written, and read it."""

import re

from qcsp.problems.colouring import dimacs, edge_list, exchange, matrix, metis
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import split
from qcsp.problems.family import Likeness
from qcsp.problems.reading.source import Source

_GRAPH6_SUFFIXES = (".g6", ".s6", ".graph6", ".sparse6")
SUFFIXES: tuple[str, ...] = (".edgelist", ".edges", ".adjlist", ".gr", ".mtx", ".graphml")
SUFFIXES += (*_GRAPH6_SUFFIXES, *metis.SUFFIXES)

# Their lines would pass for edges between named vertices, or get a wrong cause.
_NOT_READ = {
    "Graphviz DOT": re.compile(r"^[ \t]*(?:strict +)?(?:di)?graph\b[^\n{]*\s?\{", re.M | re.I),
    "GML": re.compile(r"^[ \t]*graph\s*\[", re.M),
    "Pajek": re.compile(r"^\*vertices +[0-9]", re.M | re.I),
    "GEXF": re.compile(r"<gexf[\s>]"),
}


def recognise(source: Source) -> Likeness:
    head = source.head
    if (
        head.text.lstrip().startswith(exchange.GRAPH6_MARKS)
        or exchange.MATRIX_MARKET.search(head.text)
        or exchange.GRAPHML.search(head.text)
        or dimacs.HEADER.search(head.text)
        or _not_read(head)
    ):
        return Likeness.MARKED
    if exchange.is_graph6(head):
        return Likeness.FAINT
    lines = split(head)
    if any(len(fields) > 3 for _, fields in lines[-20:]):
        lines = split(source)
    if metis.is_metis(source, lines) or matrix.misplaced_row(lines):
        return Likeness.CLOSE
    if matrix.is_matrix(matrix.with_empty_cells(source, lines)):
        return Likeness.LOOSE
    return edge_list.likeness(head)


def read(source: Source) -> list[Graph]:
    head = source.head
    if exchange.MATRIX_MARKET.search(head.text) and not dimacs.HEADER.search(head.text):
        return [exchange.read_matrix_market(source)]
    if source.suffix == ".graphml" or exchange.GRAPHML.search(head.text):
        return exchange.read_graphml(source)
    if dimacs.HEADER.search(head.text):
        return [dimacs.read(source)]
    if source.suffix == ".mtx":
        return [exchange.read_matrix_market(source)]
    if source.suffix in _GRAPH6_SUFFIXES or head.text.lstrip().startswith(exchange.GRAPH6_MARKS):
        return exchange.read_graph6(source)
    if name := _not_read(head):
        raise source.error(None, f"this is {name}, which is not read; save the graph as GraphML")
    if exchange.is_graph6(head):
        return exchange.read_graph6(source)
    lines = split(source)
    if source.suffix == ".adjlist":
        return [matrix.read_neighbours(source, lines)]
    if slip := matrix.misplaced_row(lines):
        raise source.error(*slip)
    if matrix.is_matrix(table := matrix.with_empty_cells(source, lines)):
        return [matrix.read_matrix(source, table)]
    if metis.is_metis(source, lines):
        return [metis.read(source, lines)]
    return [edge_list.read(source, lines)]


def _not_read(source: Source) -> str | None:
    return next((name for name, sign in _NOT_READ.items() if sign.search(source.text)), None)
