import gzip
import warnings

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.instances import instances
from support.models import declared, models
from support.saved import SAVED_AS, damaged

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems import families
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.reading.source import Source
from qcsp.problems.sat.formula import Formula

CLEAN = {
    ".cnf": "c café\np cnf 3 2\n1 -2 0\n2 3 0\n",
    ".col": "c café\np edge 3 2\ne 1 2\ne 2 3\n",
    ".sdk": "# café\n1 . 3 .\n3 . 1 .\n. 1 . 3\n4 . . .\n",
    ".yaml": "# café\nvariables:\n  A: 1..3\n  B: [1, 2]\nconstraints:\n  - less: [A, B]\n",
    ".kakuro": "# café\nx 4\\ 3\\\n\\3 . .\n\\4 . .\n",
}
BOARD = tuple(map(int, "1030301001034000"))


@pytest.mark.filterwarnings("ignore:.*taken as a title")
@pytest.mark.parametrize("way", SAVED_AS)
@pytest.mark.parametrize("ending", CLEAN)
def test_a_file_as_people_save_it_reads_like_a_clean_one(read, ending, way):
    saved = SAVED_AS[way](CLEAN[ending])
    assert read(saved, ending) == read(saved, ".txt") == read(CLEAN[ending], ending)


@pytest.mark.filterwarnings("ignore:.*(has no solution|only a guess)")
@given(instances)
def test_what_is_written_reads_back(instance):
    if instance.family != "kakuro" or instance.runs:
        source = Source("text", instance.text())
        assert families.parse(source, families.family_of(source), {}) == [instance]


@pytest.mark.parametrize(
    ("text", "variables", "clauses"),
    [
        ("p cnf 3 2\n1\n-2 0 2 3\n0\n", 3, ((1, -2), (2, 3))),
        ("p cnf 3 2\n1 -2 0\nc p cnf 9 9\n2 3", 3, ((1, -2), (2, 3))),
        ("p cnf 3 1\n1 -2 0 c why\n%\n0\n\n", 3, ((1, -2),)),
        ("p cnf 4 3\n1 1 2 0\n1 -1 0\n0\n", 4, ((1, 2), (1, -1), ())),
        ("p cnf 2 0\n", 2, ()),
        ("%\np cnf 3 2 c two\n1 -2\n% note\n0\n2 3 0 c why\n% end\n0\n", 3, ((1, -2), (2, 3))),
    ],
)
def test_cnf(read, text, variables, clauses):
    assert read(text, ".cnf") == [Formula(variables, clauses)]


@pytest.mark.parametrize(
    "text",
    [
        "p col 3 4\ne 1 2\ne 2 1\ne 3 2\ne 2 3\n",
        "p edges 3 2\ne 1 2\ne 2 3\n",
        "# an edge list\n1 2\n2 3\n",
        "1,2\n3,2\n",
        '"1","2"\n"3","2"\n',
        "1 2 {}\n2 3 # the last\n",
        "p edge 3 2 c a path\ne 1 2 c first\ne 2 3\n",
    ],
)
def test_graphs(read, text):
    assert read(text, ".txt") == [Graph(3, ((0, 1), (1, 2)))]


@pytest.mark.parametrize(
    "text",
    [
        "1030301001034000\n",
        "1_3_\n3*1*\n-1-3\n4---\n",
        "1 . | 3 .\n3 . | 1 .\n----+----\n. 1 | . 3\n4 . | . .\n",
        "1 . 3 .\n3 . 1 .\n-------\n. 1 . 3\n4 . . .\n",
        "┌──┬──┐\n│1.│3.│\n│3.│1.│\n├──┼──┤\n│.1│.3│\n│4.│..│\n└──┴──┘\n",
        "1,,3,\n3,,1,\n,1,,3\n4,,,\n",
        '"1";"";"3";""\n3;;1;\n;1;;3\n4;;;\n',
        "1\t\t3\t\n3\t\t1\t\n\t1\t\t3\n4\t\t\t\n",
        "1.0,,3.0,\n3.0,,1.0,\n,1.0,,3.0\n4.0,,,\n",
        "# My puzzle,,,\n,,,\n1,,3,\n3,,1,\n,1,,3\n4,,,\n,,,\n",
        "1,0,3,0,\n3,0,1,0,\n0,1,0,3,\n4,0,0,0,\n",
        "1\n1.3.3.1..1.34...\n",
        "4\n1.3. # first row\n3.1.\n.1.3\n4...\n",
        "1,,3,,,\n3,,1,,,\n,1,,3,,\n4,,,,,\n",
        "1.3.3.1..1.34... # from a newspaper\n",
    ],
)
def test_sudoku(read, text):
    assert [board.cells for board in read(text, ".sdk")] == [BOARD]


def test_a_stray_0_does_not_make_a_formula_unsatisfiable(read):
    with pytest.warns(InputWarning, match="a 0 that ends no clause"):
        assert read("p cnf 2 1\n1 2 0\n0\n", ".cnf") == [Formula(2, ((1, 2),))]


def test_rows_of_numbers_go_to_the_family_that_they_fit(read):
    with pytest.warns(InputWarning, match="the header is missing"):
        assert read("1 -2 0\n2 -3 0\n3 -4 0\n4 -1 0\n", ".txt")[0].family == "sat"
    complete = "0 1 1 1\n1 0 1 1\n1 1 0 1\n1 1 1 0\n"
    assert read(complete, ".txt")[0].summary() == "Graph, 4 vertices, 6 edges"


def test_a_blank_row_is_no_rule_or_padding(read):
    for text in ("1-3-\n----\n-1-3\n4---\n", "1,,3,\n,,,\n,1,,3\n4,,,\n"):
        assert read(text, ".sdk")[0].cells == BOARD[:4] + (0,) * 4 + BOARD[8:]


def test_empty_rows_are_padding_only_between_grids(read):
    boards = read("1,,3,\n3,,1,\n,1,,3\n4,,,\n,,,\n" * 3, ".sdk")
    assert [board.cells for board in boards] == [BOARD] * 3
    assert len(read("1,,,\n,,,\n,2,,\n,,,\n,,3,\n,,,\n,,,4\n,,,\n", ".sdk")) == 2


def test_lines_of_sixteen_are_one_large_grid_or_many_small_puzzles(read):
    large = families.generate("sudoku", {"size": 16, "blanks": 40}, 1)
    symbols = "".join(".123456789ABCDEFG"[value] for value in large.cells)
    rows = "\n".join(symbols[i : i + 16] for i in range(0, 256, 16))
    assert read(rows, ".sdk") == read(symbols, ".sdk") == read(large.text(), ".sdk") == [large]
    assert [board.cells for board in read("1.3.3.1..1.34...\n" * 16, ".sdk")] == [BOARD] * 16


def test_many_named_grids(read):
    with pytest.warns(InputWarning, match="'Grid 01' is taken as a title, as with the like on 1"):
        assert len(read(f"Grid 01\n{CLEAN['.sdk']}Grid 02\n{CLEAN['.sdk']}", ".sdk")) == 2


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("c1,c2,c3,c4\n1.0,,3.0,\n3.0,,1.0,\n,1.0,,3.0\n4.0,,,\n", "c1,c2,c3,c4"),
        ("quizzes,solutions\n1030301001034000,1234341221434321\n", "quizzes|1234341221434321"),
        ("easy-1: 1.3.3.1..1.34... # from a newspaper\n", "'easy-1'"),
    ],
)
def test_what_stands_beside_a_sudoku_is_named(read, text, named):
    with pytest.warns(InputWarning, match=named):
        assert [board.cells for board in read(text, ".sdk")] == [BOARD]


@pytest.mark.parametrize(
    "text",
    [
        "\\,4\\,3\\\n\\3,,\n\\4,,\n",
        "X;4:;3:\n:3;_;_\n:4;;\n;;\n",
        "XX 4: 3:\n:3 __ __\n:4 .. ..\n",
        "# 4\\- 3\\-\n-\\3 . .\n-\\4 . .\n",
    ],
)
def test_kakuro(read, text):
    assert read(text, ".csv") == read(CLEAN[".kakuro"], ".kakuro")


def test_a_filled_kakuro_cell_is_kept(read):
    (puzzle,) = read("x 4\\ 3\\\n\\3 1 .\n\\4 . .\n", ".kakuro")
    assert puzzle.solution([2, 3, 1]) == [1, 2, 3, 1]
    assert puzzle.model.satisfied_by([2, 3, 1])


def test_options_override_the_file_s_own(read):
    text = "# qcsp: rules=relaxed bits=2\n" + CLEAN[".kakuro"]
    assert read(text, ".kakuro")[0].digits == range(4)
    assert read(text, ".kakuro", settings={"bits": "3"})[0].digits == range(8)
    assert read(text, ".kakuro", settings={"rules": "standard"})[0].digits == range(1, 10)


@pytest.mark.parametrize(
    ("ending", "text", "warning"),
    [
        (".cnf", "p cnf 2 5\n1 2 0\n", "line 1: the header says 5 clauses, the file has 1"),
        (".cnf", "p cnf 2 1\n1 3 0\n", "line 1: the header says 2 variables, the file uses 3"),
        (".col", "p edge 2 2\ne 1 2\ne 2 2\n", "line 3: the self-loop at vertex 2 is dropped"),
        (".txt", "1 -2 0\n2 3 0\n", "line 1: the header is missing; read as 'p cnf 3 2'"),
        (".txt", "1 1 2 2\n3 3 4 4\n1 2 3 4\n4 4 4 1\n", "only a guess|no solution"),
        (".kakuro", "0\\ x\n. x\n", "a clue is 0"),
        (".kakuro", "x 4\\\n\\4 .\nx 3\\\n\\3 .\n\nx 2\\\n\\2 .\n", "line 6: .* second puzzle"),
        (".col", "0 1\n", "line 1: vertices count from 0"),
        (".kakuro", "x 4\\\n\\4 0\n", "no solution: row 2 column 2 of the grid holds 0"),
        (".kakuro", ",4\\\n\\4,.\n", "row 1 column 1 of the grid is white, but no clue"),
        (".sdk", "1..1............", "row 1 column 1 and row 1 column 4 both hold 1"),
    ],
)
def test_warnings(read, ending, text, warning):
    with pytest.warns(InputWarning, match=warning):
        read(text, ending)


@pytest.mark.parametrize(
    ("ending", "text", "line", "cause"),
    [
        (".cnf", "", 1, "empty"),
        (".cnf", "c none\n1 2\n", 2, "expected the header"),
        (".cnf", "p cnf 3 3\n1 2\n-1 3\n-2\n", 2, "no clause ends in 0"),
        (".cnf", "p cnf 3 3\n1 2 0\n-1 3\n-2 0\n", 3, "does not end in 0"),
        (".cnf", "p cnf 2 1\n-0 1 0\n", 2, "-0 is no literal"),
        (".cnf", "p cnf 2 1\nx1 2 0\n", 2, "XOR"),
        (".cnf", "c soft\np wcnf 2 1 9\n3 1 2 0\n", 2, "WCNF"),
        (".cnf", "3 1 2 0\nh -1 0\n", 2, "WCNF"),
        (".txt", "p cnf 2 1\nc all\na 1 0\ne 2 0\n1 2 0\n", 1, "QDIMACS"),
        (".txt", "10 30\n30 10\n21 43\n40 20\n", None, "could be colouring or sudoku"),
        (".xlsx", b"PK\x03\x04\x14\x00", None, "workbook"),
        (".col", "c qcsp: colours=3\nc qcsp: colours=4\np edge 1 0\n", 2, "set twice"),
        (".kakuro", "x 4\\\n\\3 . .\n\\4 . .\n", 1, "2 cells, most have 3"),
        (".kakuro", "# 4\\ 3?\n\\3 . .\n\\4 . .\n", 1, "is not a clue"),
        (".kakuro", "xy 4: 3:\n:3 . .\n:4 . .\n", 1, "'xy' is not a clue"),
        (".cnf", "p cnf 2 1\n1 x 0\n", 2, "found 'x'"),
        (".cnf", "p cnf 3 3\n1 2 0\n2 -", 3, "found '-'"),
        (".cnf", "p cnf 3 3\n1 2 0\n2", 3, "cut short"),
        (".cnf", "p cnf 2000000000 1\n1 0\n", 1, "past the limit"),
        (".cnf", "p cnf 1 1\n1 0\np cnf 1 1\n", 3, "second header"),
        (".col", "p edge 2 1\ne 1 3\n", 2, "vertex 3 is outside 1 to 2"),
        (".col", "p edge 2 1\ne 1\n", 2, "expected an edge"),
        (".col", "c qcsp: colors=3\np edge 1 0\n", 1, "did you mean 'colours'"),
        (".cnf", "p cnf 1 2\n1 0\n%\n-1 0\n", 4, "more data after the closing"),
        (".sdk", "3\n1.3.3.1..1.34...\n", 1, "found 1 cells"),
        (".sdk", "1,,3,\n3,,1,\n,1,,3\n4,,,\n,,,\n" * 4, 5, "blanks or padding"),
        (".sdk", "1.3.\n3.1\n.1.3\n4...\n", 2, "3 cells, not 4"),
        (".sdk", "1.3.\n3.1.\n.1.3\n", 3, "cut short"),
        (".sdk", "1.3.\n3.1.\n.1.5\n4...\n", 3, "'5' is neither a blank nor 1 to 4"),
        (".sdk", "1.3.\n3.x.\n.1.3\n4...\n", 2, "'X' is neither"),
        (".sdk", "1.3.3.1..1.34...\n1.3.3.1..1.34..\n", 2, "found 15 cells"),
        (".kakuro", "x 4\\\n\\3 . .\n", 2, "3 cells, the first has 2"),
        (".kakuro", "x 4\\\n\\3 ?\n", 2, "'\\?' is not a clue"),
        (".kakuro", "x \\4\n\\3 .\n", 1, "no white cell after it"),
        (".kakuro", "\\4,,\n\\4,,\n", 1, "ends in a separator"),
        (".cnf", "p cnf 2000000 1\n1 2 0\n", 1, "past the limit of 1,000,000"),
        (".cnf", "p cnf 2 1\n1 2000000 0\n", 2, "past the limit of 1,000,000"),
        (".sdk", "12.......3...... 1222113214334443\n", 1, "jigsaw"),
        (".sdk", "12..\n....\n.3..\n....\n\n1112\n3122\n3342\n3444\n", 6, "jigsaw"),
        (".cnf", gzip.compress(b"p cnf 1 1\n1 0\n", mtime=0)[:-9], None, "archive is damaged"),
        (".txt", "Dear all,\nsee you.\n", None, "cannot tell the family"),
    ],
)
def test_errors_name_the_file_the_line_and_the_cause(read, ending, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text, ending)
    assert caught.value.file.endswith(ending)
    assert caught.value.line == line


@pytest.mark.parametrize("way", ["gz", "bz2", "xz", "no final newline"])
def test_the_limit_on_bytes_counts_them_decompressed(read, monkeypatch, way):
    monkeypatch.setattr("qcsp.problems.reading.source.MAX_BYTES", 2**21)
    fits, too_large = (f"c {'x' * size}\n{CLEAN['.cnf']}" for size in (2**21 - 99, 2**21))
    assert read(SAVED_AS[way](fits), ".cnf") == read(CLEAN[".cnf"], ".cnf")
    with pytest.raises(InputError, match="more than the limit of 2 MiB"):
        read(SAVED_AS[way](too_large), ".cnf")


def test_an_instance_file_has_a_lower_limit_than_other_files(read):
    for ending, mib in ((".yaml", 1), (".cnf", 24)):
        with pytest.raises(InputError, match=f"more than the limit of {mib} MiB"):
            read(f"# {'x' * (mib << 20)}\n{CLEAN[ending]}", ending)


@pytest.mark.parametrize(
    ("limit", "ending", "text", "things"),
    [
        ("families.MAX_LINES", ".cnf", CLEAN[".cnf"], "lines"),
        ("sat.reader.MAX_IN_A_FILE", ".cnf", "p cnf 1 3\n1 0 1 0 1 0", "clauses"),
        ("colouring.building.MAX_EDGES", ".edges", "1 2\n2 3\n1 3\n", "edges"),
        ("colouring.exchange.MAX_INSTANCES", ".g6", "Bw\n" * 3, "graphs"),
        ("sudoku.reader.MAX_INSTANCES", ".sdk", CLEAN[".sdk"] * 3, "puzzles"),
    ],
)
def test_limits_on_counts(read, monkeypatch, limit, ending, text, things):
    monkeypatch.setattr(f"qcsp.problems.{limit}", 2)
    with pytest.raises(InputError, match=f"{things} is past the limit of 2 for a file"):
        read(text, ending)


def test_the_limits_of_files_do_not_bind_a_program_s_own_instances():
    large = Formula(2_000_000, ((1, 2),))
    assert families.parse(Source("", large.text()), families.FAMILIES["sat"], {}) == [large]


texts = st.one_of(instances, models(objective=True).map(declared)).map(lambda each: each.text())


@pytest.mark.slow
@settings(max_examples=600)
@given(damaged(texts), st.sampled_from([None, *families.FAMILIES]))
def test_a_damaged_file_gives_an_instance_or_our_own_error(tmp_path_factory, data, family):
    path = tmp_path_factory.getbasetemp() / "damaged.txt"
    path.write_bytes(data)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", InputWarning)
        try:
            found = families.read(path, family)
        except InputError as error:
            named = error.file
        else:
            named = str(path)
            for instance in found:
                kind = families.FAMILIES[instance.family]
                assert families.parse(Source("", instance.text()), kind, {}) == [instance]
    assert named == str(path)
