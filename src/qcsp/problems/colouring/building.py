"""Make a graph from its edges, whatever form listed them."""

from collections.abc import Hashable, Iterable, Sequence
from numbers import Integral
from typing import Any

from qcsp.core.numbers import counted
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.instance import MAX_IN_A_FILE, MAX_VARIABLES
from qcsp.problems.reading.source import Source

Edge = tuple[int | None, int, int]
"""Its line in the file, and its two ends, counted from 1."""

MAX_EDGES = 500_000
WEIGHT = "a weight, which colouring ignores"


def check_size(source: Source, line: int | None, vertices: int) -> None:
    if not 1 <= vertices <= MAX_VARIABLES:
        raise source.error(line, f"a graph has 1 to {MAX_VARIABLES:,} vertices, not {vertices:,}")
    source.limit(line, vertices, MAX_IN_A_FILE, "vertices")


def graph_of(
    source: Source, vertices: int, listed: Iterable[Edge], names: Sequence[str] = ()
) -> Graph:
    edges = set()
    loops: dict[int, int | None] = {}
    for line, first, second in listed:
        if first < second:
            edges.add((first - 1, second - 1))
        elif second < first:
            edges.add((second - 1, first - 1))
        else:
            loops.setdefault(first, line)
    source.limit(None, len(edges), MAX_EDGES, "edges")
    if loops:
        vertex, line = next(iter(loops.items()))
        more = f", as with {counted(len(loops) - 1, 'other')}" if len(loops) > 1 else ""
        name = names[vertex - 1] if names else vertex
        source.warn(line, f"the self-loop at vertex {name} is dropped{more}")
    plain = all(name == str(number) for number, name in enumerate(names, start=1))
    return Graph(vertices, tuple(sorted(edges)), names=() if plain else tuple(names))


def named_graph(
    source: Source,
    listed: Sequence[tuple[int | None, Hashable, Hashable]],
    declared: Iterable[Hashable] = (),
) -> Graph:
    """Vertices go in rising order if all are whole numbers, and else as they first appear."""
    vertices: list[Any] = [*dict.fromkeys([*declared, *(v for _, *ends in listed for v in ends)])]
    if all(isinstance(vertex, Integral) for vertex in vertices):
        vertices.sort()
    check_size(source, None, len(vertices))
    number = {vertex: index for index, vertex in enumerate(vertices, start=1)}
    names = list(map(str, vertices))
    if len(set(names)) < len(names):
        names = list(map(repr, vertices))
    edges = ((line, number[first], number[second]) for line, first, second in listed)
    return graph_of(source, len(vertices), edges, names)


def from_networkx(source: Source, graph: Any, line: int | None = None) -> Graph:
    """Colouring has no use for directions, weights or repeated edges."""
    return named_graph(source, [(line, first, second) for first, second in graph.edges()], graph)


def is_adjacency(matrix: Sequence[Sequence[float]]) -> bool:
    """Whether a table of numbers is square, and either all 0 and 1, or weights of edges."""
    if any(len(row) != len(matrix) for row in matrix):
        return False
    return all(value in (0, 1) for row in matrix for value in row) or (
        _is_symmetric(matrix) and not any(row[index] for index, row in enumerate(matrix))
    )


def from_adjacency(
    source: Source,
    matrix: Sequence[Sequence[float]],
    lines: Sequence[int],
    names: Sequence[str] = (),
) -> Graph:
    if not _is_symmetric(matrix):
        source.warn(lines[0], "the matrix is not symmetric; an entry on either side is an edge")
    listed = (
        (lines[row], row + 1, column)
        for row, values in enumerate(matrix)
        for column, value in enumerate(values, start=1)
        if value
    )
    return graph_of(source, len(matrix), listed, names)


def _is_symmetric(matrix: Sequence[Sequence[float]]) -> bool:
    return list(map(tuple, matrix)) == list(zip(*matrix, strict=True))
