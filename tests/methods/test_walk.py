import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.instances import graphs, solutions, tiny_instances
from support.running import outcome

from qcsp.papers.published.seidel import TREE, figure_6
from qcsp.problems.sudoku.board import Board
from qcsp.quantum.walks.detection import DetectionPlan, Vote
from qcsp.quantum.walks.find import find
from qcsp.quantum.walks.walkers import ExactWalker, Walker
from qcsp.trees.plain.static_order import StaticOrder

UNSOLVABLE = Board(tuple(map(int, "3001214304020204")))


@given(tiny_instances, st.sampled_from(["plain", "padded"]))
def test_by_default_both_methods_are_right_and_say_what_they_were_given(instance, tree):
    every = solutions(instance)
    for method in ("walk-detect", "walk-find"):
        result = outcome(method, instance, tree=tree, delta=1e-5)
        assert result.answer == ("sat" if every else "unsat")
        assert result.guarantee
        assert result.given == ("the tree's size",)
    assert result.values in (every or [None])


@given(graphs(most=6, colours=4))
def test_the_walk_on_dsatur_s_tree(graph):
    assert outcome("walk-find", graph, order="dsatur", delta=1e-5).values in (
        solutions(graph) or [None]
    )


def test_a_low_precision_is_obeyed_and_carries_no_guarantee():
    result = outcome("walk-detect", UNSOLVABLE, precision=3, delta=0.1, **TREE)
    assert (result.answer, result.guarantee, result.given) == ("sat", False, ())
    assert result.message.startswith("no guarantee: precision 3 is below")
    assert (result.shots, result.queries) == (79, 79 * 7)


@pytest.mark.parametrize(
    "options", [{"shots": 1}, {"shots": 5, "precision": 12}, {"tree_bound": 2}]
)
def test_too_few_shots_or_a_false_bound_carry_no_guarantee(options):
    assert outcome("walk-detect", UNSOLVABLE, **options).guarantee is False


def test_campbell_s_bound_keeps_his_numbers():
    result = outcome("walk-detect", figure_6(9), bound="campbell", delta=0.1, **TREE)
    # 61 nodes and depth 10: the least power of two from 32 √610.
    assert (result.shots, result.queries, result.guarantee) == (79, 79 * 1023, True)
    assert result.details["root_weight"] == 1


def test_an_own_precision_is_judged_by_the_tight_bound():
    # 61 nodes and depth 10: p_accept is at most 601 / 4^m.
    sound = [outcome("walk-detect", figure_6(9), precision=m, **TREE).guarantee for m in (5, 6)]
    assert sound == [False, True]
    assert not outcome("walk-detect", figure_6(9), precision=6, bound="campbell", **TREE).guarantee


@pytest.mark.parametrize("backend", ["exact", "sparse"])
def test_an_own_root_weight_reaches_the_walk(backend):
    # One marked leaf at the full depth: the limit is α / (α + 1).
    result = outcome("walk-detect", figure_6(3), backend, root_weight=4, precision=12)
    assert (result.p_accept, result.guarantee) == (pytest.approx(0.8, abs=1e-4), True)


def test_detection_fails_as_often_as_the_record_says():
    # With one solution on a plain tree, p_accept is at its least.
    runs = [outcome("walk-detect", figure_6(3), seed=seed, delta=0.2) for seed in range(500)]
    expected = 1 - runs[0].p_says_sat
    assert 0.05 < expected <= 0.2
    failures = sum(run.answer == "unsat" for run in runs) / len(runs)
    assert failures == pytest.approx(expected, abs=4 * (expected * (1 - expected) / 500) ** 0.5)


class Spy(ExactWalker):
    calls = ()

    def _estimate(self, root, plan, locate):
        self.calls += ((plan.precision, plan.vote.repetitions),)
        return super()._estimate(root, plan, locate)


def test_find_pays_for_every_step():
    search = StaticOrder.of(figure_6(9).model)
    walker = Spy(search.tree(100), seed=1)
    assert find(search, walker, lambda depth: DetectionPlan(1, 1 + depth // 8, Vote.best_of(50)))
    assert len(walker.calls) > 1
    assert walker.steps == sum(shots * (2**precision - 1) for precision, shots in walker.calls)


class NeverAccepts(Walker):
    def _estimate(self, root, plan, locate):
        return 1.0, 0, set()


def test_find_believes_only_the_measurements():
    search = StaticOrder.of(figure_6(3).model)
    assert (
        find(search, NeverAccepts(seed=1), lambda depth: DetectionPlan(1, 5, Vote.best_of(50)))
        is None
    )


def test_find_survives_false_positives():
    assert outcome("walk-find", UNSOLVABLE, precision=2, **TREE).answer == "unsat"
