import json
import os
import shutil

import pytest
from support.ibm import serving
from support.running import INSTANCES, ROOT, qcsp, read_csv

pytestmark = pytest.mark.slow

CONFIG = f"""\
hardware: {{max_seconds: 3}}
experiments:
  real:
    instances: [files: {INSTANCES / "sudoku/seidel-1-blank.sdk"}]
    methods:
      - {{method: grover, backend: "ibm:lima", with: {{iterations: 1, shots: [100, 100000]}}}}
"""


def without_credentials(folder):
    return {
        "HOME": str(folder),
        "QISKIT_IBM_TOKEN": "",
        "QCSP_HARDWARE_DIR": str(folder / "ledger"),
    }


def confined_to(ibm, folder):
    """The environment of a process that can reach the stub alone."""
    guard = f"from support.loopback import confine\nconfine({ibm.port})\n"
    (folder / "sitecustomize.py").write_text(guard)
    return {"PYTHONPATH": os.pathsep.join(map(str, (folder, ROOT / "tests", ROOT / "src")))}


def test_a_run_sends_within_its_cap_and_a_clean_up_loses_nothing(tmp_path, monkeypatch):
    def run(*flags):
        done = qcsp("run", "real.yaml", *flags, cwd=tmp_path, env=env)
        assert done.returncode == 0, done.stderr
        return done.stdout + done.stderr, read_csv(tmp_path / "results/real/results.csv")

    (tmp_path / "real.yaml").write_text(CONFIG)
    with serving(monkeypatch, tmp_path) as ibm:
        ibm.queue_seconds = 0
        env = confined_to(ibm, tmp_path)
        said, rows = run("--allow-hardware")
    assert "plan open (free) pays, for at most 3 s" in said
    assert "as job job1" in said
    assert [row["p_success"] for row in rows] == ["1.0", ""]
    assert "max_seconds" in rows[1]["message"]
    (copy,) = (tmp_path / "results/real/hardware").iterdir()
    assert json.loads(copy.read_text())["entries"][0]["counts"] == {"1": 100}

    shutil.rmtree(tmp_path / "results")
    (tmp_path / "real.yaml").write_text(CONFIG.replace("max_seconds: 3", "max_seconds: 60"))
    said, rows = run()
    assert rows[0]["p_success"] == "1.0"
    assert "hardware: would send 1 circuit of 100,000 shots to ibm:lima" in said
    assert "Records: 1 ok, 1 not run." in said


def test_a_failed_job_is_resent_on_request_and_keeps_its_bill(tmp_path, monkeypatch):
    (tmp_path / "real.yaml").write_text(CONFIG.replace("max_seconds: 3", "max_seconds: 10"))
    with serving(monkeypatch, tmp_path, tls=True, proxy=True) as ibm:
        ibm.queue_seconds, ibm.billing_seconds, ibm.outcome = 0, 0, "Failed"
        place = {"cwd": tmp_path, "env": confined_to(ibm, tmp_path)}
        failed = qcsp("run", "real.yaml", "--allow-hardware", **place)
        assert (failed.returncode, "`qcsp resend job1`" in failed.stderr) == (1, True)
        assert "Its 2.0 s still count" in qcsp("resend", "job1", **place).stdout
        ibm.outcome = "Completed"
        assert qcsp("run", "real.yaml", "--allow-hardware", **place).returncode == 0
    assert [job.limit for job in ibm.jobs] == [10, 8]
    assert len(list((tmp_path / "results/real/hardware").iterdir())) == 2


def test_with_no_credentials_one_line_says_how_to_set_them_up(tmp_path):
    (tmp_path / "real.yaml").write_text(CONFIG)
    env = without_credentials(tmp_path)
    done = qcsp("run", "real.yaml", "--allow-hardware", cwd=tmp_path, env=env)
    (line,) = done.stderr.splitlines()
    assert (done.returncode, "QISKIT_IBM_TOKEN" in line) == (2, True)
