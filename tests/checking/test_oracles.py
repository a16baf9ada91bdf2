"""`qcsp.check` on oracles written in Qiskit, against Qiskit's own state vector."""

from itertools import islice, product
from math import pi
from random import Random

import pytest
from benchmarks.oracles import STYLES, transpiled, trials, written
from qiskit import QuantumCircuit, transpile
from qiskit.circuit import Gate, Parameter
from qiskit.circuit.library import QFTGate
from qiskit.transpiler import CouplingMap
from support.models import declared

import qcsp

# Its solutions are 1 −2 3 and 1 2 3.
(FORMULA,) = qcsp.read([[1, 2], [1, -2], [3, -1]], family="sat")
(PATH,) = qcsp.read([(1, 2), (2, 3)], family="colouring", options={"colours": 3})
(BOARD,) = qcsp.read([[1, 0, 0, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 0, 2, 1]], family="sudoku")


def marking(qubits, *codes, extra=0):
    circuit = QuantumCircuit(qubits + extra)
    for code in codes:
        zeros = [q for q in range(qubits) if not code >> q & 1]
        for part in (zeros, None, zeros):
            if part is None:
                circuit.mcp(pi, list(range(1, qubits)), 0)
            elif part:
                circuit.x(part)
    return circuit


def then(circuit, name, *arguments):
    getattr(circuit, name)(*arguments)
    return circuit


@pytest.mark.parametrize("count", [12, pytest.param(240, marks=pytest.mark.slow)])
def test_planted_faults(count):
    seen = set()
    for instance, circuit, options, right in islice(trials(seed=count, faults_each=3), count):
        found = qcsp.check(instance, circuit, options=options)
        assert found.verdict == ("proved" if right else "wrong")
        seen.add(right)
    assert seen == {True, False}


@pytest.mark.parametrize(
    ("circuit", "fault", "counterexample", "words"),
    [
        (marking(3, 0b101), "missed solution", [1, 2, 3], "is a solution"),
        (marking(3, 0b101, 0b111, 0b001), "marked non-solution", [1, -2, -3], "clause 3 is false"),
        (marking(3, 0b101, 0b111, 0), "marked non-solution", [-1, -2, -3], "clause 1 is false"),
        (
            then(marking(3, 5, 7, extra=1), "mcx", [0, 1, 2], 3),
            "dirty ancilla",
            [1, 2, 3],
            "qubit 3",
        ),
        (then(marking(3, 5, 7, extra=1), "h", 3), "dirty ancilla", [-1, -2, -3], "superposition"),
        (then(marking(3, 5, 7, extra=1), "ry", 0.01, 3), "dirty ancilla", [-1, -2, -3], "qubit 3"),
        (then(marking(3, 5, 7), "ccx", 0, 1, 2), "changed input", [1, 2, -3], "variable 3"),
        (then(marking(3, 5, 7), "mcp", pi / 4, [0, 1], 2), "stray phase", [1, 2, 3], "0.25 π"),
    ],
)
def test_each_kind_of_fault(circuit, fault, counterexample, words):
    found = qcsp.check(FORMULA, circuit)
    assert (found.verdict, found.fault, found.counterexample) == ("wrong", fault, counterexample)
    assert words in found.message


def test_a_global_phase_is_no_fault():
    assert qcsp.check(FORMULA, marking(3, 0, 1, 2, 3, 4, 6)).verdict == "proved"


def test_a_code_that_is_no_value():
    codes = [
        a | b << 2 | c << 4 for a in range(4) for b in range(3) for c in range(3) if a != b != c
    ]
    found = qcsp.check(PATH, marking(6, *codes))
    assert (found.fault, found.counterexample[0]) == ("marked non-value", 4)
    assert "vertex 1" in found.message
    assert "codes=values" in found.hint
    assert qcsp.check(PATH, marking(6, *codes), options={"codes": "values"}).verdict == "proved"


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        (0b01_01_10, "each variable's bits"),
        (0b10_01_01, "input qubits reversed"),
        (0b01_10_10, "variables reversed"),
    ],
)
def test_a_reversal_is_named(code, hint):
    assert qcsp.check(BOARD, marking(6, 0b10_10_01)).verdict == "proved"
    found = qcsp.check(BOARD, marking(6, code))
    assert hint in found.hint
    assert "|" in found.shown


def test_other_misreadings_are_named():
    assert "all its qubits reversed" in qcsp.check(BOARD, written(BOARD).reverse_bits()).hint
    assert "target=6" in qcsp.check(FORMULA, written(FORMULA, target=True)).hint
    assert qcsp.check(FORMULA, marking(3, 1)).hint is None


def test_the_variables_may_lie_anywhere():
    circuit = written(FORMULA, target=True)
    assert (
        qcsp.check(FORMULA, circuit, options={"target": "out", "inputs": "x"}).verdict == "proved"
    )
    for inputs in ("6-4", "6,5,4", [6, 5, 4]):
        options = {"target": 0, "inputs": inputs}
        assert qcsp.check(FORMULA, circuit.reverse_bits(), options=options).verdict == "proved"


def test_a_target_may_start_at_1():
    circuit = then(written(FORMULA, target=True), "z", 6)
    assert qcsp.check(FORMULA, circuit, options={"target": 6}).fault == "stray phase"


def test_a_routed_circuit_is_read_by_its_layout():
    line = CouplingMap.from_line(6)
    routed = transpile(
        written(FORMULA),
        coupling_map=line,
        basis_gates=["u3", "cx"],
        seed_transpiler=1,
        qubits_initially_zero=False,
    )
    assert routed.layout.final_index_layout() != list(range(6))
    assert qcsp.check(FORMULA, routed, options={"inputs": "x"}).verdict == "proved"


def test_a_gate_is_not_known_by_its_name():
    impostor = Gate("ccz", 3, [])
    impostor.definition = marking(3, 0)
    circuit = marking(3, 0b101)
    circuit.append(impostor, range(3))
    assert qcsp.check(FORMULA, circuit).verdict == "wrong"


def test_its_sizes_are_those_of_its_gates():
    circuit = QuantumCircuit(4)
    circuit.rccx(0, 2, 3)
    circuit.z(3)
    circuit.rccx(0, 2, 3)
    circuit.ccx(0, 1, 2)
    circuit.h(2)
    circuit.ccx(0, 1, 2)
    found = qcsp.check(FORMULA, circuit)
    assert (found.qubits, found.toffoli) == (4, 4)
    assert found.cx == transpiled(circuit, 1).count_ops()["cx"]
    assert qcsp.check(FORMULA, transpiled(circuit, 1)).toffoli is None


@pytest.mark.parametrize("controls", [3, 4, 5, 9])
def test_a_wide_gate_borrows_idle_qubits_as_qiskit_does(controls):
    from qiskit.quantum_info import random_statevector

    from qcsp.circuits.gateset.circuit import Block, Circuit
    from qcsp.circuits.gateset.export import to_qiskit
    from qcsp.circuits.imported.translation import translated

    circuit = then(QuantumCircuit(controls + 3), "mcx", list(range(2, controls + 2)), 0)
    lowered = to_qiskit(Circuit(controls + 3, [Block(translated(circuit).gates)]), 1000)
    state = random_statevector(2 ** (controls + 3), seed=1)
    assert state.evolve(lowered).equiv(state.evolve(circuit))
    assert lowered.count_ops()["cx"] <= transpiled(circuit, 1).count_ops()["cx"]


LARGE = qcsp.generate("sat", options={"n": 60, "m": 200})


@pytest.mark.slow
@pytest.mark.parametrize("style", STYLES)
def test_a_dropped_clause_is_found_among_2_to_the_60_inputs(style):
    whole = qcsp.check(LARGE, written(LARGE, style))
    assert whole.verdict == ("tested" if style == "fourier" else "proved")
    # The first clause that some input breaks alone.
    for number, clause in enumerate(LARGE.clauses):
        rest = [list(each) for each in LARGE.clauses if each != clause]
        if qcsp.run_method(
            qcsp.read([*rest, *([-x] for x in clause)], family="sat")[0], "cadical"
        ).values:
            found = qcsp.check(LARGE, written(qcsp.read(rest, family="sat")[0], style))
            assert f"clause {number + 1} is false" in found.message
            return
    pytest.fail("every clause is redundant")


@pytest.mark.slow
@pytest.mark.parametrize("level", [1, 3])
def test_a_fault_in_a_wide_transpiled_oracle_is_no_entanglement(level):
    formula, random = qcsp.generate("sat", options={"n": 12, "m": 40}), Random(level)
    circuit = transpiled(written(formula, "relative-phase"), level)
    assert qcsp.check(formula, circuit).verdict == "proved"
    for place in random.sample([i for i, each in enumerate(circuit.data) if each.name == "cx"], 4):
        faulty = circuit.copy()
        faulty.data.insert(
            place, then(circuit.copy_empty_like(), "h", circuit.data[place].qubits[1]).data[0]
        )
        assert qcsp.check(formula, faulty).verdict == "wrong"


def scrambler():
    circuit, random = QuantumCircuit(40), Random(0)
    for _ in range(600):
        first, second = random.sample(range(40), 2)
        circuit.ry(random.random(), first)
        circuit.cx(first, second)
    return circuit.compose(circuit.inverse())


@pytest.mark.parametrize(
    ("circuit", "options", "words"),
    [
        (QuantumCircuit(2), {}, "too narrow: it has 2 qubits, and the instance's variables take 3"),
        (then(QuantumCircuit(3), "measure_all"), {}, "it measures"),
        (then(then(QuantumCircuit(3), "measure_all"), "x", 0), {}, "measures qubit 0"),
        (then(QuantumCircuit(3), "reset", 0), {}, "resets"),
        (
            then(QuantumCircuit(3), "rx", Parameter("theta"), 0),
            {},
            "1 free parameter, such as theta",
        ),
        (then(QuantumCircuit(3), "append", Gate("box", 1, []), [0]), {}, "no definition"),
        (scrambler, {}, "too entangled"),
        ([5], {}, "got a list"),
        (QuantumCircuit(4), {"target": 4}, "its qubits are 0 to 3"),
        (QuantumCircuit(4), {"inputs": "0,1"}, "names 2 qubits"),
        (QuantumCircuit(4), {"inputs": "0-2", "target": 2}, "named twice"),
        (QuantumCircuit(4), {"inputs": "p"}, "unknown register"),
    ],
)
def test_what_cannot_be_checked(circuit, options, words):
    with pytest.raises(qcsp.InputError, match=words):
        qcsp.check(FORMULA, scrambler() if circuit is scrambler else circuit, options=options)


@pytest.mark.parametrize(
    ("bits", "total", "verdict"), [(4, 15, "proved"), (4, 5, "wrong"), (11, 37, "wrong")]
)
def test_a_fourier_adder_that_wraps_round(bits, total, verdict):
    """5 + 16 is a sum of two 4-bit numbers, and 15 + 16 is not."""
    domain, second = f"0..{2**bits - 1}", range(bits, 2 * bits)
    rule = f"sum: {{terms: [a, b], equals: {total}}}"
    instance = declared(f"variables: {{a: {domain}, b: {domain}}}\nconstraints: [{rule}]")
    add = QuantumCircuit(2 * bits)
    add.append(QFTGate(bits), second)
    for low, high in product(range(bits), repeat=2):
        add.cp(2 * pi * 2 ** (low + high - bits), low, bits + high)
    add.append(QFTGate(bits).inverse(), second)
    circuit = add.compose(marking(bits, total), second).compose(add.inverse())
    assert qcsp.check(instance, circuit).verdict == verdict


def test_the_counterexample_is_the_one_input_that_fails_though_most_are_solutions():
    (formula,) = qcsp.read([[-1, -2, 3], [-3, -1, -2]], family="sat")
    forgetful = written(qcsp.read([[-1, -2, 3]], family="sat")[0])
    assert qcsp.check(formula, forgetful).counterexample == [1, 2, 3]
    assert qcsp.check(formula, QuantumCircuit(3)).fault == "missed solution"
