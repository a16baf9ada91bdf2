"""Read LP and MPS through HiGHS, and refuse whatever it would change or drop."""

import math
import re
from collections import deque
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from qcsp.core.errors import shorten
from qcsp.core.lazy import lazily
from qcsp.problems.program.doubles import Doubles
from qcsp.problems.program.instance import Program
from qcsp.problems.program.mps_screen import Screen
from qcsp.problems.program.parts import Factors, ProgramRow, Variable
from qcsp.problems.program.slack import fixed_by
from qcsp.problems.program.sums import ScaledSum
from qcsp.problems.reading.decimals import Exact
from qcsp.problems.reading.source import Source

highspy = lazily("highspy")

# A name may start with #, so that starts a comment only as a word of its own.
_LP_COMMENT = re.compile(r"\\.*|^#(?!\S).*", re.MULTILINE)
_MPS_COMMENT = re.compile(r"^(?:\*|#(?!\S)).*", re.MULTILINE)
_SMALLEST = 1e-12
_OPTIONS = {
    "log_to_console": False,
    "small_matrix_value": _SMALLEST,  # the least that it allows
    "large_matrix_value": math.inf,
    "infinite_bound": math.inf,
    "infinite_cost": math.inf,
}
_MESSAGE = re.compile(
    r"^(?P<level>ERROR|WARNING): +(?P<cause>.*)(?:\n *--> .*:(?P<line>\d+):\d+"
    r"(?:\n[ \d]*\|.*)*(?:\n *= help: (?P<help>.*))?)?",
    re.MULTILINE,
)
_HARMLESS = re.compile("appears more than once|inconsistent bounds")
_BINARIES = re.compile(
    r"(?<!\S)bin(?:ary|aries)?\s(.*?)(?<!\S)(?=(?:gen(?:erals?)?|integers?|bounds?|semi\S*|end)(?!\S))",
    re.IGNORECASE | re.DOTALL,
)


def read_lp(source: Source) -> Program:
    text = _LP_COMMENT.sub("", source.text)
    doubles = Doubles(source, text)
    model = _model(source, text, "lp", doubles)
    source.use_whole(range(1, text.count("\n") + 2))
    bits = {name for section in _BINARIES.findall(text) for name in section.split()}
    maximises = model.lp_.sense_ == highspy.ObjSense.kMaximize
    return _program(source, model, doubles, maximises, bits)


def read_mps(source: Source) -> Program:
    text = _MPS_COMMENT.sub("*", source.text)
    screen, doubles = Screen(source, text), Doubles(source, text)
    model = _model(source, text, "mps", doubles)
    for name in list(screen.columns.keys() ^ set(model.lp_.col_names_))[:1]:
        raise source.error(None, f"HiGHS misreads the column {shorten(name)!r}; rename it")
    return _program(source, model, doubles, screen.maximises, set())


def _model(source: Source, text: str, ending: str, doubles: Doubles) -> Any:
    highs = highspy.Highs()
    with TemporaryDirectory() as folder:
        file, log = Path(folder, f"file.{ending}"), Path(folder, "log")
        file.write_text(text + "\n", encoding="utf-8")
        for option, value in {**_OPTIONS, "log_file": str(log)}.items():
            highs.setOptionValue(option, value)
        status = highs.readModel(str(file))
        highs.setOptionValue("log_file", "")
        said = log.read_text(encoding="utf-8", errors="replace").replace(str(file), "the file")
    for message in _MESSAGE.finditer(said):
        cause, line = message["cause"], int(message["line"]) if message["line"] else None
        if "below tolerance" in cause:
            cause = f"a weight of {_SMALLEST} or less is beyond the range; scale it up"
            raise source.error(doubles.line_of_tiny(2 * _SMALLEST), cause)
        if not _HARMLESS.search(cause):
            start = "HiGHS would not read it as written: " * (message["level"] == "WARNING")
            raise source.error(line, start + "; ".join(filter(None, (cause, message["help"]))))
    if status == highspy.HighsStatus.kError:
        raise source.error(None, f"HiGHS cannot read it as {ending.upper()}")
    return highs.getModel()


def _program(
    source: Source, model: Any, doubles: Doubles, maximises: bool, bits: set[str]
) -> Program:
    lp = model.lp_
    if not (names := lp.col_names_):
        raise source.error(None, "it has no variable")
    kinds = [kind.name for kind in lp.integrality_] or ["kContinuous"] * len(names)
    variables, continuous = list[Variable](), set[int]()
    for name, kind, low, high in zip(names, kinds, lp.col_lower_, lp.col_upper_, strict=True):
        owner = f"the variable {shorten(name)!r}"
        if kind not in ("kInteger", "kContinuous"):
            raise source.error(None, f"{owner} is semi-continuous, which is not supported")
        if low == 0 > high:
            cause = (
                f"{owner} has a negative upper bound and a lower bound of 0, which is the default"
            )
            raise source.error(None, f"{cause}; solvers differ on this, so give the lower bound")
        if name in bits and (low < 0 or high > 1):
            source.warn(None, f"{owner} is binary, so its wider bounds are cut to 0 and 1")
            low, high = max(low, 0), min(high, 1)
        if kind == "kContinuous" and (low != high or low % 1):
            continuous.add(len(variables))
        least = None if low == -math.inf else math.ceil(doubles.exact(low, owner))
        most = None if high == math.inf else math.floor(doubles.exact(high, owner))
        variables.append(Variable(name, least, most))
    rows = tuple(_rows(lp, doubles))
    for variable in sorted(_not_made_whole(continuous, rows))[:1]:
        cause = f"the variable {shorten(names[variable])!r} is continuous"
        raise source.error(None, f"{cause}, and no equation makes it a whole number")
    objective = tuple(term for term in _objective(model, doubles) if term[0])
    doubles.warn_of_lost_digits()
    return Program(tuple(variables), rows, objective, maximises and bool(objective))


def _entries(matrix: Any) -> Iterator[tuple[int, int, float]]:
    """The column, the row and the value of each."""
    starts, rows, values = matrix.start_, matrix.index_, matrix.value_
    for column, (start, end) in enumerate(pairwise(starts)):
        for place in range(start, end):
            yield column, rows[place], values[place]


def _rows(lp: Any, doubles: Doubles) -> Iterator[ProgramRow]:
    names = lp.row_names_ or [""] * lp.num_row_
    labels = [
        f"the row {shorten(name)!r}" if name and not name.startswith("HiGHS_R") else f"row {number}"
        for number, name in enumerate(names, start=1)
    ]
    factors = [(column + 1,) for column in range(lp.num_col_)]
    terms: list[list[tuple[Exact, Factors]]] = [[] for _ in labels]
    for column, row, value in _entries(lp.a_matrix_):
        terms[row].append((doubles.exact(value, labels[row]), factors[column]))
    for own, label, low, high in zip(terms, labels, lp.row_lower_, lp.row_upper_, strict=True):
        for relation, bound in {"=": low}.items() if low == high else ((">=", low), ("<=", high)):
            if (relation, bound) not in ((">=", -math.inf), ("<=", math.inf)):
                yield ProgramRow(tuple(own), relation, doubles.exact(bound, label), label)


def _objective(model: Any, doubles: Doubles) -> Iterator[tuple[Exact, Factors]]:
    """HiGHS holds the lower triangle of Q, in c·x + x·Qx/2 + offset."""
    owner = "the objective"
    for column, cost in enumerate(model.lp_.col_cost_, start=1):
        yield doubles.exact(float(cost), owner), (column,)
    for column, row, value in _entries(model.hessian_):
        weight = doubles.exact(value, owner)
        yield Fraction(weight, 2) if row == column else weight, (column + 1, row + 1)
    yield doubles.exact(model.lp_.offset_, owner), ()


def _not_made_whole(continuous: set[int], rows: Sequence[ProgramRow]) -> set[int]:
    """An equation can make a continuous variable whole, once all its other variables are."""
    equations = [ScaledSum.of_row(row) for row in rows if continuous and row.relation == "="]
    unsure = [continuous.intersection(equation.linear) for equation in equations]
    places: dict[int, list[int]] = {variable: [] for variable in continuous}
    for place, variables in enumerate(unsure):
        for variable in variables:
            places[variable].append(place)
    queue = deque(range(len(equations)))
    while queue:
        place = queue.popleft()
        if len(unsure[place]) == 1 and unsure[place] <= set(fixed_by(equations[place])):
            variable = unsure[place].pop()
            for other in places.pop(variable):
                unsure[other].discard(variable)
                queue.append(other)
    return set(places)
