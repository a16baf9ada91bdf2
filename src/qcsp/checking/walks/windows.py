"""Check the gates that prepare a window, in time that is nearly linear in its length."""

from itertools import groupby

import numpy as np

from qcsp.checking.verdict import Fault, Judgement
from qcsp.circuits.gateset.gates import U, X
from qcsp.circuits.promises import Prepares

_MOST_ERROR = 1e-7


def check_preparation(promise: Prepares) -> Judgement:
    """It follows real rotations and CX gates that set one qubit after another, from the top."""
    turned = groupby(promise.block.gates, lambda gate: getattr(gate, "target", None))
    stages = [(target, list(gates)) for target, gates in turned]
    if [target for target, _ in stages] != list(promise.register[::-1]):
        return _wrong("it does not set each of the register's qubits in turn")
    amplitudes, bit_of = np.ones(1), dict[int | None, int]()
    for target, gates in stages:
        # A rotation after an odd number of flips runs backwards, so each counts with a parity.
        angles, flipped_by = np.zeros(len(amplitudes)), 0
        for gate in gates:
            match gate:
                case U(_, angle, 0, 0):
                    angles[flipped_by] += angle
                case X(_, ((control, True),)) if control in bit_of:
                    flipped_by ^= bit_of[control]
                case _:
                    return _wrong(f"it has the gate {gate}")
        if flipped_by:
            return _wrong(f"it leaves qubit {target} flipped")
        signed = angles.reshape([2] * len(bit_of))
        halves = (np.fft.fftn(signed).real if bit_of else signed).ravel() / 2
        amplitudes = (amplitudes * [np.cos(halves), np.sin(halves)]).T.ravel()
        bit_of = {qubit: 2 * bit for qubit, bit in bit_of.items()} | {target: 1}
    if np.linalg.norm(amplitudes - np.sqrt(promise.chances)) > _MOST_ERROR:
        return _wrong("it gives wrong amplitudes")
    return Judgement("proved", "by computing every amplitude")


def _wrong(cause: str) -> Judgement:
    return Judgement.wrong(Fault("wrong window", cause))
