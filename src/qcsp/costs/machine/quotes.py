"""Designs, their prices on a machine, and the choice among them."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import asdict, dataclass, fields
from decimal import Decimal
from typing import Any, Literal

from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.footprint import DoesNotFit, Footprint
from qcsp.costs.machine.machine import Machine
from qcsp.costs.machine.pricing import fastest, footprints, least_seconds

Goal = Literal["decide", "find", "run once", "unproved"]
"""`unproved` ends when it first meets the optimum, which it cannot know."""
Basis = Literal[
    "computed",
    "p sampled",
    "if unsolvable",
    "simulated",
    "modelled",
    "run",
    "at worst",
    "if optimal",
]


@dataclass(frozen=True)
class Design:
    algorithm: str
    circuit: str
    """The options that build it."""
    goal: Goal
    work: Computation
    sampled: bool = False
    """Its tree was too large to count, and may be far larger than was assumed."""
    given: tuple[str, ...] = ()
    """What it is told. Then it is shown apart, and enters no verdict."""

    basis: Basis = "computed"
    """How its repeats were found. docs/costs.md explains each word."""

    @property
    def is_entrant(self) -> bool:
        """It is told nothing, and ends with a solution or a verdict."""
        return not self.given and self.goal in ("decide", "find")

    def on(self, name: str, machine: Machine) -> "Quote":
        try:
            found = fastest(self.work, machine)
        except DoesNotFit as reason:
            return Quote(self, name, None, least_seconds(self.work, machine), str(reason))
        return Quote(self, name, found, Decimal(found.seconds))


@dataclass(frozen=True)
class Quote:
    design: Design
    machine: str
    footprint: Footprint | None
    least_seconds: Decimal
    """The run time, or a floor under it if the design does not fit."""
    too_large: str | None = None

    @property
    def rank(self) -> tuple[bool, Decimal, int]:
        """Those that fit come first, in the order in which they end."""
        return self.footprint is None, self.least_seconds, self.design.work.qubits

    def row(self) -> dict[str, Any]:
        design, counts = self.design, self.design.work.counts
        empty = dict.fromkeys(field.name for field in fields(Footprint))
        return {
            "algorithm": design.algorithm,
            "circuit": design.circuit,
            "goal": design.goal,
            "given": list(design.given),
            "basis": design.basis,
            "sampled_tree": design.sampled,
            "machine": self.machine,
            "logical_qubits": design.work.qubits,
            "toffoli_count": for_json(counts.toffolis),
            "t_count": for_json(counts.t_gates),
            "rotation_count": for_json(counts.rotations),
            "measurement_count": for_json(counts.measurements),
            **(asdict(self.footprint) if self.footprint else empty),
            "least_seconds": for_json(self.least_seconds),
            "too_large": self.too_large,
        }


def cheapest(quotes: Iterable[Quote]) -> Quote:
    return min(quotes, key=lambda quote: quote.rank)


def trade_off(designs: Iterable[Design], machine: Machine) -> list[tuple[Design, Footprint]]:
    """From the fastest to the smallest: those that none beats in both time and qubits."""
    every = []
    for design in designs:
        with suppress(DoesNotFit):
            every += [(design, found) for found in footprints(design.work, machine)]
    kept: list[tuple[Design, Footprint]] = []
    for design, found in sorted(every, key=lambda each: (each[1].seconds, each[1].physical_qubits)):
        if not kept or found.physical_qubits < kept[-1][1].physical_qubits:
            kept.append((design, found))
    return kept


def for_json(value: Any) -> Any:
    """A number beyond the range of a float becomes a string, such as "1.2e+3500"."""
    if isinstance(value, dict):
        return {key: for_json(item) for key, item in value.items()}
    if isinstance(value, tuple | list):
        return list(map(for_json, value))
    if isinstance(value, Decimal | int) and value >= 10**300:
        return f"{Decimal(value):.6e}"
    if isinstance(value, Decimal) or (isinstance(value, int) and value >= 2**63):
        return float(value)
    return value
