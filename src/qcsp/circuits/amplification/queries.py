"""The gates of one query, from our oracle or from a user's."""

from collections.abc import Callable, Sequence
from copy import deepcopy
from dataclasses import dataclass, replace

from qcsp.circuits.amplification.oracle import OracleStyle, is_solution
from qcsp.circuits.checks.violations import membership
from qcsp.circuits.gateset.circuit import Block, Imported
from qcsp.circuits.gateset.gates import (
    And,
    Control,
    Gate,
    Phase,
    X,
    conjugated,
    cx,
    h,
    inverse,
    moved,
)
from qcsp.circuits.gateset.workspace import Workspace
from qcsp.circuits.promises import MarksSolutions, Registers
from qcsp.core.errors import Unsupported
from qcsp.core.registers import register_size
from qcsp.problems.model import Model


@dataclass(frozen=True)
class Query:
    """Between `before` and `after`, the controls `solved` hold on the solutions alone."""

    before: Sequence[Block]
    solved: tuple[Control, ...] | None
    """None if the blocks themselves give the solutions the sign −1, and can do nothing else."""
    after: Sequence[Block]
    spare: tuple[int, ...] = ()
    """For a gate on `solved`."""


def our_query(
    workspace: Workspace, model: Model, registers: Registers, style: OracleStyle, flags: int
) -> Query:
    def build(on: Workspace, room: int | None) -> Query:
        with on.section() as section:
            solved = tuple(is_solution(section, model, registers, style, room))
            spare = on.spare(len(solved) + flags - 2)
        return Query([Block(section.gates)], solved, [Block(inverse(section.gates))], spare)

    if style.max_qubits is None:
        return build(workspace, None)
    return build(workspace, _best_room(workspace, build, style.max_qubits))


def _best_room(
    workspace: Workspace, build: Callable[[Workspace, int | None], Query], most: int
) -> int | None:
    """For the violations' flags; or None, if counting the violations takes fewer CX gates."""

    def tried(room: int | None) -> tuple[int, int]:
        query = build(trial := deepcopy(workspace), room)
        assert query.solved is not None
        mark = Block([Phase(query.solved, spare=query.spare)])
        # The reflection about the start borrows qubits too.
        trial.spare(workspace.qubits - 2)
        return trial.qubits, 2 * query.before[0].lowered.cx + mark.lowered.cx

    room = max(0, most - workspace.qubits)
    # Sums and spare qubits need room too, and how much is known only from a trial.
    while (packed := tried(room))[0] > most and room:
        room = max(0, room - (packed[0] - most))
    candidates = {room: packed, None: tried(None)}
    if fitting := [each for each, (qubits, _) in candidates.items() if qubits <= most]:
        return min(fitting, key=lambda each: candidates[each][1])
    fewest = min(qubits for qubits, _ in candidates.values())
    raise Unsupported(f"max_qubits={most} is too few: our narrowest circuit for it has {fewest}")


def users_query(
    workspace: Workspace, oracle: MarksSolutions, registers: Registers, *, only_signs: bool
) -> Query:
    """A sign takes one call of the oracle. Any other phase, or a flag, takes two."""
    layout, gates = oracle.layout, oracle.blocks[0].gates
    ours = [qubit for register in registers for qubit in register]
    given = {} if layout.one_hot else dict(zip(layout.inputs, ours, strict=True))
    ancillas = workspace.take(oracle.qubits - len(given))
    rest = iter(ancillas)
    place = [given[qubit] if qubit in given else next(rest) for qubit in range(oracle.qubits)]
    target = None if layout.target is None else place[layout.target]
    call = Imported((moved(gate, place) for gate in gates), target)
    enter: list[Gate] = []
    for register, hot in zip(registers, layout.registers, strict=True) if layout.one_hot else ():
        enter += _spelled_out(register, [place[qubit] for qubit in hot])
    solved: tuple[Control, ...] | None = None
    if only_signs:
        enter += [] if target is None else [X(target), h(target)]
        before, after = [Block(enter), call], [Block(inverse(enter))]
    elif target is not None:
        before, solved = [Block(enter), call], ((target, True),)
        after = [call, Block(inverse(enter))]
    else:
        # A Hadamard test, which compares the input's sign with that of the first assignment.
        ancillas += (taken := workspace.take(1 + len(ours)))
        test, *first = taken
        swaps = [
            gate
            for pair in zip(ours, first, strict=True)
            for gate in conjugated([cx(*pair)], [X(pair[0], ((test, True), (pair[1], True)))])
        ]
        enter = [h(test), *swaps, *enter]
        before = [Block(enter), call, Block(inverse(enter))]
        first_solves = oracle.model.satisfied_by([domain[0] for domain in oracle.model.domains])
        solved, after = ((test, not first_solves),), [Block(enter), call, Block(inverse(enter))]
    workspace.give_back(ancillas)
    return Query(before, solved, after)


def recoded(
    workspace: Workspace,
    registers: Registers,
    narrow: Model,
    declared: Model,
    query_on: Callable[[Registers], Query],
) -> Query:
    """A query that wants indices into the `declared` domains, on those into the `narrow` ones."""
    if narrow.domains == declared.domains:
        return query_on(registers)
    with workspace.section() as section:
        wider = []
        for register, some, every in zip(registers, narrow.domains, declared.domains, strict=True):
            wider.append(register if some == every else section.take(register_size(len(every))))
            for place, qubit in enumerate(wider[-1]) if some != every else ():
                ones = [i for i, value in enumerate(some) if every.index(value) >> place & 1]
                section.add(membership(register, ones, len(some)).into(section, qubit))
        query = query_on(wider)
    before, after = Block(section.gates), Block(inverse(section.gates))
    return replace(query, before=[before, *query.before], after=[*query.after, after])


def _spelled_out(binary: Sequence[int], hot: Sequence[int]) -> list[Gate]:
    """Set the qubit of the index's value, by moving a 1 up for each bit."""
    gates: list[Gate] = [X(hot[0])]
    for place, qubit in enumerate(binary):
        for low in range(min(2**place, len(hot) - 2**place)):
            high = hot[low + 2**place]
            gates += [And(high, ((hot[low], True), (qubit, True))), cx(high, hot[low])]
    return gates
