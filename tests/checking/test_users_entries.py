"""A user's oracle, method, or `accept` and `reject`, as entries in the benchmark."""

import json
import runpy
import subprocess
from math import asin, sin, sqrt

import pytest
from benchmarks.oracles import transpiled, written
from qiskit import QuantumCircuit, qasm2, qasm3, qpy
from support.running import outcome, read_csv
from support.running import qcsp as command

import qcsp

(FORMULA,) = qcsp.read([[1, 2], [1, -2], [3, -1], [-2, -3]], family="sat")
(FIRST_SOLVES,) = qcsp.read([[-1, 2], [-2, -3], [-1, -2]], family="sat")
(PATH,) = qcsp.read([(1, 2)], family="colouring", options={"colours": 3})
(BOARD,) = qcsp.read([[1, 0, 0, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 2, 1]], family="sudoku")
AMPLIFIERS = ("grover", "partial-diffusion", "pi3", "mizel", "fixed-point")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "f.cnf").write_text(FORMULA.text())
    return tmp_path


def saved(circuit, name="o.qpy"):
    with open(name, "wb") as file:  # noqa: PTH123
        qpy.dump(circuit, file)
    return name


@pytest.mark.parametrize("method", AMPLIFIERS)
@pytest.mark.parametrize(
    ("instance", "form"),
    [
        (FORMULA, {}),
        (FIRST_SOLVES, {}),
        (FORMULA, {"target": True}),
        (PATH, {}),
        (PATH, {"one_hot": True}),
    ],
)
def test_its_gates_amplify_as_the_closed_form_says(method, instance, form):
    circuit = written(instance, **form)
    options = {"oracle": saved(circuit), "iterations": 2}
    options |= {"target": -1} if "target" in form else {}
    options |= {"encoding": "one-hot"} if "one_hot" in form else {}
    gates = outcome(method, instance, "sparse", **options)
    assert gates.p_success == pytest.approx(
        outcome(method, instance, "exact", iterations=2).p_success
    )
    from qcsp.checking.promises import require

    assert require(gates.circuit.promises(), instance).name == "proved"


def test_an_oracle_that_spoils_other_codes_still_searches():
    circuit = written(PATH)
    circuit.ccx(0, 1, circuit.num_qubits - 1)
    options = {"oracle": saved(circuit), "codes": "values", "iterations": 1}
    expected = sin(3 * asin(sqrt(6 / 9))) ** 2
    assert outcome("grover", PATH, "sparse", **options).p_success == pytest.approx(expected)


@pytest.mark.slow
@pytest.mark.parametrize("backend", ["exact", "sparse", "aer", "aer-mps", "count", "noisy:fez@0"])
def test_every_backend_takes_a_transpiled_oracle(backend):
    options = {"oracle": saved(transpiled(written(FORMULA), 3)), "iterations": 2}
    (record,) = qcsp.solve("f.cnf", "grover", backend=backend, options=options)
    assert (record.status, record.circuit_check, record.toffoli) == ("ok", "proved", None)
    assert record.oracle_cx == qcsp.check("f.cnf", "o.qpy").cx
    if backend != "count":
        assert record.p_success == pytest.approx(sin(5 * asin(8**-0.5)) ** 2, abs=0.03)


@pytest.mark.slow
def test_a_wrong_oracle_leaves_no_number():
    name = saved(written(FIRST_SOLVES))
    for method in ("grover", "bbht", "estimate"):
        (record,) = qcsp.solve("f.cnf", method, options={"oracle": name})
        assert (record.status, record.p_success, record.cx) == ("error", None, None)
        assert record.message.startswith("o.qpy: the circuit is wrong")
    done = command("estimate", "f.cnf", "--set", f"oracle={name}")
    assert (done.returncode, "Traceback" in done.stderr) == (1, False)
    (found,) = qcsp.estimate("f.cnf", options={"oracle": saved(written(FORMULA))})
    assert {q.design.circuit for q in found.quotes if q.design.algorithm == "Grover"} == {
        "oracle=o.qpy",
        "space=live oracle=o.qpy",
    }


@pytest.mark.slow
@pytest.mark.parametrize("dumps", [qasm2.dumps, qasm3.dumps])
def test_the_command_on_qasm_as_windows_saves_it(dumps, here):
    for instance, status in ((FORMULA, 0), (FIRST_SOLVES, 1)):
        text = dumps(written(instance, "relative-phase")).replace("\n", "\r\n")
        (here / "o.qasm").write_bytes(text.encode("utf-16"))
        done = command("check", "f.cnf", "o.qasm", "--json")
        found = json.loads(done.stdout)
        assert (done.returncode, found["verdict"]) == (status, ["proved", "wrong"][status])
        assert found.keys() >= {"fault", "counterexample", "qubits", "cx", "toffoli", "depth"}


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        (
            "o.qasm",
            'OPENQASM 2.0;\ninclude "qelib1.inc";\nqreg q[3];\nfoo q[0];',
            "o.qasm, line 4: does not parse",
        ),
        ("o.qasm", "OPENQASM 3.0;\nqubit[3] q;\nx q[0\n;", "o.qasm, line 4: does not parse"),
        ("o.qasm", "OPENQASM 3.0;\nqubit[3] q;\nfoo q[0];", "o.qasm, line 3: does not parse"),
        ("o.qasm", "OPENQASM 2.0;\nqreg q[2];", "o.qasm: it is too narrow"),
        ("o.qasm", "// nothing", "holds no circuit"),
        ("o.qpy", "text", "o.qpy: is no QPY file"),
        ("o.py:f", "def f(x):\n    pass\n    return 1 / 0", "o.py, line 3: ZeroDivisionError"),
        (
            "o.py:f",
            "from qiskit import *\ndef f(x):\n    QuantumCircuit(1).x(5)",
            "o.py, line 3: CircuitError",
        ),
        ("o.py:f", "\ndef f(x:\n", "o.py, line 2: SyntaxError"),
        (
            "o.py:f",
            "def f(x):\n    pass",
            "o.py: expected a Qiskit or Qrisp circuit, and got nothing",
        ),
        ("o.py:g", "def f(x):\n    pass", "unknown function 'g'"),
        ("o.txt", "", "a circuit is a .qasm"),
    ],
)
def test_bad_files(name, text, words, here):
    (here / name.partition(":")[0]).write_text(text)
    done = command("check", "f.cnf", name)
    assert (done.returncode, "Traceback" in done.stderr) == (2, False)
    assert words in done.stderr


QRISP = """
from qrisp import *

@auto_uncompute
def mark(x, clauses):
    false = QuantumVariable(len(clauses))
    for clause, flag in zip(clauses, false):
        state = "".join("0" if literal > 0 else "1" for literal in clause)
        mcx([x[abs(literal) - 1] for literal in clause], flag, ctrl_state=state)
    mcz(false, ctrl_state="0" * len(clauses))

def build(formula):
    x = QuantumVariable(formula.variables)
    mark(x, formula.clauses)
    return x

def session(formula):
    return build(formula).qs
"""


@pytest.mark.slow
def test_qrisp_does_not_take_an_unused_input_for_a_clean_qubit(here):
    (here / "q.py").write_text(QRISP)
    formula = qcsp.generate("sat", options={"k": 4, "n": 30, "m": 12})
    assert qcsp.check(formula, "q.py:build").verdict != "wrong"
    assert qcsp.check(FORMULA, "q.py:session").verdict == "proved"
    session = runpy.run_path("q.py")["session"]
    assert {qcsp.check(FORMULA, each).verdict for each in (session, session(FORMULA))} == {"proved"}


PREDICATES = """
from qrisp import *

def accept(tree):
    return tree.h == 0

def wrong_at(tree, height, right):
    flag = QuantumBool()
    for value in set(range(4)) - set(right):
        mcx([tree.h[height], *tree.branch_qa[height]], flag, ctrl_state=f"1{value & 1}{value >> 1}")
    return flag

def rejecting(first, second):
    def reject(tree, instance):
        result = QuantumBool()
        for height, right in ((2, first), (1, second)):
            cx(wrong_at(tree, height, right), result)
        return result
    return reject

def peek(tree, instance):
    result = reject(tree, instance)
    mcx([tree.h[2], tree.branch_qa[1][0]], result[0])
    return result

reject, strict, lax = rejecting([1], [2]), rejecting([1], [3]), rejecting([1], [2, 3])
"""


@pytest.mark.slow
def test_a_users_accept_and_reject(here):
    (here / "p.py").write_text(PREDICATES)

    def options(reject):
        return {"accept": "p.py:accept", "reject": f"p.py:{reject}", "tree": "padded"}

    ours = outcome("walk-detect", BOARD, "exact", tree="padded", precision=3)
    for backend in ("exact", "sparse"):
        theirs = options("reject") | {"precision": 3}
        (record,) = qcsp.solve(BOARD, "walk-detect", backend=backend, options=theirs)
        assert (record.nodes, record.circuit_check) == (ours.nodes, "proved")
        assert record.p_accept == pytest.approx(ours.p_accept, abs=1e-5)
    lax = qcsp.check(BOARD, method="walk-step", options=options("lax"))
    assert (lax.fault, lax.counterexample[:4]) == ("marked non-solution", [1, 2, 4, 4])
    (here / "p.py").write_text(PREDICATES.replace("[1], [3]", "[], [2]"))
    strict = qcsp.check(BOARD, method="walk-step", options=options("strict"))
    assert strict.message == "reject cuts off this solution, once row 1 column 2 is set"


@pytest.mark.slow
def test_a_users_walk_is_checked_even_if_it_is_not_counted(here):
    (here / "p.py").write_text(PREDICATES)
    options = {"accept": "p.py:accept", "reject": "p.py:peek", "tree": "padded", "precision": 2}
    options |= {"subspace_optimization": True, "sizes": False}
    (record,) = qcsp.solve(BOARD, "walk-detect", backend="sparse", options=options)
    assert (record.refuted, record.p_accept) == (True, None)


@pytest.mark.slow
def test_qasm_3_as_qiskit_writes_many_controls_and_physical_qubits(here):
    (formula,) = qcsp.read([[variable] for variable in range(1, 8)], family="sat")
    oracle = QuantumCircuit(7)
    oracle.h(6)
    oracle.mcx(list(range(6)), 6)
    oracle.h(6)
    (here / "many.qasm").write_text(qasm3.dumps(oracle))
    assert qcsp.check(formula, "many.qasm").verdict == "proved"
    (here / "physical.qasm").write_text('OPENQASM 3.0;\ninclude "stdgates.inc";\ncz $1, $0;')
    assert qcsp.check([[1], [2]], "physical.qasm", family="sat").verdict == "proved"
    assert qcsp.check([[1], [-2]], "physical.qasm", family="sat").verdict == "wrong"


@pytest.mark.slow
def test_a_users_walk_below_the_root(here):
    from qcsp.checking.promises import require
    from qcsp.harness.planning.registry import method_named

    (here / "p.py").write_text(PREDICATES)
    method = method_named("walk-find")
    options = method.options(accept="p.py:accept", reject="p.py:reject", tree="padded")
    runs = [(((1,), 1, 2), 1)]
    ((circuit, _),) = method.implementation.circuits(
        BOARD, options, qcsp.Context("count", 1, 1000), runs
    ).with_shots
    assert require(circuit.promises(), BOARD).inputs == 9


METHODS = """
from qiskit import QuantumCircuit
from qcsp import Method, Outcome
from helper import CLAIM

class Uniform(Method):
    def run(self, instance, options, context):
        circuit = QuantumCircuit(4)
        circuit.h([0, 1])
        circuit.cx(0, 2)
        circuit.measure_all()
        return Outcome(p_success=CLAIM, circuit=circuit)

class Boast(Method):
    backends = ("sparse",)
    def run(self, instance, options, context):
        return Outcome(p_success=CLAIM, circuit_check="proved")

class Crash(Method):
    def run(self, instance, options, context):
        return QuantumCircuit(1).x(3)
"""


@pytest.mark.slow
def test_a_method_s_circuit_is_run_and_its_word_is_a_claim(here):
    (here / "m.py").write_text(METHODS)
    (here / "helper.py").write_text("CLAIM = 0.9")
    ran, boast, crash = (
        qcsp.solve("f.cnf", f"m.py:{name}")[0] for name in ("Uniform", "Boast", "Crash")
    )
    assert (ran.p_success, ran.details["claimed_p_success"]) == (pytest.approx(0.25), 0.9)
    assert (ran.qubits, ran.cx, ran.solution, ran.correct) == (4, 1, [1, -2, 3], True)
    assert ran.evidence == "simulated gate by gate, on aer"
    assert (boast.p_success, boast.evidence, boast.circuit_check) == (
        0.9,
        "the method's own claim",
        None,
    )
    assert crash.message.startswith("m.py, line 21: CircuitError")
    with pytest.raises(qcsp.InputError, match="several methods"):
        qcsp.solve("f.cnf", "m.py")


CONFIG = """
experiments:
  e:
    instances: [{generate: sat, with: {n: 6, m: 12}, count: 2}]
    methods:
      - {method: grover, with: {oracle: [narrow, flags, "my_oracle.py:build"]}}
      - {method: "own/m.py:Boast"}
"""


@pytest.mark.slow
def test_an_edit_reruns_its_own_tasks_and_compare_follows_it(here, monkeypatch):
    def commit():
        for words in (
            ["init"],
            ["add", "."],
            ["-c", "user.name=a", "-c", "user.email=a@b", "commit", "-m", "x"],
        ):
            subprocess.run(["git", *words], cwd="w", check=True, capture_output=True)

    config = qcsp.init("w")
    config.write_text(CONFIG)
    (here / "w/own").mkdir()
    (here / "w/own/m.py").write_text(METHODS)
    (here / "w/own/helper.py").write_text("CLAIM = 0.9")
    commit()
    first = qcsp.run(config, out="out")
    assert first.statuses == {"ok": 8}
    rows = read_csv(first.folder / "tables/oracles-e.csv")
    assert {row["circuit_check"] for row in rows} == {"proved"}
    assert {row["unbeaten"].lower() for row in rows if row["oracle"] == "narrow"} == {"true"}
    assert len(read_csv(first.folder / "tables/builders-e.csv")) == 3
    (here / "w/own/helper.py").write_text("CLAIM = 0.8")
    assert qcsp.run(config, out="out").ran == 2
    oracle = here / "w/my_oracle.py"
    oracle.write_text(oracle.read_text().replace("formula.variables + len(flags)", "99"))
    assert qcsp.run(config, out="out").ran == 2
    commit()
    monkeypatch.chdir("w")
    worse = {change.subject for change in qcsp.compare("HEAD~1", "HEAD").regressions}
    assert any("my_oracle.py:build" in subject for subject in worse)
    assert not any("narrow" in subject for subject in worse)
