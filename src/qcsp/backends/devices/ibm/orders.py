"""A real device, as a task sees it. A task never sends and never waits.

It reads the counts that the harness has fetched for it. At the first circuit that has none, it
places an order and stops; the harness runs it again from the start when the counts are in.
"""

import hashlib
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np

from qcsp.backends.logbook import NOT_RUN, Order
from qcsp.backends.readout import Readout, Request
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.core.errors import Unsupported


def run(circuit: Circuit, _name: str, request: Request) -> Readout:
    logbook = request.logbook
    if logbook is None:
        raise Unsupported("this method keeps no logbook, so it cannot run on hardware")
    # The order goes to another process, which can take gates but no functions.
    gates = replace(circuit, parts=circuit.blocks, written_out=None, promises=tuple)
    order = Order(len(logbook.circuits), _digest(circuit, request.shots), gates, request.shots)
    delivery = logbook.deliveries.get(order.number)
    if delivery is None:
        logbook.tell({"order": order})
        raise Unsupported(f"{NOT_RUN}nothing is sent without --allow-hardware")
    if delivery.digest != order.digest:
        raise Unsupported(
            f"{NOT_RUN}job {delivery.job_id} measured another version of this circuit; its counts "
            "are kept and nothing is sent again; change the seed to pay for a new run"
        )
    logbook.enter(delivery.facts, delivery.job_id)
    return Readout(Counter(delivery.counts), None)


def _digest(circuit: Circuit, shots: int) -> str:
    stop = circuit.early_stop
    registers = [[int(qubit) for qubit in qubits] for qubits in circuit.registers.values()]
    shape = (circuit.qubits, shots, registers, stop and (stop.qubit, list(stop.after)))
    gates = b"".join(map(cache(_block_digest), circuit.blocks))
    return hashlib.sha256(repr(shape).encode() + gates).hexdigest()[:20]


def _block_digest(block: Block) -> bytes:
    lowered = block.lowered
    # On the unit circle and rounded, since the last bits of an angle, and the sign of π, differ
    # between maths libraries.
    turns = np.rint(1e6 * np.hstack([np.cos(lowered.angles), np.sin(lowered.angles)]))
    rows = np.column_stack([lowered.control, lowered.target, turns]).astype("<i8")
    return hashlib.sha256(rows.tobytes()).digest()
