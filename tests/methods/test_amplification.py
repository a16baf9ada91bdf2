import math
from collections import Counter
from random import Random

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit import qasm3
from qiskit_aer import AerSimulator
from scipy.stats import chisquare
from support.instances import instances, solutions, tiny_instances
from support.running import INSTANCES, outcome

from qcsp.circuits.gateset import export
from qcsp.circuits.gateset.counting import count
from qcsp.core.errors import TooLarge
from qcsp.problems import families
from qcsp.problems.colouring.graph import Graph
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.amplification.schedules import FixedPoint
from qcsp.solvers import counting

(THESIS,) = families.read(INSTANCES / "kakuro/nacar-figure-4-14.kakuro")
SCHEDULES = [
    ("grover", {}),
    ("partial-diffusion", {}),
    ("pi3", {}),
    ("fixed-point", {"delta": 0.2}),
    ("mizel", {"schedule": "thesis"}),
    ("mizel", {"schedule": "cosine"}),
]


def has_a_choice(instance):
    return any(len(domain) > 1 for domain in instance.model.domains)


@pytest.mark.parametrize(("method", "options"), SCHEDULES)
@settings(max_examples=15)
@given(instance=tiny_instances.filter(has_a_choice), iterations=st.integers(0, 3))
def test_the_backends_agree(method, options, instance, iterations):
    options = options | {"iterations": iterations}
    exact, every = outcome(method, instance, **options), solutions(instance)
    narrow = outcome(method, instance, "count", **options).circuit.qubits <= 13
    for backend in ("sparse", "aer") if narrow else ("sparse",):
        gates = outcome(method, instance, backend, **options)
        assert gates.p_success == pytest.approx(exact.p_success, abs=1e-9)
        assert gates.values is None or gates.values in every
        for key in {"p_flagged", "mean_queries"} & gates.details.keys():
            assert gates.details[key] == pytest.approx(exact.details[key], abs=1e-9)
    assert exact.values is None or exact.values in every
    assert every or (exact.answer, exact.p_success) == ("unknown", 0)


@pytest.mark.parametrize("backend", ["exact", "sparse"])
@pytest.mark.parametrize(
    ("method", "options", "p_success", "p_flagged"),
    [
        ("grover", {"iterations": 24}, 0.941386, None),
        ("partial-diffusion", {"iterations": 35}, 0.955737, None),
        ("mizel", {}, 0.995471, 0.992937),
        ("mizel", {"schedule": "cosine"}, 0.999368, 0.966614),
    ],
)
def test_reference_values_on_the_thesis_s_kakuro(backend, method, options, p_success, p_flagged):
    result = outcome(method, THESIS, backend, **options)
    assert result.p_success == pytest.approx(p_success, abs=1e-6)
    assert result.details.get("p_flagged") == pytest.approx(p_flagged, abs=1e-6)
    assert result.given == ()


def test_the_default_count_minimises_the_squared_error():
    def error(r):
        return sum(math.cos((2 * r + 1) * math.asin(math.sqrt(m / 4096))) ** 4 for m in range(1, 8))

    assert outcome("grover", THESIS).queries == min(range(60), key=error)


@given(st.floats(1e-6, 1), st.floats(0, 1), st.sampled_from([0.3, 0.01]))
def test_fixed_point_search_never_overshoots(least, above, delta):
    schedule = FixedPoint.for_at_least(least, delta)
    assert schedule.success(least + above * (1 - least)) >= 1 - delta - 1e-9
    assume(schedule.count)
    assert FixedPoint(schedule.count - 1, delta).success(least) < 1 - delta + 1e-9


@pytest.mark.slow
def test_the_exported_mizel_circuit_really_measures_on_the_way(tmp_path):
    formula = Formula(4, ((1,), (2,), (3, 4), (-3, -4)))
    result = outcome("mizel", formula, "sparse", iterations=3)
    export.write(result.circuit, tmp_path / "mizel.qasm", 100)
    text = (tmp_path / "mizel.qasm").read_text()
    assert text.count("\ncx ") == count(result.circuit).cx
    for circuit in (qasm3.loads(text), export.to_qiskit(result.circuit, 100)):
        assert circuit.count_ops()["if_else"] == 2
        counts = AerSimulator(seed_simulator=1).run(circuit, shots=1000).result().get_counts()
        flagged = {key[:4]: n for key, n in counts.items() if key.endswith(" 1")}
        assert flagged.keys() == {"0111", "1011"}
        assert sum(flagged.values()) / 1000 == pytest.approx(result.details["p_flagged"], abs=0.06)


@settings(max_examples=25)
@given(tiny_instances.filter(has_a_choice), st.sampled_from(["exact", "sparse"]))
def test_bbht_decides(instance, backend):
    assume(math.prod(map(len, instance.model.domains)) < 300)
    result = outcome("bbht", instance, backend)
    assert result.values in (solutions(instance) or [None])
    assert result.p_says_sat >= 0.999 if result.answer == "sat" else result.p_says_sat == 0


def test_bbht_fails_and_spends_as_its_record_says():
    formula = Formula(4, ((1,), (2,), (3,), (4,)))
    runs = [outcome("bbht", formula, seed=seed, delta=0.9) for seed in range(1500)]
    assert 0.1 <= runs[0].p_says_sat < 0.999
    found = sum(run.answer == "sat" for run in runs) / 1500
    assert found == pytest.approx(runs[0].p_says_sat, abs=0.02)
    spent = sum(run.queries for run in runs) / 1500
    assert spent == pytest.approx(runs[0].details["mean_queries"], rel=0.08)


@given(instances)
def test_both_ways_of_counting_agree_with_brute_force(instance):
    every = solutions(instance)
    with pytest.MonkeyPatch.context() as patch:
        for most_to_list in (0, 10**6):
            patch.setattr(counting, "_MOST_TO_LIST", most_to_list)
            found = counting.Solutions(instance.model)
            assert found.count == len(every)
            assert not every or found.draw(Random(1)) in every


def test_a_drawn_solution_is_uniform(monkeypatch):
    monkeypatch.setattr(counting, "_MOST_TO_LIST", 0)
    found, random = counting.Solutions(Formula(3, ((1, 2), (1, 3))).model), Random(1)
    seen = Counter(tuple(found.draw(random)) for _ in range(1000))
    assert (len(seen), chisquare(list(seen.values())).pvalue > 1e-3) == (5, True)


def test_exact_takes_far_more_states_than_could_be_listed():
    cycle = Graph(45, (*((v, v + 1) for v in range(44)), (0, 44)), 3)
    result = outcome("grover", cycle, iterations=1000)
    assert (result.details["states"], result.details["solutions"]) == (3**45, 2**45 - 2)
    assert cycle.violation(result.values) is None


@pytest.mark.parametrize(
    ("n", "backend", "named"),
    [(40, "sparse", "exact"), (40, "aer", "exact"), (14, "aer", "sparse")],
)
def test_a_circuit_too_large_is_refused_with_a_backend_that_would_serve(n, backend, named):
    formula = families.generate("sat", {"n": n}, 1)
    with pytest.raises(TooLarge, match=f"backend {named}"):
        outcome("grover", formula, backend, oracle="flags", iterations=1)


def test_many_colourings_are_counted_and_drawn_through_their_symmetry():
    cycle = Graph(7, tuple(sorted((min(i, (i + 1) % 7), max(i, (i + 1) % 7)) for i in range(7))), 4)
    runs = [outcome("grover", cycle, seed=seed, iterations=0) for seed in range(40)]
    assert runs[0].details["solutions"] == 3**7 - 3
    assert all(cycle.violation(run.values) is None for run in runs)
    assert {run.values[0] for run in runs} == {1, 2, 3, 4}


@pytest.mark.parametrize("turns", [10**6, 10**40])
def test_the_success_keeps_its_digits_after_any_number_of_turns(turns):
    # A quarter are solutions, so θ = π/6 and Grover's success has the period 3.
    formula = Formula(4, ((1,), (2,)))
    found = [outcome("grover", formula, iterations=3 * turns + k).p_success for k in range(3)]
    assert found == pytest.approx([0.25, 1, 0.25], abs=1e-12)
