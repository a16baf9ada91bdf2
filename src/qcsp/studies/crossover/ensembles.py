"""From records to fitted laws: exponentials for trees and solvers, powers of n for circuits."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, replace
from decimal import Decimal
from typing import Any

import numpy as np

from qcsp.analysis.fits import Floats, coefficients
from qcsp.analysis.medians import MedianGrowth, fit, samples_by_size
from qcsp.analysis.select import grouped, in_experiments
from qcsp.costs.algorithms import plan_for
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.counts import MachineCounts
from qcsp.harness.records.record import Record
from qcsp.methods.estimate.declared import EstimateDetails, SolverTimeDetails
from qcsp.methods.measurements.declared import ChromaticDetails
from qcsp.trees.choice import walk_name

_RESAMPLES = 300


@dataclass(frozen=True)
class ResampledGrowth:
    """log2 of a median against n. Row 0 of `lines` is the fit, and the others are resamples."""

    fit: MedianGrowth
    lines: Floats
    log_unit: float = 0

    @classmethod
    def of(
        cls, records: Sequence[Record], value: Callable[[Record], float]
    ) -> "ResampledGrowth | None":
        found = fit(samples_by_size(records, lambda record: max(1, value(record))))
        if found is None:
            return None
        random = np.random.default_rng(0)
        medians = [found.samples[n].resampled(0.5, random)[:_RESAMPLES] for n in found.points]
        lines = coefficients(np.log2(medians), list(found.points)).T
        return cls(found, np.vstack([[found.slope, found.intercept], lines]))

    def logs(self, sizes: Floats) -> Floats:
        return self.lines[:, :1] * sizes + self.lines[:, 1:] + self.log_unit

    def log_at(self, n: float) -> float:
        return self.fit.slope * n + self.fit.intercept + self.log_unit


@dataclass(frozen=True)
class GrowingDesign:
    """One design at every size. Without a tree it is Grover's, on a formula."""

    name: str
    loops: Sequence[tuple[int, Mapping[str, Any]]]
    tree: ResampledGrowth | None

    def nodes(self, n: int) -> int:
        return math.ceil(Decimal(2) ** Decimal(self.tree.log_at(n))) if self.tree else 2**n

    def at(self, n: int) -> Computation:
        sizes = np.log([size for size, _ in self.loops])

        def power_law(values: Sequence[int]) -> int:
            power, log_factor = coefficients(np.log(np.maximum(values, 1)), sizes)
            return round(math.exp(power * math.log(n) + log_factor)) if any(values) else 0

        step, once = (
            MachineCounts(
                *(
                    power_law([e[part][f.name] for _, e in self.loops])
                    for f in fields(MachineCounts)
                )
            )
            for part in ("step", "once")
        )
        loop = Loop(power_law([each["qubits"] for _, each in self.loops]), step, once)
        return loop.detection(plan_for(self.nodes(n), n)) if self.tree else loop.search(2**n, 0.1)


@dataclass(frozen=True)
class Ensemble:
    k: int | None
    """None for colouring."""
    solvable: bool
    solvers: Mapping[str, ResampledGrowth]
    """Of CPU seconds."""
    trees: Mapping[str, ResampledGrowth]
    circuits: Sequence[GrowingDesign]
    records: Sequence[Record]

    @property
    def name(self) -> str:
        if self.k is None:
            return "colouring with χ − 1"
        return f"{'solvable' if self.solvable else 'unsolvable'} {self.k}-SAT"


def ensembles(records: Sequence[Record]) -> list[Ensemble]:
    def of(method: str, family: str) -> dict[int | None, list[Record]]:
        own = in_experiments(records, "crossover", method, family)
        return grouped(own, lambda record: _parameter(record, "k"))

    found = []
    for family, counter in (("sat", "backtrack"), ("colouring", "chromatic")):
        for k, timed in sorted(of("solver-time", family).items()):
            counted, built = (of(method, family).get(k, []) for method in (counter, "estimate"))
            trees = _trees(counted)
            circuits = list(_circuits(built, trees, with_grover=family == "sat"))
            asked = timed if family == "sat" else _with_too_few_colours(timed)
            # Near the threshold a median of both kinds would jump between them.
            kinds = {
                False: [
                    record for record in asked if not _solvable(record) and record.answer != "sat"
                ],
                True: list(filter(_solvable, asked)),
            }
            for solvable, own in kinds.items():
                if circuits and (solvers := _solvers(own)):
                    used = [*own, *counted, *built]
                    found.append(Ensemble(k, solvable, solvers, trees, circuits, used))
    return found


def _parameter(record: Record, name: str) -> Any:
    return (record.parameters or {}).get(name)


def _solvable(record: Record) -> bool:
    return bool(_parameter(record, "kind") == "solvable")


def _with_too_few_colours(records: Sequence[Record]) -> list[Record]:
    """Of each graph's two questions, the one for χ − 1."""
    posed = [record for record in records if isinstance(record.options["colours"], int)]
    pairs = grouped(posed, lambda record: (record.source, record.options["solver"]))
    return [min(pair, key=lambda r: r.options["colours"]) for pair in pairs.values()]


def _work(record: Record) -> int:
    """A task that was stopped is known only to lie above the others."""
    return record.details_as(SolverTimeDetails)["work"] if record.status == "ok" else 0


def _nodes(record: Record) -> int:
    if record.status != "ok":
        return 0
    if record.declares(ChromaticDetails):
        return record.details_as(ChromaticDetails)["simplified_nodes"]
    assert record.nodes is not None
    return record.nodes


def _solvers(records: Sequence[Record]) -> dict[str, ResampledGrowth]:
    """Work follows from the seed. Only its price is timed: once, over the largest size."""
    laws = {}
    for name, own in sorted(grouped(records, lambda r: str(r.options["solver"])).items()):
        if law := ResampledGrowth.of(own, _work):
            largest = max(law.fit.points)
            timed = [r for r in own if _parameter(r, "n") == largest and "solve" in r.timings]
            seconds = sum(record.timings["solve"] for record in timed)
            work = sum(record.details_as(SolverTimeDetails)["work"] for record in timed)
            if seconds and work:
                laws[name] = replace(law, log_unit=math.log2(seconds / work))
    return laws


def _trees(records: Sequence[Record]) -> dict[str, ResampledGrowth]:
    # A search that stops at its first solution does not tell its tree's size.
    whole = (record for record in records if record.options.get("until") != "first")
    kinds = grouped(
        whole, lambda r: "dsatur" if r.method == "chromatic" else r.options["tree"] or "plain"
    )
    laws = {tree: ResampledGrowth.of(own, _nodes) for tree, own in sorted(kinds.items())}
    return {tree: law for tree, law in laws.items() if law and law.fit.slope > 0}


def _circuits(
    records: Sequence[Record], trees: Mapping[str, ResampledGrowth], *, with_grover: bool
) -> Iterator[GrowingDesign]:
    tree_of = {walk_name(t, layout): trees[t] for t in trees for layout in ("wide", "narrow")}
    loops: dict[str, list[tuple[int, Mapping[str, Any]]]] = {}
    for record in (record for record in records if record.status == "ok"):
        for name, loop in record.details_as(EstimateDetails)["loops"].items():
            loops.setdefault(name, []).append((_parameter(record, "n"), loop))
    for name, sized in sorted(loops.items()):
        known = name in tree_of or (with_grover and name.startswith("oracle="))
        if known and len({n for n, _ in sized}) > 1:
            yield GrowingDesign(name, sized, tree_of.get(name))
