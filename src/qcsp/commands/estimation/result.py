"""An estimate, and its verdicts."""

from collections.abc import Mapping, Sequence
from dataclasses import asdict, dataclass, field
from decimal import MAX_EMAX, localcontext
from typing import Any

from qcsp.commands.estimation.verdict import Verdict
from qcsp.costs.campbell.designs import RegimeCost
from qcsp.costs.machine.footprint import Footprint
from qcsp.costs.machine.quotes import Design, Goal, Quote, cheapest, for_json
from qcsp.harness.records.record import SCHEMA, Record
from qcsp.trees.size import TreeSize


@dataclass(frozen=True)
class Estimate:
    """What `estimate` found for one question. `row()` gives it as the command's JSON does."""

    instance: str
    family: str
    settings: Mapping[str, Any]
    trees: Mapping[str, "TreeSize"]
    costs: Sequence[RegimeCost]
    baselines: Sequence[Record]
    notes: Sequence[str]
    quotes: Sequence[Quote] = ()
    """Every design on every whole machine, the chosen machine first."""
    walk_trees: Mapping[str, "TreeSize"] = field(default_factory=dict)
    """The trees of `quotes`. `trees` are those of `costs`."""
    trade_off: Sequence[tuple[Design, Footprint]] = ()
    error_budget: float | None = None
    circuit_check: str | None = None
    """`proved` if every circuit that was priced is, and otherwise `tested`."""
    delta: float | None = None
    """The chance of a wrong `unsat` in `quotes`. Campbell's `costs` keep 0.1."""

    @property
    def classical(self) -> Record:
        """The fastest baseline that answered, or else one that timed out."""

        def rank(record: Record) -> tuple[bool, bool, bool, float]:
            gave_up = record.answer == "unknown" or record.unproved
            return (
                record.correct is False,
                gave_up,
                gave_up and not record.out_of_time,
                record.seconds or 0,
            )

        return min(self.baselines, key=rank)

    def _each_algorithm(self, *goals: Goal, told: bool = False) -> list[Quote]:
        rivals: dict[tuple[str, str], list[Quote]] = {}
        for quote in self.quotes:
            if quote.design.goal in goals and bool(quote.design.given) == told:
                rivals.setdefault((quote.machine, quote.design.algorithm), []).append(quote)
        return list(map(cheapest, rivals.values()))

    @property
    def machines(self) -> list[Quote]:
        """Each algorithm's cheapest way to decide, on each machine, without being told anything."""
        return self._each_algorithm("decide")

    @property
    def finding(self) -> list[Quote]:
        """The same for finding a solution, with QAOA."""
        return self._each_algorithm("find", "run once", "unproved")

    @property
    def told(self) -> list[Quote]:
        """The same two for designs that are told something. They enter no verdict."""
        return self._each_algorithm("decide", told=True) + self._each_algorithm("find", told=True)

    @property
    def winners(self) -> list[Quote]:
        """The cheapest way to a verdict on each machine."""
        quotes = [q for q in (*self.machines, *self.finding) if q.design.is_entrant]
        names = dict.fromkeys(quote.machine for quote in quotes)
        return [cheapest(quote for quote in quotes if quote.machine == name) for name in names]

    @property
    def verdicts(self) -> list[Verdict]:
        with localcontext(Emax=MAX_EMAX):
            return [Verdict.of(quote, self.classical) for quote in self.winners]

    @property
    def verdict(self) -> str:
        """On the chosen machine."""
        for first in self.verdicts:
            return f"{first.text}, on {first.machine}."
        return "No winner: no quantum design takes this instance."

    def row(self) -> dict[str, Any]:
        """For JSON. A number beyond the range of a float is a string, such as "1.2e+3500"."""
        return {
            "schema": SCHEMA,
            "instance": self.instance,
            "family": self.family,
            "options": dict(self.settings),
            "evidence": "modelled",
            "trees": {name: for_json(asdict(size)) for name, size in self.trees.items()},
            "costs": [for_json(asdict(cost)) for cost in self.costs],
            "machines": [quote.row() for quote in self.machines],
            "finding": [quote.row() for quote in self.finding],
            "told": [quote.row() for quote in self.told],
            "designs": [quote.row() for quote in self.quotes],
            "walk_trees": {name: for_json(asdict(size)) for name, size in self.walk_trees.items()},
            "trade_off": [
                {"algorithm": design.algorithm, "circuit": design.circuit, **asdict(footprint)}
                for design, footprint in self.trade_off
            ],
            "delta": self.delta,
            "error_budget": self.error_budget,
            "circuit_check": self.circuit_check,
            "classical": _baseline(self.classical),
            "baselines": list(map(_baseline, self.baselines)),
            "notes": list(self.notes),
            "verdicts": [for_json(asdict(verdict)) for verdict in self.verdicts],
            "verdict": self.verdict,
        }


def _baseline(record: Record) -> dict[str, Any]:
    own = {key: record.details[key] for key in ("objective", "proved") if key in record.details}
    return record.model_dump(include={"method", "status", "answer", "correct", "seconds"}) | own
