"""Tables of angles: the published one, and a user's own. Planning reads them, so nothing is heavy."""

import csv
import math
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from qcsp.core.errors import shorten
from qcsp.problems.reading.source import Source
from qcsp.problems.reading.spreadsheet import is_comment

_PUBLISHED = Path(__file__).with_name("angles.csv")
_NAMES = {"γ": "gamma", "β": "beta", "gammas": "gamma", "betas": "beta"}
_COUNTS = ("k", "layers", "layer")
# The published table also says at which ratio of clauses each set was trained.
_LABELS = ("ratio",)

Pairs = tuple[tuple[float, float], ...]
Row = dict[str, float]


@dataclass(frozen=True)
class AngleSet:
    k: int | None
    angles: Pairs


@cache
def published() -> dict[tuple[int | None, int], Pairs]:
    """Boulebnane and Montanaro's angles for k-SAT, by k and the number of layers."""
    return {(s.k, len(s.angles)): s.angles for s in read(Source.read(_PUBLISHED))}


def from_file(path: Path, layers: int | None) -> Pairs:
    source = Source.read(path)
    sets = read(source)
    fitting = [each for each in sets if layers in (None, len(each.angles))]
    if len(fitting) == 1:
        return fitting[0].angles
    depths = sorted({len(each.angles) for each in fitting or sets})
    listed = ", ".join(map(str, depths))
    if not fitting:
        raise source.error(None, f"has angles for layers={listed}, not for layers={layers}")
    if len(depths) > 1:
        raise source.error(None, f"has angles for layers={listed}; choose one with `layers`")
    raise source.error(None, f"has angles for layers={listed} with several k; keep one")


def read(source: Source) -> list[AngleSet]:
    """A row is a layer. The columns `k` and `layers` tell sets apart, and `layer` orders a set."""
    groups: dict[tuple[float | None, float | None], list[tuple[int, Row]]] = {}
    for line, row in _rows(source):
        groups.setdefault((row.get("k"), row.get("layers")), []).append((line, row))
    sets = []
    for (k, layers), rows in groups.items():
        rows.sort(key=lambda entry: entry[1].get("layer", 0))
        first = min(int(rows[0][1].get("layer", 1)), 1)
        for expected, (line, row) in enumerate(rows, start=first):
            if row.get("layer", expected) != expected:
                raise source.error(line, f"expected layer {expected}, found {row['layer']:g}")
        if layers not in (None, len(rows)):
            raise source.error(rows[-1][0], f"layers is {layers:g}, but {len(rows)} are listed")
        angles = tuple((row["gamma"], row["beta"]) for _, row in rows)
        sets.append(AngleSet(None if k is None else int(k), angles))
    return sets


def _rows(source: Source) -> list[tuple[int, Row]]:
    lines = [
        (number, text)
        for number, text in enumerate(source.text.split("\n"), start=1)
        if text.replace('"', "").replace(",", "").replace(";", "").strip() and not is_comment(text)
    ]
    if not lines:
        raise source.error(1, "the file is empty")
    (top, header), *body = lines
    separator = next((mark for mark in ";,\t" if mark in header.strip()), None)

    def cells(line: int, text: str) -> list[str]:
        if separator is None:
            return text.split()
        try:
            (found,) = csv.reader([text], delimiter=separator, skipinitialspace=True)
        except csv.Error as error:
            raise source.error(line, str(error)) from None
        return [cell.strip() for cell in found]

    names = [_NAMES.get(cell.lower(), cell.lower()) for cell in cells(top, header)]
    if names.count("gamma") != 1 or names.count("beta") != 1:
        raise source.error(top, "the first row must name one column gamma and one column beta")
    if not body:
        raise source.error(top, "there is no row of angles below the header")
    for name in dict.fromkeys(names):
        if name not in ("gamma", "beta", "", *_COUNTS, *_LABELS):
            source.warn(top, f"the column {shorten(name)!r} is not used")
    rows = []
    for line, text in body:
        found = cells(line, text)
        if any(found[len(names) :]):
            raise source.error(line, f"has {len(found)} cells, but the header has {len(names)}")
        row = dict(zip(names, found + [""] * len(names), strict=False))
        wanted = [name for name in ("gamma", "beta", *_COUNTS) if name in row]
        rows.append((line, {name: _number(source, line, name, row[name]) for name in wanted}))
    return rows


def _number(source: Source, line: int, name: str, cell: str) -> float:
    try:
        value = float(cell.replace(",", "."))
    except ValueError:
        value = math.nan
    if not math.isfinite(value) or (name in _COUNTS and (value < 0 or value % 1)):
        kind = "a whole number" if name in _COUNTS else "a number"
        raise source.error(line, f"expected {kind} for {name}, found {shorten(cell)!r}")
    return value
