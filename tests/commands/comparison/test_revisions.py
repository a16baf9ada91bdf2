import shutil
import subprocess

import pytest
from support.running import ROOT, qcsp

SMOKE = """\
experiments:
  e:
    instances: [{generate: sat, with: {n: 4, m: 9}}]
    methods:
      - {method: grover, backend: aer, with: {oracle: flags}}
      - {method: grover, backend: aer, with: {oracle: narrow}}
"""
SUITE = "import qcsp\n\n\ndef track_clauses():\n    return len(qcsp.generate('sat').clauses)\n"


class Scratch:
    """A repository with the product as it is now, and a tiny config and suite."""

    def __init__(self, folder):
        self.root, self.cache = folder / "repository", folder / "cache"
        shutil.copytree(
            ROOT / "src", self.root / "src", ignore=shutil.ignore_patterns("__pycache__")
        )
        for name in ("pyproject.toml", "requirements.lock", "README.md", "LICENSE"):
            shutil.copy(ROOT / name, self.root)
        extras = {
            "configs/smoke.yaml": SMOKE,
            "instances/none": "",
            "bench/benchmarks/tiny.py": SUITE,
        }
        for name, text in (extras | {"bench/benchmarks/__init__.py": ""}).items():
            (self.root / name).parent.mkdir(parents=True, exist_ok=True)
            (self.root / name).write_text(text)
        self.git("init", "--initial-branch=base")
        self.git("add", ".")
        self.git("commit", "-m", "base")

    def git(self, *arguments):
        identity = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
        command = ["git", *identity, *arguments]
        return subprocess.run(
            command, cwd=self.root, check=True, capture_output=True, text=True
        ).stdout

    def compare_with_change(self, file, old, new, *flags):
        self.git("checkout", "--detach", "base")
        text = (self.root / file).read_text()
        assert old in text
        (self.root / file).write_text(text.replace(old, new))
        self.git("commit", "-am", "change")
        done = qcsp(
            "compare", "base", "HEAD", *flags, cwd=self.root, env={"QCSP_CACHE": str(self.cache)}
        )
        assert self.git("status", "--porcelain", "--ignored") == ""
        return done


@pytest.fixture(scope="module")
def scratch(tmp_path_factory):
    return Scratch(tmp_path_factory.mktemp("scratch"))


@pytest.mark.slow
def test_a_commit_that_changes_no_result_passes(scratch):
    done = scratch.compare_with_change(
        "src/qcsp/circuits/gateset/gates.py", "made of.", "built from."
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("No regressions in 2 tasks")
    assert "1 benchmark." in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        (
            "src/qcsp/circuits/amplification/amplifier.py",
            "[self._start, *body]",
            "[Block([X(0, ((1, True),)), *self._start.gates]), *body]",
            "grover aer oracle=flags | cx |",
        ),
        ("src/qcsp/circuits/checks/violations.py", "lit < 0", "lit > 0", "| status | ok | error |"),
        ("configs/smoke.yaml", SMOKE.splitlines()[-1], "", "oracle=narrow | task | ok | gone"),
    ],
    ids=["one more CX", "a broken oracle", "a dropped task"],
)
def test_a_bad_commit_is_caught_and_named(scratch, file, old, new, named):
    done = scratch.compare_with_change(file, old, new, "--no-bench")
    assert done.returncode == 1, done.stderr
    assert any("REGRESSION" in line and named in line for line in done.stdout.splitlines())


@pytest.mark.slow
def test_a_count_that_only_asv_tracks_is_caught(scratch):
    done = scratch.compare_with_change("src/qcsp/problems/sat/generator.py", "3: 4.27", "3: 5.27")
    assert done.returncode == 1, done.stderr
    assert "| REGRESSION | tiny.track\\_clauses | benchmark | 85 | 105 |" in done.stdout


@pytest.mark.slow
@pytest.mark.parametrize(
    ("file", "old", "new"),
    [
        ("pyproject.toml", "[project]", "[project"),
        ("src/qcsp/harness/planning/plan.py", "import dataclass", "import nothing"),
        ("requirements.lock", "numpy==", "no requirement at all, numpy=="),
    ],
)
def test_a_failed_build_is_no_regression(scratch, file, old, new):
    done = scratch.compare_with_change(file, old, new)
    assert (done.returncode, done.stdout) == (2, "")
    assert "could not measure" in done.stderr
