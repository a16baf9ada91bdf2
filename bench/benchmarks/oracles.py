"""Oracles as people write them in Qiskit, faults to plant in them, and the truth by brute force."""

from itertools import cycle, pairwise, product
from math import pi
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

import numpy as np
from qiskit import QuantumCircuit, QuantumRegister, transpile
from qiskit.circuit import CircuitInstruction
from qiskit.circuit.library import CXGate, HGate, QFTGate, RYGate, SGate, TGate, XGate, ZGate
from qiskit_aer import AerSimulator

import qcsp

STYLES = ("mcx", "relative-phase", "custom-gates", "fourier")
FAMILIES = ("sat", "colouring", "sudoku", "kakuro", "model")
_MOST_QUBITS = 12
_WHOLE_IN_AER = ["u3", "x", "h", "p", "cx", "cp", "ccx"]


def registers_of(instance, one_hot=False):
    sizes = [len(d) if one_hot else (len(d) - 1).bit_length() for d in instance.model.domains]
    return [list(range(*ends)) for ends in pairwise(np.cumsum([0, *sizes]).tolist())]


def _violations(instance, one_hot):
    """For each flag, the disjoint patterns that raise it, as {qubit: value}."""
    model, registers = instance.model, registers_of(instance, one_hot)

    def spelt(variable, code):
        return {qubit: code >> place & 1 for place, qubit in enumerate(registers[variable])}

    def code_of(index):
        return 1 << index if one_hot else index

    for variable, domain in enumerate(model.domains):
        valid = set(map(code_of, range(len(domain))))
        yield [spelt(variable, c) for c in range(2 ** len(registers[variable])) if c not in valid]
    for constraint in model.constraints:
        scope, patterns = constraint.scope, []
        for indices in product(*(range(len(model.domains[v])) for v in scope)):
            pairs = list(zip(scope, indices, strict=True))
            if not constraint.holds({v: model.domains[v][i] for v, i in pairs}):
                patterns.append({q: x for v, i in pairs for q, x in spelt(v, code_of(i)).items()})
        yield patterns


def _flip(circuit, pattern, target, scratch=None):
    """With scratch qubits, by a chain of relative-phase Toffolis."""
    qubits = list(pattern)
    if not qubits:
        circuit.x(target)
    elif scratch is None or len(qubits) < 2:
        circuit.mcx(qubits, target, ctrl_state=sum(x << i for i, x in enumerate(pattern.values())))
    else:
        chain = circuit.copy_empty_like()
        for qubit in qubits:
            if not pattern[qubit]:
                chain.x(qubit)
        links = [qubits[0], *scratch[: len(qubits) - 2]]
        for link, qubit, following in zip(links, qubits[1:], links[1:], strict=False):
            chain.rccx(link, qubit, following)
        circuit.compose(chain, inplace=True)
        circuit.ccx(links[-1], qubits[-1], target)
        circuit.compose(chain.inverse(), inplace=True)


def written(instance, style="mcx", *, one_hot=False, target=False):
    """A target is the last qubit."""
    tests = [patterns for patterns in _violations(instance, one_hot) if patterns]
    inputs = sum(map(len, registers_of(instance, one_hot)))
    flags = len(tests).bit_length() + 1 if style == "fourier" else max(1, len(tests))
    widest = max([flags, *(len(pattern) for patterns in tests for pattern in patterns)])
    spare = max(0, widest - 2) if style == "relative-phase" else 0
    sizes = {"x": inputs, "flags": flags, "scratch": spare, "out": int(target)}
    circuit = QuantumCircuit(*(QuantumRegister(size, name) for name, size in sizes.items() if size))
    flag = list(range(inputs, inputs + flags))
    scratch = [flag[-1] + 1 + i for i in range(spare)] if style == "relative-phase" else None
    compute = circuit.copy_empty_like()
    if style == "fourier" and tests:
        compute.append(QFTGate(flags - 1), flag[1:])
    for number, patterns in enumerate(tests):
        part = circuit.copy_empty_like()
        for pattern in patterns:
            _flip(part, pattern, flag[0 if style == "fourier" else number], scratch)
        if style == "custom-gates":
            compute.append(part.to_gate(label=f"rule {number}"), compute.qubits)
            compute.barrier()
            continue
        compute.compose(part, inplace=True)
        if style == "fourier":
            for place, qubit in enumerate(flag[1:]):
                compute.cp(2 * pi * 2**place / 2 ** (flags - 1), flag[0], qubit)
            compute.compose(part, inplace=True)
    if style == "fourier" and tests:
        compute.append(QFTGate(flags - 1).inverse(), flag[1:])
    circuit.compose(compute, inplace=True)
    if target:
        _flip(circuit, dict.fromkeys(flag, 0), circuit.num_qubits - 1, scratch)
    else:
        circuit.x(flag[-1])
        circuit.h(flag[-1])
        _flip(circuit, dict.fromkeys(flag[:-1], 0), flag[-1], scratch)
        circuit.h(flag[-1])
        circuit.x(flag[-1])
    circuit.compose(compute.inverse(), inplace=True)
    return circuit


def transpiled(circuit, level):
    settings = {"optimization_level": level, "qubits_initially_zero": False, "seed_transpiler": 1}
    return transpile(circuit, basis_gates=["u3", "cx"], **settings)


def with_a_fault(circuit, random):
    """One gate is dropped, added, moved to another qubit or given another angle."""
    faulty, qubits = circuit.copy(), circuit.qubits
    place = random.randrange(len(circuit.data))
    old, kind = circuit.data[place], random.choice(["drop", "add", "move", "turn"])
    others = [qubit for qubit in qubits if qubit not in old.qubits]
    if kind == "move" and others:
        wires = list(old.qubits)
        wires[random.randrange(len(wires))] = random.choice(others)
        faulty.data[place] = old.replace(qubits=wires)
    elif kind == "turn" and old.name in ("u3", "cp"):
        angles = list(old.params)
        angles[random.randrange(len(angles))] += random.choice([0.05, 0.5, pi / 2])
        faulty.data[place] = CircuitInstruction(old.operation.base_class(*angles), old.qubits)
    elif kind == "drop":
        del faulty.data[place]
    else:
        gates = [XGate(), ZGate(), HGate(), SGate(), TGate(), RYGate(0.3), CXGate()]
        gate = random.choice(gates)
        faulty.data.insert(place, CircuitInstruction(gate, random.sample(qubits, gate.num_qubits)))
    return faulty


def is_solution(instance, code, one_hot=False):
    values, registers = [], registers_of(instance, one_hot)
    for register, domain in zip(registers, instance.model.domains, strict=True):
        code, index = divmod(code, 2 ** len(register))
        if one_hot:
            index = index.bit_length() - 1 if index.bit_count() == 1 else len(domain)
        if index >= len(domain):
            return False
        values.append(domain[index])
    return instance.violation(instance.solution(values)) is None


def _evolved(amplitudes, circuit):
    norm, whole = np.linalg.norm(amplitudes), QuantumCircuit(circuit.num_qubits)
    whole.set_statevector(amplitudes / norm)
    settings = {"optimization_level": 0, "qubits_initially_zero": False}
    whole.compose(transpile(circuit, basis_gates=_WHOLE_IN_AER, **settings), inplace=True)
    whole.save_statevector()
    simulator = AerSimulator(method="statevector", max_parallel_threads=1)
    return norm * simulator.run(whole, shots=1).result().get_statevector().data


def is_right(circuit, instance, *, one_hot=False, target=False):
    """By Qiskit's state vector. Only a right oracle maps a random state of the inputs rightly."""
    codes = np.arange(2 ** sum(map(len, registers_of(instance, one_hot))))
    solved = np.array([is_solution(instance, int(code), one_hot) for code in codes])
    top, random = 1 << circuit.num_qubits - 1, np.random.default_rng(0)
    before, wanted = np.zeros((2, 2**circuit.num_qubits), complex)
    for start in (0, top)[: 1 + target]:
        before[codes + start] = amplitudes = np.exp(2j * pi * random.random(len(codes)))
        if target:
            wanted[codes + (start ^ top * solved)] = amplitudes
        else:
            wanted[codes] = np.where(solved, -amplitudes, amplitudes)
    after = _evolved(before, circuit)
    phase = np.vdot(wanted, after) / np.vdot(wanted, wanted)
    return bool(abs(abs(phase) - 1) < 1e-6 and np.abs(after - phase * wanted).max() < 1e-6)


def small_instance(family, random):
    """With few enough qubits for a state vector. Many have no solution."""
    if family == "sat":
        clauses = [
            [v * random.choice([1, -1]) for v in random.sample(range(1, 5), random.randint(1, 3))]
            for _ in range(random.randint(2, 5))
        ]
        return qcsp.read(clauses, family="sat")[0]
    if family == "colouring":
        edges = random.sample([(1, 2), (2, 3), (1, 3)], random.randint(1, 3))
        return qcsp.read(edges, family=family, options={"colours": random.choice([2, 3, 4])})[0]
    if family == "sudoku":
        options = {"size": 4, "blanks": 2, "kind": random.choice(["unique", "unsolvable"])}
        return qcsp.generate(family, options=options, seed=random.randrange(10**6))
    with TemporaryDirectory() as folder:
        file, total = Path(folder, "instance"), random.randint(1, 7)
        if family == "kakuro":
            file.write_text(f"\\ {random.randint(1, 4)}\\ \\\n\\{total} . .\n")
            return qcsp.read(file, family=family, options={"rules": "relaxed", "bits": 2})[0]
        rule = random.choice(["less: [a, b]", "not_equal: [a, c]", "alldifferent: [a, b, c]"])
        bound = f"sum: {{terms: {{a: 2, b: -1, c: 1}}, at_most: {total - 2}}}"
        variables = "variables: {a: 1..3, b: [0, 2, 5], c: 1..2}"
        file.write_text(f"{variables}\nconstraints: [{rule}, {bound}]")
        return qcsp.read(file, family=family)[0]


def trials(seed, faults_each=5):
    """A right oracle of a random family and style, then faulty copies, each with the truth."""
    random = Random(seed)
    for family in cycle(FAMILIES):
        circuit = None
        while circuit is None or circuit.num_qubits > _MOST_QUBITS:
            instance = small_instance(family, random)
            form = {"one_hot": random.random() < 0.15, "target": random.random() < 0.3}
            if sum(map(len, registers_of(instance, form["one_hot"]))) < _MOST_QUBITS:
                circuit = written(instance, random.choice(STYLES), **form)
        if (level := random.choice([None, None, None, 0, 1, 2, 3])) is not None:
            circuit = transpiled(circuit, level)
        options = {"encoding": "one-hot"} if form["one_hot"] else {}
        options |= {"target": circuit.num_qubits - 1} if form["target"] else {}
        faulty = (with_a_fault(circuit, random) for _ in range(faults_each if circuit.data else 0))
        for each in (circuit, *faulty):
            yield instance, each, options, is_right(each, instance, **form)
