"""Check an adder against the sum."""

from itertools import product
from random import Random

from qcsp.backends.simulators.factored.cases import LEAST_AMPLITUDE
from qcsp.backends.simulators.factored.paths import FIRST_CASES, Simulator
from qcsp.checking.oracles.cases import Batch
from qcsp.checking.verdict import Fault, Judgement
from qcsp.circuits.promises import Adds
from qcsp.core.numbers import counted

_MOST_TO_LIST = 256


def check_adder(adder: Adds) -> Judgement:
    sizes, random = (1 << len(adder.source), 1 << len(adder.target)), Random(0)
    if whole := sizes[0] * sizes[1] <= _MOST_TO_LIST:
        pairs = list(product(range(sizes[0]), range(sizes[1])))
    else:
        # Random numbers seldom carry far.
        pairs = [(1, sizes[1] - 1), (sizes[0] - 1, 1), (sizes[0] - 1, sizes[1] - 1)]
        pairs += [
            (random.randrange(sizes[0]), random.randrange(sizes[1])) for _ in range(FIRST_CASES)
        ]

    def bits(numbers: list[tuple[int, int]]) -> list[int]:
        qubits = [*adder.source, *adder.target]
        batch = Batch.of([one + sizes[0] * other for one, other in numbers], len(qubits))
        given = dict(zip(qubits, batch.columns, strict=True))
        return [given.get(qubit, 0) for qubit in range(adder.qubits)]

    paths = Simulator(adder.block.gates).run(bits(pairs), len(pairs))
    found = paths.amplitudes(bits([(one, (one + other) % sizes[1]) for one, other in pairs]))
    for number, (pair, amplitude) in enumerate(zip(pairs, found, strict=True)):
        if abs(amplitude) < LEAST_AMPLITUDE or paths.dirty_spares(number):
            return Judgement.wrong(Fault("wrong sum", f"it does not add {pair[0]} to {pair[1]}"))
    how = f"{'by running all' if whole else 'on'} {counted(len(pairs), 'input')}"
    return Judgement("proved" if whole else "tested", how, len(pairs))
