"""Oracles side by side: their qubits against their gates."""

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import geometric_mean

from qcsp.analysis.findings import Cell, Figure, Panel, Table, Trace
from qcsp.analysis.select import grouped, option_text, question
from qcsp.core.numbers import significant
from qcsp.core.user_files import is_python, is_user_file
from qcsp.harness.records.record import Record
from qcsp.methods.amplification.declared import OracleOptions

_MOST_PANELS = 6
_PARTS = ("sums", "adder", "encoding", "codes", "inputs", "target")


@dataclass(frozen=True)
class Contestant:
    """One oracle on one instance."""

    name: str
    is_builder: bool
    qubits: int
    cx: int
    check: str | None

    def beats(self, other: "Contestant") -> bool:
        both = self.qubits <= other.qubits and self.cx <= other.cx
        return both and (self.qubits, self.cx) != (other.qubits, other.cx)


@dataclass(frozen=True)
class OracleRace:
    figure: Figure
    each: Table
    builders: Table | None


def _entry(runs: Sequence[Record]) -> Contestant:
    run = min(runs, key=lambda each: (each.oracle_qubits, each.oracle_cx))
    oracle, proved = run.options["oracle"], any(each.circuit_check == "proved" for each in runs)
    is_builder = is_python(oracle) or not is_user_file(oracle)
    check = "proved" if proved else run.circuit_check
    return Contestant(_name(run), is_builder, run.oracle_qubits or 0, run.oracle_cx or 0, check)


def _name(record: Record) -> str:
    options, declared = record.options, OracleOptions.model_fields
    changed = (key for key in _PARTS if options.get(key) not in (None, declared[key].default))
    return " ".join([str(options["oracle"]), *(option_text(key, options[key]) for key in changed)])


def race(stem: str, records: Sequence[Record]) -> OracleRace | None:
    """Of the instances that have more than one oracle, or a user's."""
    counted = (
        record
        for record in records
        if record.oracle_cx is not None
        and "oracle" in record.options
        # An oracle for the live values has another job.
        and record.options.get("space", "declared") == "declared"
    )
    fields = {
        instance: list(map(_entry, grouped(runs, _name).values()))
        for instance, runs in grouped(counted, question).items()
        if len(set(map(_name, runs))) > 1 or is_user_file(runs[0].options["oracle"])
    }
    if not fields:
        return None
    rows: list[list[Cell]] = [
        [
            instance,
            e.name,
            e.qubits,
            e.cx,
            e.check,
            e in _unbeaten(entries),
            "builder" if e.is_builder else "fixed",
        ]
        for instance, entries in fields.items()
        for e in sorted(entries, key=lambda entry: (entry.qubits, entry.cx))
    ]
    each = Table(
        f"oracles-{stem}",
        "One call of each oracle, counted in the basis {U3, CX}. An oracle is unbeaten if no other "
        "has fewer of qubits or CX and no more of either.",
        ["instance", "oracle", "qubits", "cx", "circuit_check", "unbeaten", "kind"],
        rows,
    )
    return OracleRace(
        _figure(f"oracles-{stem}", fields), each, _builders(f"builders-{stem}", fields)
    )


def _unbeaten(entries: Sequence[Contestant]) -> list[Contestant]:
    return [entry for entry in entries if not any(other.beats(entry) for other in entries)]


def _figure(name: str, fields: dict[str, list[Contestant]]) -> Figure:
    names = list(dict.fromkeys(entry.name for entries in fields.values() for entry in entries))
    # Those with the most oracles, and then the largest.
    shown = sorted(fields, key=lambda key: (-len(fields[key]), -max(e.cx for e in fields[key])))
    panels = []
    for instance in shown[:_MOST_PANELS]:
        entries = fields[instance]
        front = sorted((e.qubits, e.cx) for e in _unbeaten(entries))
        series = [
            Trace("unbeaten", [x for x, _ in front], [y for _, y in front], "ringed", len(names))
        ]
        series += [
            Trace(
                f"{e.name} ({e.check})",
                [e.qubits],
                [e.cx],
                "points" if e.check == "proved" else "hollow",
                names.index(e.name),
            )
            for e in entries
        ]
        log_y = all(entry.cx for entry in entries)
        panels.append(
            Panel("qubits", "CX gates of one call", series, log_x=True, log_y=log_y, title=instance)
        )
    more = f" The table has all {len(fields):,} instances." * (len(fields) > _MOST_PANELS)
    caption = (
        "Each point is one oracle. A filled one is proved on every input, and a hollow one only "
        f"tested. A ring marks those that no other beats on both axes.{more}"
    )
    return Figure(name, caption, panels)


def _builders(name: str, fields: dict[str, list[Contestant]]) -> Table | None:
    """A fixed circuit can list its instance's solutions, so it says nothing about a method."""
    built = [{e.name: e for e in entries if e.is_builder} for entries in fields.values()]
    names = list(dict.fromkeys(name for entries in built for name in entries))
    shared = [entries for entries in built if len(entries) == len(names)]
    if len(names) < 2 or len(shared) < 2:
        return None

    def ratio(builder: str, size: str) -> float:
        sizes = [{n: max(1, getattr(e, size)) for n, e in entries.items()} for entries in shared]
        return significant(geometric_mean(each[builder] / min(each.values()) for each in sizes))

    rows: list[list[Cell]] = [
        [
            builder,
            ratio(builder, "cx"),
            ratio(builder, "qubits"),
            sum(entries[builder] in _unbeaten(list(entries.values())) for entries in shared),
            sum(entries[builder].check == "proved" for entries in shared),
        ]
        for builder in sorted(names, key=lambda builder: ratio(builder, "cx"))
    ]
    return Table(
        name,
        f"The builders, fewest gates first, on the {len(shared):,} instances that all of them "
        "got right. A ratio is to each instance's best builder, as a geometric mean. "
        "Fixed circuits are left out, since one can simply list the solutions.",
        ["builder", "CX over the fewest", "qubits over the fewest", "unbeaten on", "proved on"],
        rows,
    )
