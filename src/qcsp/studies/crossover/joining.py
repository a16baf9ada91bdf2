"""Entrants that are run whole. No part of them is known to repeat, so their whole cost is fitted."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median_low
from typing import Self

from qcsp.analysis.leagues import ESTIMATE, League, has_solved, is_quantum, league_of, why_apart
from qcsp.analysis.medians import Sample
from qcsp.analysis.select import grouped, size_of, varying_options
from qcsp.costs.machine.counts import MachineCounts
from qcsp.harness.records.record import Record
from qcsp.studies.crossover.designs import GrowingRun, operations
from qcsp.studies.crossover.growth import ResampledGrowth

_MEASURING_A_PART = ("solver-time", ESTIMATE, "backtrack", "chromatic")
# A method's time includes its start and its encoding, which would flatten the slope.
_SHORTEST_SECONDS = 0.1


@dataclass
class JoinedRuns:
    solvers: dict[str, ResampledGrowth] = field(default_factory=dict)
    circuits: list[GrowingRun] = field(default_factory=list)
    left_out: dict[str, str] = field(default_factory=dict)
    """With the reason."""

    @classmethod
    def of(cls, records: Sequence[Record]) -> Self:
        found = cls()
        for name, own in _entrants(records):
            if any(record.wrong for record in own):
                found.left_out[name] = "it gave a wrong answer"
            elif not any(map(is_quantum, own)):
                found._add_classical(name, own)
            elif apart := next(filter(None, map(why_apart, own)), None):
                found.left_out[name] = apart
            else:
                found._add_quantum(name, own)
        return found

    def _add_classical(self, name: str, own: Sequence[Record]) -> None:
        samples = _samples(own, lambda record: record.seconds if has_solved(record) else None)
        long = {n: s for n, s in samples.items() if (s.quantile(0.5) or 0) >= _SHORTEST_SECONDS}
        if law := _growing(long):
            self.solvers[name] = law
        else:
            self.left_out[name] = (
                f"it needs a growing median time of {_SHORTEST_SECONDS} s or more at three sizes"
            )

    def _add_quantum(self, name: str, own: Sequence[Record]) -> None:
        if not (law := _growing(_samples(own, _operations))):
            self.left_out[name] = "it needs a growing median cost to a verdict at three sizes"
            return
        priced = grouped((r for r in own if "machine_counts" in r.details), size_of)
        qubits = {
            n: median_low(record.details["logical_qubits"] for record in priced[n])
            for n in law.fit.points
            if n in priced
        }
        mix = sum(map(_counts, priced[max(qubits)]), MachineCounts())
        self.circuits.append(GrowingRun(own[0].method, name, law, qubits, mix))


def as_run(record: Record) -> Record:
    """CP-SAT does much of its work before any branch, so `solver-time` gives it no law of work."""
    if (record.method, record.options.get("solver")) != ("solver-time", "cpsat"):
        return record
    return record.model_copy(update={"method": "cpsat", "seconds": record.timings.get("solve")})


def is_whole_run(record: Record) -> bool:
    """A quantum method with `sizes: false` is there only for its chance of success."""
    return record.method not in _MEASURING_A_PART and record.options.get("sizes") is not False


def _entrants(records: Sequence[Record]) -> Iterator[tuple[str, list[Record]]]:
    """Experiments stay apart, since nothing tells whether two gave a method the same options."""
    for method, runs in sorted(grouped(records, lambda record: record.method).items()):
        experiments = grouped(runs, lambda record: record.experiment)
        for experiment, own in experiments.items():
            where = [f"in {experiment}"] * (len(experiments) > 1)
            for options, alike in _variants(own).items():
                yield " ".join([method, *options, *where]), alike


def _variants(own: Sequence[Record]) -> dict[tuple[str, ...], list[Record]]:
    options = varying_options(own)
    found = grouped((r for r in own if r.status == "ok"), lambda record: tuple(options(record)))
    for stopped in (record for record in own if record.status != "ok"):
        # It lacks the options that its method would have settled.
        known = tuple(options(stopped))
        for each in [each for each in found if {*known} <= {*each}] or [known]:
            found.setdefault(each, []).append(stopped)
    return found


def _counts(record: Record) -> MachineCounts:
    """A run that ends before any circuit has none."""
    return MachineCounts(**record.details.get("machine_counts", {}))


def _operations(record: Record) -> float | None:
    if league_of(record) is not League.ENTRANT:
        return None
    if record.verdict_cx and "machine_counts" not in record.details:
        return None
    return max(1.0, float(min(operations(_counts(record)), 10**300)))


def _samples(own: Sequence[Record], cost: Callable[[Record], float | None]) -> dict[int, Sample]:
    """A task with no cost is taken to lie above the others."""
    samples = {}
    for n, records in sorted(grouped(own, size_of).items()):
        costs = [each for each in map(cost, records) if each is not None]
        samples[n] = Sample(costs, len(records) - len(costs))
    return samples


def _growing(samples: dict[int, Sample]) -> ResampledGrowth | None:
    law = ResampledGrowth.through(samples)
    return law if law and law.fit.slope > 0 else None
