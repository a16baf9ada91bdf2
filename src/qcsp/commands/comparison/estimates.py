"""Judge each algorithm of an `estimate`, since its own figures are only those of the cheapest."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from qcsp.analysis.findings import Cell
from qcsp.commands.comparison.changes import Change, Thresholds, differ, exceeds
from qcsp.harness.records.record import Record
from qcsp.methods.estimate.declared import EstimateDetails

Design = dict[str, Any]


def _what(design: Design) -> str:
    told = "".join(f", told {fact}" for fact in design.get("given", ()))
    return f"seconds for {design['algorithm']} to {design['goal']}{told}"


def _fastest(record: Record) -> dict[str, Design]:
    def cost(design: Design) -> tuple[bool, Fraction]:
        return bool(design["too_large"]), Fraction(design["least_seconds"])

    fastest_last = sorted(record.details_as(EstimateDetails)["designs"], key=cost, reverse=True)
    return {_what(design): design for design in fastest_last}


def _seconds(design: Design) -> Cell:
    return "too large" if design["too_large"] else design["least_seconds"]


def design_changes(name: str, old: Record, new: Record, thresholds: Thresholds) -> Iterator[Change]:
    """A design that is too large for its machine has only a floor under its time."""
    now = _fastest(new)
    for what, was in _fastest(old).items():
        if what not in now:
            yield Change("count", name, what, _seconds(was), "gone", False)
            continue
        before, after = was["least_seconds"], now[what]["least_seconds"]
        too_large = bool(now[what]["too_large"])
        if too_large != bool(was["too_large"]):
            yield Change("count", name, what, _seconds(was), _seconds(now[what]), too_large)
        elif differ(before, after):
            grew = exceeds(after, before, thresholds.counts)
            yield Change("count", name, f"least {what}" if too_large else what, before, after, grew)
