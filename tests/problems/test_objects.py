"""Instances from Python's objects, and instances put into words."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest
from pysat.formula import CNF

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.objects import instance_from
from qcsp.problems.sat.formula import Formula
from qcsp.problems.sudoku.board import Board

ROWS = [[1, 0, 3, 0], [3, 0, 1, 0], [0, 1, 0, 3], [4, 0, 0, 0]]
BOARD = Board(tuple(np.ravel(ROWS).tolist()))
MINUS_ONE = np.where(ROWS, ROWS, -1)
PATH = Graph(3, ((0, 1), (1, 2)))
FORMULA = Formula(3, ((1, -2), (2, 3, -1)))
KAKURO = [["x", "4\\", "3\\"], ["\\3", None, "."], ["\\4", 3, ""]]


@pytest.mark.parametrize(
    ("data", "family", "instance"),
    [
        (ROWS, None, BOARD),
        (np.array(ROWS), None, BOARD),
        (pd.DataFrame(ROWS).replace(0, np.nan), None, BOARD),
        ([[np.int8(value) or None for value in row] for row in ROWS], None, BOARD),
        (["1.3.", "3.1.", ".1.3", "4..."], None, BOARD),
        (MINUS_ONE, "SUDOKU", BOARD),
        ([[1, -2], (2, 3, -1, 3)], None, FORMULA),
        ([[1, -2, 0], [2, 3, -1, 0]], None, FORMULA),
        (CNF(from_clauses=[[1, -2], [2, 3, -1]]), None, FORMULA),
        ([[1, 2], []], None, Formula(2, ((1, 2), ()))),
        ([[1, 2], [2, 3]], "sat", Formula(3, ((1, 2), (2, 3)))),
        ([[1, 2], [2, 3]], "colouring", PATH),
        ([("a", "b"), ("b", "c")], None, PATH),
        (nx.path_graph(3).edges, None, PATH),
        (nx.MultiDiGraph([(3, 2), (2, 3), (2, 1)]), None, PATH),
        (nx.to_numpy_array(nx.path_graph(3)), None, PATH),
        (nx.to_scipy_sparse_array(nx.path_graph(3)), None, PATH),
    ],
)
def test_objects(data, family, instance):
    found = instance_from(data, family)
    assert (found, found.digest) == (instance, instance.digest)


def test_weighted_edges_are_no_clauses():
    edges = [(1, 2, 1.0), (2, 3, 1.0)]
    with pytest.raises(InputError, match="could be clauses or a graph"):
        instance_from(edges)
    for data, family in (
        (edges, "colouring"),
        ([(1, 2, 0.5), (2, 3, 1)], None),
        ([("a", "b", {"weight": 2}), ("b", "c", {})], None),
    ):
        with pytest.warns(InputWarning, match="row 1: each third item is taken as a weight"):
            assert instance_from(data, family) == PATH


def test_a_board_that_counts_from_0():
    with pytest.warns(InputWarning, match="row 1: values count from 0"):
        assert instance_from(np.array(ROWS) - 1) == BOARD


def test_a_graph_keeps_its_names_and_lone_vertices():
    graph = nx.Graph([("WA", (0, 1))])
    graph.add_node("Tasmania")
    found = instance_from(graph, settings={"colours": 2})
    assert found.summary() == "Graph, 3 vertices, 1 edge, 2 colours"
    assert found.solution_text([2, 1, 2]) == "colour 1: '(0, 1)'\ncolour 2: WA, Tasmania"


@pytest.mark.parametrize(
    ("data", "family", "cause"),
    [
        (MINUS_ONE, None, "could be clauses or a Sudoku; pass family='sat' or family='sudoku'"),
        ([[1, 2], [2, 3]], None, "could be clauses or a graph"),
        (nx.to_numpy_array(nx.cycle_graph(4)), None, "could be a Sudoku or a graph"),
        ([*ROWS[:3], [4, 0, 0]], None, "as a Sudoku, row 4: it has 3 cells"),
        ([[1, 2], [1, 0, 2]], "sat", "row 2: 0 is no literal"),
        ([[True, 2]], "sat", "True is no literal"),
        ([[1.5]], "sat", "1.5 is no literal"),
        ([1, 2], None, "row 1: expected a list"),
        ([], None, "empty"),
        (7, None, "expected a NetworkX graph"),
        (nx.Graph(), None, "not 0"),
        (nx.path_graph(2), "sat", "colouring, not sat"),
        (ROWS, "model", "from a file"),
    ],
)
def test_errors(data, family, cause):
    with pytest.raises(InputError, match=cause):
        instance_from(data, family)


def test_each_family_in_words(read):
    (model,) = read("variables: {a: 1..3, b: 2}\nconstraints: [less: [a, b]]", ".yaml")
    solved = list(map(int, "1432321421434321"))
    for instance, solution, summary, text in (
        (FORMULA, [1, -2, 3], "SAT, 3 variables, 2 clauses", "1 -2 3"),
        (model, [1, 2], "Model, 2 variables, 1 constraint", "a = 1\nb = 2"),
        (
            BOARD,
            solved,
            "Sudoku 4×4, 9 blanks",
            "1 4 | 3 2\n3 2 | 1 4\n----+----\n2 1 | 4 3\n4 3 | 2 1",
        ),
        (
            instance_from(KAKURO),
            [1, 2, 3, 1],
            "Kakuro 3×3, 3 blanks",
            "\\  4\\ 3\\\n\\3 1  2\n\\4 3  1",
        ),
    ):
        assert instance.violation(solution) is None
        assert (instance.summary(), instance.solution_text(solution)) == (summary, text)
