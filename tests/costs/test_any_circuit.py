"""The price of a whole circuit, against that of its written-out gates."""

import pytest
from support.running import outcome

import qcsp
from qcsp.circuits.gateset.tally import tally
from qcsp.costs.machine.any_circuit import computation_of
from qcsp.costs.machine.counts import OnAMachine

FORMULA = qcsp.generate("sat", options={"n": 9})


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("grover", {"iterations": 7, "oracle": "flags"}),
        ("grover", {"iterations": 300}),
        ("grover", {"iterations": 5, "space": "paths", "tree": "cover"}),
        ("grover", {"iterations": 0, "space": "paths", "tree": "cover"}),
        ("qaoa", {}),
        ("walk-detect", {"precision": 6, "tree": "cover"}),
    ],
)
def test_it_is_near_the_price_of_every_gate_in_turn(method, options):
    circuit = outcome(method, FORMULA, "count", **options).circuit
    kept = [*circuit.garbage, *(q for register in circuit.registers.values() for q in register)]
    whole = tally(circuit.blocks, OnAMachine(kept))
    modelled = computation_of(circuit).counts
    assert modelled.toffolis == pytest.approx(whole.toffolis, rel=0.1)
    assert modelled.rotations == pytest.approx(whole.rotations, rel=0.1)
