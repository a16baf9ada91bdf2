"""`qcsp rank`: run every entrant on one question, and put the cheapest first."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path

from pydantic import Field, field_validator

from qcsp.analysis.leagues import League, league_of
from qcsp.analysis.select import option_text
from qcsp.core.errors import InputError, unknown_name
from qcsp.core.options import in_any_case, parse_options
from qcsp.costs.machine.machine import DEFAULT_MACHINE, MACHINES
from qcsp.harness.one_off import Data, Settings, limits_of, questions_in
from qcsp.harness.planning.expand import Named, Variant, variant
from qcsp.harness.planning.plan import make_task
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import DEFAULT_MEMORY_MB, Limits
from qcsp.harness.records.record import Record
from qcsp.harness.running.parallel import run_on_every_core
from qcsp.methods.amplification.declared import ChoosesOracle, CircuitName
from qcsp.methods.entrants import CLASSICAL, DELTA, ENTRANTS, QUANTUM, SECONDS_EACH, Entrant

Joining = str | tuple[str, Settings]
"""A method's name or file, alone or with its options."""


class RankOptions(ChoosesOracle):
    delta: float = Field(DELTA, ge=1e-12, lt=1, description="the chance of a wrong `unsat`")
    machine: str = Field(DEFAULT_MACHINE, description=", ".join(MACHINES))
    oracle: CircuitName | None = Field(None, description="your own, which joins the entrants")

    @field_validator("machine")
    @classmethod
    def _known(cls, given: str) -> str:
        if (name := in_any_case(given, MACHINES)) not in MACHINES:
            raise ValueError(unknown_name("machine", name, MACHINES))
        return name


@dataclass(frozen=True)
class Ranking:
    """One question's records, in their order, each with the name of its row."""

    question: Named
    options: RankOptions
    rows: Sequence[tuple[str, Record]]


def rank(
    data: Data,
    *,
    methods: Sequence[Joining] = (),
    options: Settings | None = None,
    family: str | None = None,
    seed: int = 1,
    timeout: float = SECONDS_EACH,
    memory_mb: float = DEFAULT_MEMORY_MB,
    cores: int | None = None,
) -> list[Record]:
    """For each question: the classical solvers, fastest first, then the quantum entrants, cheapest
    first, and last the methods that were told something or reached no verdict.

    `methods` join the entrants. `options` are the instance's, and `delta`, `machine` and `oracle`.
    `timeout` is the CPU time for each record.
    """
    found = races(data, methods, options, family, seed, limits_of(timeout, memory_mb), cores)
    return [record for race in found for _, record in race.rows]


def races(
    data: Data,
    methods: Sequence[Joining],
    options: Settings | None,
    family: str | None,
    seed: int,
    limits: Limits,
    cores: int | None,
) -> list[Ranking]:
    questions, rest = questions_in(data, family, options, seed, "rank", RankOptions)
    own, home = parse_options(RankOptions, rest, "rank"), str(Path.cwd())
    entered = {
        name: variant_of(entrant, own.delta, home)
        for name, entrant in _entrants(methods, own)
        if entrant.takes(questions[0].subject.family)
    }
    tasks = [make_task(q.subject, v, seed, limits) for v in entered.values() for q in questions]
    records = run_on_every_core(tasks, cores, (own.machine, MACHINES[own.machine]))
    found = []
    for place, named in enumerate(questions):
        labels = {"instance": named.name, "source": named.source}
        labelled = (r.model_copy(update=labels) for r in records[place :: len(questions)])
        rows = sorted(zip(entered, labelled, strict=True), key=lambda row: _place(row[1]))
        found.append(Ranking(named, own, rows))
    return found


def _entrants(methods: Sequence[Joining], options: RankOptions) -> Iterator[tuple[str, Entrant]]:
    """The classical ones come last, since they are quick and fill the cores' last gaps."""
    yield from ((entrant.name, entrant) for entrant in QUANTUM)
    if options.oracle:
        placing = options.model_dump(include={"oracle", *options.placed})
        yield f"bbht oracle={options.oracle}", Entrant("bbht", {**QUANTUM[0].options, **placing})
    yield from joining(methods)
    yield from ((entrant.name, entrant) for entrant in CLASSICAL)


def joining(methods: Sequence[Joining]) -> Iterator[tuple[str, Entrant]]:
    """A user's methods, each with the name of its row."""
    for method in [methods] if isinstance(methods, str) else methods:
        entrant = Entrant(method) if isinstance(method, str) else Entrant(*method)
        words = [entrant.method, *(option_text(*each) for each in entrant.options.items())]
        taken = any(" ".join(words) == ours.name for ours in ENTRANTS)
        yield " ".join(words) + " (as given)" * taken, entrant


def variant_of(entrant: Entrant, delta: float, home: str) -> Variant:
    method = method_named(entrant.method, home)
    if not method.takes_instance:
        raise InputError(f"{entrant.method} takes no instance, so it cannot be ranked")
    same_confidence = {"delta": delta} if "delta" in method.options.model_fields else {}
    return variant(entrant.method, None, {**same_confidence, **entrant.options}, home)


def _place(record: Record) -> tuple[League, bool, Decimal]:
    league = league_of(record)
    if league is League.CLASSICAL:
        return league, False, Decimal(record.seconds or 0)
    if record.verdict_cx == 0 and "least_seconds" not in record.details:
        return league, False, Decimal()
    seconds = record.details.get("least_seconds", "Infinity")
    return league, record.details.get("quantum_seconds") is None, Decimal(seconds)
