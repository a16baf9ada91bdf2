from itertools import product

from hypothesis import given
from hypothesis import strategies as st
from support.instances import graphs, instances, solutions

from qcsp.problems.model import Model


@given(instances)
def test_the_model_has_the_solutions_that_the_rules_give(instance):
    model = instance.model
    found = [list(values) for values in product(*model.domains) if model.satisfied_by(values)]
    assert found == solutions(instance)


@given(instances, st.data())
def test_fixing_variables_and_splitting_keep_a_constraint_s_meaning(instance, data):
    values = [data.draw(st.sampled_from(domain)) for domain in instance.model.domains]
    fixed = {v: value for v, value in enumerate(values) if data.draw(st.booleans())}
    for constraint in instance.model.constraints:
        rest = constraint.given(fixed)
        assert not any(variable in fixed for part in rest for variable in part.scope)
        assert all(part.holds(values) for part in rest) == constraint.holds(values)
        parts = Model(instance.model.domains, (constraint,)).basic_constraints()
        assert all(part.holds(values) for part in parts) == constraint.holds(values)


@given(graphs(most=6, colours=4))
def test_symmetry_pins_keep_the_answer(graph):
    every = solutions(graph)
    pins = graph.symmetry_pins().items()
    assert any(all(values[v] == colour for v, colour in pins) for values in every) == bool(every)


@given(instances)
def test_the_checker_refuses_a_solution_of_the_wrong_length_or_range(instance):
    for values in solutions(instance)[:1]:
        solution = instance.solution(values)
        assert instance.violation(solution[:-1])
        assert instance.violation([*solution[:-1], 99])
