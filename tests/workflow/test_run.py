import json
import subprocess
import sys

import pytest
from support.running import ROOT, plugin, qcsp, read_csv, without_times

CONFIG = """\
experiments:
  mine:
    instances:
      - files: "in put/*"
      - {generate: colouring, with: {n: 6}, count: 2}
    methods:
      - method: picosat
      - method: walk-find
"""
REFUSING_CLUSTER = "{executor: cluster-generic, cluster-generic-submit-cmd: 'false', jobs: 1}"
UNRULY = """
import os, signal, time
from qcsp import Method, Outcome

class Hangs(Method):
    summary = ""
    def run(self, instance, options, context):
        time.sleep(600)

class Crashes(Hangs):
    def run(self, instance, options, context):
        os.kill(os.getpid(), signal.SIGSEGV)

class Raises(Hangs):
    def run(self, instance, options, context):
        return 1 / 0

class Hoards(Hangs):
    def run(self, instance, options, context):
        hoard = b"x" * 400 * 2**20
        time.sleep(len(hoard))

class Lies(Hangs):
    def run(self, instance, options, context):
        print("noise")
        return Outcome("sat", [0, 0])

class Denies(Hangs):
    def run(self, instance, options, context):
        return Outcome("unsat")
"""


def workspace(folder, config=CONFIG):
    (folder / "in put").mkdir(parents=True)
    (folder / "in put/a.cnf").write_text("p cnf 2 1\n1 2 0\n")
    (folder / "mine.yaml").write_text(config)
    return folder


def stamps(out):
    return {path.name: path.stat().st_mtime_ns for path in out.glob("records/*/*.json")}


@pytest.mark.slow
def test_a_run_adds_only_what_is_missing_and_does_not_depend_on_the_cores(tmp_path):
    folder = workspace(tmp_path / "thé {x} $HOME")
    out = folder / "results/mine"
    assert qcsp("run", "mine.yaml", "--cores", 2, cwd=folder).returncode == 0
    first, rows = stamps(out), read_csv(out / "results.csv")
    assert [row["answer"] for row in rows] == ["sat"] * 2 + (["sat"] * 2 + ["unsat"] * 2) * 2
    assert {row["correct"] for row in rows} == {"True"}
    provenance = json.loads((out / "provenance.json").read_text())
    assert {"commit", "dirty", "versions", "machine", "config"} <= provenance.keys()

    report = (out / "report.html").stat().st_mtime_ns
    assert "Ran 0 of 10" in qcsp("run", "mine.yaml", cwd=folder).stdout
    assert (out / "report.html").stat().st_mtime_ns == report

    # Snakemake would find this profile both by its place and by the variable.
    (profile := folder / "profiles/default").mkdir(parents=True)
    (profile / "config.yaml").write_text(REFUSING_CLUSTER)
    env = {"SNAKEMAKE_PROFILE": str(profile)}
    done = qcsp("run", "mine.yaml", "--cores", 1, "--out", "one", cwd=folder, env=env)
    assert (done.returncode, "SNAKEMAKE_PROFILE is ignored" in done.stderr) == (0, True)
    assert without_times(read_csv(folder / "one/results.csv")) == without_times(rows)

    (folder / "in put/b.cnf").write_text("p cnf 1 2\n1 0\n-1 0\n")
    (folder / "in put/a.cnf").rename(folder / "in put/renamed.cnf")
    (out / "figures").mkdir(exist_ok=True)
    (out / "figures/mine.txt").write_text("a user's own file")
    before = {path: path.stat().st_mtime_ns for path in out.rglob("*")}
    assert "2 of 12 tasks were planned" in qcsp("run", "mine.yaml", "--", "-np", cwd=folder).stdout
    assert {path: path.stat().st_mtime_ns for path in out.rglob("*")} == before
    assert "Ran 2 of 12" in qcsp("run", "mine.yaml", cwd=folder).stdout
    assert stamps(out).items() > first.items()
    names = {row["instance"] for row in read_csv(out / "results.csv") if row["family"] == "sat"}
    assert names == {"in put/b.cnf", "in put/renamed.cnf"}
    assert (out / "figures/mine.txt").exists()


@pytest.mark.slow
def test_whatever_a_method_does_becomes_a_record_and_the_run_goes_on(tmp_path):
    names = ("Hangs", "Crashes", "Raises", "Hoards", "Lies", "Denies")
    env = plugin(tmp_path / "site", UNRULY, *names)
    methods = ", ".join(f"{{method: {name.lower()}}}" for name in (*names, "dsatur", "picosat"))
    config = "limits: {seconds: 1, memory_mb: 300}\nexperiments:\n"
    config += f"  e: {{instances: [files: in put/*], methods: [{methods}]}}\n"
    done = qcsp("run", "mine.yaml", cwd=workspace(tmp_path, config), env=env)
    assert done.returncode == 1
    assert "Traceback" not in done.stderr
    rows = {row["method"]: row for row in read_csv(tmp_path / "results/mine/results.csv")}
    assert {name: (row["status"], row["correct"]) for name, row in rows.items()} == {
        "hangs": ("timeout", ""),
        "crashes": ("error", ""),
        "raises": ("error", ""),
        "hoards": ("memory", ""),
        "lies": ("ok", "False"),
        "denies": ("ok", "False"),
        "dsatur": ("unsupported", ""),
        "picosat": ("ok", "True"),
    }
    assert "wall-clock limit of 20 s" in rows["hangs"]["message"]
    assert "Segmentation" in rows["crashes"]["message"]
    assert "clause 1 is false" in rows["lies"]["message"]

    # The two errors are tried again, and the timeout too now that it has more time.
    (tmp_path / "mine.yaml").write_text(config.replace("seconds: 1", "seconds: 1.1"))
    assert "Ran 3 of 8" in qcsp("run", "mine.yaml", cwd=tmp_path, env=env).stdout


@pytest.mark.parametrize(("old", "new"), [("picosat", "pico"), ("in put", "nowhere")])
def test_bad_input_stops_before_any_work(tmp_path, old, new):
    done = qcsp("run", "mine.yaml", cwd=workspace(tmp_path, CONFIG.replace(old, new)))
    assert done.returncode == 2
    assert done.stderr.startswith("error: mine.yaml, line ")
    assert not (tmp_path / "results").exists()


@pytest.mark.slow
def test_plain_snakemake_runs_the_root_snakefile(tmp_path):
    workspace(tmp_path, CONFIG.replace("      - method: walk-find\n", ""))
    command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", "--cores", "2"]
    command += ["--config", "config=mine.yaml", "out=out"]
    for flags, expected in (([], "100%"), ([], "Nothing to be"), (["-n"], "Nothing to be")):
        done = subprocess.run([*command, *flags], cwd=tmp_path, capture_output=True, text=True)
        assert (done.returncode, expected in done.stdout + done.stderr) == (0, True), done.stderr
    assert len(read_csv(tmp_path / "out/results.csv")) == 5
