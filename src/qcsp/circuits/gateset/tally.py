"""The one pass over a circuit's gates that every count of them takes. A rule says what each costs."""

from abc import ABC, abstractmethod
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import fields
from typing import TYPE_CHECKING, ClassVar, Generic, TypeVar

from qcsp.circuits.gateset.circuit import Block
from qcsp.circuits.gateset.gates import Gate

if TYPE_CHECKING:
    from _typeshed import DataclassInstance

Price = TypeVar("Price", bound="DataclassInstance")


class PricingRule(ABC, Generic[Price]):
    price: type[Price]
    """A frozen dataclass of numbers."""
    depths: ClassVar[tuple[str, ...]] = ()
    """Those of its fields that add up along the longest path. The others add up over all gates."""

    @abstractmethod
    def steps(self, gates: Sequence[Gate]) -> Iterable[tuple[Price, Sequence[int]]]:
        """What the gates cost, in their order, with the qubits that each step keeps busy."""


def tally(blocks: Iterable[Block], rule: PricingRule[Price]) -> Price:
    """Each step starts as soon as its qubits are free."""
    times = Counter[Price]()
    busy = {name: defaultdict[int, float](int) for name in rule.depths}
    for price, qubits in rule.steps([gate for block in blocks for gate in block.gates]):
        times[price] += 1
        for name, until in busy.items():
            end = max(map(until.__getitem__, qubits), default=0) + getattr(price, name)
            for qubit in qubits:
                until[qubit] = end

    def total(name: str) -> float:
        if name in busy:
            return max(busy[name].values(), default=0)
        return sum(getattr(price, name) * count for price, count in times.items())

    return rule.price(*(total(field.name) for field in fields(rule.price)))
