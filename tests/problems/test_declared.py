from itertools import combinations, permutations, product

import pytest
from hypothesis import given
from support.models import brute_force, declared, models
from support.running import outcome

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems.families import generate

HEAD = "variables:\n  a: 1..3\n  b: [1, 2]\nconstraints:\n"


@given(models(objective=True))
def test_a_model_reads_back_and_checks_solutions_by_the_definitions(data):
    instance = declared(data)
    assert declared(instance.text()) == instance
    accepted = [list(v) for v in product(*instance.model.domains) if not instance.violation(v)]
    assert accepted == brute_force(data)


def test_a_maximum_is_in_the_files_own_sense():
    instance = declared("variables: {a: 1..3, b: 1..3}\nconstraints: []\nmaximize: {a: 2, b: -1}")
    goal = instance.model.objective
    best = min(product(*instance.model.domains), key=goal.value)
    assert best == (3, 1)
    assert goal.in_file_units(goal.value(best)) == instance.value(best) == 5
    assert declared(instance.text()) == instance


def test_spellings_of_one_model_agree():
    one = declared("variables: {'no': [1..2, 3], b: 2}\nconstraints: []\nminimize: [b, b]")
    other = declared("variables:\n  no: 1 .. 3\n  b: [2]\nconstraints: []\nminimize: {b: 2}")
    assert one.model == other.model
    assert declared(one.text()).digest == other.digest


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        (HEAD + "  - all_different: [a, b]", 5, "did you mean 'alldifferent'"),
        (HEAD + "  - less: [a, b]\n  - less: [a, c]", 6, "unknown variable 'c'"),
        (HEAD + "  - alldifferent: [a, a]", 5, "appears twice"),
        (HEAD + "  - alldifferent:", 5, "has no value"),
        (HEAD + "  - less: [a, b]\n    not_equal: [a, b]", 5, "one constraint"),
        (HEAD + "  - sum: {terms: [a]}", 5, "give equals"),
        (HEAD + "  - sum: {terms: {a: 1.5}, equals: 1}", 5, "whole number"),
        (HEAD + "  - same: [[a, b], [a]]", 5, "same length"),
        (HEAD + "  - usedby: [[a], [a, b]]", 5, "longer"),
        (HEAD + "  - gcc: {variables: [a], counts: {1: -1}}", 5, "negative"),
        (HEAD + "  - less: [a, on]", 5, "quotes"),
        (HEAD + "  - less: [a, b]\nminimize: [z]", 6, "unknown variable 'z'"),
        (HEAD + "  - less: [a, b]\nminimize:", 1, "'minimize' has no value"),
        (HEAD + "  - less: [a, b]\nmaximize: [z]", 6, "maximize: unknown variable 'z'"),
        (HEAD + "  - less: [a, b]\nmaximize: [a]\nminimize: [b]", 1, "not both"),
        (HEAD + "  - less: [a, b]\noptimize: [a]", 6, "unknown key"),
        ("variables:\n  a: 3..1\nconstraints: []", 2, "empty"),
        ("variables:\n  a: 1:4\nconstraints: []", 2, "write a range as 1..4"),
        ("variables:\n  a: [0:9]\nconstraints: []", 2, "write a range as 0..9"),
        ("variables:\n  a: 1-9\nconstraints: []", 2, "such as 1..9"),
        ("variables:\n  a: 1..99999\nconstraints: []", 2, "limit"),
        ("variables:\n  a: 1\n  a b: 1\nconstraints: []", 3, "no name"),
        ("variables:\n  a: 1", 1, "'constraints' is missing"),
    ],
)
def test_a_bad_file_names_its_line_and_cause(text, line, cause):
    with pytest.raises(InputError, match=cause) as error:
        declared(text)
    assert (error.value.file, error.value.line) == ("my.yaml", line)


def test_numbers_are_decimal():
    assert declared("variables: {a: [010,020, 08, -011]}\nconstraints: []").model.domains == (
        (-11, 8, 10, 20),
    )
    with pytest.warns(InputWarning, match="1,000 is read as two numbers"):
        declared("variables: {a: [5, 1,000]}\nconstraints: []")


@pytest.mark.parametrize(
    "entry", ["circuit: [a, b]", "inverse: [[a], [b]]", "element: {index: b, of: [5], equals: a}"]
)
def test_positions_that_count_from_0_get_a_warning(read, entry):
    with pytest.warns(InputWarning, match="line 3: .* positions count from 1, so b"):
        read(f"variables: {{a: 1..2, b: 0..1}}\nconstraints:\n  - {entry}", ".yaml")


def _solved(**parameters):
    instance = generate("model", parameters, 3)
    values = outcome("cp", instance).values
    return instance, values and dict(zip(instance.file.variables, values, strict=True))


def _tables(instance):
    return [entry.element.of for entry in instance.file.constraints if entry.element]


def test_the_tsp_model_finds_the_shortest_single_tour():
    instance, value = _solved(kind="tsp", n=7)
    distance = _tables(instance)
    shortest = min(
        sum(distance[a][b] for a, b in zip((0, *rest), (*rest, 0), strict=True))
        for rest in permutations(range(1, 7))
    )
    assert sum(distance[i][value[f"x{i + 1}"] - 1] for i in range(7)) == shortest


def test_the_qap_model_finds_the_cheapest_placement():
    instance, value = _solved(kind="qap", n=4)
    table, flow = _tables(instance)[0], instance.file.minimize

    def cost(places):
        pairs = combinations(range(4), 2)
        return sum(flow[f"d{i + 1}_{j + 1}"] * table[4 * places[i] + places[j]] for i, j in pairs)

    assert cost([value[f"x{i}"] - 1 for i in range(1, 5)]) == min(map(cost, permutations(range(4))))


def test_a_round_robin_pairs_all_teams_once_and_needs_an_even_number():
    _, value = _solved(kind="round-robin", n=6)
    games = {(t, frozenset({i, value[f"x{i}_{t}"]})) for i in range(1, 7) for t in range(1, 6)}
    assert len(games) == len({pair for _, pair in games}) == 15
    assert _solved(kind="round-robin", n=5)[1] is None


def test_a_roster_gives_each_nurse_the_days_off():
    _, value = _solved(kind="rostering", n=5)
    days_off = [sum(value[f"s{i}_{day}"] == 0 for day in range(1, 8)) for i in range(1, 6)]
    assert set(days_off) <= {1, 2, 3}
