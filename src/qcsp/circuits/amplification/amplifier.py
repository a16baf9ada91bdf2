"""The one skeleton of all amplification circuits: an oracle, then a phase on the start state."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache, cached_property
from math import pi, prod

from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.amplification.queries import our_query, users_query
from qcsp.circuits.arithmetic.superposition import uniform
from qcsp.circuits.gateset.circuit import Block, Circuit, EarlyStop, Oracle, Part, Series
from qcsp.circuits.gateset.gates import Control, Gate, Phase, U, X, conjugated, inverse, pattern, ry
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.circuits.promises import Layout, MarksSolutions
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.problems.model import Model


@dataclass(frozen=True)
class Iteration:
    """One query. Grover's is the default."""

    solution_phase: float = pi
    start_phase: float = pi
    flag_turn: float | None = None
    """If set, solutions first turn a flag by RY of this, and both phases need the flag at 0."""


class Amplifier:
    """Builds circuits on one model. They share their blocks, so the oracle is lowered once."""

    def __init__(
        self,
        model: Model,
        oracle: OracleStyle | MarksSolutions,
        *,
        with_flag: bool,
        only_signs: bool = True,
    ) -> None:
        """`oracle` is the style of ours, or a user's. With `only_signs`, every iteration is Grover's."""
        self._model = model
        self._users = oracle if isinstance(oracle, MarksSolutions) else None
        wide = isinstance(oracle, OracleStyle) and oracle.oracle == "low-depth"
        self._workspace = workspace = Workspace(wide)
        self._registers = [workspace.new(register_size(len(domain))) for domain in model.domains]
        self._values = [qubit for register in self._registers for qubit in register]
        if not self._values:
            raise Unsupported("no variable has a choice of values, so there is nothing to search")
        self._flag = workspace.new(with_flag)
        self._flag_at_0 = pattern(self._flag, 0)
        pairs = zip(self._registers, model.domains, strict=True)
        self._start = Block(g for register, domain in pairs for g in uniform(register, len(domain)))
        if isinstance(oracle, OracleStyle):
            self._query = our_query(workspace, model, self._registers, oracle, len(self._flag))
        else:
            self._query = users_query(workspace, oracle, self._registers, only_signs=only_signs)
        self._mark, self._diffuse = cache(self._build_mark), cache(self._build_diffusion)

    def _spare_for(self, controls: tuple[Control, ...]) -> tuple[int, ...]:
        return self._workspace.spare(len(controls) - 2)

    def _build_mark(self, phase: float, flag_turn: float | None) -> Block:
        solved, spare = self._query.solved, self._query.spare
        if solved is None:
            assert (phase, flag_turn) == (pi, None)
            return Block([])
        if flag_turn is None:
            return Block([Phase(solved, phase, spare)])
        # The turn and the sign together are a reflection, so one query does both.
        (flag,) = self._flag
        flip: Gate = X(flag, solved, spare)
        return Block(conjugated([ry(flag, (flag_turn - pi) / 2)], [flip]))

    @cached_property
    def promises(self) -> list[MarksSolutions]:
        """The oracle's. A user's is followed by that of the gates around it, if there are any."""
        blocks = [*self._query.before, self._mark(pi, None), *self._query.after]
        layout = Layout(self._registers, only_values=True)
        whole = MarksSolutions(blocks, self._workspace.qubits, layout, self._model)
        if self._users is None:
            return [whole]
        return (
            [self._users, whole]
            if self._query.before[0].gates or self._query.solved
            else [self._users]
        )

    def _build_diffusion(self, phase: float) -> Block:
        at_start = pattern(self._values, 0) + self._flag_at_0
        shift = Phase(at_start, phase, self._spare_for(at_start))
        return Block(conjugated(inverse(self._start.gates), [shift]))

    def circuit(
        self, iterations: Callable[[], Iterable[Iteration]], queries: int, *, measure_flag: bool
    ) -> Circuit:
        blocks = [block for step in iterations() for block in self._blocks_of(step)]
        return self._around(blocks, queries, measure_flag)

    def like(
        self,
        typical: Iteration,
        iterations: Callable[[], Iterable[Iteration]],
        queries: int,
        *,
        opening: Sequence[Iteration] = (),
        measure_flag: bool,
    ) -> Circuit:
        """The same at any length: it is counted as `opening` and then `typical` over and over."""
        body: list[Part] = [block for step in opening[:queries] for block in self._blocks_of(step)]
        if queries > len(opening):
            body.append(Series.repeating(Series(self._blocks_of(typical)), queries - len(opening)))
        return replace(
            self._around(body, queries, measure_flag),
            written_out=lambda: self.circuit(iterations, queries, measure_flag=measure_flag).blocks,
        )

    def _blocks_of(self, step: Iteration) -> list[Block]:
        mark = self._mark(step.solution_phase, step.flag_turn)
        return [*self._query.before, mark, *self._query.after, self._diffuse(step.start_phase)]

    def _around(self, body: Sequence[Part], queries: int, measure_flag: bool) -> Circuit:
        before, after = self._query.before, self._query.after
        each = len(before) + len(after) + 2
        stops = range(each + 1, each * queries + 2, each)
        sizes = [len(domain) for domain in self._model.domains] if self._users else []
        return Circuit(
            self._workspace.qubits,
            [self._start, *body],
            {"values": self._values},
            early_stop=EarlyStop(self._flag[0], stops) if measure_flag and queries else None,
            amplitudes=self._most_amplitudes(),
            oracle=Oracle(len(self._values + self._flag), before[0], after[-1], sizes),
            has_toffolis=self._users is None or self._users.has_toffolis,
            promises=lambda: self.promises,
        )

    def _most_amplitudes(self) -> int:
        sizes = [len(domain) for domain in self._model.domains]
        turned = {g.target for g in self._query.before[0].gates if isinstance(g, U)}
        # The Fourier basis spreads one sum's register at a time.
        spread = 1 << min(len(turned), max(map(len, self._registers)) + 4)
        return prod(sizes) * max(2, spread) << len(self._flag)
