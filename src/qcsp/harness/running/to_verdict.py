"""The one measure of a quantum method: the gates that it is expected to need for a verdict."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from statistics import mean, stdev
from typing import TYPE_CHECKING, Any

from qcsp.core.lazy import lazily
from qcsp.methods.base import Runs, ToVerdict, spread_of_repeats

if TYPE_CHECKING:
    from qcsp.core import intervals
else:
    intervals = lazily("qcsp.core.intervals")

Fields = dict[str, Any]
COUNTS = ("cx", "toffoli", "depth", "rotations")
_WITH_INTERVAL = COUNTS[:3]
_LARGEST_WITH_A_FRACTION = 10**12


@dataclass(frozen=True)
class Costs:
    """What an outcome says of its cost in runs, until their circuits have been counted."""

    to_verdict: ToVerdict | None
    to_best: ToVerdict | None
    progress: Sequence[tuple[float, Runs]] | None

    @property
    def expected(self) -> ToVerdict | None:
        """It has all the runs that a mean needs."""
        return self.to_verdict or self.to_best

    def fields(self, counts_of: Callable[[Any], Mapping[str, Any]]) -> Fields:
        def gates(expected: ToVerdict) -> Fields:
            found = verdict_fields(expected, counts_of)
            return {name: found.get(f"verdict_{name}") for name in COUNTS}

        details: Fields = {}
        if self.to_best:
            details |= {f"to_best_{name}": count for name, count in gates(self.to_best).items()}
        if self.progress:
            details["progress"] = [
                {"objective": value} | gates(ToVerdict.computed(each for each in runs if each[1]))
                for value, runs in self.progress
            ]
        verdict = verdict_fields(self.to_verdict, counts_of) if self.to_verdict else {}
        return verdict | {"details": details}


def of_a_repeated_shot(circuit: Any, fields: Fields) -> ToVerdict | None:
    if not (success := fields.get("p_success")):
        return None
    spread = spread_of_repeats(success, fields.get("p_success_interval"))
    return ToVerdict([[(circuit, 1 / success)]], spread)


def mean_shots(expected: ToVerdict | None) -> dict[str, tuple[Any, Decimal]]:
    """Each distinct run with its mean shots, by its `repr`, since a run need not be hashable."""
    samples = expected.samples if expected else ()
    found: dict[str, tuple[Any, Decimal]] = {}
    for run, shots in chain.from_iterable(samples):
        _, so_far = found.get(repr(run), (run, Decimal()))
        found[repr(run)] = run, so_far + Decimal(shots) / len(samples)
    return found


def verdict_fields(expected: ToVerdict, counts_of: Callable[[Any], Mapping[str, Any]]) -> Fields:
    """`counts_of` gives the counts of one shot of a run's circuit."""
    samples = [[(counts_of(run), Decimal(n)) for run, n in each] for each in expected.samples]
    fields: Fields = {"verdict_basis": _basis(expected)}
    for name in COUNTS:
        if any(counts.get(name) is None for sample in samples for counts, _ in sample):
            continue
        totals = [sum((c[name] * shots for c, shots in each), Decimal()) for each in samples]
        fields[f"verdict_{name}"] = _stored(mean(totals))
        if name in _WITH_INTERVAL and (ends := _interval(totals, expected.spread)):
            fields[f"verdict_{name}_interval"] = tuple(map(_stored, ends))
    return fields


def _basis(expected: ToVerdict) -> str:
    if len(expected.samples) > 1:
        return f"mean of {len(expected.samples)} seeds"
    return "from a sampled chance" if expected.spread else "computed"


def _interval(totals: Sequence[Decimal], spread: tuple[float, float] | None) -> list[Decimal]:
    middle = mean(totals)
    if len(totals) == 1:
        bounded = spread if spread and math.inf not in spread else ()
        return [middle * Decimal(factor) for factor in bounded]
    margin = stdev(totals) * Decimal(intervals.margin_of_a_mean(len(totals)))
    return [max(Decimal(), middle - margin), middle + margin]


def _stored(value: Decimal) -> float:
    """An integer can pass the range of a float."""
    whole = value > _LARGEST_WITH_A_FRACTION or value == round(value)
    return round(value) if whole else float(f"{value:.12g}")
