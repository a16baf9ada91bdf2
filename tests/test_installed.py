"""The package as a stranger installs it. The locked libraries lie beside it, as links."""

import os
import shutil
import subprocess
import sys
import sysconfig
import venv
from contextlib import suppress
from pathlib import Path

import pytest
from support.running import ROOT, read_csv

from qcsp.methods.entrants import ENTRANTS

pytestmark = pytest.mark.slow

PLUGIN = """\
[build-system]
requires = ["hatchling"]
build-backend = "hatchling.build"
[project]
name = "guess"
version = "1"
[project.entry-points."qcsp.methods"]
guess = "guess:Guess"
"""
KERNEL_SOURCES = """
import qcsp.trees.plain.static_kernel as kernel
from qcsp.core.kernel_cache import sources_of
print(*sources_of(kernel.__name__), sep="\\n")
"""


def call(*command, cwd=None):
    env = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    done = subprocess.run(list(map(str, command)), cwd=cwd, env=env, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def install(folder, *targets):
    venv.create(folder, symlinks=True)
    (site,) = folder.glob("lib/*/site-packages")
    for library in Path(sysconfig.get_path("purelib")).iterdir():
        if "qcsp" not in library.name:
            (site / library.name).symlink_to(library)
    python = folder / "bin/python"
    flags = ["--no-deps", "--no-build-isolation", "--no-index", "--ignore-installed"]
    call(python, "-m", "pip", "install", *flags, *targets)
    # A kernel's file is named by the text of its sources, so ours serve wherever that is the same.
    for kernel in (ROOT / "src").rglob("__pycache__/*.nb[ic]"):
        with suppress(FileNotFoundError):
            shutil.copy(kernel, site / kernel.relative_to(ROOT / "src"))
    assert call(python, "-c", "import qcsp; print(qcsp.__file__)", cwd=folder).startswith(
        str(folder)
    )
    return folder / "bin/qcsp"


def documented_method():
    page = (ROOT / "docs/extending.md").read_text()
    return page.split("```python\n")[1].split("```")[0]


def test_a_wheel_runs_in_an_empty_folder_with_a_third_party_method(tmp_path):
    call(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path, cwd=ROOT)
    (tmp_path / "guess").mkdir()
    (tmp_path / "guess/pyproject.toml").write_text(PLUGIN)
    (tmp_path / "guess/guess.py").write_text(documented_method())
    qcsp = install(tmp_path / "env", *tmp_path.glob("*.whl"), tmp_path / "guess")
    empty = tmp_path / "empty"
    empty.mkdir()
    assert "no report" in call(qcsp, "run", "--", "--dry-run", "--quiet", cwd=empty)
    call(qcsp, "init", "mine", cwd=empty)
    config = empty / "mine/config.yaml"
    config.write_text(config.read_text() + "      - method: guess\n")
    call(qcsp, "run", config, cwd=empty)
    rows = read_csv(empty / "results/config/results.csv")
    entered = (each.method for each in ENTRANTS if each.takes("sat") or each.takes("colouring"))
    methods = (*entered, "grover", "estimate", "guess")
    assert {(row["method"], row["status"]) for row in rows} == {(name, "ok") for name in methods}
    assert all(row["cx"] for row in rows if row["method"] in ("grover", "walk-jw"))
    assert all(row["verdict_cx"] for row in rows if row["method"] in ("bbht", "walk-jw"))
    # Each process that calls a kernel reads all of these.
    sources = call(qcsp.with_name("python"), "-c", KERNEL_SOURCES, cwd=empty).splitlines()
    assert {file.split("site-packages/")[1].split("/")[0] for file in sources} == {"qcsp"}
    assert "True" in {row["correct"] for row in rows if row["method"] == "guess"}


@pytest.mark.skipif(not (ROOT / ".git").exists(), reason="not a git checkout")
def test_a_git_url_installs_with_its_configs_and_instances(tmp_path):
    qcsp = install(tmp_path / "env", f"git+{ROOT.as_uri()}")
    assert "no report" in call(qcsp, "run", "smoke", "--", "--dry-run", "--quiet", cwd=tmp_path)
