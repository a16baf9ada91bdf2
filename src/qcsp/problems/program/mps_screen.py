"""Check the lines of an MPS file. HiGHS names no line, and passes over some mistakes in silence."""

import re
from collections.abc import Sequence

from qcsp.core.errors import shorten
from qcsp.core.numbers import counted
from qcsp.problems.reading.source import Source

_NUMBER = re.compile(
    r"[+-]?(?:(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[ed][+-]?[0-9]+)?|inf(?:inity)?)", re.I
)
_SENSE = re.compile(r"(MAX|MIN)(?:IMI[SZ]E)?", re.IGNORECASE)
_PULP_MAXIMISES = re.compile(r"\*SENSE:Maximize\b")
_QUADRATIC = ("QUADOBJ", "QMATRIX", "QSECTION")
_READ = ("NAME", "OBJSENSE", "OBJNAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", *_QUADRATIC)
_REFUSED = {
    "SOS": "SOS constraints",
    "SETS": "SOS constraints",
    "INDICATORS": "indicator constraints",
    "QCMATRIX": "quadratic constraints",
    "CSECTION": "cones",
    "GENCONS": "general constraints",
    "PWLOBJ": "piecewise-linear objectives",
    "LAZYCONS": "lazy constraints",
    "USERCUTS": "user cuts",
}
_WITH_A_VALUE, _WITHOUT = ("UP", "LO", "FX", "LI", "UI", "SC", "SI"), ("FR", "MI", "PL", "BV")


class Screen:
    def __init__(self, source: Source, text: str) -> None:
        """`text` is the source's, with a lone * for each comment."""
        self.maximises = False
        """HiGHS overlooks some spellings of it."""
        self.columns: dict[str, None] = {}
        self._source, self._line = source, 0
        self._rows: dict[str, str] = {}
        self._objective: str | None = None
        self._wanted_objective: str | None = None
        self._sets: dict[str, str] = {}
        self._are_whole = False
        self._without_bounds: dict[str, int] = {}
        self._has_sense = False
        self._pairs: set[frozenset[str]] = set()
        self._check_lines(text)
        if not self._has_sense and _PULP_MAXIMISES.match(source.text):
            source.warn(1, "it is maximised, as PuLP's comment says; some solvers would minimise")
            self.maximises = True
        for name, line in list(self._without_bounds.items())[:1]:
            count = counted(len(self._without_bounds), "integer variable")
            cause = f"the file gives no bounds for {count}, such as {shorten(name)!r}"
            source.warn(line, f"{cause}; each is taken to be 0 or 1")

    def _check_lines(self, text: str) -> None:
        section = ""
        for number, line in enumerate(text.split("\n"), start=1):
            self._line = number
            if not (words := line.split()) or line[0] == "*":
                continue
            if not line[0].isspace() or len(words) == 1:
                if (keyword := words[0].upper()) == "ENDATA":
                    self._source.use_whole(range(1, self._line + 1))
                    return
                if keyword in _REFUSED:
                    self._refuse(f"{_REFUSED[keyword]} are not supported")
                if keyword in _READ and (len(words) < 3 or keyword == "NAME"):
                    section, words = keyword, words[1:]
                    if section == "QSECTION" and words != [self._objective]:
                        self._refuse("quadratic constraints are not supported")
                    if not words or section in ("NAME", "QSECTION"):
                        continue
            if not self._fits(section, words):
                place = f"an entry of {section}" if section else "the section NAME or ROWS"
                self._refuse(f"expected {place}, found {shorten(line.strip())!r}")
        raise self._source.error(None, "ENDATA is missing; is the file cut short?")

    def _refuse(self, cause: str) -> None:
        raise self._source.error(self._line, cause)

    def _fits(self, section: str, words: list[str]) -> bool:
        match section, words:
            case "COLUMNS", [_, "'MARKER'", "'INTORG'" | "'INTEND'" as marker]:
                self._are_whole = marker == "'INTORG'"
            case "COLUMNS", [column, _, _] | [column, _, _, _, _]:
                if column not in self.columns and self._are_whole:
                    self._without_bounds[column] = self._line
                self.columns[column] = None
                self._check_pairs(words[1:])
            case "ROWS", ["N" | "L" | "G" | "E" as kind, name]:
                self._add_row(kind, name)
            case "RHS" | "RANGES", _ if 2 <= len(words) <= 5:
                self._check_set(section, words[: len(words) % 2])
                self._check_pairs(pairs := words[len(words) % 2 :])
                for row in pairs[::2]:
                    if self._rows[row] == "N" and (section, row) != ("RHS", self._objective):
                        self._refuse(
                            f"the free row {shorten(row)!r} can have no entry in {section}"
                        )
            case "BOUNDS", [kind, *rest] if kind in _WITH_A_VALUE and len(rest) in (2, 3):
                self._check_bound(rest[:-1], rest[-1:])
            case "BOUNDS", [kind, *rest] if kind in _WITHOUT and len(rest) in (1, 2, 3):
                self._check_bound(rest[:2], rest[2:])
            case "OBJSENSE", [word] if sense := _SENSE.fullmatch(word):
                self.maximises, self._has_sense = sense[1].upper() == "MAX", True
            case "OBJNAME", [name] if not self._rows:
                self._wanted_objective = name
            case _, [first, second, number] if section in _QUADRATIC:
                self._check_columns([first, second])
                self._check_number(number)
                if section != "QMATRIX" and frozenset(words[:2]) in self._pairs:
                    self._refuse(f"a second entry for this pair; {section} holds one triangle")
                self._pairs.add(frozenset(words[:2]))
            case _:
                return False
        return True

    def _add_row(self, kind: str, name: str) -> None:
        if name in self._rows:
            self._refuse(f"a second row is named {shorten(name)!r}")
        self._rows[name] = kind
        if kind == "N" and self._objective:
            self._source.warn(
                self._line, f"{shorten(name)!r} is a second objective, and is not used"
            )
        elif kind == "N":
            self._objective = name
            if self._wanted_objective not in (None, name):
                self._refuse("OBJNAME names another objective; make that the first row of type N")

    def _check_pairs(self, words: Sequence[str]) -> None:
        for row, number in zip(words[::2], words[1::2], strict=True):
            if row not in self._rows:
                self._refuse(f"there is no row {shorten(row)!r}")
            self._check_number(number)

    def _check_bound(self, names: Sequence[str], numbers: Sequence[str]) -> None:
        self._check_set("BOUNDS", names[:-1])
        self._check_columns(names[-1:])
        self._without_bounds.pop(names[-1], None)
        for number in numbers:
            self._check_number(number)

    def _check_set(self, section: str, names: Sequence[str]) -> None:
        if names and self._sets.setdefault(section, names[0]) != names[0]:
            self._refuse(f"{shorten(names[0])!r} is a second set of {section}; a file holds one")

    def _check_columns(self, names: Sequence[str]) -> None:
        for name in names:
            if name not in self.columns:
                self._refuse(f"there is no column {shorten(name)!r}")

    def _check_number(self, word: str) -> None:
        if not _NUMBER.fullmatch(word):
            self._refuse(f"expected a number, found {shorten(word)!r}")
