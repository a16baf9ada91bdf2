"""Every search optimises under a bound that tightens, and agrees with brute force."""

import math
from dataclasses import replace
from functools import cache
from itertools import islice, product
from random import Random
from statistics import fmean, stdev

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.models import brute_force, declared, models
from support.programs import FORMATS, drawn
from support.running import outcome

import qcsp
from qcsp.checking.promises import require
from qcsp.core.options import parse_options
from qcsp.harness.planning.registry import method_named
from qcsp.harness.running.sizing import sizes_of
from qcsp.harness.running.to_verdict import verdict_fields
from qcsp.methods.base import Context
from qcsp.methods.bounds import Bracket, share_of_delta
from qcsp.methods.entrants import QUANTUM
from qcsp.methods.tightening import Tightening
from qcsp.problems import families
from qcsp.problems.bounded import Bounded
from qcsp.problems.reading.source import Source
from qcsp.solvers.cdcl import sat_solvers
from qcsp.solvers.counting import Solutions

SURE = {"delta": 1e-9, "sizes": False}
ENTERED = [(each.method, dict(each.options)) for each in QUANTUM if each.method != "qaoa"]
SEARCHES = [
    *((name, {}) for name in ("cadical", "cpsat", "cp", "cp-quantum")),
    *(("backtrack", {"tree": tree}) for tree in ("plain", "padded", "forward", "cover")),
    ("backtrack", {"propagate": True}),
    *((name, SURE) for name in ("bbht", "walk-find", "walk-ak", "walk-chunky", "walk-bounded")),
    *((name, options | SURE) for name, options in ENTERED),
]
KNAPSACK = """max: +5 x1 +4 x2 +3 x3 +6 x4 +2 x5 -3 x1 x4 +2 x2 ~x3 ;
+3 x1 +2 x2 +2 x3 +4 x4 +1 x5 <= 7 ;
"""


def parsed(text, ending):
    source = Source(f"drawn{ending}", text)
    return families.parse(source, families.family_of(source), {})[0]


@cache
def files(ending, count):
    found = (drawn(ending, seed) for seed in range(count))
    return [(parsed(text, ending), answers, max if up else min) for text, answers, up in found]


def circuits_of(name, instance, options, runs):
    method = method_named(name)
    own = parse_options(method.options, options, name)
    found = method.for_instance(instance).circuits(instance, own, Context("count", 1, 2000), runs)
    return list(found.with_shots)


@pytest.mark.parametrize("ending", FORMATS)
@pytest.mark.parametrize(("name", "options"), SEARCHES, ids=str)
def test_the_optimum_of_a_random_file(ending, name, options):
    for instance, answers, best in files(ending, 12):
        found = outcome(name, instance, **options)
        assert (found.answer, found.optimal) == ("sat" if answers else "unsat", True)
        if answers:
            assert answers[tuple(instance.solution(found.values))] == best(answers.values())


@settings(max_examples=25)
@given(models(objective=True, most=2, variables=4), st.sampled_from(SEARCHES))
def test_the_optimum_of_a_model_with_global_constraints(data, search):
    weights = list(data.setdefault("minimize", dict.fromkeys(data["variables"], 1)).values())
    values = {
        tuple(each): sum(w * x for w, x in zip(weights, each, strict=True))
        for each in brute_force(data)
    }
    found = outcome(search[0], declared(data), **search[1])
    assert values.get(tuple(found.values or ())) == min(values.values(), default=None)
    assert found.answer == ("sat" if values else "unsat")


@pytest.mark.parametrize("ending", FORMATS)
def test_a_bound_leaves_the_same_solutions_to_the_cnf_the_count_and_each_tree(ending):
    for instance, _, _ in files(ending, 25):
        model = instance.model
        solutions = [list(v) for v in product(*model.domains) if model.satisfied_by(v)]
        values = sorted(map(model.objective.value, solutions)) or [0]
        for most in {values[0] - 1, values[0], values[len(values) // 2]}:
            bounded = Bounded(instance, most)
            left = [each for each in solutions if model.objective.value(each) <= most]
            assert sorted(sat_solvers.list_solutions(bounded.model, 10**4)) == left
            assert Solutions(bounded.model).count == len(left)
            for tree in ("plain", "padded", "forward", "cover"):
                assert outcome("backtrack", bounded, tree=tree).details["solutions"] == len(left)


@pytest.mark.parametrize("detector", ["phase", "scatter"])
def test_a_method_that_only_decides_still_finds_the_value(detector):
    for instance, answers, best in files(".opb", 12):
        found = outcome("walk-detect", instance, detector=detector, **SURE)
        expected = float(best(answers.values())) if answers else None
        assert (found.values, found.details.get("objective")) == (None, expected)


@pytest.mark.parametrize("name", ["probsat", "grover"])
def test_a_method_that_cannot_say_unsat_proves_nothing(name):
    options = {"max_flips": 1000} if name == "probsat" else {"sizes": False}
    found = outcome(name, parsed(KNAPSACK, ".opb"), **options)
    assert (found.answer, found.optimal, found.to_verdict) == ("sat", False, None)


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), [*ENTERED, ("bbht", {}), ("walk-jw", {})], ids=str)
def test_gate_by_gate_it_finds_the_optimum_with_circuits_that_pass_their_checks(name, options):
    for ending in (".lp", ".opb", ".new.wcnf"):
        for instance, answers, best in files(ending, 5):
            if math.prod(map(len, instance.model.domains)) == 1:
                continue
            found = outcome(name, instance, "sparse", **options)
            solution = found.values is not None and tuple(instance.solution(found.values))
            assert answers.get(solution) == best(answers.values(), default=None)
            if found.runs:
                built = circuits_of(name, instance, options, found.runs)
                assert sizes_of(built, instance)["circuit_check"] in ("proved", "tested")


@pytest.mark.parametrize(("name", "options"), ENTERED, ids=str)
def test_a_circuit_that_prunes_by_another_bound_is_caught(name, options):
    instance = parsed(KNAPSACK, ".opb")
    last, _ = outcome(name, instance, **options).runs[0]

    def promise(most):
        ((circuit, _),) = circuits_of(name, instance, options, [(last._replace(most=most), 1)])
        return next(p for p in circuit.promises() if hasattr(p, "search") or hasattr(p, "model"))

    own, looser = promise(last.most), promise(last.most + 1)
    rules = {key: getattr(own, key) for key in ("search", "model") if hasattr(own, key)}
    assert require([own], Bounded(instance, last.most)).passed == "proved"
    with pytest.raises(qcsp.WrongCircuit):
        require([replace(looser, **rules)], Bounded(instance, last.most))


@pytest.mark.slow
@pytest.mark.parametrize(("name", "options"), [ENTERED[0], ENTERED[2]], ids=str)
def test_the_expected_gates_are_the_mean_of_what_whole_runs_take(name, options):
    instance = parsed(KNAPSACK, ".opb")

    @cache
    def counts(run):
        return sizes_of(circuits_of(name, instance, options, [(run, 1)]), instance)

    def cx(runs):
        return sum(counts(run)["cx"] * shots for run, shots in runs if shots)

    runs = [outcome(name, instance, seed=seed, **options) for seed in range(2, 26)]
    found = outcome(name, instance, **options)
    for expected, spent in (
        (found.to_verdict, [cx(each.runs) for each in runs]),
        (found.to_best, [cx(each.progress[-1][1]) for each in runs]),
    ):
        low, high = verdict_fields(expected, counts)["verdict_cx_interval"]
        margin = 3 * stdev(spent) / len(spent) ** 0.5
        assert low - margin <= fmean(spent) <= high + margin
    assert cx(found.progress[-1][1]) < cx(found.runs)


@pytest.mark.parametrize("values", [1, 5, 31, 32, 10**9])
def test_the_searches_share_one_delta(values):
    searches = min(values + 1, 10**5)
    assert 0.4 < sum(share_of_delta(search, values) for search in range(searches)) <= 1 + 1e-9


def test_each_search_is_given_its_share_and_no_hint_of_the_optimum():
    asked, bbht = [], method_named("bbht")

    class Watched(type(bbht.implementation)):
        def finder(self, instance, options, context):
            find = super().finder(instance, options, context)
            return lambda seed, delta: asked.append((instance.most, delta)) or find(seed, delta)

    instance = parsed(KNAPSACK, ".opb")
    found = Tightening(Watched(), adds_nodes=False).run(
        instance, bbht.options(delta=0.01, sizes=False), Context("exact", 1, 2000)
    )
    model = instance.model
    assert asked[0][0] == model.objective.limits(model.domains)[1]
    assert asked[-1][0] == model.objective.value(found.values) - 1
    assert 0 < sum(delta for _, delta in asked) <= 0.01


@given(st.integers(-50, 50), st.integers(0, 300), st.booleans(), st.booleans(), st.data())
def test_a_bracket_closes_on_the_least_value(least, width, bisects, attains, draws):
    values = draws.draw(st.sets(st.integers(least, least + width)))
    bracket = Bracket(least, least + width, bisects)
    for _ in islice(iter(lambda: bracket.is_closed, True), width + 1):
        if within := sorted(value for value in values if value <= bracket.bound):
            bracket.found(draws.draw(st.sampled_from(within)) if attains else None)
        else:
            bracket.refuted()
    assert (bracket.is_closed, bracket.best) == (True, min(values, default=None))


def test_a_user_s_oracle_knows_no_bound():
    with pytest.raises(qcsp.Unsupported, match="takes no bound"):
        outcome("bbht", parsed(KNAPSACK, ".opb"), oracle=f"{__file__}:parsed")


@pytest.mark.parametrize("seed", range(4))
def test_many_solutions_under_a_bound_are_counted_and_drawn_by_their_totals(seed):
    graph = qcsp.generate("program", options={"n": 13, "degree": 1.5, "max_weight": 4}, seed=seed)
    model = graph.model
    values = [model.objective.value(v) for v in product(*model.domains) if model.satisfied_by(v)]
    most = sorted(values)[-len(values) // 8]
    left = [value for value in values if value <= most]
    solutions, random = Solutions(model.bounded_by(most)), Random(1)
    assert solutions.count == len(left) > 500
    draws = [solutions.draw(random) for _ in range(200)]
    assert all(map(model.bounded_by(most).satisfied_by, draws))
    assert abs(fmean(map(model.objective.value, draws)) - fmean(left)) < 4 * stdev(left) / 200**0.5


def test_the_solutions_of_a_long_sum_are_counted_on_the_tree():
    text = " ".join(f"+1 x{n}" for n in range(1, 19)) + " <= 3 ;"
    found = outcome("grover", parsed(text, ".opb"), sizes=False)
    assert found.details["solutions"] == sum(math.comb(18, ones) for ones in range(4))
