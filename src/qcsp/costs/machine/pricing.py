"""Lay a computation out on a machine, with as many factories as help and fit."""

from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from qcsp.core.numbers import number
from qcsp.costs.machine import reaction, sequential
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.footprint import DoesNotFit, Footprint
from qcsp.costs.machine.machine import Machine


def footprints(work: Computation, machine: Machine) -> Iterator[Footprint]:
    """From the fastest that fits, halving the factories down to one."""
    lay_out = reaction.footprint if machine.reaction_ns else sequential.footprint
    found = lay_out(work, machine)
    fewest = found.physical_qubits
    with suppress(DoesNotFit):
        while True:
            fewest = min(fewest, found.physical_qubits)
            if found.physical_qubits <= machine.max_qubits:
                yield found
            if found.factories < 2:
                break
            found = lay_out(work, machine, found.factories // 2)
    if fewest > machine.max_qubits:
        most = number(int(machine.max_qubits))
        raise DoesNotFit(f"it needs {number(fewest)} physical qubits, and the machine has {most}")


def fastest(work: Computation, machine: Machine) -> Footprint:
    return next(footprints(work, machine))


def least_seconds(work: Computation, machine: Machine) -> Decimal:
    """A floor for a computation of any size: it leaves the code distance at 1."""
    if machine.reaction_ns:
        return work.counts.layers(machine.error_budget / 3) * Decimal(machine.reaction_ns / 1e9)
    return sequential.logical_cycles(work.counts, machine) * Decimal(machine.cycle_ns / 1e9)
