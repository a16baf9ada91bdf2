"""The table with a row for each instance of an experiment."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from functools import partial
from statistics import fmean
from typing import Literal

from qcsp.analysis.findings import Cell, Table
from qcsp.analysis.leagues import ESTIMATE, League, has_solved, is_classical, league_of
from qcsp.analysis.select import grouped, rests_on_an_estimated_tree
from qcsp.core.numbers import duration, exactly, number, probability, significant
from qcsp.harness.records.record import Record
from qcsp.methods.base import Answer
from qcsp.methods.estimate.declared import EstimateDetails
from qcsp.report import measures
from qcsp.report.measures import Label, middle
from qcsp.report.words import ANSWERS, UNFINISHED, hover, words


@dataclass(frozen=True)
class Shown:
    """A cell: its value for files and sorting, and its text and remark for the page."""

    value: Cell = None
    text: str = ""
    remark: str = ""


@dataclass(frozen=True)
class Column:
    group: str
    field: str
    words: str
    hover: str
    entries: Sequence[Shown]


@dataclass(frozen=True)
class InstanceTable:
    names: Sequence[str]
    columns: Sequence[Column]
    notes: Sequence[str]

    def plain(self, name: str, caption: str) -> Table:
        heads = [f"{column.group} {column.field}".strip() for column in self.columns]
        cells = zip(self.names, *([e.value for e in c.entries] for c in self.columns), strict=True)
        return Table(name, " ".join([caption, *self.notes]), ["instance", *heads], list(cells))


Reader = Callable[[Sequence[Record]], Shown]
Modelled = Literal["physical_qubits", "quantum_seconds"]
_MODELLED: dict[Modelled, Callable[[Decimal], str]] = {
    "physical_qubits": number,
    "quantum_seconds": duration,
}
_OF_THE_BEST_ENTRANT = {"verdict_cx": words("verdict_cx"), "method": "method"}
# A rotation takes about as long as several Toffolis, so fewer than this share do not matter.
_FEWEST_ROTATIONS_A_TOFFOLI = Decimal("0.01")


def instance_table(
    records: Sequence[Record], label: Label, truths: Mapping[str, Answer]
) -> InstanceTable | None:
    if not (rows := measures.by_instance(records)):
        return None
    answers = [_answer(truths.get(name), runs) for name, runs in rows.items()]
    by_method = [grouped(runs, label) for runs in rows.values()]
    best = [_best_classical(methods) for methods in by_method]
    columns = [
        Column("", "answer", "answer", "answer: checked by the rules or a second solver", answers),
        Column("", "optimum", "optimum", hover("optimum"), list(map(_optimum, rows.values()))),
        Column("best classical", "seconds", "time", hover("seconds"), [time for time, _ in best]),
        Column("best classical", "method", "solver", "", [solver for _, solver in best]),
    ]
    cheapest = [_best_entrant(methods) for methods in by_method]
    columns += [
        Column("best entrant", field, heading, hover(field), [pair[place] for pair in cheapest])
        for place, (field, heading) in enumerate(_OF_THE_BEST_ENTRANT.items())
    ]
    quantum = grouped((r for r in records if not is_classical(r)), label)
    for name, runs in sorted(quantum.items(), key=lambda each: bool(_told(each[1]))):
        group = _machine(name, runs) if runs[0].method == ESTIMATE else name + _told(runs)
        for field, heading, read in _readers(runs):
            entries = [read(methods[name]) if name in methods else Shown() for methods in by_method]
            columns.append(Column(group, field, heading, hover(field), entries))
    kept = [column for column in columns if any(entry.text for entry in column.entries)]
    return InstanceTable(list(rows), kept, list(_notes(records, kept)))


def _answer(truth: Answer | None, runs: Sequence[Record]) -> Shown:
    if truth:
        return Shown(truth, ANSWERS[truth])
    said = {r.answer for r in runs if is_classical(r) and has_solved(r)}
    if len(said) == 1:
        (answer,) = said
        return Shown(f"{answer}, unchecked", f"{ANSWERS[answer]}, unchecked")
    return Shown("unknown", "unknown")


def _optimum(runs: Sequence[Record]) -> Shown:
    if (optimum := measures.optimum(runs)) is not None:
        return Shown(optimum, exactly(optimum))
    valued = [run for run in runs if run.objective is not None and run.correct]
    if not valued:
        return Shown()
    sign = -1 if valued[0].details.get("sense") == "max" else 1
    best = min(valued, key=lambda run: (sign * (run.objective or 0), run.unproved))
    # Before records named the optimum, the second solver was named only where it had found it.
    if (best.checked_by or "").startswith("the rules and") and not best.unproved:
        return Shown(best.objective, exactly(best.objective or 0))
    text = f"{exactly(best.objective or 0)}, {'unproved' if best.unproved else 'unchecked'}"
    return Shown(text, text, f"the best value that was found, by {best.method}")


def _best_classical(methods: Mapping[str, Sequence[Record]]) -> tuple[Shown, Shown]:
    classical = {name: runs for name, runs in methods.items() if is_classical(runs[0])}
    times = [
        (seconds, name)
        for name, runs in classical.items()
        if (seconds := measures.solving_seconds(runs)) is not None
    ]
    if not times:
        return _unfinished([run for runs in classical.values() for run in runs]), Shown()
    seconds, name = min(times)
    return Shown(significant(seconds), duration(seconds)), Shown(name, name)


def _best_entrant(methods: Mapping[str, Sequence[Record]]) -> tuple[Shown, Shown]:
    entrants = {
        name: _count("verdict_cx", runs)
        for name, runs in methods.items()
        if all(league_of(run) is League.ENTRANT for run in runs)
    }
    if not entrants:
        return Shown(), Shown()
    name = min(entrants, key=lambda name: entrants[name].value or 0)
    return entrants[name], Shown(name, name)


def _told(runs: Sequence[Record]) -> str:
    facts = dict.fromkeys(fact for run in runs for fact in run.given)
    return f" (told {' or '.join(facts)})" if facts else ""


def _unfinished(runs: Sequence[Record]) -> Shown:
    stopped = next((run for run in runs if run.status != "ok"), None)
    return Shown(None, UNFINISHED[stopped.status], stopped.message or "") if stopped else Shown()


def _machine(name: str, runs: Sequence[Record]) -> str:
    machine = next(
        (run.details_as(EstimateDetails)["machine"] for run in runs if run.status == "ok"), ""
    )
    unsaid = machine and f"machine={machine}" not in name
    return f"{name} on {machine} (modelled)" if unsaid else f"{name} (modelled)"


def _readers(runs: Sequence[Record]) -> list[tuple[str, str, Reader]]:
    if runs[0].method == ESTIMATE:
        return [
            (field, words(field), partial(_modelled, field, text))
            for field, text in _MODELLED.items()
        ]
    success = "success of one shot" if any(map(measures.is_one_shot, runs)) else "success"
    fields = ["qubits", measures.gates_field(runs)]
    if any(map(_rotations_matter, runs)):
        fields.append("verdict_rotations")
    if any(run.details.get("to_best_cx") is not None for run in runs):
        fields.append("to_best_cx")
    counts = [(field, words(field), partial(_count, field)) for field in fields]
    valued = [("objective", words("objective"), _value)] * any(run.unproved for run in runs)
    return [("p_success", success, _success), *valued, *counts]


def _value(repeats: Sequence[Record]) -> Shown:
    if (value := middle(run.objective for run in repeats)) is None:
        return Shown()
    return Shown(value, exactly(value) + ", unproved" * any(run.unproved for run in repeats))


def _rotations_matter(run: Record) -> bool:
    toffolis = Decimal(run.verdict_toffoli or 0)
    return (run.verdict_rotations or 0) > _FEWEST_ROTATIONS_A_TOFFOLI * toffolis


def _success(repeats: Sequence[Record]) -> Shown:
    done = [run for run in repeats if run.status == "ok"]
    remark = "; ".join(dict.fromkeys(filter(None, (run.evidence for run in done))))
    if len(done) < len(repeats):
        remark += f"; {len(done)} of {len(repeats)} repeats finished"
    if known := [run.p_success for run in done if run.p_success is not None]:
        return Shown(fmean(known), probability(fmean(known)), remark)
    grades = Counter(run.correct for run in done if run.correct is not None)
    if not grades:
        return _unfinished(repeats)
    text = f"{grades[True]} of {grades.total()} right"
    return Shown(text, text, f"{remark}; a count of runs, as no probability was computed")


def _count(field: str, repeats: Sequence[Record]) -> Shown:
    if (value := middle(measures.value_of(run, field) for run in repeats)) is None:
        return Shown()
    if any(map(rests_on_an_estimated_tree, repeats)):
        return Shown(value, f"≈{number(round(value))}", "the size of the tree is an estimate")
    if field.startswith("verdict_"):
        remarks = (each for run in repeats for each in (run.verdict_basis, run.classical_part))
        return Shown(value, number(round(value)), "; ".join(dict.fromkeys(filter(None, remarks))))
    shots = middle(map(measures.shots_of, repeats)) if field == "total_cx" else None
    return Shown(value, number(round(value)), f"over {number(round(shots))} shots" if shots else "")


def _modelled(field: Modelled, text: Callable[[Decimal], str], repeats: Sequence[Record]) -> Shown:
    run = repeats[0]
    if run.status != "ok":
        return _unfinished(repeats)
    details = run.details_as(EstimateDetails)
    if (value := details[field]) is None:
        return Shown(None, "does not fit", run.message or "")
    return Shown(value, text(Decimal(value)), f"modelled, for {details['algorithm']}")


def _notes(records: Sequence[Record], columns: Sequence[Column]) -> Iterator[str]:
    fields = {column.field for column in columns}
    if "verdict_cx" in fields:
        yield (
            "Gates to a verdict are those expected until a checked solution is in hand, or an "
            "answer has its guarantee. An entrant is told nothing, and returns a solution if there "
            "is one; no other method is ranked."
        )
    if "optimum" in fields:
        yield (
            "With an objective, the verdict is a proved optimum, so times and gates include the "
            "search which shows that nothing is better. The success of one shot is then the chance "
            "of an optimum."
        )
    if any(map(measures.is_one_shot, records)):
        yield (
            "A method with a success of one shot only searches, so it scores 0 where there is no "
            "solution."
        )
    if any(e.text in ("out of time", "too large") for c in columns for e in c.entries):
        yield "Out of time and too large speak of this computer; sizes are counted all the same."
    if any(e.text.startswith("≈") for column in columns for e in column.entries):
        yield "Sizes marked ≈ on the page rest on an estimate of the tree's size."
    if "physical_qubits" in fields:
        yield (
            "Physical qubits and run time are modelled, for the cheapest design on an "
            "error-corrected machine; nothing was run on one."
        )
