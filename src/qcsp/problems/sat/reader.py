"""Read DIMACS CNF."""

import re
from collections.abc import Iterator, Sequence

from qcsp.core.errors import InputError, shorten
from qcsp.problems.family import Likeness
from qcsp.problems.instance import MAX_IN_A_FILE, MAX_VARIABLES
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.sat.formula import Formula

_HEADER = re.compile(r"^[ \t]*p[ \t]+cnf\b", re.MULTILINE | re.IGNORECASE)
_NUMBERS = re.compile(r"[0-9+\-\s]+")
_LITERALS = re.compile(r"(?:[+-]?[0-9]{1,18}+(?:\s++|$))++")
COMMENT = re.compile(r"\s(?:[#%]|[cC](?!\S)).*|(?<=\s0)\s+[cC].*")
_EXPECTED = "the header 'p cnf VARIABLES CLAUSES'"
_CLAUSE = re.compile(r"(?:[+-]?[1-9][0-9]{0,17}+\s++)++0")
WEIGHTED = re.compile(
    r"^[ \t]*(?:p[ \t]+wcnf\b|h(?:[ \t]+-?[1-9][0-9]*)+[ \t]+0[ \t]*$)",
    re.MULTILINE | re.IGNORECASE,
)
_QUANTIFIED = re.compile(
    r"^[ \t]*p[ \t]+cnf\b.*\n(?:\s*c.*\n)*\s*[ae][ \t]+[0-9]", re.MULTILINE | re.IGNORECASE
)
_IS_WEIGHTED = "this is WCNF (weighted MaxSAT), whose family is maxsat"
_OTHER_FORMATS = {
    _IS_WEIGHTED: WEIGHTED,
    "this is QDIMACS (a quantified formula); only plain DIMACS CNF is read": _QUANTIFIED,
}


def has_header(source: Source) -> bool:
    return bool(_HEADER.search(source.head.text))


def recognise(source: Source) -> Likeness:
    if has_header(source):
        return Likeness.MARKED
    lines = [line for _, line in source.head.lines() if line[0] not in "cC#%" and line != "0"]
    if not lines or not all(map(_CLAUSE.fullmatch, lines)):
        return Likeness.NONE
    return Likeness.MARKED if any("-" in line for line in lines) else Likeness.LOOSE


def read(source: Source) -> list[Formula]:
    if other := _other_format(source.head):
        raise other
    if not _HEADER.search(source.text):
        return [_without_header(source)]
    lines = data_lines(source)
    for header_line, line in lines:
        if _HEADER.match(line):
            break
        if _NUMBERS.fullmatch(line):
            raise source.error(header_line, f"expected {_EXPECTED}, found {shorten(line)!r}")
        source.skip(header_line, TITLE)
    variables, promised = _header(source, header_line, line)
    clauses, highest, unfinished = _clauses(source, lines)
    if len(clauses) < promised:
        _check_ends(source, header_line, promised)
        if unfinished:
            cause = f"the file is cut short: it ends inside clause {len(clauses)} of {promised}"
            raise source.error(unfinished, cause)
    elif len(clauses) > promised == sum(map(bool, clauses)):
        # An empty clause would make it unsatisfiable.
        source.warn(header_line, "a 0 that ends no clause is dropped, as the header leaves it out")
        clauses = list(filter(None, clauses))
    if len(clauses) != promised:
        source.warn(header_line, f"the header says {promised} clauses, the file has {len(clauses)}")
    if highest > variables:
        source.warn(header_line, f"the header says {variables} variables, the file uses {highest}")
    return [Formula(max(variables, highest), tuple(clauses))]


def _other_format(source: Source) -> InputError | None:
    for cause, sign in _OTHER_FORMATS.items():
        if found := sign.search(source.text):
            line = source.text.count("\n", 0, found.start()) + 1
            return source.error(line, cause)
    if source.suffix == ".wcnf" and not _HEADER.search(source.text):
        return source.error(None, _IS_WEIGHTED)
    return None


def _without_header(source: Source) -> Formula:
    """With no counts to check against, only whole clauses, one a line, are safe to read."""
    lines = list(data_lines(source))
    if not lines:
        raise source.error(1, f"{_EXPECTED} is missing")
    for number, line in lines:
        if not _CLAUSE.fullmatch(line):
            cause = f"expected {_EXPECTED} or a clause that ends in 0, found {shorten(line)!r}"
            raise source.error(number, cause)
    clauses, highest, _ = _clauses(source, iter(lines))
    source.warn(lines[0][0], f"the header is missing; read as 'p cnf {highest} {len(clauses)}'")
    return Formula(highest, tuple(clauses))


def _clauses(
    source: Source, lines: Iterator[tuple[int, str]]
) -> tuple[list[tuple[int, ...]], int, int | None]:
    """The clauses, the highest variable, and the last line if its clause lacks the 0."""
    clauses: list[tuple[int, ...]] = []
    pending: list[int] = []
    highest = number = 0
    for number, line in lines:
        literals = literals_of(source, number, line)
        if literals:
            highest = max(highest, max(literals), -min(literals))
        source.limit(number, highest, MAX_IN_A_FILE, "variables")
        if highest > MAX_VARIABLES:
            raise source.error(number, f"variable {highest} is past the limit of {MAX_VARIABLES:,}")
        for literal in literals:
            if literal:
                pending.append(literal)
            else:
                clauses.append(tuple(dict.fromkeys(pending)))
                pending = []
    if pending:
        clauses.append(tuple(dict.fromkeys(pending)))
    source.limit(None, len(clauses), MAX_IN_A_FILE, "clauses")
    return clauses, highest, number if pending else None


def _check_ends(source: Source, header_line: int, promised: int) -> None:
    """Clauses are missing. A line with no 0 runs into the next, which may be why."""
    lines = [(n, literals_of(source, n, line)) for n, line in data_lines(source) if n > header_line]
    open_lines = [number for number, literals in lines if literals[-1:] != [0]]
    if len(lines) > 1 and not any(0 in literals for _, literals in lines):
        raise source.error(lines[0][0], "no clause ends in 0; end each clause with a 0")
    if len(lines) == promised and open_lines:
        raise source.error(open_lines[0], "this clause does not end in 0")


def data_lines(source: Source) -> Iterator[tuple[int, str]]:
    """SATLIB closes its files with "%" and a lone 0, which is no empty clause."""
    after_percent: list[tuple[int, str]] = []
    started = False
    for number, line in source.lines():
        if line[0] == "%" or (after_percent and line == "0"):
            after_percent.append((number, line))
            source.use_whole([number])
        elif line[0] not in "cC#":
            if after_percent:
                if started and any(held == "%" for _, held in after_percent):
                    raise source.error(number, "there is more data after the closing '%'")
                yield from (held for held in after_percent if held[1] == "0")
                after_percent = []
            started = True
            yield number, line


def _header(source: Source, number: int, line: str) -> tuple[int, int]:
    words = COMMENT.sub("", line).split()
    if len(words) != 4:
        raise source.error(number, f"expected {_EXPECTED}, found {shorten(line)!r}")
    source.use(number, [words[0], words[1][:3], *words[2:]])
    variables = source.integer(number, words[2], "the number of variables")
    clauses = source.integer(number, words[3], "the number of clauses")
    if min(variables, clauses) < 0:
        raise source.error(number, "the header's counts cannot be negative")
    source.limit(number, variables, MAX_IN_A_FILE, "variables")
    if variables > MAX_VARIABLES:
        raise source.error(
            number, f"{variables:,} variables is past the limit of {MAX_VARIABLES:,}"
        )
    return variables, clauses


def literals_of(source: Source, number: int, line: str, before: Sequence[str] = ()) -> list[int]:
    """`before` holds the words that the caller took from the start of the line."""
    if "-0" in line and re.search(r"(?<!\S)-0+(?!\S)", COMMENT.sub("", line)):
        raise source.error(number, "-0 is no literal; variables count from 1, and 0 ends a clause")
    if _LITERALS.fullmatch(line):
        source.use_whole([number])
        return list(map(int, line.split()))
    if _HEADER.match(line):
        raise source.error(number, "a second header; a file holds one formula")
    if re.match(r"[xX] ?-?[0-9]", line):
        raise source.error(number, "this is an XOR clause; only plain DIMACS CNF is read")
    words = COMMENT.sub("", line).split()
    source.use(number, [*before, *words])
    return [source.integer(number, word, "a literal (a whole number)") for word in words]
