"""Read a DIMACS graph."""

import json
import re
from contextlib import suppress

from qcsp.core.errors import shorten
from qcsp.problems.colouring.building import WEIGHT, Edge, check_size, graph_of
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import COMMENT, EXPECTED, NUMBER
from qcsp.problems.reading.source import TITLE, Source

# `sp` heads the arcs of the shortest-path challenge. With no format named, edges must follow.
HEADER = re.compile(
    r"^[ \t]*p(?:[ \t]+(?:edges?|col|sp)\b|(?:[ \t]+[0-9]+){2}\s*\n(?:c.*\n\s*)*+e[ \t])",
    re.MULTILINE | re.IGNORECASE,
)
_EDGE = re.compile(r"e ([0-9]{1,9}) ([0-9]{1,9})")
_LEGEND = re.compile(r"\nc qcsp-names (\[.*\])")


def read(source: Source) -> Graph:
    vertices = promised = header_line = 0
    listed: list[Edge] = []
    for number, line in source.lines():
        if header_line and (plain := _EDGE.fullmatch(line)):
            listed.append((number, int(plain[1]), int(plain[2])))
            source.use_whole([number])
            continue
        if line[0] in "cC#%":
            continue
        fields = COMMENT.sub("", line).split()
        kind, *words = map(str.lower, fields)
        is_short = kind == "p" and len(words) == 2 and all(map(str.isdigit, words))
        if is_short or HEADER.match(line):
            if header_line:
                raise source.error(number, "a second header; a file holds one graph")
            if is_short:
                words.insert(0, "edge")
                source.warn(number, f"the header names no format; read as 'p {' '.join(words)}'")
            if len(words) != 3:
                raise source.error(number, f"expected {EXPECTED}, found {shorten(line)!r}")
            header_line = number
            source.use(number, [fields[0], re.split(r"\W", fields[1])[0], *fields[2:]])
            vertices = source.integer(number, words[1], "the number of vertices")
            promised = source.integer(number, words[2], "the number of edges")
            check_size(source, number, vertices)
        elif not header_line:
            if kind == "e" or (len(words) == 1 and kind.isdigit() and words[0].isdigit()):
                raise source.error(number, f"an edge comes before {EXPECTED}")
            source.skip(number, TITLE)
        elif kind in ("e", "a") and len(words) in (2, 3) and all(map(NUMBER.fullmatch, words[2:])):
            first, second = (source.integer(number, word, "a vertex number") for word in words[:2])
            listed.append((number, first, second))
            source.use(number, fields[:3], WEIGHT)
        elif kind == "n":
            source.skip(number, WEIGHT)
        else:
            raise source.error(number, f"expected an edge 'e U V', found {shorten(line)!r}")
    for at, first, second in listed:
        if not (1 <= first <= vertices and 1 <= second <= vertices):
            vertex = second if 1 <= first <= vertices else first
            raise source.error(at, f"vertex {vertex} is outside 1 to {vertices}")
    if not counts_edges(promised, listed):
        source.warn(header_line, f"the header says {promised} edges, the file has {len(listed)}")
    return graph_of(source, vertices, listed, _names(source, vertices))


def counts_edges(promised: int, listed: list[Edge]) -> bool:
    """Headers count lines, distinct edges, or each edge in both directions."""
    if promised == len(listed) or promised > 2 * len(listed):
        return promised == len(listed)
    distinct = len({frozenset(edge[1:]) for edge in listed})
    return promised in (distinct, 2 * distinct)


def _names(source: Source, vertices: int) -> list[str]:
    """Those that `Graph.legend` wrote."""
    if not (legend := _LEGEND.search("\n" + source.text)):
        return []
    with suppress(ValueError, RecursionError):
        if len(names := json.loads(legend[1])) == vertices:
            return list(map(str, names))
    line = source.text.count("\n", 0, legend.start()) + 1
    raise source.error(line, f"expected a JSON list of {vertices} names")
