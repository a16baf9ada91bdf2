import json
from dataclasses import replace
from decimal import Decimal

import pytest
from support.running import INSTANCES

import qcsp
from qcsp.commands.estimation.result import Estimate
from qcsp.commands.estimation.text import as_text
from qcsp.costs.campbell.designs import CampbellDesigns
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.footprint import Footprint
from qcsp.costs.machine.quotes import Design, Quote
from qcsp.costs.walks import Walks
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan
from qcsp.harness.records.record import STALLED
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.estimate.method import designs_for

CONFIG = """\
regimes:
  mine: {measurement_ns: 100, gate_ns: 60, cycle_ns: 400, error_rate: 1.0e-3}
machines:
  slow: {error_rate: 1.0e-3, gate_ns: 100, measurement_ns: 200}
experiments:
  e:
    instances: [generate: sat]
    methods: [{method: estimate, with: {machine: [gate-ns-e3, slow], layers: 0}}]
"""


def test_a_formula_gets_every_design_in_every_regime(tmp_path):
    (tmp_path / "mine.yaml").write_text(CONFIG)
    file = INSTANCES / "sat/pigeonhole-4-in-3.cnf"
    (found,) = qcsp.estimate(file, config=tmp_path / "mine.yaml")
    (formula,) = qcsp.read(file)
    counted = qcsp.run_method(formula, "backtrack", options={"order": "occurrence"}).nodes
    assert [size.nodes for size in found.trees.values()] == [counted]
    assert (len(found.costs), found.classical.answer) == (4 * 4, "unsat")
    realistic, *_, mine = found.costs[:4]
    assert float(mine.seconds) == pytest.approx(2 * float(realistic.seconds))
    winners = {quote.machine: quote.footprint for quote in found.winners}
    assert winners["slow"].seconds == pytest.approx(2 * winners["gate-ns-e3"].seconds)
    assert [verdict.winner for verdict in found.verdicts] == ["classical"] * 5
    assert [record.method for record in found.baselines] == ["cadical", "maple", "cpsat"]
    assert len(as_text(replace(found, costs=[])).splitlines()) <= 24
    sizes = [footprint.physical_qubits for _, footprint in found.trade_off]
    assert sizes[0] == winners["gate-ns-e3"].physical_qubits > sizes[-1] == min(sizes)


@pytest.mark.slow
def test_a_graph_has_two_questions_and_local_search_joins_the_solvable_one(tmp_path):
    (tmp_path / "ring.col").write_text("p edge 5 5\ne 1 2\ne 2 3\ne 3 4\ne 4 5\ne 5 1\n")
    enough, too_few = qcsp.estimate(tmp_path / "ring.col", options={"layers": 0}, campbell=False)
    assert (enough.settings, too_few.settings) == ({"colours": 3}, {"colours": 2})
    solvers = ("cadical", "maple", "cpsat", "dsatur", "walksat", "probsat")
    assert {r.method: r.correct for r in enough.baselines} == dict.fromkeys(solvers, True)
    assert [(r.answer, r.correct) for r in too_few.baselines] == [("unsat", True)] * 4


def test_editing_a_machine_changes_only_its_own_tasks(tmp_path):
    def tasks(text):
        (tmp_path / "c.yaml").write_text(text)
        return make_plan(ConfigFile.load(tmp_path / "c.yaml")).tasks()

    before, after = tasks(CONFIG), tasks(CONFIG.replace("gate_ns: 100", "gate_ns: 200"))
    assert [one.id == other.id for one, other in zip(before, after, strict=True)] == [True, False]
    with pytest.raises(qcsp.InputError, match=r"line 8.*machine.*slwo"):
        tasks(CONFIG.replace("slow]", "slwo]"))
    formula = qcsp.generate("sat", options={"n": 8})
    usual, slow = (qcsp.run_method(formula, "estimate", options=t.options).details for t in before)
    assert slow["machine"] == "slow"
    assert slow["quantum_seconds"] == pytest.approx(2 * usual["quantum_seconds"])
    assert usual["quantum_seconds"] == min(d["seconds"] for d in usual["designs"] if not d["given"])
    tiny = before[1].options | {"machine": before[1].options["machine"] | {"max_qubits": 9}}
    outcome = qcsp.run_method(formula, "estimate", options=tiny)
    assert (outcome.details["physical_qubits"], outcome.details["quantum_seconds"]) == (None, None)
    assert outcome.message.startswith("too large for slow: it needs")


def test_qaoa_is_repeated_until_it_succeeds():
    formula = qcsp.generate("sat", options={"k": 4, "n": 8, "kind": "solvable"})
    found = designs_for(Walks(formula, "occurrence", 1), EstimateOptions(tree="plain")).found
    (design,) = (each for each in found if each.circuit == "layers=4 layout=narrow")
    p_success = qcsp.run_method(formula, "qaoa").p_success
    # Each clause of four literals takes two ANDs in each of four layers.
    runs = design.work.counts.toffolis / (2 * 4 * len(set(formula.clauses)))
    assert (design.goal, design.given) == ("find", ())
    assert runs == pytest.approx(1 / p_success, rel=1e-3)


@pytest.mark.slow
def test_delta_is_printed_and_can_be_changed():
    file, options = INSTANCES / "sat/pigeonhole-4-in-3.cnf", {"layers": 0, "tree": "plain"}
    (usual,), (loose,) = (qcsp.estimate(file, options=options, delta=d) for d in (None, 0.1))
    assert (usual.row()["delta"], loose.row()["delta"]) == (0.001, 0.1)
    assert "for delta = 0.1 " in as_text(loose)
    assert loose.winners[0].least_seconds < usual.winners[0].least_seconds
    assert loose.costs == usual.costs
    with pytest.raises(qcsp.InputError, match="delta=1 is not allowed"):
        qcsp.estimate(file, delta=1)
    with pytest.raises(qcsp.InputError, match="given twice"):
        qcsp.estimate(file, options={"DELTA": 0.1}, delta=0.2)


def test_a_design_that_is_told_something_is_shown_apart_and_never_wins():
    def quote(seconds, **told):
        work = Computation(1, MachineCounts(rotations=4321))
        design = Design("backtracking", f"takes {seconds}", "decide", work, **told)
        return Quote(design, "m", Footprint(3, 1, 1, 2, seconds), Decimal(seconds))

    honest, told = quote(9), quote(1, given=("the answer",))
    solver = qcsp.Record(method="cadical", seed=1, status="ok", answer="sat", seconds=1)
    found = Estimate("i", "sat", {}, {}, [], [solver], [], [told, honest])
    assert (found.winners, found.machines, found.told) == ([honest], [honest], [told])
    ranked, apart = as_text(found).split("Told the answer")
    assert ("takes 9" in ranked, "takes 1" in apart, "4,321" in ranked) == (True, True, True)


@pytest.mark.parametrize(("family", "designs"), [("colouring", 3), ("sudoku", 2), ("kakuro", 2)])
def test_the_other_families(family, designs):
    instance = qcsp.generate(family, options={"colours": 4} if family == "colouring" else {})
    found = CampbellDesigns(Walks(instance, "occurrence", seed=1)).found
    assert len(found) == designs
    assert all(0 < design.workload.depth < design.workload.count for design in found)


@pytest.mark.parametrize(
    ("quantum", "classical", "how", "text"),
    [
        (2000, 10, "", "Classical wins: quantum is about 100× slower"),
        (20, 10, "", "No winner: within a factor of about 3"),
        (0.1, 10, "", "Quantum wins: about 100× faster"),
        (0.1, 10, "sampled", "No winner: 100× faster, but on a sampled tree"),
        (500, 0.009, "", "Classical wins: quantum is over 5e4× slower"),
        (500, 0.0001, "", "Classical wins: quantum is over 5e4× slower"),
        (0.0001, 0.009, "", "No winner: classical is under 10 ms"),
        (0.0001, 0.009, "too large", "Classical wins: too large"),
        (0.05, 10, "timeout", "Quantum wins: over 100× faster"),
        (2000, 10, "timeout", "No winner: no classical solver finished"),
        (0.05, 10, "stalled", "No winner: no classical solver answered"),
        (0.1, 10, "too large", "Classical wins: too large"),
        ("2e2000000", 1, "too large", "Classical wins: quantum is over 1e2000000× slower"),
    ],
)
def test_the_verdict(quantum, classical, how, text):
    design = Design(
        "Grover", "c", "decide", Computation(1, MachineCounts()), sampled=how == "sampled"
    )
    footprint = None if how == "too large" else Footprint(3, 1, 1, 2, quantum)
    status, answer = ("timeout", "unknown") if how in ("timeout", "stalled") else ("ok", "sat")
    record = qcsp.Record(method="cadical", seed=1, status=status, answer=answer, seconds=classical)
    record = record.model_copy(update={"message": STALLED if how == "stalled" else None})
    gave_up = qcsp.Record(method="walksat", seed=1, status="ok", seconds=1e-6)
    quote = Quote(design, "m", footprint, Decimal(quantum))
    found = Estimate("i", "sat", {}, {}, [], [gave_up, record], [], [quote])
    assert json.loads(json.dumps(found.row(), allow_nan=False))["verdict"] == f"{text}, on m."
    assert as_text(found).endswith(text)
    assert found.verdicts[0].winner == {"Classical": "classical", "Quantum": "quantum"}.get(
        text.split()[0]
    )
    assert replace(found, quotes=[]).verdict.startswith("No winner")


def test_a_tree_that_is_its_root_alone_is_not_priced():
    clique = qcsp.generate("colouring", options={"n": 5, "p": 1, "colours": 4})
    found = qcsp.run_method(clique, "estimate", options={"layers": 0})
    circuits = {row["circuit"].split()[0] for row in found.details["designs"]}
    assert circuits & {"tree=plain", "tree=cover", "order=dsatur"} == {"tree=plain"}
    assert "its root decides classically" in found.message
