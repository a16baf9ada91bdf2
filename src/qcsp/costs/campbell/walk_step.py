"""One controlled reflection of the walk, line by line (Algorithms 6 to 12).

Each part follows the text. Where the text leaves a choice, the docstring names ours.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Self

from qcsp.core.numbers import ceil_log
from qcsp.costs.campbell.gates import Cost, GateSet, rotation

_CONTROLLED = GateSet(controlled=True)


@dataclass(frozen=True)
class Reflection(ABC):
    variables: int
    constraints: int
    k: int
    """Colours, or literals in a clause."""
    log_uses: float
    """log2 of how often the reflection is used, which sets the accuracy of its rotations."""
    gates: GateSet = _CONTROLLED

    _SCRATCH_PASSES: ClassVar[int] = 2
    """A step that needs scratch bits clears them itself, so it pays for them twice."""

    @property
    @abstractmethod
    def r(self) -> int:
        """Bits for a value or ∗."""

    @property
    def s(self) -> int:
        """Bits for a variable's number."""
        return ceil_log(self.variables + 1)

    @property
    @abstractmethod
    def predicate(self) -> Cost:
        """P(x)."""

    @property
    @abstractmethod
    def heuristic(self) -> Cost:
        """h(x)."""

    @property
    def count_colours(self) -> Cost:
        return Cost()

    @abstractmethod
    def diffusion(self, *, with_root: bool) -> Cost:
        """Algorithm 10. Only R_A has the root's diffuser."""

    @property
    @abstractmethod
    def qubits(self) -> int:
        """The registers that the algorithms declare, without their subroutines' ancillas."""

    @property
    def _conversion_qubits(self) -> int:
        return self.variables**2 * (2 * self.r + self.s)

    @property
    def _swapped_registers(self) -> int:
        """One for each odd level."""
        return self.variables // 2

    @property
    def on_even_levels(self) -> Self:
        """How the steps that Algorithm 6 takes only at an even level are priced."""
        return self

    @property
    def conversion(self) -> Cost:
        """Algorithm 7, there and back."""
        gates, n, r, s = self.gates, self.variables, self.r, self.s
        spread = (
            gates.cnot.copies(n * (r + s))
            + gates.toffoli(s).copies(n * (n // 2)) * self._SCRATCH_PASSES
            + gates.toffoli(s + 2).copies(n * n * r)
            + gates.swap((r + s) * self._swapped_registers)
        )
        gather = gates.layers(0, 0, 4 * ceil_log(n), 4 * (n - 1) * n * r)
        return (spread * 2 + gather) * 2

    @property
    def fan_out(self) -> Cost:
        """One gate for each bit, however many copies it makes; and the fan-in."""
        return self.gates.cnot.copies(self.variables * self.r) * 2

    @property
    def other(self) -> Cost:
        """Lines 4, 5 and 7 (section 4.8)."""
        is_assigned = Cost(2 * ceil_log(self.r) + 1, self.gates.toffoli(self.r).count)
        return (is_assigned * 2 + self.gates.increment()) * 2 + self.gates.toffoli(2)

    def total(self, *, with_root: bool = True) -> Cost:
        even = self.on_even_levels
        compute = self.count_colours.beside(even.predicate).beside(even.heuristic)
        uncompute = self.count_colours.beside(self.predicate).beside(even.heuristic)
        around = self.conversion + self.fan_out + self.other
        return around + (compute + uncompute) + self.diffusion(with_root=with_root)

    def _all_assigned(self) -> Cost:
        """Lines 3 to 5 of Algorithm 8, and 4 to 6 of Algorithm 12."""
        unassigned = self.gates.toffoli(self.r).copies(self.variables)
        return unassigned * 2 + self.gates.toffoli(self.variables + 1)

    def _choose_diffuser(self, diffuser: Cost, *, with_root: bool) -> Cost:
        """Algorithm 10 around D. Once A and B are set, the outer control is not needed."""
        below_root = self.gates.toffoli(3) * 2 + diffuser
        if not with_root:
            return below_root
        hadamard = Cost(2, 2)
        at_root = (
            self._controlled_rotation + diffuser + hadamard * 2 + GateSet().toffoli(self.r + 2)
        )
        return self.gates.toffoli(self.s) * 2 + below_root + at_root

    @property
    def _controlled_rotation(self) -> Cost:
        return rotation(self.log_uses) + Cost(8, 20)


class ColouringReflection(Reflection):
    @property
    def r(self) -> int:
        return ceil_log(self.k + 1)

    @property
    def qubits(self) -> int:
        n, k = self.variables, self.k
        return self._conversion_qubits + n * n * (k + 1) * self.r + n * n * k + self.constraints

    @property
    def predicate(self) -> Cost:
        """Algorithm 8."""
        gates = self.gates
        edge = (gates.cnot * 2).copies(self.r) + gates.toffoli(self.r) * 2 + gates.toffoli(2)
        return (
            edge.copies(self.constraints) * 2
            + gates.toffoli(self.constraints)
            + self._all_assigned()
        )

    @property
    def heuristic(self) -> Cost:
        """Algorithm 9. The sums run over the k colours, the maximum over the n vertices."""
        gates, n, k, r = self.gates, self.variables, self.k, self.r
        saturation = (
            gates.toffoli(r).copies(2 * self.constraints * k)
            + gates.toffoli(n).copies(n * k)
            + gates.sum_of_bits(k).copies(n)
        )
        compare = gates.comparator(r) + gates.swap(r + self.s)
        maximum = Cost(compare.depth * ceil_log(n), compare.count * (n - 1))
        return (saturation + maximum) * 2 + gates.cnot.copies(self.s)

    @property
    def count_colours(self) -> Cost:
        """Algorithm 11."""
        gates, n, k = self.gates, self.variables, self.k
        used = (
            gates.toffoli(self.r).copies(n * k) + gates.toffoli(n).copies(k) + gates.sum_of_bits(k)
        )
        prefixes = Cost()
        for length in range(1, self.r + 1):
            prefixes = prefixes.beside(gates.toffoli(length).copies(2**length))
        return used * 2 + prefixes

    def diffusion(self, *, with_root: bool) -> Cost:
        """D = V U V†, with V by one round of amplitude amplification, for each c side by side."""
        gates, r = self.gates, self.r
        guess = self._controlled_rotation.beside(Cost(2, 2 * r))
        prepare = guess * 3 + gates.toffoli(r + 1) + gates.comparator(r)
        diffuser = prepare * 2 + gates.toffoli(r)
        swap = GateSet().swap(r + 2)
        swap_tree = Cost(swap.depth * r, swap.count * (self.k - 1))
        return swap_tree * 2 + self._choose_diffuser(diffuser, with_root=with_root).copies(self.k)


class SatReflection(Reflection):
    """Section 5. A fourth, fictitious value makes diffusion cheap and the tree 3/2 as large."""

    TREE_GROWTH = 3 / 2

    @property
    def r(self) -> int:
        return 2

    @property
    def qubits(self) -> int:
        return self._conversion_qubits + self.constraints * (2 * self.variables + 1)

    @property
    def predicate(self) -> Cost:
        """Algorithm 12."""
        gates, n = self.gates, self.variables
        fictitious = gates.toffoli(2).copies(n) * 2 + gates.toffoli(n)
        checks = gates.toffoli(self.k).copies(self.constraints) * 2
        checks += fictitious * self._SCRATCH_PASSES
        return checks + gates.toffoli(self.constraints + 1) + self._all_assigned()

    @property
    def heuristic(self) -> Cost:
        """Section 5.2."""
        return self.gates.cnot.copies(self.s) + self.gates.increment()

    def diffusion(self, *, with_root: bool) -> Cost:
        """Section 4.7's case of a power of two, where V is Hadamard gates."""
        diffuser = Cost(2 * (ceil_log(self.r - 1) + 3), 10 * self.r - 9)
        return self._choose_diffuser(diffuser, with_root=with_root)
