"""Make an instance from a Python object: a graph, a list of clauses, or a board."""

import sys
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from numbers import Real
from typing import Any

from qcsp.core.errors import InputError, shorten
from qcsp.core.lazy import lazily
from qcsp.problems import families
from qcsp.problems.colouring import building
from qcsp.problems.instance import MAX_VARIABLES, Instance
from qcsp.problems.kakuro import reader as kakuro
from qcsp.problems.reading.source import Source
from qcsp.problems.sat.formula import Formula
from qcsp.problems.sudoku import reader as sudoku
from qcsp.problems.sudoku.board import BOXES
from qcsp.problems.sudoku.symbols import allowed, board_of, symbol

networkx = lazily("networkx")

Table = list[list[Any]]

_EXPECTED = "a NetworkX graph, a list of clauses or edges, or a 2-D board"


class _Object(Source):
    """Its lines are the rows of a list."""

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name if line is None else f"{self.name}, row {line}")

    def warn(self, line: int | None, cause: str) -> None:
        Source(self.error(line, cause).file or "", "").warn(None, cause)


def instance_from(
    data: object, family: str | None = None, settings: Mapping[str, object] | None = None
) -> Instance:
    """`data` is a NetworkX graph, a SciPy sparse adjacency matrix, or rows.

    Rows are lists, tuples, strings or a NumPy array: clauses of signed literals, a Sudoku or
    Kakuro board, pairs of vertices, or an adjacency matrix. Where they could be more than one of
    these, `family` must say which.
    """
    name = families.family_named(family).name if family else None
    source = _Object(f"the {type(data).__name__}", "")
    instance: Instance
    if (graph := _library_graph(source, data)) is not None:
        if name not in (None, "colouring"):
            raise source.error(None, f"a graph is of the family colouring, not {name}")
        instance = building.from_networkx(source, graph)
    else:
        rows, has_floats = _rows(source, data)
        name = name or _family_of(source, rows, has_floats)
        if name not in _READERS:
            raise source.error(None, f"the family {name} is read from a file only")
        instance = _READERS[name](source, rows)
    return families.settled(source, [instance], settings or {})[0]


def _library_graph(source: Source, data: Any) -> Any:
    """An object of a library that was never imported cannot be here, so none is imported to ask."""
    if "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(data):
        if data.ndim != 2 or data.shape[0] != data.shape[1]:
            raise source.error(None, f"an adjacency matrix is square, but this is {data.shape}")
        return networkx.from_scipy_sparse_array(data != 0)
    if "networkx" in sys.modules and isinstance(data, sys.modules["networkx"].Graph):
        return data
    return None


def _items(data: Any) -> list[Any] | None:
    data = data.to_numpy() if hasattr(data, "to_numpy") else data
    data = data.tolist() if hasattr(data, "tolist") else data
    if isinstance(data, str | bytes | dict) or not hasattr(data, "__iter__"):
        return None
    return list(data)


def _rows(source: Source, data: object) -> tuple[Table, bool]:
    """The rows with whole numbers as ints, and whether a float ends any."""
    if (items := _items(data)) is None:
        raise source.error(None, f"expected {_EXPECTED}")
    rows, has_floats = [], False
    for number, item in enumerate(items, start=1):
        if isinstance(item, str):
            item = item.split() if len(item.split()) > 1 else list(item.strip())
        if (row := _items(item)) is None:
            raise source.error(number, f"expected a list, found {shorten(repr(item))}")
        rows.append([_plain(value) for value in row])
        has_floats |= any(isinstance(value, float) for value in row[-1:])
    return rows, has_floats


def _plain(value: Any) -> Any:
    if type(value) is int:
        return value
    if isinstance(value, str):
        return unicodedata.normalize("NFC", value)
    value = value.item() if hasattr(value, "item") and not getattr(value, "ndim", 0) else value
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _family_of(source: Source, rows: Table, has_floats: bool) -> str:
    if not rows:
        raise source.error(None, "it is empty; for a formula with no clauses pass family='sat'")
    if any(isinstance(cell, str) and "\\" in cell for row in rows for cell in row):
        return "kakuro"
    size = len(rows)
    is_board = size in BOXES and all(len(row) == size for row in rows)
    # Three whole numbers are far more often a clause than a weighted edge.
    has_triples = any(len(row) == 3 for row in rows)
    are_clauses = all(map(_is_clause, _without_ends(rows)))
    are_edges = all(map(_is_edge, rows)) and (has_floats or not (are_clauses and has_triples))
    fits = {
        "sat": ("clauses", are_clauses),
        "sudoku": ("a Sudoku", is_board and all(allowed(size) >= set(_symbols(r)) for r in rows)),
        "colouring": ("a graph", _is_matrix(rows) or are_edges),
    }
    possible = {name: what for name, (what, fit) in fits.items() if fit}
    if len(possible) > 1:
        choices = " or ".join(f"family={name!r}" for name in possible)
        raise source.error(None, f"it could be {' or '.join(possible.values())}; pass {choices}")
    if not possible:
        causes = []
        for name, (what, _) in fits.items():
            try:
                _READERS[name](_Object("", ""), rows)
            except InputError as error:
                causes.append(f"as {what}{error}")
        raise source.error(None, f"expected {_EXPECTED}. Read " + "; ".join(causes))
    return next(iter(possible))


def _without_ends(rows: Table) -> Table:
    """Clauses may all end in 0, as in DIMACS."""
    return [row[:-1] for row in rows] if all(row[-1:] == [0] for row in rows) else rows


def _is_clause(row: Sequence[Any]) -> bool:
    return all(type(value) is int and 0 < abs(value) <= MAX_VARIABLES for value in row)


def _formula(source: Source, rows: Table) -> Instance:
    clauses = _without_ends(rows)
    for number, clause in enumerate(clauses, start=1):
        if not _is_clause(clause):
            found = shorten(repr(next(value for value in clause if not _is_clause([value]))))
            cause = f"{found} is no literal: use ±1 to ±{MAX_VARIABLES:,}"
            raise source.error(number, cause)
    variables = max((abs(literal) for clause in clauses for literal in clause), default=0)
    return Formula(variables, tuple(tuple(dict.fromkeys(clause)) for clause in clauses))


def _symbols(row: Sequence[Any]) -> list[str]:
    return [symbol(str(cell).strip()) for cell in row]


def _sudoku(source: Source, rows: Table) -> Instance:
    if len(rows) not in BOXES:
        sizes = ", ".join(map(str, BOXES))
        raise source.error(None, f"it has {len(rows)} rows, and a board has one of {sizes}")
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows):
            raise source.error(number, f"it has {len(row)} cells, not {len(rows)}")
    board = board_of(source, list(enumerate(map(_symbols, rows), start=1)))
    return sudoku.checked(source, None, board)


def _kakuro(source: Source, rows: Table) -> Instance:
    words = [["." if cell in (None, "") else str(cell).strip() for cell in row] for row in rows]
    return kakuro.puzzle_of(source, list(enumerate(words, start=1)))


def _is_matrix(rows: Table) -> bool:
    numbers = all(isinstance(value, Real) for row in rows for value in row)
    return numbers and bool(rows) and building.is_adjacency(rows)


def _is_edge(row: Sequence[Any]) -> bool:
    """Two ends, and perhaps a weight or NetworkX's attributes. A negative number is a literal."""
    return (
        len(row) in (2, 3)
        and all(isinstance(end, str) or (isinstance(end, int) and end >= 0) for end in row[:2])
        and all(isinstance(extra, Real | dict) for extra in row[2:])
    )


def _graph(source: Source, rows: Table) -> Instance:
    if _is_matrix(rows):
        return building.from_adjacency(source, rows, range(1, len(rows) + 1))
    for number, row in enumerate(rows, start=1):
        if not _is_edge(row):
            raise source.error(number, "expected a pair of vertices, or a square adjacency matrix")
    for number in [n for n, row in enumerate(rows, start=1) if row[2:] not in ([], [{}])][:1]:
        source.warn(number, f"each third item is taken as {building.WEIGHT}")
    return building.named_graph(source, [(n, u, v) for n, (u, v, *_) in enumerate(rows, start=1)])


_READERS: dict[str, Callable[[Source, Table], Instance]] = {
    "sat": _formula,
    "sudoku": _sudoku,
    "kakuro": _kakuro,
    "colouring": _graph,
}
