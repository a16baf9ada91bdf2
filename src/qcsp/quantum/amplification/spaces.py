"""What amplification searches: a product of domains, or the paths of a tree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import prod

from qcsp.backends.deadline import Deadline
from qcsp.circuits.amplification.amplifier import Amplifier, Skeleton
from qcsp.circuits.amplification.descending import DescentAmplifier
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.promises import MarksSolutions
from qcsp.circuits.walks.inferring.descent import Descent, DescentLayout
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.problems.model import Model
from qcsp.problems.narrowing import narrowed_to
from qcsp.quantum.amplification.chances import Chance, chance_in_product, chance_of_descent
from qcsp.quantum.amplification.samplers import Space, checker
from qcsp.trees.inference.descents import forced_path, live_domains, most_odds
from qcsp.trees.inference.search import Inferring
from qcsp.trees.tree import Path

# A chance must stay within the range of a float.
MOST_BITS = 1000
_MOST_QUBITS = 10**6
_FEWEST_GATES_FIRST: list[DescentLayout] = ["kept", "wide", "narrow"]
Pins = Mapping[int, int]


@dataclass(frozen=True)
class Settled:
    """Inference has left nothing to search."""

    values: list[int] | None


class Product(Space):
    """Every assignment of the model's domains alike."""

    def __init__(
        self,
        model: Model,
        oracle: OracleStyle | MarksSolutions,
        pins: Pins,
        unsettled: Sequence[Model] = (),
    ) -> None:
        """Each of `unsettled` says the same in fewer constraints; the first on the same domains."""
        if sum(register_size(len(domain)) for domain in model.domains) > MOST_BITS:
            raise Unsupported(f"amplification takes assignments of up to {MOST_BITS} bits")
        self._model, self._oracle, self._pins, self._unsettled = model, oracle, pins, unsettled
        self._solution, self._amplifier = checker(model), cache(self._build)

    @property
    def states(self) -> int:
        return prod(map(len, self._model.domains))

    def _find_chance(self, seed: int, deadline: Deadline) -> Chance:
        return chance_in_product([*self._unsettled, self._model][0], self._pins, deadline)

    def amplifier(self, *, with_flag: bool, only_signs: bool = True) -> Skeleton:
        return self._amplifier(with_flag, only_signs or isinstance(self._oracle, OracleStyle))

    def _build(self, with_flag: bool, only_signs: bool) -> Amplifier:
        return Amplifier(
            self._model,
            self._oracle,
            with_flag=with_flag,
            only_signs=only_signs,
            to_check=self._unsettled,
        )

    def solution(self, reading: int) -> list[int] | None:
        return self._solution(reading)


def live_space(
    search: Inferring, model: Model, oracle: OracleStyle | MarksSolutions, pins: Pins
) -> Product | Settled:
    """The product of the values that are live at the root."""
    domains = live_domains(search)
    if not (search.children(()) or search.is_marked(())):
        return Settled(None)
    if all(len(domain) == 1 for domain in domains):
        values = [value for (value,) in domains]
        return Settled(values if model.satisfied_by(values) else None)
    if domains == model.domains:
        return Product(model, oracle, pins)
    unsettled = [narrowed_to(model, domains)]
    if isinstance(oracle, OracleStyle) and (oracle.oracle != "narrow" or oracle.max_qubits):
        # Values are cheaper to compare and add in the codes that they share, for more qubits.
        pairs = zip(domains, model.domains, strict=True)
        shared = tuple(live if len(live) == 1 else declared for live, declared in pairs)
        unsettled.append(replace(unsettled[0], domains=shared))
    space = Product(replace(model, domains=domains), oracle, {}, unsettled)
    if fixed := sum(len(a) == 1 < len(b) for a, b in zip(domains, model.domains, strict=True)):
        space.classical_part = f"the root's inference fixed {fixed} of {len(domains)} variables"
    return space


class TreePaths(Space):
    """The leaves of a tree, each as likely as a random descent makes it."""

    start_cost = 0.5

    def __init__(
        self,
        search: Inferring,
        root: Path,
        model: Model,
        pins: Pins,
        layout: DescentLayout | None,
        max_qubits: int | None,
    ) -> None:
        self._search, self._root, self._model, self._pins = search, root, model, pins
        self._layout, self._max_qubits = layout, max_qubits
        self._amplifier = cache(lambda flag: DescentAmplifier(self._descent(flag), with_flag=flag))
        self._descent = cache(self._fitting_descent)
        if root:
            self.classical_part = (
                f"filled {len(root)} of {search.depth} variables by classical moves"
            )

    @cached_property
    def states(self) -> int:
        return most_odds(self._model, live_domains(self._search, self._root))

    def _find_chance(self, seed: int, deadline: Deadline) -> Chance:
        return chance_of_descent(self._search, self._model, self._pins, seed)

    def amplifier(self, *, with_flag: bool, only_signs: bool = True) -> Skeleton:
        return self._amplifier(with_flag)

    def _fitting_descent(self, with_flag: bool) -> Descent:
        most, widths = min(self._max_qubits or _MOST_QUBITS, _MOST_QUBITS), []
        for layout in _FEWEST_GATES_FIRST if self._max_qubits else [self._layout or "wide"]:
            descent = Descent(self._search, self._root, layout)
            widths.append(descent.qubits + with_flag)
            if widths[-1] <= most:
                return descent
        if self._max_qubits == most:
            raise Unsupported(
                f"max_qubits={most} is too few: our narrowest descent has {min(widths)}"
            )
        raise Unsupported(f"a descent may have {most:,} qubits, and this has {min(widths):,}")

    def solution(self, reading: int) -> list[int] | None:
        rules, assigned = self._search.rules, self._search.literals_on(self._root)
        below = (each for place, each in enumerate(self._candidates) if reading >> place & 1)
        literals = sorted([*assigned, *below])
        values = [rules.value_of[literal] for literal in literals]
        one_each = [rules.variable_of[each] for each in literals] == [*range(self._search.depth)]
        return values if one_each and self._model.satisfied_by(values) else None

    @cached_property
    def _candidates(self) -> list[int]:
        return self._search.live_at(self._search.literals_on(self._root))


def path_space(
    search: Inferring,
    model: Model,
    pins: Pins,
    layout: DescentLayout | None = None,
    max_qubits: int | None = None,
) -> TreePaths | Settled:
    """The moves that are forced from the root on are made classically, which leaves p as it is."""
    root = forced_path(search)
    if not search.children(root):
        return Settled(search.solution_at(root))
    return TreePaths(search, root, model, pins, layout, max_qubits)
