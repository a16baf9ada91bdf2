"""Seidel et al.'s circuit: Qrisp's `QuantumBacktrackingTree` under phase estimation."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import lru_cache, partial
from inspect import signature
from typing import Any

import qrisp
from qrisp.alg_primitives.logic_synthesis.gray_synthesis import compiled_gates, compiled_pt_gates
from qrisp.circuit.qubit import qubit_hash
from qrisp.quantum_backtracking import QuantumBacktrackingTree

from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.from_qiskit import gates_of
from qcsp.circuits.imported.from_qrisp import as_written, compiled
from qcsp.circuits.imported.translation import translated
from qcsp.circuits.promises import ReflectionGates, ReflectsTree
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.circuits.walks.seidel.oracles import Oracles
from qcsp.circuits.walks.step import R_A, R_B
from qcsp.circuits.walks.users_tree import Predicate, Predicates, UsersTree
from qcsp.core.errors import InputError, Unsupported
from qcsp.core.user_files import UserFile
from qcsp.problems.constraints.simple import Exclude, NotEqual
from qcsp.problems.instance import Instance
from qcsp.problems.model import BOOLEAN, Model
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Backtracking, Path

# Far above the numbers that Qrisp gives to the qubits of its cached gates outside a build.
_FIRST_NUMBER = 2**40


@contextmanager
def _fresh_numbering() -> Iterator[None]:
    """Make a circuit independent of those built before it.

    Qrisp hashes qubits and variables by running counters and iterates over sets of them, so its
    gate order, and with it the counts, would depend on which tasks a worker had already run. Its
    caches go too, because filling one advances the counters.
    """
    compiled_gates.clear()
    compiled_pt_gates.clear()
    variables = qrisp.QuantumVariable
    saved = qubit_hash[0], variables.creation_counter[0], variables.live_qvs, variables.name_tracker
    qubit_hash[0] = variables.creation_counter[0] = _FIRST_NUMBER
    variables.live_qvs, variables.name_tracker = [], {}
    try:
        yield
    finally:
        qubit_hash[0], variables.creation_counter[0] = saved[:2]
        variables.live_qvs, variables.name_tracker = saved[2:]


def _require_uniform(shape: StaticOrder) -> None:
    if not shape.uniform_binary:
        raise Unsupported(
            "Qrisp's tree needs the same power of two of children at every node; set tree=padded"
        )


def _bits(shape: StaticOrder) -> int:
    return shape.width(1).bit_length() - 1


def _tree_of(search: StaticOrder | UsersTree, root: Path) -> tuple[Any, Path]:
    """Qrisp's tree below `root`, and the steps above that which its registers hold."""
    if isinstance(search, UsersTree):
        pair, shape = search.predicates, search.shape
        functions = pair.accept.function, pair.reject.function
        tree = _tree(shape.depth, _bits(shape), *functions, pair.subspace_optimization)
        # As in Qrisp's own `Subtree`, the functions still see the registers of the whole tree.
        tree.max_depth -= len(root)
        return tree, root
    below = search.below(root)
    _require_uniform(below)
    oracles = Oracles(below)
    return _tree(below.depth, _bits(below), oracles.accept, oracles.reject), ()


def _node_qubits(tree: Any) -> list[Any]:
    return [*tree.h, *(qubit for register in tree.branch_qa[::-1] for qubit in register)]


def _state_of(depth: int, bits: int, above: Path, path: Path) -> int:
    """On `_node_qubits`."""
    steps = sum(child << bits * level for level, child in enumerate(above + path))
    return steps << depth + 1 | 1 << depth - len(above + path)


@_fresh_numbering()
def controlled_step(search: StaticOrder | UsersTree) -> Circuit:
    tree, _ = _tree_of(search, ())
    tree.quantum_step(ctrl=[qrisp.QuantumBool()[0]])
    return replace(_compile(tree, {}), promises=lambda: [_step_promise(search, ())])


@_fresh_numbering()
def detection(search: StaticOrder | UsersTree, root: Path, precision: int) -> WalkCircuit:
    tree, above = _tree_of(search, root)
    depth, bits = len(tree.branch_qa), tree.branch_qa[0].size
    tree.h[:] = tree.max_depth
    for register, child in zip(tree.branch_qa[::-1], above, strict=False):
        register[:] = child
    phase = tree.estimate_phase(precision)

    def path_of(reading: int) -> Path:
        height = (reading % 2 ** (depth + 1)).bit_length() - 1
        steps, levels = reading >> (depth + 1), range(len(above), depth - height)
        return tuple(steps >> (bits * level) & (2**bits - 1) for level in levels)

    circuit = _compile(tree, {"phase": list(phase), "node": _node_qubits(tree)})
    return WalkCircuit(replace(circuit, promises=lambda: [_step_promise(search, root)]), path_of)


@lru_cache(4)
@_fresh_numbering()
def _step_promise(search: StaticOrder | UsersTree, root: Path) -> ReflectsTree:
    """Qrisp's compiler mixes up the steps, so one is built again, and checked as it is written."""
    tree, above = _tree_of(search, root)
    control = qrisp.QuantumBool(qs=tree.qs)[0]
    tree.quantum_step(ctrl=[control])
    return _promise(tree, control, (R_A, R_B), search, root, above)


def _promise(
    tree: Any,
    control: Any,
    parities: Sequence[int],
    search: Backtracking,
    root: Path = (),
    above: Path = (),
) -> ReflectsTree:
    node = _node_qubits(tree)
    circuit = translated(as_written(tree.qs, [*node, control]))
    step = ReflectionGates([Block(circuit.gates)], parities, len(node))
    state_of = partial(_state_of, len(tree.branch_qa), tree.branch_qa[0].size, above)
    return ReflectsTree(search, root, 1, state_of, circuit.qubits, [step])


def bare_diffuser(depth: int, even: bool) -> Circuit:
    """One controlled diffuser of a binary tree whose oracles cost nothing."""

    def never(_tree: Any) -> Any:
        return qrisp.QuantumBool()

    def built() -> tuple[Any, Any]:
        tree = _tree(depth, 1, never, never)
        control = qrisp.QuantumBool()
        tree.qstep_diffuser(even=even, ctrl=[control[0]])
        return tree, control

    @_fresh_numbering()
    def promises() -> list[ReflectsTree]:
        unmarked = Model((BOOLEAN,) * depth, (Exclude(depth - 1, frozenset(BOOLEAN)),))
        tree, control = built()
        return [_promise(tree, control[0], [(depth + 1 + even) % 2], StaticOrder.of(unmarked))]

    with _fresh_numbering():
        return replace(_compile(built()[0], {}), promises=promises)


def users_predicates(
    shape: StaticOrder,
    instance: Instance,
    accept: UserFile,
    reject: UserFile,
    optimised: bool | None,
) -> Predicates:
    _require_uniform(shape)
    pair = (_predicate(shape, instance, file) for file in (accept, reject))
    return Predicates(next(pair), next(pair), bool(optimised))


@_fresh_numbering()
def _predicate(shape: StaticOrder, instance: Instance, file: UserFile) -> Predicate:
    written = file.function()
    takes_instance = len(signature(written).parameters) > 1

    def function(tree: Any) -> Any:
        with file.running():
            result = written(tree, instance) if takes_instance else written(tree)
        if not (isinstance(result, qrisp.QuantumVariable) and result.size == 1):
            raise InputError(f"{file.member} must return a QuantumBool", file.shown)
        return result

    tree = _tree(shape.depth, _bits(shape), function, function)
    with file.running():
        result = tree.accept()
        qrisp.merge(tree.h, result)
        node = _node_qubits(tree)
        circuit = compiled(tree.qs, [*node, result[0]])
    gates = gates_of(circuit, range(circuit.num_qubits))
    state_of = partial(_state_of, shape.depth, _bits(shape), ())
    return Predicate(function, gates, circuit.num_qubits, len(node), state_of)


def _tree(depth: int, bits: int, accept: Any, reject: Any, optimised: bool = True) -> Any:
    # Our oracles read no register below the node's height, which is what the optimisation needs.
    return QuantumBacktrackingTree(
        depth,
        qrisp.QuantumFloat(bits),
        qrisp.auto_uncompute(accept),
        qrisp.auto_uncompute(reject),
        subspace_optimization=optimised,
    )


def _compile(tree: Any, registers: dict[str, list[Any]]) -> Circuit:
    whole = tree.qs.compile()
    index = {qubit: number for number, qubit in enumerate(whole.qubits)}
    gates = gates_of(whole.transpile().to_qiskit(), range(len(index)))
    measured = {name: [index[qubit] for qubit in qubits] for name, qubits in registers.items()}
    return Circuit(len(index), [Block(gates)], measured, has_toffolis=False)


def warm_up() -> None:
    """Qrisp compiles kernels of its own during its first circuit, which no task should pay for."""
    model = Model(((0, 1), (0, 1)), (Exclude(0, frozenset({0})), NotEqual(0, 1)))
    detection(StaticOrder.of(model), (), precision=1)
