"""The one skeleton of all amplification circuits: an oracle, then a phase on the start state."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from copy import deepcopy
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from math import pi, prod

from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.amplification.queries import Query, our_query, recoded, users_query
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


def marking(
    solved: tuple[Control, ...],
    spare: tuple[int, ...],
    flag: Sequence[int],
    phase: float,
    flag_turn: float | None,
) -> Block:
    if flag_turn is None:
        return Block([Phase(solved, phase, spare)])
    # The turn and the sign together are a reflection, so one query does both.
    flip: Gate = X(flag[0], solved, spare)
    return Block(conjugated([ry(flag[0], (flag_turn - pi) / 2)], [flip]))


class Skeleton(ABC):
    """Builds circuits on one start state. They share their blocks, so each is lowered once."""

    def __init__(self, start: Part, flag: Sequence[int]) -> None:
        self._start, self._flag = start, flag
        self._mark, self._diffuse = cache(self._build_mark), cache(self._build_diffusion)

    @abstractmethod
    def _build_mark(self, phase: float, flag_turn: float | None) -> Block: ...

    @abstractmethod
    def _build_diffusion(self, phase: float) -> Block: ...

    @abstractmethod
    def _parts_of(self, step: Iteration) -> list[Part]: ...

    @abstractmethod
    def _bare(self) -> Circuit:
        """All that its circuits have in common."""

    def circuit(
        self, iterations: Callable[[], Iterable[Iteration]], queries: int, *, measure_flag: bool
    ) -> Circuit:
        parts = [part for step in iterations() for part in self._parts_of(step)]
        return self._around(parts, queries, measure_flag)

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
        body = [part for step in opening[:queries] for part in self._parts_of(step)]
        if queries > len(opening):
            body.append(Series.repeating(Series(self._parts_of(typical)), queries - len(opening)))
        return replace(
            self._around(body, queries, measure_flag),
            written_out=lambda: self.circuit(iterations, queries, measure_flag=measure_flag).blocks,
        )

    def _around(self, body: Sequence[Part], queries: int, measure_flag: bool) -> Circuit:
        stop = None
        if measure_flag and queries:
            first, each = self._start.length, Series(body).length // queries
            stop = EarlyStop(self._flag[0], range(first + each, first + each * queries + 1, each))
        return replace(self._bare(), parts=[self._start, *body], early_stop=stop)


class Amplifier(Skeleton):
    """It starts from every assignment of the model's domains alike."""

    def __init__(
        self,
        model: Model,
        oracle: OracleStyle | MarksSolutions,
        *,
        with_flag: bool,
        only_signs: bool = True,
        to_check: Sequence[Model] = (),
    ) -> None:
        """`oracle` is the style of ours, or a user's, which may be for wider domains.

        With `only_signs`, every iteration is Grover's. Each of `to_check` says the same as the
        model on its domains. Our oracle tests the cheapest, but is still held to the model.
        """
        self._model = model
        self._users = oracle if isinstance(oracle, MarksSolutions) else None
        wide = isinstance(oracle, OracleStyle) and oracle.oracle == "low-depth"
        self._workspace = workspace = Workspace(wide)
        self._registers = [workspace.new(register_size(len(domain))) for domain in model.domains]
        self._values = [qubit for register in self._registers for qubit in register]
        if not self._values:
            raise Unsupported("no variable has a choice of values, so there is nothing to search")
        pairs = zip(self._registers, model.domains, strict=True)
        self._spread = [g for register, domain in pairs for g in uniform(register, len(domain))]
        super().__init__(Block(self._spread), workspace.new(with_flag))
        if isinstance(oracle, OracleStyle):
            build = partial(self._our_query, oracle)
            self._query = build(workspace, _cheapest(to_check or [model], workspace, build))
        else:
            query = partial(users_query, workspace, oracle, only_signs=only_signs)
            self._query = recoded(workspace, self._registers, model, oracle.model, query)

    def _our_query(self, style: OracleStyle, workspace: Workspace, checked: Model) -> Query:
        query = partial(our_query, workspace, checked, style=style, flags=len(self._flag))
        return recoded(workspace, self._registers, self._model, checked, query)

    def _build_mark(self, phase: float, flag_turn: float | None) -> Block:
        if self._query.solved is None:
            assert (phase, flag_turn) == (pi, None)
            return Block([])
        return marking(self._query.solved, self._query.spare, self._flag, phase, flag_turn)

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
        at_start = pattern([*self._values, *self._flag], 0)
        shift = Phase(at_start, phase, self._workspace.spare(len(at_start) - 2))
        return Block(conjugated(inverse(self._spread), [shift]))

    def _parts_of(self, step: Iteration) -> list[Part]:
        mark = self._mark(step.solution_phase, step.flag_turn)
        return [*self._query.before, mark, *self._query.after, self._diffuse(step.start_phase)]

    def _bare(self) -> Circuit:
        before, after = self._query.before, self._query.after
        sizes = [len(domain) for domain in self._model.domains] if self._users else []
        return Circuit(
            self._workspace.qubits,
            [],
            {"values": self._values},
            amplitudes=self._most_amplitudes(),
            oracle=Oracle(len(self._values) + len(self._flag), before[0], after[-1], sizes),
            has_toffolis=self._users is None or self._users.has_toffolis,
            promises=lambda: self.promises,
        )

    def _most_amplitudes(self) -> int:
        sizes = [len(domain) for domain in self._model.domains]
        ours = self._query.before[0 if self._users else -1]
        turned = {gate.target for gate in ours.gates if isinstance(gate, U)}
        # The Fourier basis spreads one sum's register at a time.
        spread = 1 << min(len(turned), max(map(len, self._registers)) + 4)
        return prod(sizes) * max(2, spread) << len(self._flag)


def _cheapest(
    models: Sequence[Model], workspace: Workspace, build: Callable[[Workspace, Model], Query]
) -> Model:
    cx: dict[int, int] = {}
    for index, model in enumerate(models) if len(models) > 1 else ():
        # One of them may not fit in `max_qubits`.
        with suppress(Unsupported):
            cx[index] = sum(block.lowered.cx for block in build(deepcopy(workspace), model).before)
    return models[min(cx, key=cx.__getitem__, default=0)]
