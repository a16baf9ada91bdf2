"""Read the formats that graph libraries exchange: graph6, Matrix Market and GraphML."""

import re
import warnings
from io import BytesIO
from typing import Any
from xml.etree.ElementTree import ParseError
from xml.parsers import expat

from qcsp.core.errors import shorten
from qcsp.core.lazy import lazily
from qcsp.problems.colouring.building import check_size, from_networkx, graph_of
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.colouring.lines import NUMBER
from qcsp.problems.instance import MAX_IN_A_FILE, MAX_INSTANCES
from qcsp.problems.reading.source import TITLE, Source

networkx = lazily("networkx")
scipy_io = lazily("scipy.io")
scipy_sparse = lazily("scipy.sparse")

GRAPH6_MARKS = (">>graph6<<", ">>sparse6<<")
MATRIX_MARKET = re.compile(r"^[ \t]*%+[ \t]*MatrixMarket\b(.*)", re.MULTILINE | re.IGNORECASE)
GRAPHML = re.compile(r"<graphml[\s>]")

_GRAPH6 = re.compile(r":?[?-~]+")
_MAX_GRAPH6 = 500_000
_NAME_ATTRIBUTES = ("label", "name")
_STRUCTURE = {
    "graph": {"id", "edgedefault"},
    "node": {"id"},
    "edge": {"id", "source", "target", "directed"},
    "key": {"id", "for", "attr.name", "attr.type"},
    "data": {"key"},
}
"""GraphML's elements that make up a graph, with their attributes."""


def is_graph6(source: Source) -> bool:
    lines = _graph6_lines(source)
    return bool(lines) and all(
        _GRAPH6.fullmatch(line) and (line[0] == ":" or _has_its_length(line)) for _, line in lines
    )


def read_graph6(source: Source) -> list[Graph]:
    """One graph a line. A line that starts with a colon is sparse6."""
    graphs, in_all = [], 0
    lines = _graph6_lines(source)
    source.limit(None, len(lines), MAX_INSTANCES, "graphs")
    # A character holds up to six edges, so a small file could take minutes to decode.
    source.limit(None, sum(len(line) for _, line in lines), _MAX_GRAPH6, "characters of graph6")
    for number, line in lines:
        if not _GRAPH6.fullmatch(line):
            raise source.error(number, f"expected graph6 or sparse6, found {shorten(line)!r}")
        sparse = line[0] == ":"
        vertices, _ = _graph6_size(line[sparse:])
        check_size(source, number, vertices)
        source.limit(number, in_all := in_all + vertices, MAX_IN_A_FILE, "vertices in all")
        if not sparse and not _has_its_length(line):
            raise source.error(number, f"the length is wrong for graph6 with {vertices} vertices")
        source.use_whole([number])
        decode = networkx.from_sparse6_bytes if sparse else networkx.from_graph6_bytes
        graphs.append(from_networkx(source, decode(line.encode()), number))
    if not graphs:
        raise source.error(1, "no graph6 line was found")
    return graphs


def _graph6_lines(source: Source) -> list[tuple[int, str]]:
    lines = ((n, re.sub(r"^>>(?:graph|sparse)6<<", "", line)) for n, line in source.lines())
    lines = ((number, line.rstrip(",;")) for number, line in lines)
    return [(number, line) for number, line in lines if line and line[0] != "#"]


def _graph6_size(line: str) -> tuple[int, int]:
    """The vertices, or 0 if the line ends too soon, and the characters that count them."""
    start, end = (2, 8) if line.startswith("~~") else (1, 4) if line[0] == "~" else (0, 1)
    digits = enumerate(reversed(line[start:end]))
    return sum((ord(digit) - 63) << 6 * place for place, digit in digits) * (len(line) >= end), end


def _has_its_length(line: str) -> bool:
    vertices, used = _graph6_size(line)
    return vertices > 0 and len(line) - used == (vertices * (vertices - 1) // 2 + 5) // 6


def read_matrix_market(source: Source) -> Graph:
    """An entry that is not 0 is an edge."""
    if not (banner := MATRIX_MARKET.search(source.text)):
        raise source.error(1, "the first line, '%%MatrixMarket matrix ...', is missing")
    top, kind = source.text.count("\n", 0, banner.start()) + 1, banner[1].lower().split()
    lines = [(n, line.split()) for n, line in source.lines() if line[0] not in "%#"]
    while lines and lines[0][0] < top:
        source.skip(lines.pop(0)[0], TITLE)
    if len(kind) != 4 or not lines:
        raise source.error(top, "expected 'matrix FORMAT FIELD SYMMETRY', and a line of sizes")
    vertices = _check_entries(source, kind, lines)
    source.use_whole(number for number, _ in lines)
    text = "\n".join(
        " ".join(words) for words in (["%%MatrixMarket", *kind], *(w for _, w in lines))
    )
    try:
        matrix = scipy_sparse.coo_array(scipy_io.mmread(BytesIO(f"{text}\n".encode())))
    except (ValueError, OverflowError) as error:
        found = re.match(r"Line ([0-9]+): (.*)", str(error))
        numbers = [top, *(number for number, _ in lines)]
        line = numbers[min(int(found[1]), len(numbers)) - 1] if found else top
        raise source.error(line, f"not Matrix Market: {found[2] if found else error}") from None
    if not (present := matrix.data != 0).all():
        source.warn(None, "an entry whose value is 0 is no edge")
    ends = zip((matrix.row[present] + 1).tolist(), (matrix.col[present] + 1).tolist(), strict=True)
    return graph_of(source, vertices, ((None, first, second) for first, second in ends))


def _check_entries(source: Source, kind: list[str], lines: list[tuple[int, list[str]]]) -> int:
    """SciPy skips what follows an entry, and allocates whatever the sizes promise."""
    (top, words), entries, sparse = lines[0], lines[1:], kind[1] == "coordinate"
    if len(words) != 2 + sparse:
        raise source.error(top, f"expected the sizes 'ROWS COLUMNS{' ENTRIES' * sparse}'")
    rows, columns, *listed = (source.integer(top, word, "a size") for word in words)
    if rows != columns:
        raise source.error(top, f"an adjacency matrix is square, but this is {rows}×{columns}")
    check_size(source, top, rows)
    width = 2 * sparse + {"pattern": 0, "complex": 2}.get(kind[2], 1)
    whole = width if kind[2] == "integer" else 2 * sparse
    for number, words in entries:
        if len(words) != width or not all(map(NUMBER.fullmatch, words)):
            found = shorten(" ".join(words))
            raise source.error(number, f"expected an entry of {width} numbers, found {found!r}")
        for word in words[:whole]:
            source.integer(number, word, "a whole number")
    triangle = rows * (rows + (-1 if kind[3] == "skew-symmetric" else 1)) // 2
    promised = listed[0] if sparse else rows * rows if kind[3] == "general" else triangle
    if promised != len(entries):
        raise source.error(
            top, f"the sizes promise {promised} entries, the file has {len(entries)}"
        )
    return rows


def read_graphml(source: Source) -> list[Graph]:
    reader = networkx.GraphMLReader()
    # NetworkX finds nothing in a file that leaves the namespace out.
    text = re.sub(
        r"<graphml(?![^>]*\sxmlns\s*=)", f'<graphml xmlns="{reader.NS_GRAPHML}"', source.text
    )
    skipped = text[: len(text) - len(text.lstrip())].count("\n")
    try:
        with warnings.catch_warnings(action="ignore"):
            graphs = list(reader(string=text.lstrip()))
    except ParseError as error:
        cause = str(error).partition(": line")[0]
        raise source.error(error.position[0] + skipped, f"not valid XML: {cause}") from None
    except (networkx.NetworkXError, ValueError, LookupError, TypeError, AttributeError) as error:
        raise source.error(None, f"not valid GraphML: {error}") from None
    if not graphs:
        raise source.error(None, "the GraphML holds no graph")
    elements = reader.xml.findall(f"{{{reader.NS_GRAPHML}}}graph")
    for graph, element in zip(graphs, elements, strict=True):
        declared = {node.get("id") for node in element.iter(f"{{{reader.NS_GRAPHML}}}node")}
        # NetworkX makes up a node for an edge that names none, and leaves nested ones out.
        for name in sorted(map(str, declared ^ set(graph)))[:1]:
            cause = "is nested, or has no id" if name in declared else "is not declared"
            at = source.text.find(f'"{name}"')
            line = source.text.count("\n", 0, at) + 1 if at >= 0 else None
            raise source.error(line, f"the node {shorten(name)!r} {cause}")
    labels = [_label(graph) for graph in graphs]
    _pass_over_extras(source, text.lstrip(), skipped, labels)
    return [from_networkx(source, _named(*pair)) for pair in zip(graphs, labels, strict=True)]


def _pass_over_extras(source: Source, text: str, skipped: int, labels: list[str | None]) -> None:
    """NetworkX says nothing of what it does not know, and colouring uses no data but the names."""
    source.use_whole(number for number, _ in source.lines())
    parser = expat.ParserCreate()
    keys: dict[str | None, str | None] = {}
    inside: list[str] = []

    def pass_over(what: str) -> None:
        if "data" not in inside and "desc" not in inside and what.strip():
            source.pass_over(parser.CurrentLineNumber + skipped, what.strip())

    def start(tag: str, attributes: dict[str, str]) -> None:
        if tag not in (*_STRUCTURE, "graphml", "desc", "default"):
            pass_over(f"<{tag}>")
        for name, value in attributes.items():
            is_known = name in _STRUCTURE.get(tag, ()) or name.startswith(("xmlns", "xsi:"))
            pass_over("" if is_known else f"{name}={value}")
        if tag == "key":
            keys[attributes.get("id")] = attributes.get("attr.name", attributes.get("id"))
        key = keys.get(attributes.get("key"))
        if tag == "data" and (inside[-1] != "node" or key not in labels):
            pass_over(f"{inside[-1]} {key}")
        inside.append(tag)

    parser.StartElementHandler, parser.EndElementHandler = start, lambda _: inside.pop()
    parser.CharacterDataHandler = pass_over
    parser.Parse(text, True)


def _label(graph: Any) -> str | None:
    """Gephi, yEd and igraph make up ids, and keep the user's names in an attribute."""
    for attribute in _NAME_ATTRIBUTES:
        labels = {str(label) for _, label in graph.nodes(data=attribute) if label is not None}
        if len(labels) == len(graph):
            return attribute
    return None


def _named(graph: Any, label: str | None) -> Any:
    if label:
        return networkx.relabel_nodes(graph, {n: str(name) for n, name in graph.nodes(data=label)})
    if all(re.fullmatch("0|[1-9][0-9]{0,17}", node) for node in graph):
        return networkx.relabel_nodes(graph, int)
    return graph
