"""The counts of a whole computation, against its circuit written out and run gate by gate."""

import cmath
import math
from collections import Counter, defaultdict
from decimal import Decimal
from functools import reduce
from random import Random

import pytest

import qcsp
from qcsp.circuits.amplification.amplifier import Amplifier, Iteration
from qcsp.circuits.amplification.oracle import OracleStyle
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.counting import count
from qcsp.circuits.gateset.decompose import narrowed
from qcsp.circuits.gateset.gates import And, Phase, U, X, cx, h, inverse, pattern, ry
from qcsp.circuits.gateset.tally import tally
from qcsp.circuits.variational.qaoa import qaoa_circuit
from qcsp.circuits.walks.choose import step_of
from qcsp.circuits.walks.estimation import Estimation, Savings
from qcsp.circuits.walks.step import StepStyle
from qcsp.circuits.walks.window import Window
from qcsp.costs.algorithms import fixed_point_iterations, grover_iterations
from qcsp.costs.machine.any_circuit import loop_of, loop_of_iteration
from qcsp.costs.machine.computations import Loop
from qcsp.costs.machine.counts import OnAMachine
from qcsp.costs.machine.uncompute import leaves_zero
from qcsp.methods.trees import TreeOptions
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.amplification.schedules import FixedPoint
from qcsp.quantum.qaoa.cost import Landscape
from qcsp.quantum.qaoa.state import success
from qcsp.quantum.walks.detection import DetectionPlan, Vote
from qcsp.solvers.searches import search_for

SOLVABLE = Formula(4, ((1, 2, 3), (-1, 2, 4), (-2, -3, 4), (1, -2, -4), (-1, -3, -4)))
UNSOLVABLE = Formula(3, ((1, 2), (-1, 2), (-2, 3), (-2, -3)))
RING = Graph(5, ((0, 1), (1, 2), (2, 3), (3, 4), (0, 4)), 3)
SUDOKU = qcsp.generate("sudoku", options={"blanks": 4})


def holds(state, controls):
    return all(state >> qubit & 1 == value for qubit, value in controls)


def applied(gate, amplitudes):
    result = defaultdict(complex)
    for state, amplitude in amplitudes.items():
        if isinstance(gate, Phase):
            result[state] = amplitude * cmath.exp(1j * gate.angle * holds(state, gate.controls))
        elif isinstance(gate, U):
            bit, cos, sin = 1 << gate.target, math.cos(gate.theta / 2), math.sin(gate.theta / 2)
            turn = cmath.exp(1j * gate.lam)
            low, high = (-sin * turn, cos * turn) if state & bit else (cos, sin)
            result[state & ~bit] += amplitude * low
            result[state | bit] += amplitude * high * cmath.exp(1j * gate.phi)
        else:
            result[state ^ holds(state, gate.controls) << gate.target] = amplitude
    return {state: amplitude for state, amplitude in result.items() if abs(amplitude) > 1e-11}


def measured_away(gate, amplitudes, reading):
    """Read the target in the X basis and reset it; after a 1, mend the controls' phase."""
    result, bit = defaultdict(complex), 1 << gate.target
    for state, amplitude in amplitudes.items():
        flips = reading * (bool(state & bit) + holds(state, gate.controls))
        result[state & ~bit] += amplitude * (-1) ** flips
    return result


def run(marked):
    """The Toffolis and measurements that it takes. Each measurement must equal the gate."""
    amplitudes, spent, random = {0: 1}, Counter(), Random(1)
    for gate, zero in marked:
        parts = list(narrowed(gate))
        toffolis = [p for p in parts if isinstance(p, X | And) and len(p.controls) == 2]
        if len(toffolis) > 1 and len(gate.spare) < len(toffolis) // 2:
            spent["toffolis"] += len(toffolis)
            amplitudes = applied(gate, amplitudes)
            continue
        for part in parts:
            after = applied(part, amplitudes)
            if any(part is each for each in toffolis):
                # A tree of ANDs is made, used in the middle, and unmade.
                place = toffolis.index(part) if len(toffolis) == 1 else spent.pop("place", 0)
                middle = len(toffolis) // 2
                if place + 1 < len(toffolis):
                    spent["place"] = place + 1
                by_measurement = place > middle or (place == middle and zero(after))
                spent["measurements" if by_measurement else "toffolis"] += 1
                if by_measurement:
                    assert measured_away(part, amplitudes, random.randrange(2)) == pytest.approx(
                        after
                    )
            amplitudes = after
    return spent


def claimed(gates, data):
    zeros = leaves_zero(gates, data)
    return [(gate, lambda _, zero=zero: zero) for gate, zero in zip(gates, zeros, strict=True)]


def test_only_an_and_that_ends_at_zero_is_measured():
    both = And(2, pattern([0, 1], 3))
    assert leaves_zero([both, cx(2, 3), both], [0, 1, 3]) == [False, False, True]
    assert leaves_zero([both, cx(2, 3), both], [0, 1, 2, 3]) == [False] * 3
    other = And(2, pattern([0, 3], 3))
    assert leaves_zero([both, other, other, both], [0, 1, 3]) == [False, False, False, True]
    with pytest.raises(AssertionError):
        run([(gate, lambda _: True) for gate in (h(0), h(1), both)])


def test_depth_follows_the_longest_path():
    gates = [X(2, pattern([0, 1], 3)), X(5, pattern([3, 4], 3)), ry(5, 0.1), ry(0, math.pi / 4)]
    counts = tally([Block([*gates, X(6, pattern(range(4), 0), (7, 8))])], OnAMachine(range(7)))
    assert (counts.toffolis, counts.measurements, counts.t_gates, counts.rotations) == (5, 2, 1, 1)
    assert (counts.depth, counts.rotation_depth) == (1 + 1 + 3, 1)


@pytest.mark.parametrize(
    ("instance", "options", "wide"),
    [
        (SOLVABLE, {"tree": "plain"}, True),
        (SOLVABLE, {"tree": "forward"}, True),
        (UNSOLVABLE, {"tree": "plain"}, False),
        (UNSOLVABLE, {"tree": "forward"}, False),
        (RING, {"order": "dsatur"}, True),
        (SUDOKU, {"tree": "cover"}, True),
    ],
)
def test_a_detection_written_out(instance, options, wide):
    search, style = search_for(instance, TreeOptions(**options).choice), StepStyle(1.7, wide)
    whole = Loop.of_walk(step_of(search, style)).detection(DetectionPlan(1.7, 4, Vote(1, 1)))

    step, marked = step_of(search, style), {}
    reflection = step.reflection

    def as_one_block(parity, control, **keywords):
        block = Block(g for each in reflection(parity, control, **keywords) for g in each.gates)
        marked[block] = claimed(block.gates, [*step.node_register, control])
        return [block]

    def ladder(block):
        return [
            (g, lambda after, g=g: not any(s >> g.target & 1 for s in after)) for g in block.gates
        ]

    step.reflection = as_one_block
    circuit = Estimation(step, 4, Savings(truncate=False)).detection(Window.flat(4)).circuit
    spent = run(pair for block in circuit.blocks for pair in marked.get(block) or ladder(block))
    counts = whole.counts
    assert (counts.toffolis, counts.measurements) == (spent["toffolis"], spent["measurements"] + 4)
    assert (whole.qubits, counts.rotations) == (circuit.qubits, count(circuit).rotations)
    assert spent.total() == count(circuit).toffoli


@pytest.mark.parametrize("instance", [SOLVABLE, UNSOLVABLE, Graph(3, ((0, 1), (1, 2)), 3)])
def test_grover_written_out(instance):
    amplifier = Amplifier(instance.model, OracleStyle("low-depth"), with_flag=False)
    states = math.prod(map(len, instance.model.domains))
    iterations = math.ceil(3.6427 * math.sqrt(states))
    counts = loop_of_iteration(amplifier, Iteration()).repeated(iterations).counts
    circuit = amplifier.circuit(lambda: [Iteration()] * iterations, iterations, measure_flag=False)
    values, (start, *blocks) = circuit.registers["values"], circuit.blocks
    iteration = claimed([gate for block in blocks[:4] for gate in block.gates], values)
    spent = run(claimed(start.gates, values) + iteration * iterations)
    assert counts.toffolis == spent["toffolis"] < count(circuit).toffoli
    assert counts.measurements == spent["measurements"] + len(values)
    assert counts.rotations == count(circuit).rotations


def final_state(gates):
    return reduce(lambda state, gate: applied(gate, state), gates, {0: 1})


@pytest.mark.parametrize("delta", [0.1, 0.001])
def test_fixed_point_search_is_charged_the_circuit_that_keeps_delta(delta):
    one_solution = Formula(4, ((1, 2, 3), (1,), (-2,), (3,), (-4,)))
    options = {"oracle": "low-depth", "delta": delta}
    ran = qcsp.run_method(one_solution, "fixed-point", backend="sparse", options=options)
    amplifier = Amplifier(one_solution.model, OracleStyle("low-depth"), with_flag=False)
    counts = loop_of_iteration(amplifier, FixedPoint.typical).search(16, delta).counts
    assert ran.p_success >= 1 - delta
    assert counts.toffolis + counts.measurements - 4 == count(ran.circuit).toffoli
    assert counts.toffolis == counts.measurements - 4


@pytest.mark.parametrize("states", [2**40, 10**300, 10**301, 10**4000], ids=range(4))
def test_fixed_point_search_takes_a_quarter_of_zalka_s_bound(states):
    share = fixed_point_iterations(states, 0.1) / grover_iterations(Decimal(states))
    assert float(share) == pytest.approx(0.909 / 3.643, rel=1e-3)


def test_amplified_qaoa_written_out():
    """The oracle and the reflection of Grover's iteration, with QAOA undone and redone between."""
    model, angles = SOLVABLE.model, [(0.3, 0.4), (0.5, 0.2)]
    qaoa = qaoa_circuit(model, angles, wide=True)
    amplifier = Amplifier(model, OracleStyle("flags"), with_flag=False)
    start, *oracle, reflection = amplifier.circuit(
        lambda: [Iteration()], 1, measure_flag=False
    ).blocks
    layers = qaoa.blocks[1:]
    undone = [Block(inverse(block.gates)) for block in reversed(layers)]
    blocks = [start, *layers, *oracle, *undone, reflection, *layers]
    state = final_state(gate for block in blocks for gate in block.gates)
    solved = [s for s in range(16) if model.satisfied_by([s >> bit & 1 for bit in range(4)])]
    chance = success(Landscape.of(model), angles)
    assert sum(abs(state.get(s, 0)) ** 2 for s in solved) == pytest.approx(
        math.sin(3 * math.asin(math.sqrt(chance))) ** 2
    )
    layer = loop_of(qaoa_circuit(model, angles[:1], wide=True))
    counts = loop_of_iteration(amplifier, Iteration()).after(layer, 2).repeated(1).counts
    built = count(Circuit(qaoa.qubits, blocks))
    assert counts.toffolis + counts.measurements - 4 == built.toffoli
    # In each of six layers, one for each clause and one for each variable.
    assert (counts.rotations, counts.rotation_depth) == (6 * (5 + 4), 6 * 2)
