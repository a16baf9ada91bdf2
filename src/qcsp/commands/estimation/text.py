"""An estimate as text for a terminal."""

import decimal
from collections.abc import Iterator, Sequence
from itertools import groupby

from qcsp.commands.estimation.result import Estimate
from qcsp.commands.estimation.verdict import SHORTEST_SECONDS
from qcsp.core.numbers import duration, number
from qcsp.costs.algorithms import BACKTRACKING, FAILURE_PROBABILITY, GROVER
from qcsp.costs.machine.quotes import Quote
from qcsp.harness.records.record import Record

_GOALS = {(GROVER, "decide"): "decide or find", (BACKTRACKING, "find"): "find, at worst"}

_CHECKS = {
    "proved": "The repeated part of every circuit was proved right.",
    "tested": "The repeated part of every circuit was checked: some only by tests.",
}


def as_text(estimate: Estimate) -> str:
    with decimal.localcontext(Emax=decimal.MAX_EMAX):
        return "\n".join(_lines(estimate))


def _lines(estimate: Estimate) -> Iterator[str]:
    settings = "".join(f" {key}={value}" for key, value in estimate.settings.items())
    yield (
        f"{estimate.instance}{settings}: modelled, for a failure probability of "
        f"{FAILURE_PROBABILITY} and an error budget of {estimate.error_budget}"
    )
    if estimate.quotes:
        yield from _designs(estimate)
    yield "Classical CPU time: " + _classical(estimate.baselines)
    if estimate.circuit_check:
        yield _CHECKS[estimate.circuit_check]
    yield from (f"Note: {note}" for note in estimate.notes)
    rows = [
        [quote.machine, quote.design.algorithm, *_size(quote), verdict.text]
        for quote, verdict in zip(estimate.winners, estimate.verdicts, strict=True)
    ]
    yield from _table(rows, numbers=range(2, 4)) if rows else [estimate.verdict]
    if estimate.costs:
        yield from _campbell(estimate)


def _table(rows: Sequence[Sequence[str]], numbers: range) -> Iterator[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = enumerate(zip(row, widths, strict=True))
        yield "  ".join(c.rjust(w) if i in numbers else c.ljust(w) for i, (c, w) in cells).rstrip()


def _size(quote: Quote) -> list[str]:
    if quote.footprint is None:
        return ["too large", f"> {duration(quote.least_seconds)}"]
    return [f"{number(quote.footprint.physical_qubits)} qubits", duration(quote.footprint.seconds)]


def _designs(estimate: Estimate) -> Iterator[str]:
    best = estimate.winners[0]
    rows = [[f"On {best.machine}", "", "logical", "CCZ states", "physical", "run time"]]
    for quote in (*estimate.machines, *estimate.finding):
        design = quote.design
        if quote.machine == best.machine and (design.algorithm, design.goal) != (GROVER, "find"):
            goal = _GOALS.get((design.algorithm, design.goal), design.goal)
            label = f"{'*' if quote is best else ' '} {design.algorithm} {goal}"
            sizes = map(number, (design.work.qubits, design.work.counts.toffolis))
            rows.append([label, design.circuit, *sizes, *_size(quote)])
    yield from _table(rows, numbers=range(2, 6))
    if trees := estimate.walk_trees.items():
        yield "Nodes: " + "; ".join(
            f"{name} {number(size.nodes)}{'' if size.exact else ' (sampled)'}"
            for name, size in trees
        )
    if best.too_large:
        yield f"Too large: {best.too_large}"
    if points := [footprint for _, footprint in estimate.trade_off][1:]:
        shown = dict.fromkeys([points[0], points[len(points) // 2], points[-1]])
        yield "Fewer qubits: " + "; ".join(
            f"{number(each.physical_qubits)} for {duration(each.seconds)}" for each in shown
        )


def _classical(records: Sequence[Record]) -> str:
    outcomes: dict[str, list[str]] = {}
    for record in records:
        seconds = record.seconds or 0
        if record.status != "ok":
            outcome: str = record.status
        elif record.answer == "unknown":
            outcome = "no solution found"
        elif seconds < SHORTEST_SECONDS:
            outcome = f"{record.answer} in under {duration(SHORTEST_SECONDS)}, too short to measure"
        else:
            outcome = f"{record.answer} in {duration(seconds)}"
        outcomes.setdefault(outcome, []).append(record.method)
    return "; ".join(f"{', '.join(names)}: {outcome}" for outcome, names in outcomes.items())


def _campbell(estimate: Estimate) -> Iterator[str]:
    yield "\nCampbell's model: factories alone, as many as the depth can use"
    for name, size in estimate.trees.items():
        how = "or more: the count was cut short" if size.at_least else "counted"
        if size.interval:
            low, high = map(number, size.interval)
            how = f"estimated from {size.probes:,} of Knuth's probes; 95% interval {low} to {high}"
        yield f"Search tree, {name}: {number(size.nodes)} nodes, {how}"
    width = max((len(cost.regime) for cost in estimate.costs), default=0)
    for (algorithm, basis), group in groupby(estimate.costs, lambda c: (c.algorithm, c.basis)):
        costs = list(group)
        yield f"\n{algorithm.capitalize()}, {basis}"
        yield (
            f"  logical qubits {number(costs[0].logical_qubits)}, "
            f"T/Toffoli count {number(costs[0].toffoli_count)}, T-depth {number(costs[0].t_depth)}"
        )
        yield f"  {'':{width}}  {'factory qubits':>16}  {'run time':>18}  {'with decoding':>18}"
        for cost in costs:
            times = (f"{duration(time):>18}" for time in (cost.seconds, cost.seconds_with_decoding))
            yield f"  {cost.regime:{width}}  {number(cost.factory_qubits):>16}  {'  '.join(times)}"
