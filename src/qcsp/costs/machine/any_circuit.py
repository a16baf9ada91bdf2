"""What any circuit asks of a machine, modelled from the stretches that hold most of its gates."""

from collections import Counter
from dataclasses import astuple, replace
from fractions import Fraction
from itertools import groupby
from math import ceil

from qcsp.circuits.gateset.circuit import Block, Circuit, Part, Series
from qcsp.circuits.gateset.gates import Phase, U
from qcsp.circuits.gateset.tally import tally
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts, OnAMachine, read_out

Stretch = tuple[Block, ...]
# The rest is taken to be like them. A walk's first steps all differ, and are slow to go through.
_SHARE_PRICED = Fraction(9, 10)


def scaled(counts: MachineCounts, factor: Fraction | int) -> MachineCounts:
    return MachineCounts(*(ceil(each * factor) for each in astuple(counts)))


def computation_of(circuit: Circuit) -> Computation:
    measured = {qubit for register in circuit.registers.values() for qubit in register}
    # Nothing says that a user's circuit leaves any qubit at 0.
    kept = measured.union(circuit.garbage if circuit.promises() else range(circuit.qubits))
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
    whole = scaled(counts, Fraction(gates.total(), priced or 1))
    return Computation(circuit.qubits, whole + read_out(len(measured)))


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
