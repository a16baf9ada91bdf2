"""Amplification that starts from a random descent. Its leaves say whether they are solutions."""

from functools import cached_property

from qcsp.circuits.amplification.amplifier import Iteration, Skeleton, marking
from qcsp.circuits.gateset.circuit import Block, Circuit, Part, Promise
from qcsp.circuits.gateset.gates import Phase, pattern
from qcsp.circuits.walks.inferring.descent import Descent


class DescentAmplifier(Skeleton):
    def __init__(self, descent: Descent, *, with_flag: bool) -> None:
        self._descent, self._up = descent, descent.up()
        super().__init__(descent.down(), [descent.qubits] * with_flag)

    @cached_property
    def promises(self) -> list[Promise]:
        return [self._descent.promise()]

    def _build_mark(self, phase: float, flag_turn: float | None) -> Block:
        return marking(((self._descent.solved, True),), (), self._flag, phase, flag_turn)

    def _build_diffusion(self, phase: float) -> Block:
        coins = self._descent.coins
        at_start = pattern([*coins, *self._flag], 0)
        clean = sorted(set(range(self._descent.qubits)).difference(coins))
        return Block([Phase(at_start, phase, tuple(clean[: len(at_start) - 2]))])

    def _parts_of(self, step: Iteration) -> list[Part]:
        mark = self._mark(step.solution_phase, step.flag_turn)
        return [mark, self._up, self._diffuse(step.start_phase), self._start]

    def _bare(self) -> Circuit:
        return Circuit(
            self._descent.qubits + len(self._flag),
            [],
            {"values": list(self._descent.holds.values())},
            promises=lambda: self.promises,
            garbage=[*self._descent.garbage, *self._flag],
            seldom_branches=True,
        )
