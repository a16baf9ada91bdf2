from collections import Counter
from itertools import product
from statistics import mean, variance

import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binomtest, chisquare
from support.instances import SEEDS

from qcsp.core.errors import InputError
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan
from qcsp.problems.constraints.simple import Exclude
from qcsp.problems.families import generate
from qcsp.problems.model import Model
from qcsp.solvers import cpsat


@pytest.mark.parametrize("family", ["sat", "colouring", "sudoku", "kakuro"])
def test_the_seed_fixes_the_instance(family):
    assert generate(family, {}, 5) == generate(family, {}, 5) != generate(family, {}, 6)


@pytest.mark.parametrize(
    ("k", "n", "m"), [(3, 100, 427), (4, 100, 993), (9, 10, 3540), (12, 12, 34059)]
)
def test_k_sat_is_at_the_threshold(k, n, m):
    formula = generate("sat", {"k": k, "n": n}, 1)
    assert len(formula.clauses) == m
    assert all(len({abs(literal) for literal in clause}) == k for clause in formula.clauses)


def test_every_clause_is_equally_likely():
    seen = Counter(generate("sat", {"k": 3, "n": 5, "m": 40_000}, 1).clauses)
    assert len(seen) == 2**3 * 10
    assert chisquare(list(seen.values())).pvalue > 1e-3


def test_a_graph_has_each_edge_with_probability_p():
    graph = generate("colouring", {"n": 200, "p": 0.3}, 1)
    assert binomtest(len(graph.edges), 200 * 199 // 2, 0.3).pvalue > 1e-3


@pytest.mark.parametrize(("size", "blanks"), [(4, 11), (6, 22), (9, 50), (16, 60)])
def test_a_unique_sudoku_has_one_solution(size, blanks):
    board = generate("sudoku", {"size": size, "blanks": blanks}, 3)
    model = board.model
    assert board.cells.count(0) == blanks
    values = cpsat.solve(model, {}).values
    for variable, value in enumerate(values):
        other = Model(model.domains, (*model.constraints, Exclude(variable, frozenset([value]))))
        assert cpsat.solve(other, {}).values is None


@pytest.mark.parametrize(("size", "blanks"), [(4, 2), (4, 13), (6, 12), (9, 30), (16, 80)])
def test_an_unsolvable_sudoku_has_no_clues_in_conflict(size, blanks):
    board = generate("sudoku", {"size": size, "blanks": blanks, "kind": "unsolvable"}, 3)
    assert board.cells.count(0) == blanks
    assert board.conflict() is None
    assert cpsat.solve(board.model, {}).values is None


@given(st.integers(1, 3), st.integers(1, 4), st.sampled_from([None, 2]), st.booleans(), SEEDS)
def test_a_kakuro_is_solvable_as_asked(rows, cols, bits, solvable, seed):
    options = {
        "rows": rows,
        "cols": cols,
        "black": 0.2,
        "kind": "any" if solvable else "unsolvable",
    }
    puzzle = generate(
        "kakuro", options | ({"rules": "relaxed", "bits": bits} if bits else {}), seed
    )
    assert (cpsat.solve(puzzle.model, {}).values is not None) == solvable


def test_a_full_kakuro_is_filled_without_repeats():
    puzzle = generate("kakuro", {"rows": 9, "cols": 9}, 2)
    assert [run.total for run in puzzle.runs] == [45] * 18


@pytest.mark.parametrize(
    ("family", "options", "cause"),
    [
        ("sat", {"k": 5, "n": 4}, "needs n >= 5"),
        ("sat", {"k": 2}, "give ratio"),
        ("sat", {"n": 3, "m": 2, "kind": "unsolvable"}, "raise the number of clauses"),
        ("sat", {"n": True}, "yes/no"),
        ("sudoku", {"size": 5}, "4, 6, 9 or 16"),
        ("sudoku", {"size": 4, "blanks": 13}, "0 to 12 blanks"),
        ("sudoku", {"kind": "uniq"}, "did you mean 'unique'"),
        ("kakuro", {"rules": "relaxed"}, "needs bits"),
        ("kakuro", {"shape": "../."}, "equal length"),
        ("colouring", {"colors": 3}, "did you mean 'colours'"),
        ("coloring", {}, "did you mean 'colouring'"),
    ],
)
def test_bad_options_name_the_cause(family, options, cause):
    with pytest.raises(InputError, match=cause):
        generate(family, options, 1)


def test_an_old_recipe_gives_its_formula_and_its_task_as_before(tmp_path):
    config = tmp_path / "c.yaml"
    entry = "{generate: sat, with: {k: 4, n: 9}}"
    config.write_text(f"experiments: {{e: {{instances: [{entry}], methods: [method: picosat]}}}}")
    (task,) = make_plan(ConfigFile.load(config)).tasks()
    assert (task.key, task.subject.load().digest) == ("7ce23e224884ac1cc168", "838d02e5cc0e22d5")


def test_a_poisson_number_of_clauses_has_its_mean_as_its_variance():
    recipe = {"k": 2, "n": 5, "ratio": 2.1, "poisson": True}
    counts = [len(generate("sat", recipe, seed).clauses) for seed in range(1500)]
    assert mean(counts) == pytest.approx(10.5, abs=0.25)
    assert variance(counts) == pytest.approx(10.5, abs=1.2)


@given(st.booleans(), st.booleans(), SEEDS)
def test_a_formula_is_solvable_as_asked(solvable, poisson, seed):
    recipe = {"n": 6, "ratio": 5, "poisson": poisson}
    formula = generate("sat", recipe | {"kind": "solvable" if solvable else "unsolvable"}, seed)
    assert any(map(formula.model.satisfied_by, product((0, 1), repeat=6))) == solvable
