import io
import re
import sys
from importlib.metadata import version
from itertools import pairwise

import networkx
import pytest
from qiskit import qasm2
from qiskit.quantum_info import Statevector
from support.running import INSTANCES, printed_records, qcsp, wait_until

import qcsp as api
from qcsp.cli import progress
from qcsp.cli.listing import listing_of
from qcsp.cli.main import app
from qcsp.harness.planning.registry import method_names
from qcsp.harness.running.supervisor import Runner

FIELDS = """schema instance family method backend options seed status message answer solution correct
p_success p_accept shots queries nodes qubits cx u3 depth seconds peak_mb"""
TRIANGLE = INSTANCES / "colouring/triangle.col"
SEIDEL = ("--set", "tree=padded", "--set", "order=reversed", "--set", "precision=3")


def test_a_graph_with_no_colours_is_asked_chi_and_one_less():
    records = printed_records("solve", INSTANCES / "colouring/groetzsch.col", "--method", "dsatur")
    assert set(FIELDS.split()) <= records[0].keys()
    found = [(r["options"]["colours"], r["answer"], r["correct"]) for r in records]
    assert found == [(4, "sat", True), (3, "unsat", True)]


@pytest.mark.slow
def test_correct_shows_when_a_low_precision_was_wrong():
    board = INSTANCES / "sudoku/unsolvable-4x4.sdk"
    (record,) = printed_records("solve", board, "--method", "walk-detect", *SEIDEL)
    assert (record["answer"], record["correct"], record["guarantee"]) == ("sat", False, False)
    assert record["p_success"] < 1e-9


def test_a_timeout_is_a_record():
    board = INSTANCES / "sudoku/booth-figure-1.sdk"
    (record,) = printed_records("solve", board, "--method", "backtrack", "--timeout", 0.05)
    assert (record["status"], record["answer"], record["seconds"]) == ("timeout", "unknown", 0.05)


@pytest.mark.slow
def test_the_exported_qrisp_circuit_has_the_recorded_counts_and_the_right_p_accept(tmp_path):
    board, out = INSTANCES / "sudoku/seidel-1-blank.sdk", tmp_path / "walk.qasm"
    flags = ("--method", "walk-detect", "--set", "circuit=qrisp", *SEIDEL, "--out", out)
    (record,) = printed_records("circuit", board, *flags)
    circuit = qasm2.load(out)
    assert dict(circuit.count_ops()) == {"u3": record["u3"], "cx": record["cx"], "measure": 3}
    phase = [circuit.find_bit(gate.qubits[0]).index for gate in circuit.data[-3:]]
    circuit.remove_final_measurements()
    assert (circuit.num_qubits, circuit.depth()) == (record["qubits"], record["depth"])
    assert Statevector(circuit).probabilities(phase)[0] == pytest.approx(0.635572, abs=1e-6)


def test_a_generated_file_carries_its_rules(tmp_path):
    done = qcsp("generate", "kakuro", "--set", "rules=relaxed", "--set", "bits=2", "--seed", 4)
    (tmp_path / "puzzle").write_text(done.stdout)
    puzzle = api.generate("kakuro", options={"rules": "relaxed", "bits": 2}, seed=4)
    assert api.read(tmp_path / "puzzle") == [puzzle]
    (record,) = api.solve(puzzle, "cpsat")
    assert (record.answer, record.correct, record.options["bits"]) == ("sat", True, 2)


def test_list_names_every_method_and_backend():
    listed = qcsp("list").stdout
    assert all(name in listed for name in (*method_names(), "aer-mps", "kakuro", "precision"))


def test_list_with_a_name_shows_that_entry_alone():
    listed = qcsp("list", "Grover").stdout
    assert ("iterations" in listed, "precision" in listed) == (True, False)
    names = {"sudoku": "blanks", "noisy:torino": "snapshot", "smoke": "shipped", "methods": "bbht"}
    assert all(word in "".join(listing_of(name)) for name, word in names.items())


def test_version_is_the_package_s():
    assert qcsp("--version").stdout == f"qcsp {version('qcsp')}\n"


def test_a_solution_prints_as_a_grid_under_what_was_read():
    printed = qcsp("solve", INSTANCES / "sudoku/seidel-9-blanks.sdk", "--method", "picosat").stdout
    assert "Sudoku 4×4, 9 blanks" in printed
    assert len(re.findall(r"(?m)\d \d \| \d \d$", printed)) == 4


@pytest.mark.slow
@pytest.mark.parametrize("flags", [(), ("--json",)])
def test_solve_prints_each_result_before_it_starts_the_next_task(monkeypatch, flags):
    written, seen, run = io.BytesIO(), [], Runner.run

    def run_and_look(*arguments):
        seen.append(written.getvalue().decode())
        return run(*arguments)

    monkeypatch.setattr(Runner, "run", run_and_look)
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(written, encoding="utf-8"))
    assert app(["solve", str(TRIANGLE), *flags], standalone_mode=False) == 0
    seen.append(written.getvalue().decode())
    news = [after.removeprefix(before) for before, after in pairwise(seen)]
    methods = ["cadical"] * 2 + ["grover"] * 2 + ["walk-detect"] * 2
    for new, method, colours in zip(news, methods, [3, 2] * 3, strict=True):
        assert method in new
        assert re.search(rf"colours\W+{colours}|{colours} colours", new)


def test_long_work_is_named_in_a_log_and_short_work_is_not(monkeypatch, capsys):
    with progress.working("short"):
        pass
    monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0.01)
    with progress.working("long"):
        wait_until(lambda: capsys.readouterr().err.startswith("long: still running after"))


def test_the_api_takes_a_graph_clauses_and_a_board():
    cycle = api.solve(networkx.cycle_graph(5), "picosat", options={"colours": 2})
    clauses = api.solve([[1, -2], [2]], "picosat")
    board = api.solve([[1, 2, 3, 4], [3, 4, 1, 2], [2, 1, 4, 3], [4, 3, 0, 0]], "picosat")
    assert [record.answer for record in cycle] == ["unsat"]
    assert (clauses[0].solution, board[0].solution[-2:]) == ([1, 2], [2, 1])
    with pytest.raises(api.InputError, match="expected a NetworkX graph"):
        api.solve(7, "picosat")


def test_a_qiskit_circuit_finds_the_solution():
    circuit = api.qiskit_circuit([[1], [-2]], "grover", options={"iterations": 1})
    measured = [gate.qubits[0] for gate in circuit.data if gate.name == "measure"]
    circuit.remove_final_measurements()
    chances = Statevector(circuit).probabilities([circuit.find_bit(q).index for q in measured])
    assert chances[0b01] == pytest.approx(1)


def test_init_overwrites_nothing(tmp_path):
    config = api.init(tmp_path)
    config.write_text("mine")
    with pytest.raises(api.InputError, match=r"config\.yaml: exists already"):
        api.init(tmp_path)
    assert config.read_text() == "mine"


def test_help_imports_no_library_that_computes():
    imported = qcsp("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert "typer" in imported
    assert not any(name in imported for name in ("numpy", "pydantic", "snakemake"))


def test_every_public_name_exists():
    assert [getattr(api, name).__name__ for name in api.__all__] == api.__all__


@pytest.mark.slow
@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("solve", "missing.cnf", "--method", "picosat"), "missing.cnf: cannot be read"),
        (("solve", TRIANGLE, "--method", "walk-detct"), "did you mean 'walk-detect'"),
        (("solve", TRIANGLE, "--method", "dsatur", "--set", "colors=3"), "did you mean 'colours'"),
        (("solve", TRIANGLE, "--method", "dsatur", "--set", "colours"), "KEY=VALUE"),
        (("solve", TRIANGLE, "--method", "dsatur", "--timeout", "0"), "greater than 0"),
        (
            ("solve", TRIANGLE, "--method", "dsatur", "--family", "sat"),
            "line 2: expected the header",
        ),
        (("circuit", TRIANGLE, "--method", "walk-detect", "--out", "c.qasm"), "--set colours=K"),
        (("circuit", TRIANGLE, "--method", "picosat", "--out", "c.qasm"), "has no circuit"),
        (("circuit", TRIANGLE, "--method", "walk-detect", "--out", "c.txt"), ".qasm or .qpy"),
        (("list", "grovr"), "did you mean 'grover'"),
        (("solve", TRIANGLE, "--set", "colors=3"), "did you mean 'colours'"),
        (("run", "quik"), "did you mean 'quick'"),
    ],
)
def test_bad_usage_exits_with_2_and_one_line(tmp_path, arguments, cause):
    done = qcsp(*arguments, cwd=tmp_path)
    assert (done.returncode, done.stdout, len(done.stderr.splitlines())) == (2, "", 1)
    assert cause in done.stderr
