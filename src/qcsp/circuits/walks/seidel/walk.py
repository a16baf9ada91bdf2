"""Seidel et al.'s circuit: Qrisp's `QuantumBacktrackingTree` under phase estimation."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import qrisp
from qrisp.alg_primitives.logic_synthesis.gray_synthesis import compiled_gates, compiled_pt_gates
from qrisp.circuit.qubit import qubit_hash
from qrisp.quantum_backtracking import QuantumBacktrackingTree

from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.from_qiskit import gates_of
from qcsp.circuits.walks.detection import WalkCircuit
from qcsp.circuits.walks.seidel.oracles import Oracles
from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.simple import Exclude, NotEqual
from qcsp.problems.model import Model
from qcsp.trees.plain.static_order import StaticOrder
from qcsp.trees.tree import Path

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


def _tree_of(search: StaticOrder) -> Any:
    if not search.uniform_binary:
        raise Unsupported(
            "Qrisp's tree needs the same power of two of children at every node; set tree=padded"
        )
    oracles = Oracles(search)
    return _tree(search.depth, search.width(1).bit_length() - 1, oracles.accept, oracles.reject)


@_fresh_numbering()
def controlled_step(search: StaticOrder) -> Circuit:
    tree = _tree_of(search)
    tree.quantum_step(ctrl=[qrisp.QuantumBool()[0]])
    return _compile(tree, {})


@_fresh_numbering()
def detection(search: StaticOrder, precision: int) -> WalkCircuit:
    tree = _tree_of(search)
    depth, bits = search.depth, tree.branch_qa[0].size
    tree.init_node([])
    phase = tree.estimate_phase(precision)
    branches = [qubit for register in tree.branch_qa[::-1] for qubit in register]

    def path_of(reading: int) -> Path:
        height = (reading % 2 ** (depth + 1)).bit_length() - 1
        steps = reading >> (depth + 1)
        return tuple(steps >> (bits * level) & (2**bits - 1) for level in range(depth - height))

    registers = {"phase": list(phase), "node": [*tree.h, *branches]}
    return WalkCircuit(_compile(tree, registers), path_of)


@_fresh_numbering()
def bare_diffuser(depth: int, even: bool) -> Circuit:
    """One controlled diffuser of a binary tree whose oracles cost nothing."""

    def never(_tree: Any) -> Any:
        return qrisp.QuantumBool()

    tree = _tree(depth, 1, never, never)
    tree.qstep_diffuser(even=even, ctrl=[qrisp.QuantumBool()[0]])
    return _compile(tree, {})


def _tree(depth: int, bits: int, accept: Any, reject: Any) -> Any:
    # The oracles read no register below the node's height, which is what the optimisation needs.
    return QuantumBacktrackingTree(
        depth,
        qrisp.QuantumFloat(bits),
        qrisp.auto_uncompute(accept),
        qrisp.auto_uncompute(reject),
        subspace_optimization=True,
    )


def _compile(tree: Any, registers: dict[str, list[Any]]) -> Circuit:
    compiled = tree.qs.compile()
    index = {qubit: number for number, qubit in enumerate(compiled.qubits)}
    gates = gates_of(compiled.transpile().to_qiskit(), range(len(index)))
    measured = {name: [index[qubit] for qubit in qubits] for name, qubits in registers.items()}
    return Circuit(len(index), [Block(gates)], measured, has_toffolis=False)


def warm_up() -> None:
    """Qrisp compiles kernels of its own during its first circuit, which no task should pay for."""
    model = Model(((0, 1), (0, 1)), (Exclude(0, frozenset({0})), NotEqual(0, 1)))
    detection(StaticOrder.of(model), precision=1)
