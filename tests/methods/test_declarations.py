"""What a method declares is what it does, and declaring it imports nothing heavy."""

import subprocess
import sys
from typing import Annotated, TypedDict

import pytest
from pydantic import TypeAdapter
from support.models import declared
from support.running import INSTANCES

import qcsp
from qcsp.commands.comparison.figures import figures_of
from qcsp.core.details import Detail, Worse
from qcsp.harness.planning.registry import method_named
from qcsp.methods.base import Context, Probe
from qcsp.methods.catalogue import BUILT_IN
from qcsp.methods.declaration import Declaration
from qcsp.methods.walks.declared import WalkDetails

GRAPHS = [
    qcsp.read(INSTANCES / "colouring/triangle.col", options={"colours": c})[0] for c in (2, 3)
]
TOUR = qcsp.generate("model", options={"kind": "tsp", "n": 3})
BOARD = declared("variables: {a: 1..3, b: 1..3, c: 1..3}\nconstraints: [alldifferent: [a, b, c]]")
REQUIRED = {
    "solver-time": {"solver": "maple"},
    "qrisp-diffuser": {"depth": 2, "heights": "odd"},
    "filter-cost": {"shape": "blocks", "n": 8},
    "adder-size": {"adder": "majority", "bits": 2},
    "walksat": {"max_flips": 100},
    "probsat": {"max_flips": 100},
}
# Options under which a method reports further details.
FURTHER = {"until": "first", "propagate": True, "space": "paths", "detector": "scatter"}
SLOW = {"qrisp-diffuser"}


def outcomes(name):
    method = method_named(name)
    further = {key: value for key, value in FURTHER.items() if key in method.options.model_fields}
    backends = [b for b in method.backends if b in ("exact", "sparse", "count")] or [""]
    for given in ({}, *({key: value} for key, value in further.items())):
        options = method.options(**REQUIRED.get(name, {}), **given)
        for backend in backends:
            context, run = Context(backend, 1, 1000), method.implementation.run
            if isinstance(method.implementation, Probe):
                yield run(options, context)
                continue
            for instance in (*GRAPHS, BOARD, *[TOUR] * method.optimises):
                try:
                    yield run(instance, options, context)
                except qcsp.Unsupported:
                    continue


@pytest.mark.parametrize(
    "name", [pytest.param(name, marks=[pytest.mark.slow] * (name in SLOW)) for name in BUILT_IN]
)
def test_the_details_have_their_declared_keys_and_types(name):
    method, seen = method_named(name), set()
    assert method.takes_instance != isinstance(method.implementation, Probe)
    required = getattr(method.details, "__required_keys__", set())
    for outcome in outcomes(name):
        assert required <= outcome.details.keys() <= method.described_details.keys()
        for key, value in outcome.details.items():
            TypeAdapter(method.described_details[key][0]).validate_python(value, strict=True)
        seen |= outcome.details.keys()
    # The harness adds the first, a huge tree the second and last, and a sibling the others.
    unseen = {"objective", "estimated_nodes", "conflicts", "decisions", "propagations", "fallbacks"}
    assert method.described_details.keys() - seen <= {*unseen, "p_descent_interval"}
    assert all(about.description for _, about in method.described_details.values())


def test_reading_details_that_a_method_does_not_declare_is_an_error():
    record = qcsp.Record(method="grover", seed=1, status="ok", details={"precision": 3})
    with pytest.raises(TypeError, match="grover declares no WalkDetails"):
        record.details_as(WalkDetails)
    assert (
        record.model_copy(update={"method": "walk-find"}).details_as(WalkDetails)["precision"] == 3
    )


def test_compare_reads_what_another_package_declares(monkeypatch):
    class Spent(TypedDict):
        coins: Annotated[int, qcsp.Detail("tossed", qcsp.Worse.MORE)]
        note: str

    class Toss(qcsp.Method):
        details = Spent

        def run(self, instance, options, context):
            return qcsp.Outcome(details=Spent(coins=3, note=""))

    declaration = Declaration.of(Toss())
    assert declaration.described_details == {
        "coins": (int, Detail("tossed", Worse.MORE)),
        "note": (str, Detail("")),
    }
    monkeypatch.setattr("qcsp.commands.comparison.figures.declaration_of", lambda _: declaration)
    figures = figures_of(qcsp.Record(method="toss", seed=1, status="ok", details={"coins": 3}))
    assert (figures["coins"].value, figures["coins"].worse) == (3, Worse.MORE)
    assert "note" not in figures


def test_planning_imports_no_heavy_library():
    code = (
        "import sys, qcsp.workflow.launch; print(*{name.partition('.')[0] for name in sys.modules})"
    )
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True)
    heavy = {
        "numba",
        "scipy",
        "qiskit",
        "qrisp",
        "ortools",
        "qdk",
        "pandas",
        "networkx",
        "matplotlib",
    }
    assert heavy.isdisjoint(done.stdout.split())


@pytest.mark.parametrize("method", ["backtrack", "walk-detect", "estimate"])
def test_dsatur_s_tree_has_two_spellings(method):
    (graph,) = qcsp.read(INSTANCES / "colouring/petersen.col", options={"colours": 2})
    as_tree, as_order, plain = (
        qcsp.run_method(graph, method, options={key: value})
        for key, value in (("tree", "dsatur"), ("order", "dsatur"), ("tree", "plain"))
    )
    assert (as_tree.nodes, as_tree.details) == (as_order.nodes, as_order.details)
    assert (as_tree.nodes, as_tree.details) != (plain.nodes, plain.details)
