"""Graphs as libraries write them and as people type them."""

import io
import warnings

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io
from hypothesis import given, settings
from hypothesis import strategies as st
from support.saved import damaged

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems import families
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.reading.source import Source

PATH = Graph(3, ((0, 1), (1, 2)))


def written(write, data, **keywords):
    file = io.BytesIO()
    write(file, data, **keywords)
    return file.getvalue().decode()


def lines(generated):
    return "\n".join(generated) + "\n"


WRITERS = {
    "edges.edgelist": lambda g: lines(nx.generate_edgelist(g)),
    "weights.edges": lambda g: lines(nx.generate_edgelist(g, data=["weight"])),
    "pandas.csv": lambda g: nx.to_pandas_edgelist(g).to_csv(),
    "matrix.csv": lambda g: nx.to_pandas_adjacency(g).to_csv(),
    "columns.csv": lambda g: pd.DataFrame(nx.to_numpy_array(g)).to_csv(index=False),
    "numpy.txt": lambda g: written(np.savetxt, nx.to_numpy_array(g)),
    "neighbours.adjlist": lambda g: lines(nx.generate_adjlist(g)),
    "nauty.g6": lambda g: nx.to_graph6_bytes(g, header=False).decode(),
    "marked.txt": lambda g: nx.to_graph6_bytes(g).decode(),
    "sparse.s6": lambda g: nx.to_sparse6_bytes(g, header=False).decode(),
    "sparse.mtx": lambda g: written(scipy.io.mmwrite, nx.to_scipy_sparse_array(g)),
    "dense.txt": lambda g: written(scipy.io.mmwrite, nx.to_numpy_array(g)),
    "graph.graphml": lambda g: lines(nx.generate_graphml(g)),
    "graph.xml": lambda g: lines(nx.generate_graphml(g.to_directed())),
}


def weighted(graph):
    nx.set_edge_attributes(graph, 2.5, "weight")
    return graph


WEIGHTS_ARE_NAMED = pytest.mark.filterwarnings("ignore:.*(weight|2.5' is not used)")


@WEIGHTS_ARE_NAMED
@pytest.mark.filterwarnings("ignore:.*count from 0")
@pytest.mark.parametrize("vertices", [9, 36])  # graph6 starts with c at 36
@pytest.mark.parametrize("name", WRITERS)
def test_what_a_library_writes(read, name, vertices):
    graph = weighted(nx.gnp_random_graph(vertices, 0.6, seed=3))
    assert read(WRITERS[name](graph), name) == [Graph(vertices, tuple(sorted(graph.edges)))]


@WEIGHTS_ARE_NAMED
@pytest.mark.parametrize(
    "name", ["edges.edgelist", "pandas.csv", "matrix.csv", "neighbours.adjlist", "graph.graphml"]
)
def test_names_are_kept(read, name):
    graph = weighted(
        nx.Graph([("Chad", "c"), ("c", "Niger"), ("Niger", "Chad"), ("Niger", "Togo")])
    )
    (found,) = read(WRITERS[name](graph), name)
    assert found.names == ("Chad", "c", "Niger", "Togo")
    assert found == Graph(4, ((0, 1), (0, 2), (1, 2), (2, 3)))
    assert found.solution_text([1, 2, 3, 1]) == "colour 1: Chad, Togo\ncolour 2: c\ncolour 3: Niger"
    (again,) = read(found.text(), ".col")
    assert (again.names, again.digest) == (found.names, Graph(4, found.edges).digest)


@pytest.mark.parametrize(
    "text",
    [
        "1,2,\n2,3,\n",
        "1;2;;\n2;3;;\n",
        "1.0 2.0\n2.0 3.0\n",
        "from,to\n1,2\n2,3\n",
        "3\n2\n1 2\n2 3\n",
        "101 102\n102 500\n",
        "3\n101 102\n102 500\n",
        "% METIS\n3 2\n2\n1 3\n2\n",
        ",A,B,D\nA,,1,\nB,1,,1\nD,,1,\n",
        "\tA\tB\tD\nA\t\t1\t\nB\t1\t\t1\nD\t\t1\t\n",
        "Ayr,Z\u00fcrich\nZu\u0308rich,Bath\n",
        "p sp 3 2\na 1 2\na 2 3\n",
        "a b\nb c\n",
        "b c\nc d\n",
        "New York\tBoston\nBoston\tSalt Lake\n",
        '"New York" Boston\nBoston "Salt Lake"\n',
        '"Paris, TX",Rome\nRome,Oslo\n',
        "source,target\nR&amp;D,Sales\nSales,IT\n",
        "c three towns\nAyr Bath\nBath Cork\n",
        "0 1 0\n1 0 1\n0 1 0\n",
    ],
)
def test_a_path(read, text):
    assert read(text, ".txt") == [PATH]


@pytest.mark.parametrize(
    ("text", "graph", "warning"),
    [
        ("3 2\n1 2\n2 3\n", PATH, "line 1: '3 2' is taken as the counts"),
        ("4 1\n1 2\n2 1\n", Graph(4, ((0, 1),)), "taken as the counts"),
        ("3 5\n1 2\n2 3\n", Graph(4, ((0, 1), (1, 2), (2, 3))), "'3 5' is taken as an edge"),
        ("1 2 7\n2 3 1\n", PATH, "taken as a weight"),
        ("p edge 3 2\ne 1 2 5\ne 2 3 5\n", PATH, "line 2: '5' is taken as a weight"),
        ("p edges 3 2\nn 1 5\ne 1 2\ne 2 3\n", PATH, "line 2: 'n 1 5' is taken as a weight"),
        ("p 3 2\ne 1 2\ne 2 3\n", PATH, "line 1: the header names no format"),
        ("1 2 0.5\n2 3 1e-3\n", PATH, "'0.5' is taken as a weight.* on 1 more line"),
        ("3 2\n1 2 -1\n2 3 1\n", PATH, "line 2: '-1' is taken as a weight"),
        ("4 3 1\n1 2 1\n2 3 1\n3 4 1\n", Graph(4, (*PATH.edges, (2, 3))), "taken as a weight"),
        ("3 2\n11 12\n12 13\n", PATH, "taken as the counts"),
        ("3 2 011\n7 2 5\n7 1 5 3 6\n7 2 6\n", PATH, "is taken as a weight"),
        ("1,2,{'weight': 2, 'a': 'b'}\n2,3,{}\n", PATH, "line 1: .*weight.* is not used"),
        ("Id,Source,Target,Weight\n7,1,2,4\n8,2,3,\n", PATH, "'(Id Weight|7 4|8)' is not used"),
        ("source,target,weight\nb,c,\nc,d,\n", PATH, "line 1: 'weight' is not used"),
        ("Graph 1\n1 2\n2 3\n", PATH, "line 1: 'Graph 1' is taken as a title"),
        ("Towns of the north\nA B\nB C\n", PATH, "line 1: .* a title"),
        ("My graph\nA B\nB C\n", Graph(5, ((0, 1), (2, 3), (3, 4))), "is taken as an edge"),
        ("A B\nB a\n", PATH, "line 2: 'A' and 'a' are taken as two"),
        ("v1 v2\nv3 v4\nv4 v5\n", Graph(5, ((0, 1), (2, 3), (3, 4))), "is taken as an edge"),
        ("0 1 0\n0 0 1\n0 0 0\n", PATH, "not symmetric"),
        ("A B\nB B\nB C\n", PATH, "line 2: the self-loop at vertex B"),
        (
            "%MatrixMarket matrix coordinate real general\n3 3 3\n1 2 1\n3 2 1\n1 3 0\n",
            PATH,
            "0 is",
        ),
    ],
)
def test_a_reading_with_a_rival_gets_a_warning(read, text, graph, warning):
    with pytest.warns(InputWarning, match=warning):
        assert read(text, ".col") == [graph]


BANNER = "%%MatrixMarket matrix coordinate pattern symmetric\n% note\n"
XML = '<graphml>\n<graph>\n<node id="a"/>\n{}\n</graph>\n</graphml>'


@pytest.mark.parametrize(
    ("ending", "text", "line", "cause"),
    [
        (".col", "l 2\n2 3\n3 4\n", 1, "found 'l'"),
        (".col", "1 2\n2 x\n3 4\n", 2, "found 'x'"),
        (".col", "1 2\ncat 3\n3 4\n", 2, "found 'cat'"),
        (".col", "1 2\n2 3 4\n3 4\n", 2, "expected an edge"),
        (".col", "1 2\n2.5 3\n", 2, "found '2.5'"),
        (".col", "1,2,5\n2,,3\n3,4,1\n", 2, "expected an edge"),
        (".col", "A B C\nB D\nD A\n", 1, "expected an edge"),
        (".col", "A B\nB\nD A\n", 2, "expected an edge"),
        (".col", "(1, 2)\n(2, 3)\n", 1, "is no name"),
        (".col", "A: B\nB: C\n", 1, "is no name"),
        (".col", "1,2\n#N/A,3\n3,4\n", 2, "found '#N/A'"),
        (".col", "e 1 2\ne 2 3\n", 1, "expected the header"),
        (".col", "1 2\np edge 2 1\n", 1, "comes before"),
        (".col", "c only a comment\n", 1, "is missing"),
        (".col", "2 2\n1 2 .5\n2 3 .5\n", 3, "beyond the 2"),
        (".col", "0 1 0 1\n1 0 1\n0 1 0 1\n1 0 1 0\n", 2, "3 entries, not 4"),
        (".csv", "source,target\nA,B\nB\n", 3, "1 fields"),
        (".graph", "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2\n", 4, "3 lists 4, which does not"),
        (".col", "p edge 2000000 1\ne 1 2\n", 1, "past the limit of 1,000,000"),
        (".csv", ",A,B,D\nA,,n/a,1\nB,1,,0\nD,1,0,\n", 2, "expected a number, found 'n/a'"),
        (".g6", "Bw\nCw?\n", 2, "length is wrong"),
        (".s6", ":~~~~~~~~\n", 1, "a graph has 1 to"),
        (".mtx", BANNER + "3 3 2\n2 1\n4 1\n", 5, "out of bounds"),
        (".mtx", BANNER + "3 3 2\n2 1\n3 1.5\n", 5, "whole number"),
        (".mtx", BANNER + "3 3 2\n2 1\n", 3, "promise 2 entries"),
        (".mtx", BANNER + "3 4 1\n2 1\n", 3, "square"),
        (".graphml", XML.format('<edge source="a" target="b"/>'), 4, "'b' is not declared"),
        (".graphml", XML.format("<edge source=a/>"), 4, "not valid XML"),
        (".txt", "graph G {\n a -- b\n}\n", None, "DOT"),
        (".col.b", b"11\np edge 3 2\n\x00\x80\x40", None, "binary DIMACS"),
    ],
)
def test_errors(read, ending, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text, ending)
    assert caught.value.line == line


@pytest.mark.parametrize("ending", [".graph", ".txt"])
@pytest.mark.parametrize("seed", range(20))
def test_metis(read, ending, seed):
    graph = nx.gnp_random_graph(4 + seed % 5, 0.3 + seed % 3 / 3, seed=seed)
    graph.add_edges_from([(0, 1), (0, 2), (0, 3)])
    rows = (" ".join(str(other + 1) for other in graph[vertex]) for vertex in graph)
    text = f"{len(graph)} {len(graph.edges)}\n" + lines(rows)
    assert read(text, ending) == [Graph(len(graph), tuple(sorted(graph.edges)))]


def test_only_a_stated_count_adds_vertices(read):
    assert read("2 4\n4 7\n", ".edges")[0].names == ("2", "4", "7")
    assert read("8\n2 4\n4 7\n", ".edges") == [Graph(8, ((1, 3), (3, 6)))]


def test_a_line_may_give_the_colours(read):
    text = "Colors = 2\n1,2\n2,3\n"
    assert read(text, ".txt") == [Graph(3, PATH.edges, colours=2)]
    assert read(text, ".txt", settings={"colours": 3})[0].colours == 3


def test_a_file_may_hold_many_graphs(read):
    assert [len(graph.edges) for graph in read("Bw\nBg\n", ".g6")] == [3, 2]


SMALL = [(name, write(weighted(nx.cycle_graph(5)))) for name, write in WRITERS.items()]


@settings(max_examples=400)
@given(st.sampled_from(SMALL).flatmap(lambda s: st.tuples(st.just(s[0]), damaged(st.just(s[1])))))
def test_a_damaged_file_gives_a_graph_or_our_own_error(case):
    source = Source(case[0], case[1].decode("latin-1").replace("\0", "").replace("\r", "\n"))
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        try:
            found = families.parse(source, families.FAMILIES["colouring"], {})
        except InputError as error:
            found = error.file == case[0]
    assert found
