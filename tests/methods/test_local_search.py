from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.instances import SEEDS, instances, solutions
from support.models import brute_force, declared, models
from support.running import outcome

from qcsp.problems.families import generate
from qcsp.problems.sat.formula import Formula
from qcsp.solvers.local_search import LocalSearch, ProbSatRule, WalkSatRule

METHODS = st.sampled_from(["walksat", "probsat"])


def check(found, expected):
    assert found.answer == ("sat" if expected else "unknown")
    assert found.values in (expected or [None])


@given(instances, METHODS, SEEDS)
def test_it_solves_what_has_a_solution_and_never_says_unsat(instance, method, seed):
    check(outcome(method, instance, seed=seed, max_flips=10**5), solutions(instance))


@given(models(), METHODS)
def test_it_takes_every_kind_of_constraint(data, method):
    check(outcome(method, declared(data), max_flips=10**5), brute_force(data))


def chances(rule, formula, values, clause):
    """Of each variable of a false clause, straight from the rule's definition."""

    def true_literals(assignment):
        return [sum(assignment[abs(x) - 1] == (x > 0) for x in c) for c in formula.clauses]

    moves = [
        list(zip(true_literals(values), true_literals(flipped(values, x)), strict=True))
        for x in clause
    ]
    breaks = np.array([move.count((1, 0)) for move in moves])
    if isinstance(rule, ProbSatRule):
        weights = (0.9 + breaks) ** -rule.cb if rule.polynomial else rule.cb**-breaks
        return weights / weights.sum()
    first, second = rule.make_weights
    scores = [
        (-move.count((1, 0)), first * move.count((0, 1)) + second * move.count((1, 2)))
        for move in moves
    ]
    best = np.array([score == max(scores) for score in scores])
    noise = rule.noise if breaks.min() else 0
    return noise / len(clause) + (1 - noise) * best / best.sum()


def flipped(values, literal):
    return tuple(value ^ (index == abs(literal) - 1) for index, value in enumerate(values))


def expected_flips(rule, formula):
    states = list(product((0, 1), repeat=formula.variables))
    moves, unsolved = np.zeros((len(states), len(states))), np.zeros(len(states))
    for row, values in enumerate(states):
        false = [c for c in formula.clauses if not any(values[abs(x) - 1] == (x > 0) for x in c)]
        unsolved[row] = bool(false)
        for clause in false:
            for literal, chance in zip(clause, chances(rule, formula, values, clause), strict=True):
                moves[row, states.index(flipped(values, literal))] += chance / len(false)
    return np.linalg.solve(np.eye(len(states)) - moves, unsolved).mean()


def test_the_mean_flips_are_those_of_each_rule_s_markov_chain():
    # On this formula the five means lie far apart.
    formula = generate("sat", {"k": 4, "n": 5, "m": 45, "kind": "solvable"}, 3)
    rules = [WalkSatRule(0.2), WalkSatRule(0.2, (3, 1)), WalkSatRule(0.9)]
    rules += [ProbSatRule(2.06, polynomial=True), ProbSatRule(9.0, polynomial=False)]
    search, expected = LocalSearch(formula.model), [expected_flips(r, formula) for r in rules]
    for rule in rules:
        flips = np.array([search.run(rule, 10**6, seed).flips for seed in range(2500)])
        fits = np.abs(np.array(expected) - flips.mean()) < 3.5 * flips.std() / 50
        assert fits.tolist() == [other is rule for other in rules]


@pytest.mark.parametrize("method", ["walksat", "probsat"])
def test_the_seed_fixes_the_run_and_the_limit_ends_it(method):
    formula = generate("sat", {"n": 200, "ratio": 4}, 1)
    first, again, other = (outcome(method, formula, seed=seed) for seed in (1, 1, 2))
    assert (first == again, first.queries != other.queries) == (True, True)
    assert outcome(method, formula, max_flips=first.queries).answer == "sat"
    short = outcome(method, formula, max_flips=first.queries - 1)
    assert (short.answer, short.queries) == ("unknown", first.queries - 1)


def test_tries_share_the_limit():
    found = outcome("walksat", Formula(3, ((1, 1), (-1,), (2, 3))), max_flips=100, restart=2)
    assert (found.queries, found.details["tries"]) == (100, 17)


def test_long_clauses_get_the_linear_make():
    ties = [outcome("walksat", generate("sat", {"k": k, "m": 9}, 1)).resolved for k in (3, 5)]
    assert [each["ties"] for each in ties] == ["random", "lm"]


def test_8_sat_gets_less_noise_with_more_variables():
    def noise(k, n):
        return outcome("walksat", generate("sat", {"k": k, "n": n, "m": 9}, 1)).resolved["noise"]

    # Boulebnane and Montanaro's experiment has up to 20, and keeps its noise.
    assert 0.3 == noise(8, 20) > noise(8, 30) > noise(8, 40) == noise(9, 400)
    assert noise(7, 20) == noise(7, 400)
