"""How each cost grows, wherever an experiment swept the size of generated instances."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from qcsp.analysis.findings import Cell, Figure, Panel, Table, Trace
from qcsp.analysis.fits import FEWEST_TO_FIT, SHORTEST_SECONDS, Fit
from qcsp.analysis.leagues import has_solved, is_classical
from qcsp.analysis.medians import machine_warning
from qcsp.analysis.select import grouped, option_text, question
from qcsp.harness.records.record import Record
from qcsp.report import measures
from qcsp.report.measures import Label
from qcsp.report.palette import PALETTE
from qcsp.report.words import words

_SIZES = {
    "sat": {"n": "variables"},
    "colouring": {"n": "vertices"},
    "sudoku": {"blanks": "blanks", "size": "cells in a row"},
    "kakuro": {"rows": "rows", "cols": "columns"},
    "maxsat": {"n": "variables"},
    "program": {"n": "vertices"},
    "model": {"n": "size", "days": "days"},
}
_COSTS = ("seconds", "nodes", "queries", "verdict_cx")
_MOST_FIGURES = 4


@dataclass(frozen=True)
class Sweep:
    family: str
    size: str
    """The generator's option that was swept."""
    fixed: str
    """Its other options, where the experiment has several values of them."""
    method: str
    cost: str
    costs: Mapping[int, Sequence[float]]
    """One for each instance, at the sizes where every instance has one."""
    left_out: Sequence[int]

    @property
    def points(self) -> list[tuple[int, float]]:
        return [(size, cost) for size, costs in self.costs.items() for cost in costs]

    def fit(self) -> Fit:
        """Of log₂ cost against the size."""
        sizes, logs = zip(*((size, math.log2(cost)) for size, cost in self.points), strict=True)
        return Fit.of(logs, sizes)


def curves(records: Sequence[Record], label: Label) -> list[Sweep]:
    found: list[Sweep] = []
    generated = (record for record in records if record.parameters)
    for family, runs in grouped(generated, lambda record: str(record.family)).items():
        for size in _SIZES.get(family, {}):
            sized = [run for run in runs if size in (run.parameters or {})]
            for fixed, sweep in _sweeps(sized, size).items():
                for method, group in grouped(sweep, label).items():
                    found += _curves(group, size, fixed, method)
    return found


def _sweeps(runs: Sequence[Record], size: str) -> dict[str, list[Record]]:
    """The runs that differ in nothing but the size, by what sets them apart from the others."""
    recipes = [run.parameters or {} for run in runs]
    keys = dict.fromkeys(key for recipe in recipes for key in recipe if key != size)
    varying = [key for key in keys if len({recipe.get(key) for recipe in recipes}) > 1]
    chi: dict[str | None, int] = {}
    for run in runs:
        if isinstance(colours := run.options.get("colours"), int):
            chi[run.instance] = max(colours, chi.get(run.instance, 0))

    def fixed(run: Record) -> str:
        recipe = run.parameters or {}
        parts = [option_text(key, recipe[key]) for key in varying if key in recipe]
        if run.family == "colouring" and "colours" not in recipe:
            enough = run.options.get("colours") in ("chi", chi.get(run.instance))
            parts.append("χ colours" if enough else "χ − 1 colours")
        return " ".join(parts)

    return grouped(runs, fixed)


def _cost(repeats: Sequence[Record], cost: str) -> float | None:
    classical = is_classical(repeats[0])
    if cost == "seconds":
        return measures.solving_seconds(repeats) if classical else None
    # A classical search that gave up has counted only a part of its work.
    if classical and not all(map(has_solved, repeats)):
        return None
    values = [getattr(run, cost) for run in repeats]
    return None if None in values else measures.middle(values)


def _curves(runs: Sequence[Record], size: str, fixed: str, method: str) -> Iterator[Sweep]:
    by_size = sorted(grouped(runs, lambda run: int((run.parameters or {})[size])).items())
    instances = {n: grouped(group, question).values() for n, group in by_size}
    for cost in _COSTS:
        costs = {n: [_cost(repeats, cost) or 0 for repeats in instances[n]] for n in instances}
        # Keeping only the instances that finished would flatter the method.
        whole = {n: values for n, values in costs.items() if all(values)}
        if cost == "seconds":
            whole = {n: own for n, own in whole.items() if geometric_mean(own) >= SHORTEST_SECONDS}
        if len(whole) >= FEWEST_TO_FIT:
            left_out = [n for n in costs if n not in whole]
            yield Sweep(str(runs[0].family), size, fixed, method, cost, whole, left_out)


def _remark(curve: Sweep) -> str | None:
    if not curve.left_out:
        return None
    lack = "an instance has no such cost" + ", or is too short to time" * (curve.cost == "seconds")
    return f"without {curve.size} = {', '.join(map(str, curve.left_out))}, where {lack}"


def table(name: str, found: Sequence[Sweep], records: Sequence[Record]) -> Table:
    rows: list[list[Cell]] = []
    for curve in found:
        slope = curve.fit().slope()
        rows.append(
            [
                f"{curve.family} {curve.fixed}".strip(),
                f"{curve.size} = {min(curve.costs)} to {max(curve.costs)}",
                curve.method,
                words(curve.cost),
                round(slope.value, 3) + 0.0,
                f"{slope.low:z.3f} to {slope.high:z.3f}",
                len(curve.points),
                _remark(curve),
            ]
        )
    caption = (
        "Each cost as 2^(exponent × size), by least squares on its logarithm, with one point for "
        "each instance. It describes these sizes, and is no asymptotic law"
        f"{machine_warning(filter(is_classical, records))}."
    )
    columns = ["instances", "sizes", "method", "cost", "exponent", "95% interval", "points", "note"]
    return Table(name, caption, columns, rows)


def figures(name: str, found: Sequence[Sweep]) -> list[Figure]:
    """One for each sweep, or one for a family's sweeps where the colours suffice."""
    groups: dict[tuple[str, str, str], list[Sweep]] = {}
    for curve in found:
        alike = [c for c in found if (c.family, c.size) == (curve.family, curve.size)]
        together = len({(c.fixed, c.method) for c in alike}) <= len(PALETTE)
        key = (curve.family, curve.size, "" if together else curve.fixed)
        groups.setdefault(key, []).append(curve)
    drawn: list[Figure] = []
    for (family, size, fixed), group in list(groups.items())[:_MOST_FIGURES]:
        caption = (
            f"Random {f'{family} {fixed}'.strip()}: each point is an instance, each line a fit."
        )
        if len(groups) > _MOST_FIGURES:
            caption += f" The table has all {len(groups)} sweeps."
        panels = _panels(f"{_SIZES[family][size]} ({size})", group, named=not fixed)
        drawn.append(Figure(f"{name}-{len(drawn) + 1}", caption, panels))
    return drawn


def _panels(x_label: str, group: Sequence[Sweep], *, named: bool) -> list[Panel]:
    labels = [", ".join(filter(None, [c.method, c.fixed if named else ""])) for c in group]
    colours = list(dict.fromkeys(labels))
    series: dict[str, list[Trace]] = {cost: [] for cost in _COSTS}
    in_gates = {label for c, label in zip(group, labels, strict=True) if c.cost == "verdict_cx"}
    for curve, label in zip(group, labels, strict=True):
        # One method's query is not another's, so gates are the fairer picture.
        if curve.cost == "queries" and label in in_gates:
            continue
        line, ends, colour = curve.fit(), [min(curve.costs), max(curve.costs)], colours.index(label)
        sizes, costs = zip(*curve.points, strict=True)
        fitted = [_power_of_two(line.slope().value * end + line.intercept) for end in ends]
        series[curve.cost] += [
            Trace(label, sizes, costs, "points", colour),
            Trace("", ends, fitted, "curve", colour),
        ]
    return [Panel(x_label, words(cost), each, log_y=True) for cost, each in series.items() if each]


def _power_of_two(exponent: float) -> float:
    """An integer where a float would overflow."""
    shift = max(0, math.floor(exponent) - 60)
    return round(2 ** (exponent - shift)) << shift if shift else float(2**exponent)
