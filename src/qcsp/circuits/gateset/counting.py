"""The sizes of a circuit that go into a record."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from weakref import WeakKeyDictionary

from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.decompose import borrowing_toffolis, narrowed
from qcsp.circuits.gateset.gates import And, Gate, Phase, U, X, angles_off
from qcsp.circuits.gateset.scheduling import depth_of
from qcsp.circuits.gateset.tally import PricingRule, tally


@dataclass(frozen=True)
class GateCounts:
    qubits: int
    cx: int
    u3: int
    depth: int
    """Layers of U3 and CX; measurements add none."""
    toffoli: int | None
    rotations: int | None


@dataclass(frozen=True, eq=False)
class NonClifford:
    toffolis: int
    """Exact and relative-phase ones alike, uncomputation included."""
    rotations: int
    """One-qubit gates outside the Toffolis with an angle that is no multiple of π/4."""


class AsBuilt(PricingRule[NonClifford]):
    """Every gate that the circuit has, before it is lowered to U3 and CX."""

    price = NonClifford

    def steps(self, gates: Sequence[Gate]) -> Iterator[tuple[NonClifford, Sequence[int]]]:
        # Equal prices are one object, so that they are quick to count.
        shared = cache(NonClifford)
        return ((shared(_toffolis(gate), _rotations(gate)), ()) for gate in gates)


# Circuits share blocks, and a cache must not keep them alive.
_as_built: WeakKeyDictionary[Block, NonClifford] = WeakKeyDictionary()


def count(circuit: Circuit) -> GateCounts:
    uses = Counter[Block]()
    for block, times in circuit.series.uses().items():
        uses[block.original] += times
    cx = sum(times * block.lowered.cx for block, times in uses.items())
    gates = sum(times * len(block.lowered.target) for block, times in uses.items())
    toffoli = rotations = None
    if circuit.has_toffolis:
        _as_built.update((b, tally([b], AsBuilt())) for b in uses if b not in _as_built)
        toffoli = sum(times * _as_built[block].toffolis for block, times in uses.items())
        rotations = sum(times * _as_built[block].rotations for block, times in uses.items())
    depth = depth_of(circuit.series, circuit.qubits)
    return GateCounts(circuit.qubits, cx, gates - cx, depth, toffoli, rotations)


def _toffolis(gate: Gate) -> int:
    """Each decomposition of k controls takes 2k − 3 Toffolis, given clean qubits."""
    if borrowing := borrowing_toffolis(gate):
        return borrowing
    match gate:
        case And():
            return 1
        case X(_, controls):
            return max(0, 2 * len(controls) - 3)
        case Phase(controls, angle) if angle == math.pi:
            return max(0, 2 * len(controls) - 5)
        case Phase(controls, _, spare):
            few_spare = len(spare) < len(controls) - 2
            return 2 * (2 * len(controls) - 3) if few_spare else max(0, 2 * len(controls) - 4)
    return 0


def _rotations(gate: Gate) -> int:
    if isinstance(gate, X | And):
        return 0
    turns = (part for part in narrowed(gate) if isinstance(part, U))
    return sum(angles_off((u.theta, u.phi, u.lam), math.pi / 4) > 0 for u in turns)
