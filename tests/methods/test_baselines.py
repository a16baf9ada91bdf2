import pytest
from hypothesis import given
from support.instances import graphs, instances, solutions
from support.running import INSTANCES, outcome

from qcsp.core.errors import Unsupported
from qcsp.problems import families
from qcsp.problems.sat.formula import Formula


@pytest.mark.parametrize("method", ["picosat", "maple", "cadical", "cpsat", "backtrack"])
@given(instance=instances)
def test_a_baseline_agrees_with_brute_force(method, instance):
    every, result = solutions(instance), outcome(method, instance)
    assert result.answer == ("sat" if every else "unsat")
    assert result.values in (every or [None])


@pytest.mark.parametrize("method", ["picosat", "maple", "cadical", "cpsat", "backtrack"])
def test_degenerate_formulas(method):
    assert outcome(method, Formula(0, ())).values == []
    assert outcome(method, Formula(2, ((1,), ()))).answer == "unsat"
    assert outcome(method, Formula(2, ((1,), (-1,)))).answer == "unsat"


@given(graphs(most=6, colours=4))
def test_dsatur_agrees_with_brute_force(graph):
    assert outcome("dsatur", graph).values in (solutions(graph) or [None])


def test_dsatur_says_why_it_cannot_take_a_formula():
    with pytest.raises(Unsupported, match="no colouring instance"):
        outcome("dsatur", Formula(1, ()))


def test_backtrack_counts_the_thesis_s_solutions_or_stops_at_the_first():
    (puzzle,) = families.read(INSTANCES / "kakuro/nacar-figure-4-14.kakuro")
    whole, first = outcome("backtrack", puzzle), outcome("backtrack", puzzle, until="first")
    assert (whole.details["solutions"], whole.nodes) == (3, 1 + 8 + 64 + 24 + 24)
    assert (first.values, first.nodes, first.details["visited"]) == ([0, 2, 0, 2], None, 9)
