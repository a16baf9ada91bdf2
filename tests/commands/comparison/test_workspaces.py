"""A git repository made from `qcsp init`."""

import os
import subprocess
import sys

import pytest
import yaml
from support.ibm import serving
from support.running import INSTANCES, ROOT
from support.running import qcsp as command

import qcsp

WORKFLOW = ".github/workflows/qcsp.yaml"
CONFIG = """\
experiments:
  mine:
    instances: [files: instances/*.cnf]
    methods: [{method: grover, backend: count, with: {iterations: 1}}]
"""
FORMULA = "p cnf 3 {}\n1 2 0\n-1 3 0\n"


def git(*arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
    return subprocess.check_output(["git", *identity, *arguments], text=True)


@pytest.fixture
def commit(tmp_path, monkeypatch):
    """Write files into a new repository, which is the current folder. None removes one."""
    root = tmp_path / "repository"
    root.mkdir()
    monkeypatch.chdir(root)
    monkeypatch.setenv("QCSP_CACHE", str(tmp_path / "cache"))
    git("init", "--quiet")

    def commit(files):
        for name, text in files.items():
            (root / name).parent.mkdir(parents=True, exist_ok=True)
            (root / name).unlink() if text is None else (root / name).write_text(text)
        git("-C", root, "add", ".")
        git("commit", "--quiet", "--allow-empty", "--message", "change")

    return commit


@pytest.mark.slow
def test_each_revision_runs_its_own_config_and_instances(commit, tmp_path, monkeypatch):
    folder = qcsp.init("my study").parent.absolute()
    files = {f"my study/instances/{name}.cnf": FORMULA.format(2) for name in ("edited", "kept")}
    commit(files | {"my study/config.yaml": CONFIG, "requirements.lock": "", "x/config.yaml": ""})
    edited = {"my study/instances/edited.cnf": FORMULA.format(3) + "-2 -3 0\n"}
    commit(edited | {"my study/instances/added.cnf": "p cnf 2 1\n1 2 0\n"})
    (folder / "config.yaml").write_text("not committed")

    done = command("compare", "HEAD~1", "HEAD")
    assert (done.returncode, done.stderr) == (1, "")
    assert "| REGRESSION | instances/edited.cnf grover count | cx |" in done.stdout
    assert "| note | instances/added.cnf grover count | a new task |" in done.stdout
    assert "kept.cnf" not in done.stdout

    monkeypatch.chdir(folder / "instances")
    back = qcsp.compare("HEAD", "HEAD~1")
    assert [(c.subject, c.after) for c in back.regressions] == [
        ("instances/added.cnf grover count", "gone")
    ]
    assert qcsp.compare("HEAD", "HEAD", config="../config.yaml").changes == []
    assert git("status", "--porcelain", "--ignored").count("\n") == 1


@pytest.mark.slow
def test_a_task_runs_once_unless_its_limits_change_and_never_on_hardware(
    commit, tmp_path, monkeypatch
):
    config = """\
hardware: {max_seconds: 100}
experiments:
  same:
    instances: [files: a.cnf]
    methods: [method: picosat, {method: grover, backend: "ibm:hanoi", with: {iterations: 1}}]
  cut:
    limits: {memory_mb: 4000}
    instances: [files: a.cnf]
    methods: [method: cadical]
"""
    commit({"config.yaml": config, "a.cnf": (INSTANCES / "sat/seidel-figure-3.cnf").read_text()})
    commit({"config.yaml": config.replace("4000", "1")})
    with serving(monkeypatch, tmp_path) as ibm:
        # The run's own processes are confined too.
        guard = f"from support.loopback import confine\nconfine({ibm.port})\n"
        (tmp_path / "sitecustomize.py").write_text(guard)
        paths = (tmp_path, ROOT / "tests", ROOT / "src")
        monkeypatch.setenv("PYTHONPATH", os.pathsep.join(map(str, paths)))
        found = qcsp.compare("HEAD~1", "HEAD")
    assert not ibm.jobs
    assert [(c.subject, c.after) for c in found.changes] == [("a.cnf cadical", "memory")]
    assert found.seconds[0] == found.seconds[1] > 0
    for folder in tmp_path.glob("cache/workspaces/*/results/*"):
        assert [record.not_run for record in qcsp.load_results(folder)] == [False, True, False]


@pytest.mark.parametrize(
    ("files", "keywords", "message"),
    [
        ({}, {}, r"commit \w+ has no config\.yaml here"),
        ({"a/config.yaml": CONFIG, "b/config.yaml": CONFIG}, {}, "a/config.yaml, b/config.yaml"),
        ({"config.yaml": CONFIG}, {"config": "other.yaml"}, r"other\.yaml: is not in commit"),
        ({"config.yaml": CONFIG}, {"bench": "speed"}, "no asv suite"),
    ],
)
def test_what_to_run_must_be_clear(commit, files, keywords, message):
    commit(files)
    with pytest.raises(qcsp.InputError, match=message):
        qcsp.compare("HEAD", "HEAD", **keywords)


def test_a_broken_revision_is_named_with_its_file_and_line(commit):
    commit({"config.yaml": CONFIG, "instances/a.cnf": "p cnf 1 1\n1 x 0\n"})
    with pytest.raises(qcsp.CannotMeasure, match=r"on \w{12} failed: instances/a\.cnf, line 2"):
        qcsp.compare("HEAD", "HEAD")


def test_git_ignores_the_results_and_nothing_else_of_a_workspace(commit):
    root = qcsp.init(".").parent
    commit({"results/config/results.csv": "", "instances/results/mine.cnf": ""})
    assert git("status", "--porcelain", "--ignored") == "!! results/\n"
    assert (root / WORKFLOW).exists()


@pytest.mark.slow
def test_the_workflow_is_valid_and_installs_only_what_its_user_names(tmp_path):
    file = qcsp.init(tmp_path).parent / WORKFLOW
    check = ["-m", "check_jsonschema", "--builtin-schema", "vendor.github-workflows", file]
    subprocess.run([sys.executable, *check], check=True)
    assert not any(str(path) in file.read_text() for path in (tmp_path, ROOT, sys.prefix))
    steps = yaml.safe_load(file.read_text())["jobs"]["compare"]["steps"]
    (install,) = (step["run"] for step in steps if "QCSP_SOURCE" in step.get("env", ()))

    def run(source):
        script = ["bash", "-ec", f'pip() {{ echo "$@"; }}\n{install}']
        return subprocess.run(script, env={"QCSP_SOURCE": source}, capture_output=True, text=True)

    assert run("./qcsp.whl").stdout == "install ./qcsp.whl\n"
    for refused in map(run, ["", "qcsp"]):
        assert refused.returncode == 1
        assert refused.stdout.startswith("::error::Set QCSP_SOURCE")


def test_init_keeps_the_user_s_own_files_and_says_so(commit):
    commit({".gitignore": "mine", WORKFLOW: "mine"})
    done = command("init", ".")
    assert done.returncode == 0
    assert git("diff") == ""
    assert "Kept your .gitignore" in done.stdout
    assert f"Kept your {WORKFLOW}" in done.stdout
    assert "top of the repository" not in done.stdout
    assert "top of the repository" in command("init", "below").stdout
