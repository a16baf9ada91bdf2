"""What `estimate` charges each entrant, against the gates that the harness counts for it."""

import pytest
from support.running import INSTANCES

import qcsp
from qcsp.costs.untold_walk import modelled_effort, simulated_effort
from qcsp.methods.entrants import QUANTUM
from qcsp.methods.estimate.declared import EstimateOptions
from qcsp.methods.estimate.method import designs_for, walks_for
from qcsp.quantum.amplification import chances
from qcsp.solvers.searches import search_for
from qcsp.trees.choice import TreeChoice

pytestmark = pytest.mark.slow

SOLVABLE = qcsp.generate("sat", options={"n": 12, "kind": "solvable"})
UNSOLVABLE = qcsp.generate("sat", options={"n": 12, "kind": "unsolvable"})
(GRAPH,) = qcsp.read(INSTANCES / "colouring/groetzsch.col", options={"colours": 3})
GUESS = """
import qcsp
from qiskit import QuantumCircuit

class Guess(qcsp.Method):
    def run(self, instance, options, context):
        circuit = QuantumCircuit(instance.variables + 1)
        circuit.h(range(instance.variables))
        circuit.ccx(0, 1, instance.variables)
        return qcsp.Outcome(circuit=circuit, shots=4000)
"""


def priced(instance, circuit):
    options = EstimateOptions(tree="cover", order="natural", oracle="shared", layers=0)
    found = designs_for(walks_for(instance, options, 1), options).found
    (design,) = (d for d in found if (d.circuit, d.goal, d.given) == (circuit, "decide", ()))
    return design


@pytest.mark.parametrize("instance", [SOLVABLE, UNSOLVABLE, GRAPH], ids=["sat", "unsat", "graph"])
@pytest.mark.parametrize("circuit", ["space=live oracle=shared", "space=paths tree=cover"])
def test_amplification_is_charged_its_expected_gates(instance, circuit):
    (entrant,) = (
        each for each in QUANTUM if circuit.startswith(f"space={each.options.get('space')}")
    )
    (record,) = qcsp.solve(instance, "bbht", options=entrant.options)
    design = priced(instance, circuit)
    counts = design.work.counts
    # Its measurements undo Toffolis, but for the few that read the result.
    assert counts.toffolis + counts.measurements == pytest.approx(record.verdict_toffoli, rel=0.1)
    assert (design.basis, design.work.qubits) == ("computed", record.qubits)


def test_a_tree_too_large_to_count_has_its_chance_sampled_or_taken_as_zero(monkeypatch):
    counted = [priced(each, "space=paths tree=cover").work for each in (SOLVABLE, UNSOLVABLE)]
    monkeypatch.setattr(chances, "_COUNTING", 1)
    monkeypatch.setattr(chances, "_FIRST_SAMPLE", 1e7)
    sampled, missed = (priced(each, "space=paths tree=cover") for each in (SOLVABLE, UNSOLVABLE))
    assert (sampled.basis, missed.basis) == ("p sampled", "if unsolvable")
    assert sampled.work.counts.toffolis == pytest.approx(counted[0].counts.toffolis, rel=0.1)
    assert missed.work.counts.toffolis == counted[1].counts.toffolis


def test_a_user_s_method_is_priced_as_rank_runs_it_or_the_note_says_why_not(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "guess.py").write_text(GUESS)
    (tmp_path / "f.cnf").write_text("p cnf 3 3\n1 0\n2 3 0\n-2 -3 0\n")
    methods = ["guess.py", ("grover", {"iterations": 1, "oracle": "missing.qasm"})]
    with pytest.raises(qcsp.InputError, match=r"missing\.qasm"):
        qcsp.estimate("f.cnf", methods=methods)
    methods = ["guess.py", "dsatur", "backtrack"]
    (found,) = qcsp.estimate("f.cnf", methods=methods, options={"layers": 0}, campbell=False)
    (guess,) = {quote.design for quote in found.quotes if quote.design.algorithm == "guess.py"}
    # One shot in four measures a solution, and each has one Toffoli.
    assert (guess.work.counts.toffolis in (4, 5), guess.basis) == (True, "run")
    assert found.winners[0].design is guess
    assert any(note.startswith("dsatur (as given) is not priced: ") for note in found.notes)
    assert found.baselines[-1].method == "backtrack (as given)"


@pytest.mark.parametrize("kind", ["solvable", "unsolvable"])
def test_the_walk_that_is_not_told_is_charged_its_mean_gates(kind):
    (entrant,) = (each for each in QUANTUM if each.method == "walk-jw")
    instance = qcsp.generate("sat", options={"n": 16, "kind": kind})
    (record,) = qcsp.solve(instance, "walk-jw", options={**entrant.options, "trials": 48})
    design = priced(instance, "tree=cover layout=wide")
    gates = design.work.counts.toffolis + design.work.counts.measurements
    low, high = record.verdict_toffoli_interval
    # Both are means of 48 seeds. A run below the root has a smaller step, which is not credited.
    assert 0.8 * low < gates < 1.5 * high
    assert design.basis == "simulated"


@pytest.mark.parametrize(
    ("instance", "tree"),
    [
        (qcsp.generate("sat", options={"n": 18, "k": 6, "kind": "unsolvable"}), "forward"),
        (qcsp.generate("sat", options={"n": 22, "kind": "unsolvable"}), "plain"),
        (qcsp.generate("colouring", options={"n": 45, "colours": 8}), "dsatur"),
    ],
    ids=["6-SAT", "plain", "graph"],
)
def test_the_stand_in_gives_the_steps_on_other_trees(instance, tree):
    search = search_for(instance, TreeChoice(tree, "occurrence"))
    modelled = modelled_effort(search.census().nodes, search.depth, 0.001)
    assert float(modelled.steps / simulated_effort(search, 0.001, 1).steps) == pytest.approx(1, 0.3)
