"""Real rotations under control, and the uniform superposition of any number of values."""

from collections.abc import Sequence
from itertools import pairwise
from math import asin, pi, sqrt

from qcsp.circuits.gateset.gates import Control, Gate, X, conjugated, ry


def turn(target: int, angle: float, controls: Sequence[Control]) -> list[Gate]:
    """Take |0⟩ to RY(angle)|0⟩ where all of up to two controls hold, and keep it elsewhere.

    Only the fate of |0⟩ is fixed, which lets one control cost 1 CX and two cost 3.
    """
    match controls:
        case [control]:
            return conjugated([ry(target, (pi - angle) / 2)], [X(target, (control,))])
        case [first, second]:
            outer: list[Gate] = [
                ry(target, pi / 2 - angle / 4),
                X(target, (second,)),
                ry(target, angle / 4),
            ]
            return conjugated(outer, [X(target, (first,))])
    return [ry(target, angle)]


def uniform(register: Sequence[int], values: int, controls: Sequence[Control] = ()) -> list[Gate]:
    """Take |0⟩ to the uniform superposition of 0 … values − 1, under at most one control.

    Each set bit of `values` stands for a block of that many codes. A chain of rotations passes the
    amplitude on from the smallest block to the largest, and each link spreads its own block.
    """
    places = [place for place in range(values.bit_length()) if values >> place & 1]
    gates = [gate for qubit in register[: places[0]] for gate in turn(qubit, pi / 2, controls)]
    link, left = controls, values
    for low, high in pairwise(places):
        gates += turn(register[high], 2 * asin(sqrt(1 - 2**low / left)), link)
        link, left = [(register[high], True)], left - 2**low
        for place in range(low, high):
            # The previous link's qubit holds 1 here, and the others 0.
            was_link = place == low != places[0]
            gates += turn(register[place], 3 * pi / 2 if was_link else pi / 2, link)
    return gates + [X(register[place], tuple(controls)) for place in places[1:]]
