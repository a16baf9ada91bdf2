"""What a circuit asks of an error-corrected machine. Clifford gates are absorbed by measurements."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from fractions import Fraction
from functools import cache
from itertools import chain

from qcsp.circuits.gateset.decompose import borrowing_toffolis, narrowed
from qcsp.circuits.gateset.gates import And, Gate, Phase, U, angles_off
from qcsp.circuits.gateset.tally import PricingRule
from qcsp.core.numbers import ceil_log
from qcsp.costs.machine.uncompute import leaves_zero


@dataclass(frozen=True, eq=False)
class MachineCounts:
    toffolis: int = 0
    """Those that consume a CCZ state."""
    measurements: int = 0
    """ANDs that are undone by measurement, and the read-out."""
    t_gates: int = 0
    rotations: int = 0
    depth: int = 0
    """Layers of Toffolis, T gates and measurements."""
    rotation_depth: int = 0

    def __add__(self, later: "MachineCounts") -> "MachineCounts":
        return MachineCounts(*map(sum, zip(astuple(self), astuple(later), strict=True)))

    def __mul__(self, times: float | Fraction) -> "MachineCounts":
        """A mean is rounded up."""
        return MachineCounts(*(math.ceil(each * Fraction(times)) for each in astuple(self)))

    def t_gates_a_rotation(self, error: float) -> int:
        """Kliuchnikov et al.'s mixed fallback, as qdk has it. All rotations share `error`."""
        return math.ceil(0.53 * (math.log2(max(1, self.rotations)) - math.log2(error)) + 4.86)

    def layers(self, error: float) -> int:
        """The depth once the rotations are T gates."""
        return self.depth + self.rotation_depth * self.t_gates_a_rotation(error)


def read_out(qubits: int) -> MachineCounts:
    return MachineCounts(measurements=qubits, depth=1)


@dataclass(frozen=True)
class OnAMachine(PricingRule[MachineCounts]):
    """An AND that is undone takes a measurement in place of a Toffoli, and so no CCZ state."""

    data: Sequence[int]
    """The gates leave all qubits but these at 0."""

    price = MachineCounts
    depths = ("depth", "rotation_depth")

    def steps(self, gates: Sequence[Gate]) -> Iterator[tuple[MachineCounts, Sequence[int]]]:
        return chain.from_iterable(map(_parts, gates, leaves_zero(gates, self.data)))


def _parts(gate: Gate, zero: bool) -> Iterator[tuple[MachineCounts, list[int]]]:
    if isinstance(gate, U):
        yield _turn(gate.theta, gate.phi, gate.lam), [gate.target]
        return
    qubits = [qubit for qubit, _ in gate.controls]
    spare = () if isinstance(gate, And) else gate.spare
    if borrowing := borrowing_toffolis(gate):
        targets = [] if isinstance(gate, Phase) else [gate.target]
        yield MachineCounts(toffolis=borrowing, depth=borrowing), [*qubits, *targets]
    elif not isinstance(gate, Phase):
        yield _controlled_not(len(qubits), len(spare), zero), [*qubits, gate.target, *spare]
    elif gate.angle != math.pi and 0 < len(spare) < len(qubits) - 2:
        # A flag is set, turned and unset. Written out, its Toffolis would pass for T gates.
        setting = _controlled_not(len(qubits), len(spare) - 1, False)
        yield setting * 2 + _turn(gate.angle), [*qubits, *spare]
    elif gate.angle != math.pi:
        parts = list(narrowed(gate))
        yield from chain.from_iterable(map(_parts, parts, leaves_zero(parts, qubits)))
    elif qubits:
        yield _controlled_not(len(qubits) - 1, len(spare), False), [*qubits, *spare]


@cache
def _controlled_not(controls: int, spare: int, zero: bool) -> MachineCounts:
    if controls < 2:
        return MachineCounts()
    if (ands := controls - 2) > spare:
        # Khattar and Gidney's construction borrows qubits that are not at 0.
        return MachineCounts(toffolis=2 * controls - 3, depth=2 * controls - 3)
    return MachineCounts(ands + (not zero), ands + zero, depth=2 * ceil_log(controls) - 1)


@cache
def _turn(*angles: float) -> MachineCounts:
    rotations = angles_off(angles, math.pi / 4)
    t_gates = angles_off(angles, math.pi / 2) - rotations
    return MachineCounts(
        t_gates=t_gates, rotations=rotations, depth=t_gates, rotation_depth=rotations
    )
