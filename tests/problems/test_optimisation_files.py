"""LP, MPS, OPB and WCNF."""

import lzma
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from support.programs import FORMATS, drawn

from qcsp.core.errors import InputError, InputWarning
from qcsp.problems import families
from qcsp.problems.constraints.simple import Clause
from qcsp.problems.reading.source import Source

INSTANCES = Path(__file__).parents[2] / "instances"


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
            if goal:
                least, most = goal.limits_of_solutions(model.domains)
                assert least <= goal.value(values) <= most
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


def lp(goal="x + y", rows="x + y >= 1", rest="Binary\n x y"):
    return ".lp", f"Minimize\n obj: {goal}\nSubject To\n c: {rows}\n{rest}\nEnd\n"


def mps(first="NAME t", columns=" x o 1 c 1", rest=""):
    text = f"{first}\nROWS\n N o\n G c\nCOLUMNS\n{columns}\n y o 2 c 1\nRHS\n b c 1\n"
    return ".mps", f"{text}BOUNDS\n BV d x\n BV d y\n{rest}ENDATA\n"


@pytest.mark.parametrize(
    ("file", "line", "cause"),
    [
        (lp(rest="Binary\n x"), None, "'y' is continuous"),
        (lp(rows="x + 2 y = 1", rest="Binary\n x"), None, "'y' is continuous"),
        (lp(rest="Binary\n x\nGeneral\n y"), None, "'y' is unbounded"),
        (lp(rest="Bounds\n y <= 1e5\nBinary\n x\nGeneral\n y"), None, "'y' runs from 0 to 100,000"),
        (lp(rest="Bounds\n y <= 3\nBinary\n x\nSemi\n y"), None, "'y' is semi-continuous"),
        (lp(goal="1e15 x + y"), None, "objective are beyond the range.*that of x"),
        (lp(rows="9007199254740993 x + y >= 1"), 4, "without rounding"),
        (lp(rows="1e-13 x + y >= 1"), 4, "beyond the range"),
        (lp(rows="x + 3 + y >= 4"), 4, "constant on the left"),
        (lp(rows="x + [ x * y ] >= 1"), 4, "quadratic constraints"),
        (lp(rest="Binary\n x y\nSOS\n s: S1:: x:1 y:2"), 7, "SOS"),
        ((".lp", "1 0 3 0\n3 0 1 0\n0 1 0 3\n4 0 0 0\n"), 1, "an LP file must start"),
        (mps(columns=" x o 1 d 1"), 6, "there is no row 'd'"),
        (mps(columns=" x o 1 c 1,5"), 6, "expected a number"),
        (mps(columns=" x c 1\n x c 2"), None, "duplicate"),
        (mps(rest=" UP d z 1\n"), 13, "there is no column 'z'"),
        (mps(rest="QUADOBJ\n x y 1\n y x 1\n"), 15, "one triangle"),
        (mps(rest="INDICATORS\n IF c x 1\n"), 13, "indicator"),
        ((".mps", mps()[1].removesuffix("ENDATA\n")), None, "cut short"),
        ((".opb", "+1 x1 > 0;\n"), 1, "then >=, = or <="),
        ((".opb", "+1 x1 >= 1;\n+1 x2 >= 1\n"), 2, "semicolon"),
        ((".opb", "min: +1 x1;\nmin: +1 x2;\n"), 2, "second objective"),
        ((".opb", f"+{10**20} x1 +1 x2 +3 x3 >= {10**20 + 2};\n"), None, "on line 1 are beyond"),
        ((".opb", "soft: 5;\n[2] +1 x1 >= 1;\n"), 1, "WBO"),
        ((".wcnf", f"1 2 0\n{2**63} 1 0\n"), 2, "beyond the range"),
        ((".wcnf", "h 1 2 0\n3 1 2\n"), 2, "does not end in 0"),
        ((".wcnf", "p wcnf 2\n3 1 2 0\n"), 1, "expected the header"),
    ],
)
def test_refusals(read, file, line, cause):
    with pytest.raises(InputError, match=cause) as caught:
        read(file[1], file[0])
    assert caught.value.line == line


@pytest.mark.parametrize(
    ("file", "warning", "values"),
    [
        (mps(first="*SENSE:Maximize\nNAME t"), "PuLP", {-1, -2, -3}),
        (lp(goal="1e15 x + 0.01 x - 1e15 x + y"), "may round a sum", {0, 1}),
        (lp(rest="Bounds\n x <= 5\nBinary\n x y"), "cut to 0 and 1", {1, 2}),
        ((".wcnf", "p wcnf 2 3 5\nh 1 0\n5 -1 0\n2 2 0\n"), "only the h clauses", {5, 7}),
    ],
)
def test_a_doubtful_file_is_read_with_a_warning(read, file, warning, values):
    with pytest.warns(InputWarning, match=warning):
        [instance] = read(file[1], file[0])
    sign = -1 if instance.model.objective.maximises else 1
    assert {sign * value for value in answers_of(instance).values()} == values


def test_a_slack_variable_is_shown_but_not_searched():
    [instance] = families.read(INSTANCES / "program/knapsack.lp")
    names = [instance.variable_name(v) for v in range(len(instance.model.domains))]
    assert names == ["tent", "stove", "fuel", "water", "rope"]
    answers = answers_of(instance)
    best = max(answers, key=answers.get)
    assert answers[best] == Fraction("11.75")
    assert instance.solution_text(best).endswith("water = 2\nrope = 0\nspare = 0")


def test_products_add_no_variable_and_a_row_that_is_a_clause_becomes_one(read):
    ending, text = lp(goal="x + [ 3 x * y + y ^ 2 ] / 2", rows="3 x - 2 y >= -1")
    [instance] = read(text, ending)
    assert instance.model.domains == ((0, 1), (0, 1))
    assert instance.model.constraints[:-1] == (Clause((1, -2)),)


def test_the_generated_independent_sets_are_those_of_the_colouring_generators_graph():
    edges = families.generate("colouring", {"n": 7, "p": 0.5}, 3).edges
    instance = families.generate("program", {"n": 7, "degree": 3}, 3)
    sets = [s for s in product((0, 1), repeat=7) if not any(s[u] and s[v] for u, v in edges)]
    assert answers_of(instance) == {each: sum(each) for each in sets}
    assert instance.model.objective.maximises
    assert read_back(instance) == [instance]


def test_generated_maxsat_weighs_the_clauses_of_the_sat_generator():
    instance = families.generate("maxsat", {"n": 6, "m": 40, "max_weight": 3}, 3)
    weights, clauses = zip(*instance.soft, strict=True)
    assert clauses == families.generate("sat", {"n": 6, "m": 40}, 3).clauses
    assert set(weights) == {1, 2, 3}
    assert read_back(instance) == [instance]


def test_taking_out_a_slack_variable_keeps_what_its_bound_says_of_the_objective(read):
    text = "min: +1 s ;\n+3 a +5 b +4 c +1 s = 7 ;\n"
    declared = "".join(f"int: {name} 0 1 ;\n" for name in "abc") + "int: s 0 inf ;\n"
    model = read(declared + text, ".opb")[0].model
    assert len(model.domains) == 3
    assert model.objective.in_file_units(model.objective.limits_of_solutions(model.domains)[0]) == 0
