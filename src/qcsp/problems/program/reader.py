"""Tell LP, MPS and OPB apart, and read each."""

import re
from collections.abc import Callable

from qcsp.problems.constraints.entries import Meaningless
from qcsp.problems.family import Likeness
from qcsp.problems.program import highs, opb
from qcsp.problems.program.instance import Program
from qcsp.problems.reading.source import Source
from qcsp.problems.reading.wrapping import OPB_STATEMENT

Reader = Callable[[Source], Program]

BY_ENDING: dict[str, Reader] = {
    ".opb": opb.read,
    ".wbo": opb.read,
    ".lp": highs.read_lp,
    ".mps": highs.read_mps,
}
_LP_START = re.compile(
    r"(?:\s++|\\.*+)*+(?:(?:min|max)(?:imi[sz]e|imum)?|subject\s+to|s\.?t\.?)\s", re.IGNORECASE
)
_LP_END = re.compile(r"^[ \t]*end[ \t]*$", re.MULTILINE | re.IGNORECASE)
_MPS_ROWS = re.compile(r"^ROWS[ \t]*\n(?:\s*\*.*\n)*\s*[NLGE][ \t]+\S", re.MULTILINE)


def recognise(source: Source) -> Likeness:
    return Likeness.MARKED if _by_content(source) else Likeness.NONE


def _by_content(source: Source) -> Reader | None:
    if opb.has_header(source):
        return opb.read
    if _LP_START.match(source.text) and _LP_END.search(source.text):
        return highs.read_lp
    if _MPS_ROWS.search(source.head.text):
        return highs.read_mps
    # lp_solve's dialect looks like OPB, but its variables are continuous.
    return opb.read if source.suffix != ".lp" and OPB_STATEMENT.search(source.head.text) else None


def read(source: Source) -> list[Program]:
    if not (reader := _by_content(source) or BY_ENDING.get(source.suffix)):
        raise source.error(
            None, "this is not LP, MPS or OPB; its ending can say which it should be"
        )
    program = reader(source)
    try:
        _ = program.model
    except Meaningless as error:
        raise source.error(None, str(error)) from None
    return [program]
