"""walk-detect and walk-find with window=dolph."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support.running import INSTANCES, outcome
from support.trees import shapes, star, tree_of

from qcsp import Unsupported, read
from qcsp.quantum.walks.detection import fewest_dolph_steps
from qcsp.quantum.walks.walkers import ExactWalker


def failure_on(depths, marked, delta):
    tree = tree_of(depths, [len(depths) - 1] * marked)
    plan, walker = (
        fewest_dolph_steps(tree.nodes, tree.depth, delta, None, None),
        ExactWalker(tree, 1),
    )
    walker.measure((), plan, locate=False)
    assert plan.failure(tree.nodes, tree.depth) <= delta
    return abs(marked - plan.vote.p_marked(walker.first_p_accept))


@settings(max_examples=60)
@given(shapes, st.booleans(), st.sampled_from([0.1, 0.001, 1e-6]))
def test_no_tree_fails_more_often_than_delta(depths, marked, delta):
    assert failure_on(depths, marked, delta) <= delta * (1 + 1e-6)


def test_a_star_comes_near_delta():
    assert max(failure_on(star(size), False, 0.1) for size in range(200, 230)) > 0.05


@pytest.mark.slow
@pytest.mark.parametrize("name", ["random-3sat-14", "pigeonhole-4-in-3"])
def test_it_takes_fewer_steps_and_the_gates_agree(name):
    (formula,) = read(INSTANCES / f"sat/{name}.cnf")
    flat, dolph = (
        outcome("walk-detect", formula, tree="cover", window=w) for w in ("flat", "dolph")
    )
    assert (dolph.answer, dolph.guarantee, dolph.queries < flat.queries) == (
        flat.answer,
        True,
        True,
    )
    exact, gates = (
        outcome("walk-find", formula, backend, tree="cover", window="dolph")
        for backend in ("exact", "sparse")
    )
    assert (gates.answer, gates.p_accept) == (flat.answer, pytest.approx(exact.p_accept, abs=1e-9))


def test_a_low_bound_loses_the_guarantee_and_a_vast_one_is_refused():
    (formula,) = read(INSTANCES / "sat/pigeonhole-4-in-3.cnf")
    assert not outcome("walk-detect", formula, window="dolph", tree_bound=5).guarantee
    with pytest.raises(Unsupported, match="window=flat"):
        outcome("walk-detect", formula, "count", window="dolph", tree_bound=10**400)
