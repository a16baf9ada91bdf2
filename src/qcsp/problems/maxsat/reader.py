"""Read WCNF: with a header and a top weight, with `h` for a hard clause, or with both.

PySAT's reader is not used. It names no line, forgets the header's variables, and takes a clause's
last literal for its closing 0.
"""

import re
from typing import NamedTuple

from qcsp.core.errors import shorten
from qcsp.problems.constraints.entries import MAX_TOTAL
from qcsp.problems.family import Likeness
from qcsp.problems.instance import MAX_IN_A_FILE
from qcsp.problems.maxsat.formula import WeightedFormula
from qcsp.problems.reading.decimals import DECIMAL, Exact, common_unit, exact, spelt
from qcsp.problems.reading.source import TITLE, Source
from qcsp.problems.sat import reader as cnf
from qcsp.problems.sat.formula import Formula

_HEADER = re.compile(r"^[ \t]*p[ \t]+wcnf\b", re.MULTILINE | re.IGNORECASE)
_MARKED_HARD = re.compile(r"^[ \t]*[hH][ \t]+-?[0-9]", re.MULTILINE)
_EXPECTED = "the header 'p wcnf VARIABLES CLAUSES TOP'"


class _Header(NamedTuple):
    line: int
    variables: int
    clauses: int
    top: Exact | None
    """A clause of at least this weight is hard, unless the file marks the hard ones with h."""


def recognise(source: Source) -> Likeness:
    return Likeness.MARKED if cnf.WEIGHTED.search(source.head.text) else Likeness.NONE


def read(source: Source) -> list[WeightedFormula]:
    if cnf.has_header(source):
        [plain] = cnf.read(source)
        return [WeightedFormula(Formula(plain.variables, ()), tuple((1, c) for c in plain.clauses))]
    lines = cnf.data_lines(source)
    header = None
    if _HEADER.search(source.text):
        for number, line in lines:
            if _HEADER.match(line):
                header = _header(source, number, line)
                break
            if line.endswith(" 0"):
                raise source.error(number, f"expected {_EXPECTED}, found {shorten(line)!r}")
            source.skip(number, TITLE)
    top = header.top if header else None
    is_marked = bool(_MARKED_HARD.search(source.text))
    hard, soft, soft_lines, highest = [], [], [], 0
    for number, line in lines:
        weight, clause = _clause(source, number, line)
        highest = max(highest, max(map(abs, clause), default=0))
        source.limit(number, highest, MAX_IN_A_FILE, "variables")
        if is_marked and weight is not None and top is not None and weight >= top:
            source.warn(number, "this reaches the top weight, but only the h clauses are hard")
            top = None
        if weight is None or (top is not None and weight >= top):
            hard.append(clause)
        else:
            soft.append((weight, clause))
            soft_lines.append(number)
    if header:
        if (count := len(hard) + len(soft)) != header.clauses:
            source.warn(
                header.line, f"the header says {header.clauses} clauses, the file has {count}"
            )
        if highest > header.variables:
            cause = f"the header says {header.variables} variables, the file uses {highest}"
            source.warn(header.line, cause)
        highest = max(highest, header.variables)
    elif not hard and not soft:
        raise source.error(None, "it has no header and no clause")
    _check_range(source, [max(weight, -weight) for weight, _ in soft], soft_lines)
    return [WeightedFormula(Formula(highest, tuple(hard)), tuple(soft))]


def _header(source: Source, number: int, line: str) -> _Header:
    words = cnf.COMMENT.sub("", line).split()
    if len(words) not in (4, 5) or not all(map(DECIMAL.fullmatch, words[4:])):
        raise source.error(number, f"expected {_EXPECTED}, found {shorten(line)!r}")
    source.use(number, [words[0], words[1][:4], *words[2:]])
    variables = source.integer(number, words[2], "the number of variables")
    clauses = source.integer(number, words[3], "the number of clauses")
    top = exact(words[4]) if words[4:] else None
    if min(variables, clauses) < 0 or (top is not None and top <= 0):
        raise source.error(number, "the header's counts cannot be negative, and its top is above 0")
    source.limit(number, variables, MAX_IN_A_FILE, "variables")
    return _Header(number, variables, clauses, top)


def _clause(source: Source, number: int, line: str) -> tuple[Exact | None, tuple[int, ...]]:
    """A clause marked as hard has no weight."""
    first, *rest = line.split(maxsplit=1)
    if first not in ("h", "H") and not DECIMAL.fullmatch(first):
        cause = f"expected a weight or h, found {shorten(first)!r}"
        raise source.error(number, "a second header" if _HEADER.match(line) else cause)
    literals = cnf.literals_of(source, number, rest[0], [first]) if rest else []
    if literals[-1:] != [0]:
        raise source.error(number, "this clause does not end in 0")
    if 0 in literals[:-1]:
        raise source.error(number, "there is more after the clause's 0; a line holds one clause")
    return None if first in ("h", "H") else exact(first), tuple(dict.fromkeys(literals[:-1]))


def _check_range(source: Source, weights: list[Exact], lines: list[int]) -> None:
    if sum(weights) > MAX_TOTAL * (unit := common_unit(weights)):
        cause = (
            f"the weights are beyond the range: in whole steps of {shorten(spelt(unit))}, their sum"
            f" passes the limit of {MAX_TOTAL:,}; the largest is on this line"
        )
        raise source.error(lines[weights.index(max(weights))], cause)
