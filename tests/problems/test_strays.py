"""Whatever is added to a file is used, or named in a warning, or refused."""

import re
import warnings

import pytest

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems import families
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.family import Family
from qcsp.problems.reading.source import Source

FILES = {
    "header.cnf": "p cnf 3 2\n1 -2 0\n2 3 0\n",
    "satlib.cnf": "p cnf 3 2\n1 -2 0\n2 3 0\n%\n0\n",
    "bare.cnf": "1 -2 0\n2 3 0\n",
    "dimacs.col": "p edge 3 2\ne 1 2\ne 2 3\n",
    "weights.col": "p edge 3 2\nn 1 5\ne 1 2 5\ne 2 3 5\n",
    "arcs.gr": "p sp 3 2\na 1 2 5\na 2 3 5\n",
    "numbers.edges": "1 2\n2 3\n3 4\n",
    "counted.edges": "4\n3\n1 2\n2 3\n3 4\n",
    "weights.edges": "1 2 0.5\n2 3 0.5\n3 4 0.5\n",
    "attributes.edges": "1 2 {}\n2 3 {'a': 1}\n3 4 {}\n",
    "names.edges": "Ayr Bath\nBath Deal\nDeal Ayr\n",
    "columns.csv": "source,target\n1,2\n2,3\n3,4\n",
    "more-columns.csv": "id,source,target,kind\n1,Ayr,Bath,road\n2,Bath,Deal\n3,Deal,Ayr,rail\n",
    "matrix.txt": "0 1 0 1\n1 0 1 1\n0 1 0 1\n1 1 1 0\n",
    "matrix.csv": ",A,B,D\nA,,1,1\nB,1,,0\nD,1,0,\n",
    "neighbours.adjlist": "1 2 3\n2 3\n3\n",
    "metis.graph": "4 5\n2 3 4\n1 3\n1 2 4\n1 3\n",
    "nauty.g6": "Bw\nBg\n",
    "nauty.s6": ":Fa@x^\n",
    "sparse.mtx": "%%MatrixMarket matrix coordinate pattern symmetric\n3 3 2\n2 1\n3 2\n",
    "graph.graphml": '<graphml>\n<graph>\n<node id="a"/> <node id="b"/>\n'
    '<edge source="a" target="b"/>\n</graph>\n</graphml>\n',
    "grid.sdk": "1 . 3 .\n3 . 1 .\n. 1 . 3\n4 . . .\n",
    "boxes.sdk": "4\n1 . | 3 .\n3 . | 1 .\n----+----\n. 1 | . 3\n4 . | . .\n",
    "sheet.sdk": "1,,3,\n3,,1,\n,1,,3\n4,,,\n",
    "lines.sdk": "1.3.3.1..1.34...\n2.4.4.2..2.41...\n",
    "python.sdk": "board = np.array([[1, 0, 3, 0], [3, 0, 1, 0],\n[0, 1, 0, 3], [4, 0, 0, 0]], )\n",
    "json.sdk": '{\n"puzzle": "1.3.3.1..1.34...",\n}\n',
    "grid.kakuro": "x 4\\ 3\\\n\\3 . .\n\\4 . .\n",
    "sheet.kakuro": "x,4\\,3\\\n\\3,,\n\\4,,\n",
    "old.wcnf": "p wcnf 3 2 99\n99 1 -2 0\n4 2 3 0\n",
    "new.wcnf": "h 1 -2 0\n4 2 3 0\n",
    "program.opb": "min: +2 x1 -1 x2 ;\n+1 x1 +1 ~x2 >= 1 ;\n",
    "program.lp": "Minimize\n 2 x - y\nSubject To\n x + y >= 1\nBinary\n x y\nEnd\n",
    "program.mps": "ROWS\n N o\n G r\nCOLUMNS\n x o 2 r 1\nBOUNDS\n LI d x 1\n UI d x 3\nENDATA\n",
    "model.yaml": "variables:\n  A: 1..3\n  B: [1, 2]\nconstraints:\n  - less: [A, B]\n",
}
STRAYS = ["77", "cage", "cage 77", "cage = 77", "cage of 77 cells", '"cage": 77,', 'cage="77"']
STRAYS += ["<cage/>", "{'cage': 77}", "== cage =="]


def outcome(name, text):
    """What the file reads as, with all that was said about it; or None if it is refused."""
    source = Source(name, text)
    with warnings.catch_warnings(record=True, action="always") as caught:
        try:
            found = families.parse(source, families.family_of(source), {})
        except InputError:
            return None
    return [each.text() for each in found], [str(each.message) for each in caught]


def with_a_line(lines, stray):
    for at in range(len(lines) + 1):
        yield at + 1, [*lines[:at], stray, *lines[at:]]


def with_a_field(lines, stray):
    for at, line in enumerate(lines):
        gaps = {0, len(line), *(gap.start() for gap in re.finditer("[ ,]", line))}
        for gap in sorted(gaps) if line != "%" and line[0] != "%" else ():
            for sign in " ,\t":
                changed = f"{line[:gap]}{sign}{stray}{line[gap:]}" if gap else stray + sign + line
                yield at + 1, [*lines[:at], changed, *lines[at + 1 :]]


@pytest.mark.slow
@pytest.mark.parametrize("add", [with_a_line, with_a_field])
@pytest.mark.parametrize("name", FILES)
def test_a_stray_is_never_dropped_in_silence(name, add):
    clean, usual = outcome(name, FILES[name])
    for stray in STRAYS:
        for line, lines in add(FILES[name].splitlines(), stray):
            text = "\n".join(lines) + "\n"
            if found := outcome(name, text):
                said = [message for message in found[1] if message not in usual]
                is_named = any(re.search(rf"line {line}\b|cage|77", message) for message in said)
                is_used = found[0] != clean and re.search("cage|77", "".join(found[0]))
                assert is_named or is_used, text


@pytest.mark.parametrize("name", [name for name in FILES if not name.endswith(".graphml")])
def test_a_comment_changes_nothing(name):
    clean, usual = outcome(name, FILES[name])
    for _, lines in with_a_line(FILES[name].splitlines(), "# cage 77"):
        found, said = outcome(name, "\n".join(lines) + "\n")
        assert (found, len(said)) == (clean, len(usual))


SAVED = {
    "fence": lambda text: f"```text\n{text}```\n",
    "commas": lambda text: text.replace("\n", ",,\n"),
    "semicolon": lambda text: text.replace("\n", ";\n" if "," not in text else ",\n"),
}


@pytest.mark.filterwarnings("ignore::qcsp.core.errors.InputWarning")
@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", FILES)
def test_each_format_survives_a_fence_and_trailing_commas(read, name, way):
    assert read(SAVED[way](FILES[name]), name) == read(FILES[name], name)


def test_text_around_a_fence_is_named(read):
    with pytest.warns(InputWarning) as caught:
        (graph,) = read("My graph\n```\nA B\nB C\n```\nThanks all\n", ".edges")
    assert graph.names == ("A", "B", "C")
    assert [str(each.message).partition(", ")[2] for each in caught] == [
        "line 1: outside the ``` fence, 'My graph' is not used",
        "line 6: outside the ``` fence, 'Thanks all' is not used",
    ]


def test_a_reader_that_forgets_a_line_or_a_field_is_found_out():
    def read(source):
        source.use(1, ["1", "2"])
        return [Graph(2, ((0, 1),))]

    family = Family(**{**vars(families.FAMILIES["colouring"]), "read": read})
    with pytest.warns(InputWarning) as caught:
        families.parse(Source("f", "1 2 red # first\n# note\n2 3\n"), family, {})
    assert [str(each.message) for each in caught] == [
        "f, line 1: 'red' is not used",
        "f, line 3: '2 3' is not used",
    ]


def test_many_strays_give_few_warnings_and_an_odd_one_stands_out():
    lines = [f"1.3.3.1..1.34... rated {number}" for number in range(50)]
    _, said = outcome("a.sdk", "\n".join([*lines, "1.3.3.1..1.34... diagonal"]))
    assert said == [
        "a.sdk, line 1: 'rated 0' is not used, as with the like on 49 more lines",
        "a.sdk, line 51: 'diagonal' is not used",
    ]
    _, said = outcome("a.sdk", "\n".join(f"1.3.3.1..1.34... {name}" for name in "hijklmnopqrst"))
    assert said[10:] == ["a.sdk, line 11: text is not used on 3 more lines, from here to line 13"]


def read_as(tmp_path, name, text):
    (tmp_path / name).write_text(text)
    return families.read(tmp_path / name)


def test_a_line_too_many_leaves_a_metis_graph_whole(tmp_path):
    with pytest.warns(InputWarning, match="line 6"):
        (graph,) = read_as(tmp_path, "k4.graph", "4 6\n2 3 4\n1 3 4\n1 2 4\n1 2 3\n1 2 3\n")
    assert len(graph.edges) == 6


@pytest.mark.parametrize(
    ("rows", "line"),
    [
        ("A,0,1,1\nB,1,0,0\nC,1,0,0\nstray line", 5),
        ("A,0,1,1\nBB,1,0,0\nC,1,0,0", 3),
        ("A,0,1,1\nC,1,0,0\nB,1,0,0", 3),
    ],
)
def test_a_slip_in_a_named_matrix_is_blamed_on_its_line(tmp_path, rows, line):
    with pytest.raises(InputError, match=f"line {line}: .*line 1"):
        read_as(tmp_path, "matrix.csv", f",A,B,C\n{rows}\n")


def test_a_comment_may_be_added_to_what_a_spreadsheet_saved(tmp_path):
    (formula,) = read_as(tmp_path, "f.cnf", "c mine\np cnf 2 1,,\n1 2 0,,\n")
    assert formula.clauses == ((1, 2),)
