"""An estimate as text for a terminal."""

import decimal
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from qcsp.analysis.fits import SHORTEST_SECONDS
from qcsp.commands.estimation.result import Estimate
from qcsp.core.numbers import duration, number, real
from qcsp.costs.algorithms import FAILURE_PROBABILITY
from qcsp.costs.machine.quotes import Quote
from qcsp.harness.records.record import Record

_HEADS = ("", "logical", "CCZ states", "rotations", "physical", "run time", "repeats")
_GOALS = {
    "decide": "",
    "find": ", finds only",
    "run once": ", one run",
    "unproved": ", proves nothing",
}
_TOLD_GOALS = {"decide": ", decides only", "find": ", finds"}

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
        f"{estimate.instance}{settings}: modelled, for delta = {real(estimate.delta or 0)} "
        f"and an error budget of {estimate.error_budget}"
    )
    if estimate.winners:
        yield from _designs(estimate)
    # Only the method solver-time, which takes the solver as an option, measures CPU time.
    by_cpu = all("solver" in record.options for record in estimate.baselines)
    yield f"Classical {'CPU time' if by_cpu else 'time'}: {_classical(estimate.baselines)}"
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


def _row(quote: Quote, goals: Mapping[str, str], mark: str = " ") -> list[str]:
    design, counts = quote.design, quote.design.work.counts
    sizes = map(number, (design.work.qubits, counts.toffolis, counts.rotations))
    name = f"{mark} {design.algorithm}{goals[design.goal]}"
    return [name, design.circuit, *sizes, *_size(quote), design.basis]


def _designs(estimate: Estimate) -> Iterator[str]:
    best, deciding = estimate.winners[0], {quote.design.algorithm for quote in estimate.machines}
    only_finding = [quote for quote in estimate.finding if quote.design.algorithm not in deciding]
    ranked = [q for q in (*estimate.machines, *only_finding) if q.machine == best.machine]
    ranked.sort(key=lambda quote: (not quote.design.is_entrant, *quote.rank))
    told = [quote for quote in estimate.told if quote.machine == best.machine]
    rows = [
        [f"On {best.machine}", *_HEADS],
        *(_row(quote, _GOALS, "*" if quote is best else " ") for quote in ranked),
    ]
    lines = list(_table(rows + [_row(quote, _TOLD_GOALS) for quote in told], numbers=range(2, 7)))
    yield from lines[: len(rows)]
    if told:
        facts = dict.fromkeys(fact for quote in told for fact in quote.design.given)
        yield f"Told {' or '.join(facts)}, and so not ranked:"
        yield from lines[len(rows) :]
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
        answer = record.answer if record.objective is None else f"optimum {record.objective}"
        if record.unproved:
            outcome = f"{record.objective}, unproved" + f" at the {record.status}" * (
                record.status != "ok"
            )
        elif record.status != "ok":
            outcome = record.status
        elif record.answer == "unknown":
            outcome = "no solution found"
        elif seconds < SHORTEST_SECONDS:
            outcome = f"{answer} in under {duration(SHORTEST_SECONDS)}, too short to measure"
        else:
            outcome = f"{answer} in {duration(seconds)}"
        outcomes.setdefault(outcome, []).append(record.method)
    return "; ".join(f"{', '.join(names)}: {outcome}" for outcome, names in outcomes.items())


def _campbell(estimate: Estimate) -> Iterator[str]:
    yield (
        f"\nCampbell's model, for a failure probability of {FAILURE_PROBABILITY}: "
        "factories alone, as many as the depth can use"
    )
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
