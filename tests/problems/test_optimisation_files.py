"""LP, MPS, OPB and WCNF."""

import lzma
from itertools import product

import pytest
from support.programs import FORMATS, drawn

from qcsp.problems import families
from qcsp.problems.reading.source import Source


def answers_of(instance):
    """Each solution of the model, as the file writes it, with its value in the file's units."""
    model, found = instance.model, {}
    basic = model.bounded_by(None).basic_constraints()
    for values in product(*model.domains):
        solution = tuple(instance.solution(values))
        holds = model.satisfied_by(values)
        assert holds == all(part.holds(values) for part in basic)
        assert holds == (instance.violation(solution) is None)
        if holds:
            goal = model.objective
            found[solution] = goal and goal.in_file_units(goal.value(values))
            assert found[solution] == instance.value(solution)
    return found


def read_back(instance):
    source = Source("", instance.text())
    return families.parse(source, families.family_of(source), {})


@pytest.mark.parametrize("ending", FORMATS)
def test_a_random_file_has_the_solutions_and_values_of_its_raw_data(read, ending):
    solvable = set()
    for seed in range(100):
        text, answers, maximises = drawn(ending, seed)
        [instance] = read(text, ending)
        assert answers_of(instance) == answers, text
        assert instance.model.objective.maximises == maximises
        assert read_back(instance) == [instance]
        solvable.add(bool(answers))
    assert solvable == {True, False}


@pytest.mark.parametrize("ending", FORMATS)
def test_a_file_is_known_by_its_content_and_when_compressed(read, ending):
    text = drawn(ending, 1)[0]
    assert read(text, ".txt") == read(lzma.compress(text.encode()), f"{ending}.xz")
