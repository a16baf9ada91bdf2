"""Read OPB, the format of the Pseudo-Boolean Competition."""

import re
from collections.abc import Iterator
from functools import cache
from urllib.parse import unquote

from qcsp.core.errors import shorten
from qcsp.problems.instance import MAX_IN_A_FILE
from qcsp.problems.program.instance import Program
from qcsp.problems.program.parts import ProgramRow, Terms, Variable
from qcsp.problems.reading.decimals import DECIMAL, Exact, exact
from qcsp.problems.reading.source import Source

_HEADER = re.compile(r"^[ \t]*\*\s*#variable=\s*([0-9]{1,18})\s+#constraint=\s*([0-9]{1,18})", re.M)
_WBO = re.compile(r"^[ \t]*(?:soft[ \t]*:|\[[ \t]*[0-9]+[ \t]*\])", re.MULTILINE)
_KEYWORD = re.compile(r"\s*(min|max|int)\s*:", re.IGNORECASE)
_RELATION = re.compile(r"([<>]?=)")
_NAME = re.compile(r"(?:[^\W\d]|%)[^\s*+<>=:~]*")
_NUMBERED = re.compile(r"x(0|[1-9][0-9]{0,17})")
_LOOSE_SIGN = re.compile(r"(?<!\S)([+-])\s+(?=[0-9.])")
_DECLARATION = re.compile(
    rf"\s*({_NAME.pattern})\s+(-inf|[+-]?\d{{1,400}})\s+(inf|[+-]?\d{{1,400}})\s*"
)


def has_header(source: Source) -> bool:
    return bool(_HEADER.search(source.head.text) or _WBO.search(source.head.text))


def read(source: Source) -> Program:
    if soft := _WBO.search(source.text):
        line = source.text.count("\n", 0, soft.start()) + 1
        raise source.error(line, "this is WBO, with soft constraints; only OPB is read")
    reader = _Reader(source)
    for line, statement in _statements(source):
        reader.take(line, statement)
    source.use_whole(range(1, source.text.count("\n") + 2))
    return reader.program()


def _statements(source: Source) -> Iterator[tuple[int, str]]:
    """Each without its semicolon, and with the line on which it starts."""
    start, pending = 0, list[str]()
    for number, line in source.lines():
        pieces = line.split(";")
        for place, piece in enumerate(map(str.strip, pieces), start=1):
            if piece.startswith(("*", "#")):
                break
            start = start if pending else number
            pending += [piece] if piece else []
            if pending and place < len(pieces):
                yield start, " ".join(pending)
                pending = []
    if pending:
        raise source.error(start, f"{shorten(pending[0])!r} does not end in a semicolon")


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._numbers: dict[str, int] = {}
        """From 1, in the order of first mention."""
        self._meanings: dict[str, Exact | tuple[int]] = {}
        """Of each word so far: a weight, or a factor."""
        self._declared: list[Variable] = []
        self._rows: list[ProgramRow] = []
        self._objective: Terms | None = None
        self._maximises = False

    def take(self, line: int, statement: str) -> None:
        if not (keyword := _KEYWORD.match(statement)):
            self._rows.append(self._row(line, statement))
        elif keyword[1].lower() == "int":
            self._declare(line, statement[keyword.end() :])
        elif self._objective is None:
            self._objective = self._terms(line, statement[keyword.end() :])
            self._maximises = keyword[1].lower() == "max"
        else:
            raise self._source.error(line, "a second objective; a file holds one")

    def _declare(self, line: int, text: str) -> None:
        if not (found := _DECLARATION.fullmatch(text)):
            raise self._source.error(
                line, f"expected 'int: NAME LOW HIGH', found {shorten(text)!r}"
            )
        name, *bounds = found.groups()
        if name in self._numbers or len(self._numbers) > len(self._declared):
            raise self._source.error(line, "declare each variable once, before any is used")
        self._numbers[name] = len(self._numbers) + 1
        low, high = (None if "inf" in bound else int(bound) for bound in bounds)
        self._declared.append(Variable(unquote(name), low, high))

    def _row(self, line: int, statement: str) -> ProgramRow:
        left, *rest = _RELATION.split(statement)
        if len(rest) != 2 or not DECIMAL.fullmatch(bound := rest[1].strip()):
            expected = "terms, then >=, = or <=, a number and a semicolon"
            raise self._source.error(line, f"expected {expected}, found {shorten(statement)!r}")
        return ProgramRow(
            self._terms(line, left), rest[0], exact(bound), f"the constraint on line {line}"
        )

    def _terms(self, line: int, text: str) -> Terms:
        terms: list[tuple[Exact, tuple[int, ...]]] = []
        for word in _LOOSE_SIGN.sub(r"\1", text).replace("*", " ").split():
            if (meaning := self._meanings.get(word)) is None:
                meaning = self._meanings[word] = self._meaning(line, word)
            if not isinstance(meaning, tuple):
                if terms and not terms[-1][1] and word[0] not in "+-":
                    raise self._source.error(line, f"expected a variable, found {shorten(word)!r}")
                terms.append((meaning, ()))
            elif terms:
                terms[-1] = terms[-1][0], terms[-1][1] + meaning
            else:
                raise self._source.error(line, f"expected a weight before {shorten(word)!r}")
        return tuple(terms)

    def _meaning(self, line: int, word: str) -> Exact | tuple[int]:
        if DECIMAL.fullmatch(word):
            return exact(word)
        if not _NAME.fullmatch(name := word.removeprefix("~")):
            raise self._source.error(
                line, f"expected a weight or a variable, found {shorten(word)!r}"
            )
        if self._declared and name not in self._numbers:
            raise self._source.error(line, f"{shorten(name)!r} is not among the declared variables")
        number = self._numbers.setdefault(name, len(self._numbers) + 1)
        return (number if name == word else -number,)

    def program(self) -> Program:
        source, rows, objective = self._source, self._rows, self._objective or ()
        header = _HEADER.search(source.head.text)
        if not (header or self._numbers):
            raise source.error(None, "it has no variable")
        names = list(self._numbers)
        if not self._declared and all(map(_NUMBERED.fullmatch, names)):
            names = self._in_numbers_order(int(header[1]) if header else 0)
            new = {self._numbers.get(name, 0): number for number, name in enumerate(names, start=1)}
            new |= {-old: -number for old, number in new.items()}
            renumbered = cache(lambda factors: tuple(map(new.__getitem__, factors)))
            objective = tuple((weight, renumbered(factors)) for weight, factors in objective)
            for place, row in enumerate(rows):
                terms = tuple((weight, renumbered(factors)) for weight, factors in row.terms)
                rows[place] = ProgramRow(terms, row.relation, row.bound, row.label)
        if header:
            line = source.text.count("\n", 0, header.start()) + 1
            counts = {"variables": len(names), "constraints": len(rows)}
            for said, (things, count) in zip(header.groups(), counts.items(), strict=True):
                if int(said) != count:
                    source.warn(line, f"the header says {said} {things}, the file has {count}")
        variables = tuple(self._declared or map(Variable, names))
        return Program(variables, tuple(rows), objective, self._maximises and bool(objective))

    def _in_numbers_order(self, promised: int) -> list[str]:
        """The header's count also declares the variables that no term has."""
        self._source.limit(None, promised, MAX_IN_A_FILE, "variables")
        numbers = sorted(int(name[1:]) for name in self._numbers)
        within = all(1 <= number <= promised for number in numbers)
        return [f"x{number}" for number in (range(1, promised + 1) if within else numbers)]
