"""What any circuit asks of a machine, modelled from the stretches that hold most of its gates."""

from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import groupby

from qcsp.circuits.amplification.amplifier import Iteration, Skeleton
from qcsp.circuits.gateset.circuit import Block, Circuit, Part, Series
from qcsp.circuits.gateset.gates import Phase, U
from qcsp.circuits.gateset.tally import tally
from qcsp.costs.machine.computations import Computation, Loop
from qcsp.costs.machine.counts import MachineCounts, OnAMachine, read_out

Stretch = tuple[Block, ...]
# The rest is taken to be like them. A walk's first steps all differ, and are slow to go through.
_SHARE_PRICED = Fraction(9, 10)


def computation_of(circuit: Circuit) -> Computation:
    return Computation(circuit.qubits, _counts_of(circuit) + read_out(len(_measured(circuit))))


def loop_of(circuit: Circuit) -> Loop:
    """From a circuit that is a start state and then one iteration, or one layer of QAOA."""
    start, step = (
        replace(circuit, parts=parts) for parts in (circuit.parts[:1], circuit.parts[1:])
    )
    return Loop(circuit.qubits, _counts_of(step), computation_of(start).counts)


def loop_of_iteration(amplifier: Skeleton, typical: Iteration) -> Loop:
    return loop_of(amplifier.circuit(lambda: [typical], 1, measure_flag=False))


def _measured(circuit: Circuit) -> set[int]:
    return {qubit for register in circuit.registers.values() for qubit in register}


def _counts_of(circuit: Circuit) -> MachineCounts:
    # Nothing says that a user's circuit leaves any qubit at 0.
    kept = _measured(circuit).union(
        circuit.garbage if circuit.promises() else range(circuit.qubits)
    )
    times = _stretches(circuit.series)
    gates = Counter({s: n * sum(len(block.gates) for block in s) for s, n in times.items()})
    counts, priced = MachineCounts(), 0
    for stretch, its_gates in gates.most_common():
        if priced >= _SHARE_PRICED * gates.total():
            break
        counts += tally(stretch, OnAMachine([*kept, *_only_read(stretch)])) * times[stretch]
        priced += its_gates
    # A measurement can only undo an AND that a Toffoli made.
    unmade = max(0, counts.measurements - counts.toffolis) // 2
    counts = replace(
        counts, toffolis=counts.toffolis + unmade, measurements=counts.measurements - unmade
    )
    return counts * Fraction(gates.total(), priced or 1)


def _stretches(whole: Series) -> Counter[Stretch]:
    """How often each unbroken row of blocks runs."""
    times, found = Counter[Part]([whole]), Counter[Stretch]()
    for series in reversed(whole.inside_out()):
        if isinstance(series, Series):
            for _, alike in groupby(series.parts, lambda part: isinstance(part, Block)):
                parts = list(alike)
                if blocks := tuple(part for part in parts if isinstance(part, Block)):
                    found[blocks] += times[series]
                for part in parts:
                    times[part] += times[series]
    return found


def _only_read(stretch: Stretch) -> set[int]:
    gates = [gate for block in stretch for gate in block.gates]
    read = {qubit for gate in gates if not isinstance(gate, U) for qubit, _ in gate.controls}
    return read - {gate.target for gate in gates if not isinstance(gate, Phase)}
