"""What `estimate` charges for a whole optimisation, against the gates that the harness counts."""

import pytest
from support.models import declared
from support.running import INSTANCES, outcome

import qcsp
from qcsp.commands.estimation.text import as_text
from qcsp.methods.entrants import DELTA, QUANTUM
from qcsp.methods.estimate import courses, minimum_finding
from qcsp.methods.estimate.courses import Courses, PlannedSearch, Reference
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.estimate.method import designs_for, walks_for

WORKSHOP = INSTANCES / "model/workshop.yaml"
HEAVIEST_SET = qcsp.generate("program", options={"n": 9, "max_weight": 6})
UNSOLVABLE = declared(
    "variables: {a: 1..3, b: 1..3, c: 1..3, d: 1..3}\n"
    "constraints: [alldifferent: [a, b, c], alldifferent: [b, c, d], alldifferent: [a, d]]\n"
    "minimize: {a: 1, b: 2}"
)
CIRCUITS = ["space=live oracle=shared", "space=paths tree=cover", "tree=cover layout=wide"]


def priced(instance):
    options = EstimateOptions(order="natural", oracle="shared", layers=0)
    designs = designs_for(walks_for(instance, options, 1), options)
    return {design.circuit: design for design in designs.found}, designs.notes


def gates(design):
    """Its measurements undo Toffolis, but for the few that read the result."""
    return design.work.counts.toffolis + design.work.counts.measurements


@pytest.mark.slow
@pytest.mark.parametrize("instance", [HEAVIEST_SET, UNSOLVABLE], ids=["maximised", "unsolvable"])
def test_each_entrant_is_charged_about_the_gates_of_its_run(instance):
    designs, _ = priced(instance)
    for entrant, circuit in zip(QUANTUM, CIRCUITS, strict=False):
        options = {**entrant.options, "delta": DELTA}
        (record,) = qcsp.solve(instance, entrant.method, options=options)
        # Both are means over seeds, and one circuit stands for those of all bounds.
        assert gates(designs[circuit]) == pytest.approx(record.verdict_toffoli, rel=0.25)
        assert designs[circuit].basis == "simulated"


@pytest.mark.slow
def test_a_chance_that_cannot_be_counted_is_modelled(monkeypatch):
    counted, _ = priced(HEAVIEST_SET)
    monkeypatch.setattr(minimum_finding, "counted_guess", lambda *_: None)
    modelled, _ = priced(HEAVIEST_SET)
    assert modelled[CIRCUITS[0]].basis == "modelled"
    assert gates(modelled[CIRCUITS[0]]) == pytest.approx(gates(counted[CIRCUITS[0]]), rel=0.25)


@pytest.mark.slow
def test_an_optimum_that_the_solver_cannot_confirm_is_marked(monkeypatch):
    monkeypatch.setattr(courses, "_SOLVING", 0)
    designs, notes = priced(HEAVIEST_SET)
    assert {design.basis for design in designs.values()} == {"if unsolvable"}
    assert "did not confirm" in notes[0]


@pytest.mark.parametrize("bisects", [False, True])
def test_the_bounds_start_blind_end_below_the_optimum_and_share_delta(bisects, monkeypatch):
    monkeypatch.setattr(courses, "_MOST_SEEDS", 1)
    reference, asked = Reference.of(HEAVIEST_SET.model), {}

    def search(most, delta, random):
        asked[most] = delta
        return PlannedSearch(random.choice(values) if (values := reference.within(most)) else None)

    Courses.of(search, reference, 0.01, 1, bisects=bisects)
    assert next(iter(asked)) == (sum(reference.limits) // 2 if bisects else reference.limits[1])
    assert reference.best - 1 in asked
    assert sum(asked.values()) <= 0.01


@pytest.mark.slow
def test_qaoa_proves_nothing_and_so_wins_nothing():
    (found,) = qcsp.estimate(WORKSHOP, options={"oracle": "shared"})
    assert {q.design.goal for q in found.quotes if q.design.algorithm == "QAOA"} == {"unproved"}
    assert all(quote.design.goal == "decide" for quote in found.winners)
    assert "QAOA, proves nothing" in as_text(found)
    assert {(each["objective"], each["proved"]) for each in found.row()["baselines"]} == {(8, True)}


@pytest.mark.slow
def test_the_methods_take_the_whole_optimisation_and_not_one_bound():
    options = {"order": "natural", "oracle": "shared", "layers": 0}
    details = outcome("estimate", HEAVIEST_SET, **options).details
    assert details["delta"] == DELTA
    assert (
        details["toffoli_count"] == priced(HEAVIEST_SET)[0][details["circuit"]].work.counts.toffolis
    )
    assert "work" in outcome("solver-time", HEAVIEST_SET, solver="cpsat").details


def test_an_oracle_of_one_s_own_takes_no_objective(tmp_path):
    (tmp_path / "o.qasm").write_text("OPENQASM 2.0;\nqreg q[1];\n")
    with pytest.raises(qcsp.InputError, match="takes no bound"):
        qcsp.estimate(WORKSHOP, options={"oracle": str(tmp_path / "o.qasm")})
