"""Beyond the paper: how loose M = 32 √(T n) is, and what a shorter walk would gain."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from statistics import median

from qcsp.analysis.findings import WE_BEAT_IT, Cell, Figure, Findings, Panel, Table, Trace
from qcsp.analysis.select import grouped, select, unfinished
from qcsp.core.numbers import significant
from qcsp.costs.algorithms import FAILURE_PROBABILITY
from qcsp.costs.campbell.backtracking import repetitions
from qcsp.costs.campbell.regime import Regime
from qcsp.harness.records.record import Record
from qcsp.methods.measurements.declared import BoundDetails
from qcsp.papers.campbell.scenarios import COLOURING_WALK, SAT_WALK, name_of
from qcsp.quantum.walks.detection import STEPS_FACTOR, fewest_steps
from qcsp.quantum.walks.least_steps import PROVABLE_FACTOR


def _least_steps(unsolvable: Record) -> int:
    steps = unsolvable.details_as(BoundDetails)["least_steps"]
    assert steps is not None
    return steps


def _factor(record: Record) -> float:
    return _least_steps(record) / record.details_as(BoundDetails)["scale"]


def _planned(record: Record) -> float:
    """The steps of all the runs of the walk's default plan, over √(Tn)."""
    plan = fewest_steps(
        record.nodes or 1, record.details_as(BoundDetails)["tree_depth"], FAILURE_PROBABILITY
    )
    assert plan is not None
    return float(plan.steps / record.details_as(BoundDetails)["scale"])


def _kind(record: Record) -> str:
    return f"{(record.parameters or {})['k']}-SAT" if record.family == "sat" else str(record.family)


def looseness(records: Sequence[Record], regimes: Mapping[str, Regime]) -> Findings:
    # A tree that is only its rejected root needs no walk.
    found = [r for r in select(records, "walk-bound") if r.parameters and (r.nodes or 0) > 1]
    rows: list[list[Cell]] = []
    series, needed, planned = [], [], []
    for kind, group in grouped(found, _kind).items():
        factors = {}
        for n, alike in sorted(grouped(group, lambda r: r.variables or 0).items()):
            unsat = [record for record in alike if record.answer == "unsat"]
            if not unsat:
                continue
            factors[n] = list(map(_factor, unsat))
            lowest = min(
                (r.details_as(BoundDetails)["lowest_p_accept"] for r in alike if r.answer == "sat"),
                default=None,
            )
            row: list[Cell] = [kind, n, len(unsat), max(map(_least_steps, unsat))]
            row += [round(median(factors[n]), 3), round(max(factors[n]), 3), lowest]
            needed += factors[n]
            planned.append(max(map(_planned, unsat)))
            rows.append([*row, round(planned[-1], 1)])
        if factors:
            band = list(map(min, factors.values())), list(map(max, factors.values()))
            series.append(
                Trace(kind, list(factors), list(map(median, factors.values())), band=band)
            )
    if not rows:
        return Findings()
    in_all = STEPS_FACTOR * repetitions()
    measured = Table(
        "campbell-least-steps",
        "The least M from which an unsatisfiable instance's p_accept stays below the paper's 0.354, "
        f"computed exactly. The paper takes M/√(Tn) = {STEPS_FACTOR}; the tight bound proves "
        f"{PROVABLE_FACTOR:.3f}, rounded up to a whole step. The last column counts all the runs that "
        f"the walk plans by that bound to fail at most {FAILURE_PROBABILITY} of the time, with its "
        f"own root weight and vote. The paper's plan takes {in_all:,}.",
        [
            *(
                "problem",
                "n",
                "unsatisfiable",
                "least M for all",
                "M/√(Tn), median",
                "M/√(Tn), highest",
            ),
            *("lowest p_accept if satisfiable", "planned steps/√(Tn), highest"),
        ],
        rows,
    ).with_unfinished(
        (record for record in unfinished(records, "walk-bound") if record.parameters),
        lambda record: [_kind(record), record.variables],
    )
    panel = Panel("size n", "least M / √(Tn)", series)
    figure = Figure(
        "campbell-least-steps",
        "The steps really needed, computed exactly: median and range.",
        [panel],
    )
    headline = (
        f"{WE_BEAT_IT} its {STEPS_FACTOR} √(Tn) steps a run can provably be {PROVABLE_FACTOR:.2f} "
        f"√(Tn), and the median tree here needs {median(needed):.2f}. Over all runs, our walk plans "
        f"at most {max(planned):.0f} √(Tn) steps on these trees, against its {in_all:,}."
    )
    return Findings(tables=[measured, _gains(regimes)], figures=[figure], headlines=[headline])


def _gains(regimes: Mapping[str, Regime]) -> Table:
    factors = {"paper's bound": STEPS_FACTOR, "tight bound": PROVABLE_FACTOR}
    rows = []
    for scenario in (SAT_WALK, COLOURING_WALK):
        for name, regime in regimes.items():
            row: list[Cell] = [name_of(scenario), name]
            for factor in factors.values():
                shorter = replace(scenario, steps_factor=factor)
                n = shorter.largest_in_a_day(regime)
                row += [n, significant(shorter.speedup(n, regime)) if n else None]
            rows.append(row)
    caption = (
        f"Tables 5 and 6 with M/√(Tn) = {STEPS_FACTOR} and {PROVABLE_FACTOR:.2f}, modelled by the text "
        f"from the paper's fits. Both keep its {repetitions()} runs side by side, and leave out decoding."
    )
    columns = [f"{cell} ({name})" for name in factors for cell in ("max n", "speed-up")]
    return Table("campbell-shorter-walk", caption, ["problem", "regime", *columns], rows)
