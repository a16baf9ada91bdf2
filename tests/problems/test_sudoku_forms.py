"""Boards of each size, in each alphabet and layout."""

import json
import warnings
from string import ascii_uppercase

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.saved import damaged

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems import families
from qcsp.problems.reading.source import Source
from qcsp.problems.sudoku.board import Board

BOX_ROWS = {4: 2, 6: 2, 9: 3, 12: 3, 16: 4, 25: 5}
PUZZLE, SOLUTION = "2.4.4.2..2.41...", "2341412332141432"


def rows_of(size, blank=0, first=1):
    """Shifted rows make a solution, of which two cells in five are removed."""
    height, width = BOX_ROWS[size], size // BOX_ROWS[size]
    return [
        [
            (width * (r % height) + r // height + c) % size + first
            if (r + 2 * c) % 5 < 3
            else blank
            for c in range(size)
        ]
        for r in range(size)
    ]


def board_of(size):
    return Board(tuple(value for row in rows_of(size) for value in row))


def grid(rows, gap=" ", end="\n"):
    return end.join(gap.join(map(str, row)) for row in rows)


def spelt(size, symbols):
    return [[symbols[value] for value in row] for row in rows_of(size)]


DIGITS = "123456789" + ascii_uppercase
LAYOUTS = {
    "numbers": lambda n: grid(rows_of(n)),
    "minus one": lambda n: grid(rows_of(n, -1)),
    "x": lambda n: grid(rows_of(n, "x")),
    "question marks": lambda n: grid(spelt(n, "?" + DIGITS), ""),
    "csv": lambda n: grid(rows_of(n, ""), ","),
    "floats": lambda n: grid(np.array(rows_of(n), float).tolist()),
    "compact": lambda n: grid(spelt(n, "." + DIGITS), ""),
    "one line": lambda n: "mine " + grid(spelt(n, "." + DIGITS), "", ""),
    "json": lambda n: json.dumps(rows_of(n, None), indent=1),
    "json object": lambda n: json.dumps({"id": 7, "solution": rows_of(n, 1), "board": rows_of(n)}),
    "flat list": lambda n: str(list(board_of(n).cells)),
    "strings": lambda n: json.dumps(["".join(row) for row in spelt(n, "." + DIGITS)]),
    "python": lambda n: f"import numpy as np\nboard = np.array({rows_of(n)})  # mine",
    "a list a line": lambda n: "\n".join(f"{row}," for row in rows_of(n)),
    "numpy": lambda n: str(np.array(rows_of(n))),
}


@pytest.mark.filterwarnings("ignore:.*'(mine|id|solution)' is not used")
@pytest.mark.parametrize("size", BOX_ROWS)
@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_at_each_size(read, layout, size):
    text = LAYOUTS[layout](size)
    assert read(text, ".sdk") == read(text, ".txt") == [board_of(size)]


@pytest.mark.parametrize("size", [12, 16, 25])
def test_letters_alone(read, size):
    assert read(grid(spelt(size, "." + ascii_uppercase), ""), ".sdk") == [board_of(size)]


@pytest.mark.parametrize("size", BOX_ROWS)
def test_values_that_count_from_0(read, size):
    for text in (
        str(rows_of(size, -1, first=0)),
        grid(rows_of(size, ".", first=0)),
        grid(spelt(size, ".0" + DIGITS), ""),
    ):
        with pytest.warns(InputWarning, match="values count from 0"):
            assert read(text, ".sdk") == [board_of(size)]


@pytest.mark.parametrize("size", BOX_ROWS)
def test_a_short_row_is_reported_at_its_own_line(read, size):
    for line in (1, 2, size):
        rows = rows_of(size)
        del rows[line - 1][-1]
        for text in (grid(rows), grid(rows, ","), json.dumps(rows).replace("], ", "],\n")):
            with pytest.raises(InputError, match=f"{size - 1} cells") as caught:
                read(text, ".sdk")
            assert caught.value.line == line


@pytest.mark.filterwarnings(f"ignore:.*'({SOLUTION}|Monday.*)' is not used")
def test_no_puzzle_is_taken_for_a_title_or_swapped_for_its_solution(read):
    with_x = PUZZLE.replace(".", "x")
    text = (
        f"{PUZZLE}\n{with_x}\n{with_x},{SOLUTION}\n{SOLUTION},{PUZZLE}\nMonday 2024-05-06 {PUZZLE}"
    )
    assert read(text, ".sdk") == read(PUZZLE, ".sdk") * 5
    assert read("xxx1\nxxxx\nx2xx\nxxxx", ".sdk") == read("...1.....2......", ".sdk")


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (f"one {PUZZLE}\ntwo {PUZZLE[1:]}\nthree {PUZZLE}", 2, "found 15 cells"),
        (f"one {PUZZLE}\nnumber-two {PUZZLE[:7]}\nthree {PUZZLE}", 2, "too short"),
        (f"{PUZZLE}\n{PUZZLE[:-1]}o\n{PUZZLE}", 2, "'O' is neither"),
        (f"{PUZZLE}.,{SOLUTION}", 1, "found 17 cells"),
        (f"{PUZZLE[:-1]}z,{SOLUTION}", 1, "'Z' is neither"),
        (f"puzzle,solution\nN/A,{SOLUTION}", 2, "no puzzle beside it"),
        (f",{SOLUTION}", 1, "no puzzle beside it"),
        ("N/A,,3,\n3,,1,\n,1,,3\n4,,,", 1, "'N/A' is neither"),
        ("1 x o x\n3 x 1 x\nx 1 x 3\n4 x x x", 1, "'O' is neither"),
        ("1.3.\n3.1.\n.1.3\n\n1.3.\n3.1.\n.1.3\n4...", 3, "3 rows, not 4"),
        ("0 -1 3 -1\n3 -1 1 -1\n-1 1 -1 3\n4 -1 -1 -1", 1, "both 0 and 4"),
        ("1 2 | 3 4 | 5 6\n" + ". . | . . | . .\n" * 5, 1, "not as drawn"),
        ("[[1,0,3,0],\n[3,0,1,0],\n[0,1,0,3],\n[4,0,0,0],\n[0,0,0,0]]", 5, "more than 4 rows"),
        ("[[1,0,3,0],\n[3,0,1,0],\n[0,1,0,3],\n[4,0,0,0.5]]", 4, "'0.5' is neither"),
        ("[[1,0,3,0],\n[3,0,1 0],\n[0,1,0,3],\n[4,0,0,0]]", 2, "not valid JSON"),
        (f'{{"solution": "{SOLUTION}",\n"puzzle": null}}', 2, "expected a row"),
    ],
)
def test_errors(read, text, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(text, ".sdk")
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("text", "blanks", "warning"),
    [
        ("1.3.\n3010\n.1.3\n4...", 9, "0 is taken as a blank like"),
        ("1.3.\n3010\n.1.3\n....", 10, "if it is a value"),
        ("0123\n2301\n1032\n3210", 4, "if it is a value"),
        (f"{PUZZLE}\ntwo missing", 9, "line 2: 'two missing' is taken as a title"),
    ],
)
def test_a_reading_with_a_rival_gets_a_warning(read, text, blanks, warning):
    with pytest.warns(InputWarning, match=warning):
        assert [board.cells.count(0) for board in read(text, ".sdk")] == [blanks]


@settings(max_examples=400)
@given(damaged(st.sampled_from([write(n) for write in LAYOUTS.values() for n in (4, 12)])))
def test_a_damaged_file_gives_an_instance_or_our_own_error(data):
    source = Source("a.txt", data.decode("latin-1").replace("\0", "").replace("\r", "\n"))
    with warnings.catch_warnings(action="ignore", category=InputWarning):
        try:
            found = families.parse(source, families.family_of(source), {})
        except InputError as error:
            found = error.file == "a.txt"
    assert found
