"""Check that a user's `accept` marks exactly the solutions, and that `reject` cuts off none."""

from collections.abc import Iterator, Sequence
from itertools import count, islice

from qcsp.backends.simulators.factored.cases import LEAST_AMPLITUDE
from qcsp.backends.simulators.factored.paths import FIRST_CASES, Simulator
from qcsp.checking.oracles.cases import Batch, Question
from qcsp.checking.oracles.diagnosis import CHANGED, MARKED, MISSED, value_at
from qcsp.checking.oracles.formula import TRUE, Node
from qcsp.checking.oracles.solver import FormulaSolver
from qcsp.checking.verdict import Fault
from qcsp.circuits.promises import Layout
from qcsp.circuits.walks.users_tree import Predicate, Predicates, UsersTree
from qcsp.core.errors import CIRCUIT_IS_WRONG, TooLarge, WrongCircuit
from qcsp.core.registers import into_registers
from qcsp.problems.instance import Instance
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Path

# A node is a tuple here, and a part of a formula.
_BYTES_A_NODE = 2000
_ENOUGH_CONFLICTS = 10**9


class WrongPredicate(WrongCircuit):
    def __init__(self, fault: Fault) -> None:
        super().__init__(f"{CIRCUIT_IS_WRONG}: {fault}")
        self.fault = fault


def checked_tree(
    pair: Predicates, shape: StaticOrder, instance: Instance, memory_mb: float
) -> UsersTree:
    """Both run on every node, so their tree is proved to hold the solutions and no other marks."""
    level, nodes, leaves = [Path()], list[Path](), dict[Path, bool]()
    accept, reject = _Reader("accept", pair.accept), _Reader("reject", pair.reject)
    while level:
        nodes += level
        below: list[Path] = []
        for path, accepted, rejected in zip(level, accept(level), reject(level), strict=True):
            # Qrisp never asks `reject` about the last level.
            rejected = rejected and len(path) < shape.depth
            if accepted and (fault := _wrongly_accepted(path, rejected, shape, instance)):
                raise WrongPredicate(fault)
            if accepted or rejected or len(path) == shape.depth:
                leaves[path] = accepted
            else:
                below += [(*path, child) for child in range(shape.width(1))]
        if (len(nodes) + len(below)) * _BYTES_A_NODE > memory_mb * 2**20:
            raise TooLarge(
                f"the tree of accept and reject has over {len(nodes):,} nodes, and is checked whole"
            )
        level = below
    if fault := _lost_solution(leaves, shape, instance):
        raise WrongPredicate(fault)
    return UsersTree(shape, pair, leaves, sorted(nodes))


class _Reader:
    def __init__(self, name: str, predicate: Predicate) -> None:
        self._name, self._predicate = name, predicate
        self._simulator, self._most = Simulator(predicate.gates), FIRST_CASES

    def __call__(self, paths: Sequence[Path]) -> Iterator[bool]:
        predicate, rest = self._predicate, iter(paths)
        while some := list(islice(rest, self._most)):
            bits = list(Batch.of(list(map(predicate.state_of, some)), predicate.qubits).columns)
            run = self._simulator.run(bits, len(some))
            self._most = self._simulator.most_cases
            no = abs(run.amplitudes(bits))
            bits[predicate.result] = (1 << len(some)) - 1
            for path, off, on in zip(some, no, abs(run.amplitudes(bits)), strict=True):
                if max(off, on) < LEAST_AMPLITUDE:
                    cause = (
                        f"{self._name} changes a qubit besides its result, at the node {list(path)}"
                    )
                    raise WrongPredicate(Fault(CHANGED, cause))
                yield bool(on > off)


def _shown(instance: Instance, kind: str, message: str, values: Sequence[int]) -> Fault:
    solution = instance.solution(values)
    return Fault(kind, message, solution, instance.solution_text(solution))


def _wrongly_accepted(
    path: Path, rejected: bool, shape: StaticOrder, instance: Instance
) -> Fault | None:
    if len(path) < len(shape.order):
        unset = instance.variable_name(shape.order[len(path)])
        return Fault(MARKED, f"accept marks the node {list(path)}, where {unset} has no value yet")
    index = dict(zip(shape.order, path, strict=False))
    values = [value_at(index[v], domain) for v, domain in enumerate(shape.model.domains)]
    if broken := instance.violation(instance.solution(values)):
        return _shown(instance, MARKED, f"accept marks this input, but {broken}", values)
    return (
        _shown(instance, MISSED, "accept and reject both hold on it", values) if rejected else None
    )


def _lost_solution(
    leaves: dict[Path, bool], shape: StaticOrder, instance: Instance
) -> Fault | None:
    """A solver looks for one that passes through a dead end, and is accepted nowhere."""
    domains, variables = shape.model.domains, len(shape.order)
    registers = into_registers(count(), map(len, domains))
    question = Question(shape.model, Layout(registers, one_hot=True))
    formula, through = question.formula, dict[Path, Node]({(): TRUE})
    accepted = {path[:variables] for path, marked in leaves.items() if marked}
    dead = {path[:variables] for path in leaves} - accepted
    for path in dead:
        for depth, (variable, child) in enumerate(zip(shape.order, path, strict=False), start=1):
            if path[:depth] not in through:
                own = [question.inputs[qubit] for qubit in registers[variable][child : child + 1]]
                through[path[:depth]] = formula.all_of([through[path[: depth - 1]], *(own or [0])])
    with FormulaSolver(formula, question.inputs, _ENOUGH_CONFLICTS) as solver:
        case = solver.where([question.rules.solution, formula.any_of(through[p] for p in dead)])
    if case is None:
        return None
    indices = question.indices(case)
    whole = tuple(indices[variable] for variable in shape.order)
    cut = next(
        (whole[:d] for d in range(min(variables + 1, shape.depth)) if whole[:d] in leaves), None
    )
    cause = "accept does not mark this solution"
    if cut is not None:
        last = (
            f"once {instance.variable_name(shape.order[len(cut) - 1])} is set"
            if cut
            else "at the root"
        )
        cause = f"reject cuts off this solution, {last}"
    return _shown(instance, MISSED, cause, [d[i] for d, i in zip(domains, indices, strict=True)])
