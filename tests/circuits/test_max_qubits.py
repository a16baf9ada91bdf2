import pytest

import qcsp
from qcsp.checking.promises import require
from qcsp.circuits.gateset.counting import count

RECIPES = [
    ("sat", {"k": 3, "n": 8}),
    ("sat", {"k": 5, "n": 7, "m": 60}),
    ("sat", {"k": 3, "n": 6, "kind": "unsolvable"}),
    ("colouring", {"n": 5, "colours": 3}),
    ("sudoku", {"size": 4, "blanks": 5}),
    ("kakuro", {"rows": 2, "cols": 2}),
]


def one_iteration(instance, backend="count", **options):
    options = {"iterations": 1, **options}
    return qcsp.run_method(instance, "grover", backend=backend, options=options)


@pytest.mark.parametrize(("family", "recipe"), RECIPES)
def test_each_width_is_kept_proved_and_no_dearer_than_a_named_oracle_that_fits(family, recipe):
    instance = qcsp.generate(family, options=recipe)
    named = [count(one_iteration(instance, oracle=name).circuit) for name in ("narrow", "flags")]
    for most in (named[0].qubits + more for more in (0, 1, 3, 8, 30, 300)):
        circuit = one_iteration(instance, max_qubits=most).circuit
        assert require(circuit.promises(), instance).passed == "proved"
        assert circuit.qubits <= most
        assert count(circuit).cx <= min(each.cx for each in named if each.qubits <= most)


@pytest.mark.parametrize("most", [17, 20, 60])
def test_its_gates_give_the_success_of_the_exact_engine(most):
    formula = qcsp.generate("sat", options={"k": 3, "n": 8, "kind": "solvable"})
    simulated = one_iteration(formula, "sparse", max_qubits=most)
    assert simulated.p_success == pytest.approx(one_iteration(formula, "exact").p_success)


def test_too_few_qubits_are_refused_with_a_width_that_works():
    formula = qcsp.generate("sat", options={"k": 3, "n": 8})
    with pytest.raises(qcsp.Unsupported, match="max_qubits=9 is too few") as refusal:
        one_iteration(formula, max_qubits=9)
    fewest = int(str(refusal.value).split()[-1])
    assert one_iteration(formula, max_qubits=fewest).circuit.qubits == fewest
