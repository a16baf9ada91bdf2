"""Find the boards in JSON, in Python's lists, and in what NumPy prints."""

import ast
import re
import warnings
from collections.abc import Iterator

from qcsp.core.errors import shorten
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.sudoku.puzzle_line import is_puzzle_like
from qcsp.problems.sudoku.rows import BoardRow
from qcsp.problems.sudoku.symbols import symbol

START = re.compile(
    r"""^[ \t]*(?:\w+[ \t]*=\s*)?(?:[\w.]+\()?
    (?: \{(?:\s|\#.*+)*+["']
      | [\[(]\s*(?:[\[({"']|(?:-?[0-9.]+|null|None)(?:\s*,|\s+[-0-9.]+\s+[-0-9.])) )""",
    re.MULTILINE | re.VERBOSE | re.IGNORECASE,
)
_MAX_CHARACTERS = 1_000_000
_IMPORT = re.compile(r"(?:from [\w.]+ )?import [\w.]+(?: as \w+)?\s*")
_PUZZLE_KEY = re.compile(r"(?:puzzle|board|grid|quiz|quizze|sudoku|clue|cell|row|value)s?", re.I)
_SOLUTION_KEY = re.compile(r"solution|answer|solved", re.IGNORECASE)

Sequences = ast.List | ast.Tuple


def groups(source: Source, start: int) -> list[list[BoardRow]]:
    """The rows of each list, which start at `start`. Python's parser reads JSON, and knows lines."""
    source.limit(None, len(source.text), _MAX_CHARACTERS, "characters of lists")
    above = source.text[:start].split("\n")[:-1]
    for number, line in enumerate(above, start=1):
        if re.match(r"[\s\[(]*-?[0-9.]+[\s,]+-?[0-9.]", line) or is_puzzle_like(line.strip()):
            raise source.error(number, "cells stand outside the list that starts below")
        source.use(number, [line] if _IMPORT.fullmatch(line) else [], TITLE)
    source.use_whole(number for number, _ in source.lines() if number > len(above))
    text = re.sub(r"(?m)^[ \t]*(?://.*)?", "", source.text[start:].replace("\xa0", " "))
    if "," not in text:
        text = re.sub(r"(?<=[\w.\]'])(?=\s+[-\w\['])", ",", text)
    try:
        with warnings.catch_warnings(action="ignore"):
            statements = ast.parse("\n" * len(above) + text).body
        return _Finder(source).in_statements(statements)
    except SyntaxError as error:
        raise source.error(error.lineno, f"not valid JSON or Python: {error.msg}") from None
    except (RecursionError, MemoryError, ValueError):
        raise source.error(len(above) + 1, "the lists are nested too deeply") from None


class _Finder:
    def __init__(self, source: Source) -> None:
        self.source = source

    def in_statements(self, statements: list[ast.stmt]) -> list[list[BoardRow]]:
        found: list[list[BoardRow]] = []
        loose: list[BoardRow] = []
        for statement in statements:
            if isinstance(statement, ast.Assign) and len(statement.targets) == 1:
                found += self._under(ast.unparse(statement.targets[0]), statement.value)
            elif isinstance(statement, ast.Expr):
                # Rows may stand a line each, with no list around them.
                for group in self._groups(statement.value):
                    if len(group) == 1:
                        loose += group
                    else:
                        found.append(group)
            elif not isinstance(statement, ast.Import | ast.ImportFrom):
                raise self.source.error(statement.lineno, "expected a list of rows")
        return [*found, loose] if loose else found

    def _under(self, key: str, node: ast.expr) -> Iterator[list[BoardRow]]:
        """What is neither called a puzzle nor looks like one is a note."""
        is_solution = _SOLUTION_KEY.search(key) and "unsolved" not in key.lower()
        is_number = isinstance(node, ast.Constant) and isinstance(node.value, int)
        is_puzzle = _PUZZLE_KEY.fullmatch(key.strip("'")) and not is_number
        if not is_solution and (is_puzzle or _holds_cells(node)):
            yield from self._groups(node)
        else:
            self.source.pass_over(node.lineno, key.strip("'"))

    def _groups(self, node: ast.expr) -> Iterator[list[BoardRow]]:
        if isinstance(node, ast.Call) and node.args:
            others: list[ast.expr | ast.keyword] = [*node.args[1:], *node.keywords]
            for argument in others:
                self.source.pass_over(argument.lineno, ast.unparse(argument))
            yield from self._groups(node.args[0])
        elif isinstance(node, ast.Dict):
            for key, value in zip(node.keys, node.values, strict=True):
                yield from self._under(ast.unparse(key) if key else "", value)
        elif not isinstance(node, Sequences) or _is_row(node):
            yield [self._row(node)]
        elif any(map(_is_row, node.elts)):
            yield [self._row(item) for item in node.elts]
        else:
            for item in node.elts:
                yield from self._groups(item)

    def _row(self, node: ast.expr) -> BoardRow:
        if isinstance(node, Sequences):
            return BoardRow(node.lineno, list(map(_cell, node.elts)), apart=True)
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            return BoardRow(node.lineno, list("".join(node.value.upper().split())))
        found = shorten(ast.unparse(node))
        raise self.source.error(node.lineno, f"expected a row of cells, found {found!r}")


def _cell(node: ast.expr) -> str:
    text = str(node.value) if isinstance(node, ast.Constant) else ast.unparse(node)
    return symbol(text.strip().removeprefix("np."))


def _is_row(node: ast.expr) -> bool:
    if not isinstance(node, Sequences):
        return (
            isinstance(node, ast.Constant) and isinstance(node.value, str) and len(node.value) > 3
        )
    nested = (
        isinstance(item, Sequences | ast.Dict | ast.Call) or _is_row(item) for item in node.elts
    )
    return not any(nested)


def _holds_cells(node: ast.expr) -> bool:
    """Whether a puzzle, or a list as long as a row, is anywhere inside."""
    for part in ast.walk(node):
        text = part.value if isinstance(part, ast.Constant) else None
        if isinstance(text, str) and is_puzzle_like(text):
            return True
        items = part.elts if isinstance(part, Sequences) else []
        if len(items) > 3 and any(re.fullmatch(r"[-0-9.]+", _cell(item)) for item in items):
            return True
    return False
