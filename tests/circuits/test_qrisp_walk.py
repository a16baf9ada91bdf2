import pytest
from support.running import outcome

from qcsp.circuits.gateset.counting import count
from qcsp.circuits.walks.seidel import walk as qrisp_walk
from qcsp.core.errors import Unsupported
from qcsp.papers.published.seidel import TREE, figure_6
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.families import FAMILIES, generate, parse
from qcsp.problems.reading.source import Source
from qcsp.problems.sat.formula import Formula
from qcsp.problems.sudoku.board import Board

TRIANGLE = ((0, 1), (0, 2), (1, 2))
RELAXED = {"rows": 1, "cols": 2, "rules": "relaxed", "bits": 1}
TABLE = """variables: {a: 1..3, b: 1..2}
constraints: [table: {variables: [a, b], allowed: [[3, 1], [1, 2]]}]"""
CASES = {
    "sudoku": (figure_6(1), "padded", "aer"),
    "unsolvable sudoku": (Board(tuple(map(int, "4310103221433421"))), "plain", "aer-mps"),
    "clues in conflict": (Board((1, 1, 0, *figure_6(0).cells[3:])), "padded", "sparse"),
    "sat": (Formula(3, ((1, -2), (-1, -3, 2), (3,))), "plain", "aer"),
    "unsat": (Formula(2, ((1, 2), (-1, 2), (-2,))), "padded", "aer-mps"),
    "colouring": (Graph(3, TRIANGLE, 3), "padded", "sparse"),
    "uncolourable": (Graph(3, TRIANGLE, 2), "plain", "aer-mps"),
    "kakuro": (generate("kakuro", {"rows": 1, "cols": 2}, 1), "padded", "sparse"),
    "table": (parse(Source("table.yaml", TABLE), FAMILIES["model"], {})[0], "padded", "sparse"),
    "unsolvable kakuro": (generate("kakuro", RELAXED | {"kind": "unsolvable"}, 1), "plain", "aer"),
}


@pytest.mark.slow
@pytest.mark.parametrize("case", CASES)
def test_qrisp_s_circuit_agrees_with_the_exact_engine(case):
    instance, tree, backend = CASES[case]
    options = {"circuit": "qrisp", "tree": tree, "precision": 3}
    gates, exact = (outcome("walk-detect", instance, b, **options) for b in (backend, "exact"))
    assert gates.p_accept == pytest.approx(exact.p_accept, abs=1e-6)


def test_find_decodes_the_measured_nodes():
    options = {"circuit": "qrisp", "precision": 1, "shots": 2000, **TREE}
    result = outcome("walk-find", figure_6(3), "aer-mps", **options)
    assert (result.values, result.details["unmeasured_moves"]) == ([2, 4, 4], 0)
    assert result.details["detections_run"] > 1


def test_a_circuit_does_not_depend_on_those_built_before():
    def build(blanks):
        return outcome(
            "walk-detect", figure_6(blanks), "count", circuit="qrisp", precision=1, **TREE
        )

    first, _, again = build(2), build(1), build(2)
    assert first.circuit.blocks[0].gates == again.circuit.blocks[0].gates


def test_three_colours_need_the_padded_tree():
    graph = Graph(1, (), 3)
    assert outcome("walk-detect", graph, "count", circuit="qrisp", precision=1).resolved == {
        "tree": "padded"
    }
    with pytest.raises(Unsupported, match="tree=padded"):
        outcome("walk-detect", graph, "count", circuit="qrisp", tree="plain", precision=1)


def test_the_bare_diffuser_takes_6n_plus_14_cx():
    assert count(qrisp_walk.bare_diffuser(6, even=True)).cx == 6 * 6 + 14
