from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce
from itertools import combinations, product
from math import prod

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from qiskit.quantum_info import Statevector
from scipy.linalg import expm
from support.models import declared, models
from support.running import INSTANCES, outcome

import qcsp
from qcsp.checking.promises import verdict_on
from qcsp.checking.verdict import ROUTINE
from qcsp.circuits.gateset.export import to_qiskit
from qcsp.core.errors import Unsupported
from qcsp.problems.constraints.bounds import Minimize, SumAtMost
from qcsp.problems.constraints.simple import CONTRADICTION, Clause
from qcsp.problems.instance import Instance
from qcsp.problems.model import Model
from qcsp.problems.penalties import penalties, safe_penalty
from qcsp.quantum.qaoa.cost import Landscape, values_at
from qcsp.quantum.qaoa.objective import Valued
from qcsp.quantum.qaoa.state import mean_cost_and_gradient

ANGLES = [(0.7, 0.9), (1.9, 0.4)]
GIVEN = {"gammas": "0.7,1.9", "betas": "0.9,0.4"}


@dataclass(frozen=True)
class Posed(Instance):
    family = "model"

    posed: Model

    def lower(self):
        return self.posed

    def solution(self, values):
        return list(values)

    def violation(self, solution):
        return None if self.posed.satisfied_by(solution) else "it breaks a constraint"

    def body(self):
        return repr(self.posed)


@st.composite
def objectives(draw, domains):
    variables, weights = st.integers(0, len(domains) - 1), st.integers(-5, 5)
    pair = variables.flatmap(lambda v: st.tuples(st.just(v), st.sampled_from([*domains[v], 9])))
    products = st.tuples(weights, st.lists(pair, min_size=1, max_size=3).map(tuple))
    return Minimize(
        tuple(range(len(domains))),
        tuple(draw(weights) for _ in domains),
        tuple(draw(st.lists(products, max_size=5))),
        draw(st.sampled_from([Fraction(1), Fraction(-1), Fraction(-3, 10)])),
        Fraction(draw(weights)),
    )


@st.composite
def general(draw):
    model = declared(draw(models(most=2, least=0, variables=4))).model
    assume(prod(map(len, model.domains)) > 1)
    return replace(model, constraints=(*model.constraints, draw(objectives(model.domains))))


@st.composite
def packings(draw):
    """Their violations can be mended, unless a clause pulls the other way."""
    domains = draw(st.tuples(*[st.sampled_from([(0, 1), (0, 1, 2, 3), (0, 2, 4)])] * 2))
    domains = ((0, 1), (0, 1), *domains)
    edges = draw(st.lists(st.sampled_from(list(combinations(range(4), 2))), max_size=4))
    clauses = draw(st.lists(st.sampled_from([(-1, -2), (1, 2)]), max_size=1))
    limits = (SumAtMost(edge, (1, 1), draw(st.integers(0, 3))) for edge in edges)
    return Model(domains, (*limits, *map(Clause, clauses), draw(objectives(domains))))


posed = st.one_of(general(), packings())


def independent_set(weight=1):
    edges = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (5, 6), (1, 5), (2, 7), (0, 7)]
    objective = Minimize(tuple(range(8)), (-weight,) * 8, unit=Fraction(-1))
    return Model(((0, 1),) * 8, (*(SumAtMost(edge, (1, 1), 1) for edge in edges), objective))


def by_brute_force(model, penalty):
    """Each assignment's cost, its value in the file, and whether it is feasible and optimal."""
    every, objective, parts = list(product(*model.domains)), model.objective, penalties(model)
    values = np.array([float(objective.in_file_units(objective.value(each))) for each in every])
    lesser = -values if objective.maximises else values
    broken = np.array([sum(n for part, n in parts.items() if not part.holds(x)) for x in every])
    feasible = np.array([model.satisfied_by(each) for each in every])
    optimal = feasible & (lesser == lesser[feasible].min(initial=np.inf))
    return lesser + penalty * broken, values, feasible, optimal


def chances_by_matrices(model, costs):
    state = np.ones(len(costs)) / np.sqrt(len(costs))
    for gamma, beta in ANGLES:
        mixers = []
        for size in map(len, model.domains):
            if size in (1, 2, 4):
                mixers += [expm(0.5j * beta * np.array([[0, 1], [1, 0]]))] * (size // 2)
            else:
                mixers.append(expm(1j * beta * np.ones((size, size)) / size))
        state = reduce(np.kron, mixers, np.eye(1)) @ (np.exp(-0.5j * gamma * costs) * state)
    return np.abs(state) ** 2


@pytest.mark.slow
@settings(max_examples=30)
@given(posed, st.sampled_from([("exact", "narrow"), ("sparse", "narrow"), ("sparse", "wide")]))
def test_the_chance_of_the_optimum_and_the_mean_are_those_of_matrices(model, how):
    costs, values, feasible, optimal = by_brute_force(model, 2.5)
    chances = chances_by_matrices(model, costs)
    found = outcome("qaoa", Posed(model), how[0], layout=how[1], penalty=2.5, **GIVEN)
    assert found.p_success == pytest.approx(chances[optimal].sum(), abs=1e-9)
    assert found.details["p_feasible"] == pytest.approx(chances[feasible].sum(), abs=1e-9)
    if feasible.any():
        mean = np.average(values[feasible], weights=chances[feasible])
        assert found.details["mean_objective"] == pytest.approx(mean, abs=1e-6)
    assert found.answer == ("sat" if found.values else "unknown")
    if found.values:
        place = list(product(*model.domains)).index(tuple(found.values))
        assert feasible[place]
        assert optimal[place] == (found.details["successes"] > 0)


def test_qiskit_s_state_vector_gives_the_same_chance_and_mean():
    model = independent_set()
    model = replace(model, constraints=(*model.constraints[:3], model.objective))
    found = outcome("qaoa", Posed(model), "sparse", **GIVEN)
    program = to_qiskit(found.circuit, 100).remove_final_measurements(inplace=False)
    chances = Statevector(program).probabilities(range(7, -1, -1))
    _, values, feasible, optimal = by_brute_force(model, 0)
    assert found.p_success == pytest.approx(chances[optimal].sum())
    mean = np.average(values[feasible], weights=chances[feasible])
    assert found.details["mean_objective"] == pytest.approx(mean)


@pytest.mark.slow
def test_the_record_has_gates_until_the_optimum_and_none_to_a_verdict():
    (record,) = qcsp.solve(INSTANCES / "model/workshop.yaml", "qaoa")
    assert (record.correct, record.details["proved"], record.verdict_cx) == (True, False, None)
    assert record.details["to_best_cx"] == pytest.approx(record.cx / record.p_success)
    assert "unproved" in record.message


@given(posed)
def test_with_the_default_penalty_the_least_cost_is_the_optimum(model):
    costs, _, feasible, optimal = by_brute_force(model, safe_penalty(model))
    assume(feasible.any())
    assert np.array_equal(np.isclose(costs, costs.min()), optimal)


def test_a_packing_s_penalty_does_not_grow_with_its_size():
    assert safe_penalty(independent_set()) == 3


@pytest.mark.parametrize("backend", ["exact", "sparse", "aer-mps"])
def test_with_no_solution_there_is_no_mean(backend):
    model = Model(((0, 1),) * 2, (CONTRADICTION, Minimize((0, 1), (1, -2))))
    found = outcome("qaoa", Posed(model), backend)
    assert (found.answer, found.p_success, found.details["p_feasible"]) == ("unknown", 0, 0)
    assert "mean_objective" not in found.details


@given(posed, st.integers(-3, 3))
def test_the_cost_vector_of_a_bound_with_products(model, most):
    bounded = model.bounded_by(most)
    costs = Landscape.of(bounded).costs
    every = (values_at(model, index) for index in range(len(costs)))
    within = [model.satisfied_by(x) and model.objective.value(x) <= most for x in every]
    assert (costs == 0).tolist() == within


@settings(max_examples=15)
@given(posed, st.sampled_from(["narrow", "wide"]))
def test_the_cost_layer_is_proved(model, layout):
    (promise,) = outcome("qaoa", Posed(model), "count", layout=layout, **GIVEN).circuit.promises()
    assert verdict_on(promise, Posed(model), ROUTINE).name == "proved"


@pytest.mark.parametrize(
    "change",
    [{"weights": (-1,) * 7 + (-2,)}, {"products": ((1, ((0, 1), (3, 0))),)}, {"unit": Fraction(2)}],
)
def test_a_layer_for_another_objective_or_penalty_is_caught(change):
    model = independent_set()
    (promise,) = outcome("qaoa", Posed(model), "count").circuit.promises()
    other = Model(model.domains, (*model.constraints[:-1], replace(model.objective, **change)))
    for wrong in (replace(promise, model=other), replace(promise, penalty=2)):
        assert verdict_on(wrong, Posed(wrong.model), ROUTINE).fault.kind == "stray phase"


@pytest.mark.parametrize("angles", ["ramp", "instance"])
def test_the_angles_follow_the_scale_of_the_cost(angles):
    small, large = (
        outcome("qaoa", Posed(independent_set(weight)), angles=angles, penalty=3 * weight)
        for weight in (1, 10**6)
    )
    assert large.p_success == pytest.approx(small.p_success, rel=1e-3)
    assert small.p_success > 5 * small.details["optima"] / 2**8
    assert small.given == (("exact mean costs, while training",) if angles == "instance" else ())


def test_the_gradient_of_the_mean_cost_is_that_of_finite_differences():
    landscape = Valued.of(independent_set(), 1.5).landscape
    _, gradient = mean_cost_and_gradient(landscape, ANGLES)
    for step, slope in zip(1e-6 * np.eye(4).reshape(4, 2, 2), gradient.ravel(), strict=True):
        up, down = (mean_cost_and_gradient(landscape, ANGLES + s)[0] for s in (step, -step))
        assert slope == pytest.approx((up - down) / 2e-6, abs=1e-6)


def test_options_that_do_not_fit_the_instance_are_refused():
    with pytest.raises(Unsupported, match="use ramp or instance"):
        outcome("qaoa", Posed(independent_set()), angles="trained")
    with pytest.raises(Unsupported, match="there is none"):
        outcome("qaoa", Posed(independent_set().bounded_by(None)), penalty=2)
