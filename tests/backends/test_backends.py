import pytest

from qcsp.backends import catalogue
from qcsp.backends.readout import Request
from qcsp.circuits.gateset.circuit import Block, Circuit
from qcsp.circuits.gateset.gates import X, cx, ry
from qcsp.core.errors import TooLarge


@pytest.mark.parametrize("backend", ["aer-mps", "sparse"])
def test_samples_are_right_beyond_64_qubits(backend):
    gates = [X(70), X(89), ry(1, 1.0), cx(1, 80)]
    circuit = Circuit(90, [Block(gates)], {"first": [0, 1], "rest": range(2, 90)})
    readout = catalogue.run(circuit, backend, Request(2000, 1, 100))
    always = 1 << 68 | 1 << 87
    assert readout.counts.keys() == {(0, always), (2, always | 1 << 78)}
    p = readout.first_register.probability_of(2)
    assert p == pytest.approx(0.229849, abs=1e-6)
    assert readout.counts[0, always] == pytest.approx(2000 * (1 - p), abs=80)


def test_a_state_vector_too_large_is_refused_with_a_backend_that_would_serve():
    with pytest.raises(TooLarge, match=r"40 qubits .* sparse"):
        catalogue.run(Circuit(40, [], {"bit": [0]}), "aer", Request(1, 1, 4000))
