"""Split the lines of a graph that is written as a table."""

import re
from collections import Counter
from collections.abc import Sequence

from qcsp.problems.reading.source import Source
from qcsp.problems.reading.spreadsheet import is_comment

EXPECTED = "the header 'p edge VERTICES EDGES'"
COMMENT = re.compile(r"\s(?:[#%]|(?<=[0-9]\s)[cC](?!\S)).*")
NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?")

_PAIR = re.compile(r'"?([0-9]+)"?(?: *[,;] *|[ \t]+)"?([0-9]+)"?(?: \{\})?')
_SPACED_NUMBERS = re.compile(r"[0-9. ]+")
_TWO_NUMBERS = re.compile(r"[0-9]+[\s,;]+[0-9]+(?!\S)")
_SIGN_COMMENT = re.compile(r'\s[#%][^"]*$')
_ATTRIBUTES = re.compile(r"""[\s,;]"?\{.*\}"?$""")
_QUOTED = r""""(?:[^"]|"")*+"|"""
_BY_SPACE = re.compile(_QUOTED + r"\S+")
_BY_SIGN = {sign: re.compile(rf"(?:^|{sign}) *({_QUOTED}[^{sign}]*)") for sign in ";\t,"}

Line = tuple[int, Sequence[str]]
"""A line's number, and its fields."""


def split(source: Source) -> list[Line]:
    """Without comments, NetworkX's attributes, and the empty fields that end a row."""
    lines: list[Line] = []
    # The sign that most lines have comes first, so that another one may stand in a name.
    head = source.head.text.split("\n")
    signs = sorted(_BY_SIGN, key=lambda sign: -sum(sign in line for line in head))
    for number, line in source.lines():
        if pair := _PAIR.fullmatch(line):
            lines.append((number, pair.groups()))
        elif line[0] != "%" and not is_comment(line) and (fields := _fields(line, signs)):
            lines.append((number, fields))
    return lines


def _fields(line: str, signs: list[str]) -> list[str]:
    if _SPACED_NUMBERS.fullmatch(line):
        return line.split()
    # After two numbers c starts a comment; elsewhere it may be a vertex.
    line = (COMMENT if _TWO_NUMBERS.match(line) else _SIGN_COMMENT).sub("", line)
    line = _ATTRIBUTES.sub("", line.rstrip()).rstrip(",; \t")
    outside = re.sub('"[^"]*"', "", line) if '"' in line else line
    sign = next((sign for sign in signs if sign in outside), None)
    if sign is None or (_TWO_NUMBERS.match(line) and sign == "\t"):
        fields = _BY_SPACE.findall(line)
    elif sign == "\t":
        fields = [field.rstrip(",") for field in _BY_SIGN[sign].findall(line) if field.strip()]
    else:
        # The space keeps an empty first field from swallowing the second.
        fields = _BY_SIGN[sign].findall(" " + line)
    fields = [field.strip().removeprefix('"').removesuffix('"').strip() for field in fields]
    while fields and not fields[-1]:
        fields.pop()
    return fields


def usual_width(lines: list[Line]) -> int:
    """On a tie the later lines decide, since titles come first."""
    return Counter(len(fields) for _, fields in reversed(lines[:1000])).most_common(1)[0][0]
