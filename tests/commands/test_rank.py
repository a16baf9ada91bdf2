import pytest
from support.running import INSTANCES, printed_records
from support.running import qcsp as command

import qcsp
from qcsp.analysis.leagues import League, league_of
from qcsp.cli.ranking import _cells
from qcsp.methods.entrants import ENTRANTS

pytestmark = pytest.mark.slow

FORMULA = INSTANCES / "sat/random-3sat-14.cnf"
GUESS = """
import qcsp
from qiskit import QuantumCircuit

class Guess(qcsp.Method):
    def run(self, instance, options, context):
        circuit = QuantumCircuit(instance.variables)
        circuit.h(range(instance.variables))
        circuit.cx(0, 1)
        return qcsp.Outcome(circuit=circuit, p_success=1.0, shots=4000)
"""


def of(records, league):
    return [record for record in records if league_of(record) is league]


def test_the_entrants_are_told_nothing_and_come_cheapest_first():
    records = qcsp.rank(FORMULA, methods=[("walk-find", {"tree": "cover"})])
    assert len(records) == 1 + sum(entrant.takes("sat") for entrant in ENTRANTS)
    assert list(map(league_of, records)) == sorted(map(league_of, records))
    entrants = of(records, League.ENTRANT)
    assert len(entrants) == len(records) - len(of(records, League.CLASSICAL)) - 1
    assert all(record.correct and record.solution and not record.given for record in entrants)
    times = [record.details["quantum_seconds"] for record in entrants]
    assert times == sorted(times)
    assert (records[-1].method, records[-1].given) == ("walk-find", ["the tree's size"])


def test_unsat_has_the_guarantee_and_a_looser_one_is_cheaper():
    file = INSTANCES / "sat/pigeonhole-4-in-3.cnf"
    costs = []
    for delta in (0.001, 0.1):
        entrants = of(qcsp.rank(file, options={"delta": delta}), League.ENTRANT)
        assert len(entrants) >= 2
        for record in entrants:
            assert (record.answer, record.guarantee, record.correct) == ("unsat", True, True)
            assert record.options["delta"] == delta
            assert record.details["machine_counts"]["rotations"] >= record.verdict_rotations
        costs.append(min(record.verdict_cx for record in entrants))
    assert costs[1] < costs[0]


def test_a_user_s_method_and_oracle_join_at_the_cost_that_the_harness_finds(tmp_path):
    qcsp.init(tmp_path)
    (tmp_path / "guess.py").write_text(GUESS)
    (tmp_path / "f.cnf").write_text("p cnf 3 3\n1 0\n2 3 0\n-2 -3 0\n")
    joining = ("--method", "guess.py", "--set", "oracle=my_oracle.py:build")
    records = printed_records("rank", "f.cnf", *joining, cwd=tmp_path)
    (guess,) = (record for record in records if record["method"] == "guess.py")
    assert (guess["cx"], guess["verdict_cx"]) == (1, pytest.approx(4))
    assert guess["details"]["quantum_seconds"] > 0
    (own,) = (r for r in records if r["options"].get("oracle") == "my_oracle.py:build")
    assert (own["circuit_check"], own["verdict_cx"] > 0) == ("proved", True)


def test_each_question_of_a_graph_has_a_table_and_a_told_method_stands_apart():
    done = command("rank", INSTANCES / "colouring/petersen.col", "--method", "walk-find tree=cover")
    assert done.returncode == 0, done.stderr
    assert done.stdout.count("not ranked:\nwalk-find tree=cover") == 2
    assert "told the tree's size" in done.stdout


def test_a_search_that_needs_no_walk_shows_no_qubits(tmp_path):
    (tmp_path / "f.cnf").write_text("p cnf 3 3\n1 0\n-1 2 0\n-2 -1 0\n")
    (walk,) = (entrant for entrant in ENTRANTS if entrant.method == "walk-jw")
    (record,) = qcsp.solve(tmp_path / "f.cnf", walk.method, options=walk.options)
    assert record.queries == 0
    assert _cells(record) == ["unsat", "0", "0", "0", "0", "0", "", "no circuit ran"]


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (("--set", "machine=abacus"), "unknown machine 'abacus'"),
        (("--set", "delta=2"), "delta='2' is not allowed"),
        (("--method", "bbht spaec=live"), "did you mean 'space'"),
        (("--cores", "0"), "cores must be 1 or more"),
    ],
)
def test_bad_input_is_named(words, cause):
    done = command("rank", FORMULA, *words)
    assert (done.returncode, cause in done.stderr, "Traceback" in done.stderr) == (2, True, False)
