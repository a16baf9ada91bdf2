"""`table` is one class, of which no solver, tree or circuit knows. It works in every method."""

from dataclasses import dataclass
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.models import brute_force, declared, models
from support.running import outcome

from qcsp import InputError, Unsupported
from qcsp.harness.planning.registry import method_named, method_names
from qcsp.problems.constraints.base import Constraint
from qcsp.problems.constraints.bounds import SumAtMost
from qcsp.problems.constraints.parts import forbid
from qcsp.problems.constraints.simple import Exclude
from qcsp.problems.model import Model
from qcsp.solvers import cpsat
from qcsp.solvers.cdcl import sat_solvers
from qcsp.solvers.cp.search import BranchAndInfer, Branching

ROWS = [[1, 2, 0], [1, 3, 1], [3, 1, 1], [2, 2, 0], [9, 1, 1]]
FOR_GRAPHS = ("dsatur", "chromatic")
METHODS = [name for name in method_names() if method_named(name).takes_instance]
DECIDE_NOTHING = ("estimate", "walk-step", "walk-trace", "node-qubits")


def model_with(*others):
    table = {"table": {"variables": ["a", "b", "c"], "allowed": ROWS}}
    variables = {"a": [1, 2, 3], "b": [1, 2, 3], "c": [0, 1]}
    return {"variables": variables, "constraints": [table, *others]}


@pytest.mark.slow
@pytest.mark.parametrize("method", [name for name in METHODS if name not in FOR_GRAPHS])
@pytest.mark.parametrize(
    "data", [model_with({"less": ["b", "a"]}), model_with({"less": ["a", "c"]})]
)
def test_every_method_agrees_with_brute_force(method, data):
    options = {"solver": "cpsat"} if method == "solver-time" else {}
    options |= {"max_flips": 1000} if method in ("walksat", "probsat") else {}
    found, expected = outcome(method, declared(data), **options), brute_force(data)
    assert found.values in (None, *expected)
    if method in DECIDE_NOTHING:
        assert found.details
    else:
        assert found.answer == "sat" if expected else found.answer != "sat"


def test_rows_in_any_order_are_one_instance_and_a_short_one_is_refused():
    one, other = (
        declared(
            f"variables: {{a: 1..3}}\nconstraints:\n- table: {{variables: [a], allowed: {rows}}}"
        )
        for rows in ([[1], [3]], [[3], [1], [3]])
    )
    assert one.digest == other.digest == declared(one.text()).digest
    with pytest.raises(
        InputError, match=r"line 3: .*row 2 needs one value for each variable, and has 2"
    ):
        declared(
            "variables: {a: 1..3}\nconstraints:\n- table: {variables: [a], allowed: [[1], [1, 2]]}"
        )


@dataclass(frozen=True)
class OddAndSmall(Constraint):
    """As a user would write one. It restates itself in a kind that is not basic either."""

    kind = "odd and small"
    scope = (0, 1)

    def holds(self, values):
        return values[0] % 2 == 1 and values[0] + values[1] <= 4

    def basic(self, domains):
        return [*forbid((0, [v for v in domains[0] if v % 2 == 0])), SumAtMost((0, 1), (1, 1), 4)]


def solutions_by_each_referee(model):
    """For each assignment, whether CP-SAT allows it; and the count of the other two."""
    every = product(*model.domains)
    allowed = [list(v) for v in every if cpsat.solve(model, dict(enumerate(v))).values is not None]
    assert sorted(sat_solvers.list_solutions(model, 10**4)) == allowed
    assert BranchAndInfer(model, Branching()).census().solutions == len(allowed)
    return allowed


def test_a_user_s_own_kind_is_taken_by_every_referee():
    model = Model(((0, 1, 2, 3), (1, 2)), (OddAndSmall(), Exclude(1, frozenset([0]))))
    assert solutions_by_each_referee(model) == [[1, 1], [1, 2], [3, 1]]


@pytest.mark.parametrize("kinds", [("circuit",), ("gcc", "element", "table")])
@given(st.data())
def test_every_referee_takes_the_basic_kinds(kinds, draws):
    data = draws.draw(models(kinds, most=2, variables=3))
    model = declared(data).model
    basic = Model(model.domains, tuple(model.basic_constraints()))
    assert solutions_by_each_referee(basic) == brute_force(data)


def test_a_kind_that_cannot_restate_itself_is_refused_by_name():
    opaque = type("Opaque", (OddAndSmall,), {"basic": Constraint.basic})()
    with pytest.raises(Unsupported, match="odd and small"):
        cpsat.solve(Model(((0, 1), (0, 1)), (opaque,)), {})
