"""The cost of non-Clifford gates and of small arithmetic (sections 2 and 4.3). Logs are base 2."""

import math
from dataclasses import dataclass

from qcsp.core.numbers import ceil_log


@dataclass(frozen=True)
class Cost:
    """Layers and number of Toffoli or T gates. Clifford gates are free (section 1.1)."""

    depth: float = 0
    count: float = 0

    def __add__(self, later: "Cost") -> "Cost":
        return Cost(self.depth + later.depth, self.count + later.count)

    def __mul__(self, times: float) -> "Cost":
        return Cost(self.depth * times, self.count * times)

    def copies(self, number: float) -> "Cost":
        """That many side by side."""
        return Cost(self.depth if number else 0, self.count * number)

    def beside(self, other: "Cost") -> "Cost":
        return Cost(max(self.depth, other.depth), self.count + other.count)


def _floor_log(number: float) -> int:
    return max(1, math.floor(number)).bit_length() - 1


def rotation(uses: float) -> Cost:
    """Section 4.7: a rotation by repeat-until-success, accurate enough for 2^`uses` uses."""
    gates = 1.15 * uses + 9.2
    return Cost(gates, gates)


@dataclass(frozen=True)
class GateSet:
    controlled: int = 0
    """Each gate has this many more controls; one in R_A under phase estimation."""
    free_uncompute: bool = True
    """An AND is undone by a measurement, so c controls take c − 1 Toffolis and not 2c − 3."""

    def toffoli(self, controls: float) -> Cost:
        controls += self.controlled
        if controls < 2:
            return Cost()
        count = controls - 1 if self.free_uncompute else 2 * controls - 3
        return Cost(2 * ceil_log(controls) - 1, count)

    @property
    def cnot(self) -> Cost:
        return self.toffoli(1)

    def layers(self, toffoli_layers: int, toffolis: int, cnot_layers: int, cnots: int) -> Cost:
        toffoli, cnot = self.toffoli(2), self.cnot
        return Cost(
            toffoli_layers * toffoli.depth + cnot_layers * cnot.depth,
            toffolis * toffoli.count + cnots * cnot.count,
        )

    def swap(self, bits: int) -> Cost:
        """A controlled swap, as three Toffolis for each pair of bits."""
        return (self.toffoli(2) * 3).copies(bits)

    def adder(self, bits: int) -> Cost:
        """Draper et al.'s out-of-place carry-lookahead adder: 8 Toffoli layers at 10 bits."""
        if bits == 1:
            return self.layers(1, 1, 2, 2)
        toffolis = 5 * bits - 3 * bits.bit_count() - 3 * _floor_log(bits) - 1
        return self.layers(_floor_log(bits) + _floor_log(bits / 3) + 4, toffolis, 3, 3 * bits - 1)

    def comparator(self, bits: int) -> Cost:
        """Their in-place comparator."""
        toffolis = max(1, 6 * bits - (bits - 1).bit_count() - 2 * _floor_log(bits - 1) - 7)
        return self.layers(2 * _floor_log(bits) + 5, toffolis, 2, 2 * bits - 2)

    def increment(self) -> Cost:
        """Section 4.8: of an 8-bit counter."""
        return self.layers(14, 38, 3, 25)

    def sum_of_bits(self, bits: int) -> Cost:
        """Section 4.6: a binary tree of adders."""
        levels = range(1, ceil_log(bits) + 1)
        return sum((self.adder(t).copies(math.ceil(bits / 2**t)) for t in levels), Cost())
