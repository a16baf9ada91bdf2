"""Which Toffolis can be a measurement (Gidney, Halving the cost of quantum addition).

If a Toffoli always leaves its target at 0, the target held the AND of the controls. Measuring it in
the X basis then does the same, with a CZ on the controls if it reads 1.
"""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import partial
from random import Random

from qcsp.circuits.gateset.gates import Gate, Phase, U


def leaves_zero(gates: Sequence[Gate], data: Iterable[int]) -> list[bool]:
    """For each gate, whether its target must end at 0, given that all qubits but `data` finally do.

    The gates run backwards on formulas. A formula is an exclusive OR of 1, unknowns and products,
    each named by 128 random bits. Products are not multiplied out, so a zero can be missed.
    """
    unknown = partial(Random(0).getrandbits, 128)
    values = defaultdict[int, int](int, {qubit: unknown() for qubit in data})
    products = defaultdict[frozenset[int], int](unknown)
    found = []
    for gate in reversed(gates):
        if isinstance(gate, Phase):
            found.append(False)
            continue
        found.append(values[gate.target] == 0)
        if isinstance(gate, U):
            if gate.theta:
                values[gate.target] = unknown()
            continue
        factors = [values[qubit] ^ (not wanted) for qubit, wanted in gate.controls]
        if len(factors) < 2:
            values[gate.target] ^= factors[0] if factors else 1
        elif 0 not in factors:
            values[gate.target] ^= products[frozenset(factors)]
    return found[::-1]
