"""`qcsp init`."""

from os import PathLike
from os.path import lexists
from pathlib import Path

from qcsp.core.errors import InputError
from qcsp.harness.planning.config import SHIPPED

_EXAMPLES = (
    "sat/random-3sat-14.cnf",
    "colouring/petersen.col",
    "sudoku/seidel-9-blanks.sdk",
    "kakuro/nacar-figure-4-14.kakuro",
)
_CONFIG = """\
# Run it with `qcsp run config.yaml`. `qcsp list` shows every method and option.
seed: 1
limits: {seconds: 60, memory_mb: 4000}  # for each task
experiments:
  mine:
    instances:
      - files: instances/**/*  # drop a file in, and the next run includes it
      - generate: sat
        with: {k: 3, n: [8, 10, 12]}  # a list is swept, and the report fits the growth
        count: 2
    methods:
      - method: entrants  # the classical solvers and quantum methods that `qcsp rank` races
      - method: estimate  # physical qubits and run time on an error-corrected machine
  oracles:
    description: your own oracle beside ours, checked and counted
    instances:
      - generate: sat
        with: {k: 3, n: [8, 10]}
        count: 2
    methods:
      - method: grover
        with: {oracle: [narrow, flags, low-depth, "my_oracle.py:build"]}
"""
_ORACLE = '''\
"""An oracle for any formula. After an edit, `qcsp run` runs just its tasks again.

To check it alone: qcsp check instances/sat/random-3sat-14.cnf my_oracle.py:build
"""

from qiskit import QuantumCircuit


def build(formula):
    """Qubit i holds variable i + 1. After those, each clause has a flag that says it is false."""
    clauses = [set(c) for c in formula.clauses if not any(-literal in c for literal in c)]
    flags = list(range(formula.variables, formula.variables + len(clauses)))
    compute = QuantumCircuit(formula.variables + len(flags))
    for clause, flag in zip(clauses, flags):
        # Bit i of ctrl_state is the value that the i-th control must have.
        false = sum(1 << i for i, literal in enumerate(sorted(clause)) if literal < 0)
        compute.mcx([abs(literal) - 1 for literal in sorted(clause)], flag, ctrl_state=false)
    compute.x(flags)

    oracle = compute.copy()
    oracle.h(flags[-1])
    oracle.mcx(flags[:-1], flags[-1])
    oracle.h(flags[-1])
    return oracle.compose(compute.inverse())
'''
_IGNORE_FILE, _WORKFLOW_FILE = ".gitignore", ".github/workflows/qcsp.yaml"
_IGNORE = """\
# What `qcsp run` writes. `qcsp compare` runs each revision afresh, so it needs none of it.
/results/
.snakemake/
"""
_WORKFLOW = """\
# Compares each pull request with its base, and fails on a regression.
#
# qcsp is not on PyPI, so say where your copy is: under Settings > Secrets and variables > Actions,
# add a variable QCSP_SOURCE, or a secret if it holds a token. Its value is a git URL with a commit,
# as in git+https://HOST/OWNER/qcsp@COMMIT, or a wheel in this repository, as in ./wheels/NAME.whl.
name: qcsp
on: pull_request
permissions:
  contents: read
jobs:
  compare:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v7
        with:
          fetch-depth: 0
      - uses: actions/setup-python@v7
        with:
          python-version: "3.11"
      - name: Install
        env:
          QCSP_SOURCE: ${{ secrets.QCSP_SOURCE || vars.QCSP_SOURCE }}
        run: |
          case "$QCSP_SOURCE" in
            */*) pip install "$QCSP_SOURCE" ;;
            *) echo "::error::Set QCSP_SOURCE to a URL or a path; see this workflow's file"; exit 1 ;;
          esac
      - name: Compare
        # With `shell: bash`, a failure before the pipe fails the step.
        shell: bash
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: qcsp compare "$BASE" HEAD 2>&1 | tee -a "$GITHUB_STEP_SUMMARY"
"""


def advice_for(folder: Path) -> list[str]:
    """What `init` is about to leave to its user."""
    advice = []
    if lexists(folder / _IGNORE_FILE):
        advice.append(f"Kept your {_IGNORE_FILE}; it should list results/.")
    if lexists(folder / _WORKFLOW_FILE):
        advice.append(f"Kept your {_WORKFLOW_FILE}.")
    here = folder.resolve()
    if next((top for top in (here, *here.parents) if lexists(top / ".git")), here) != here:
        advice.append(f"For GitHub to run {_WORKFLOW_FILE}, move it to the top of the repository.")
    return advice


def init(folder: str | PathLike[str]) -> Path:
    """Make a workspace, and return its config. It overwrites nothing."""
    config = Path(folder) / "config.yaml"
    files = {
        Path(folder, "instances", name): (SHIPPED / "instances" / name).read_bytes()
        for name in _EXAMPLES
    }
    files[Path(folder, "my_oracle.py")] = _ORACLE.encode()
    files[config] = _CONFIG.encode()
    for path in reversed(files):
        if lexists(path):
            raise InputError("exists already; choose another folder", str(path))
    for name, text in ((_IGNORE_FILE, _IGNORE), (_WORKFLOW_FILE, _WORKFLOW)):
        if not lexists(Path(folder, name)):
            files[Path(folder, name)] = text.encode()
    try:
        for path, content in files.items():
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    except OSError as error:
        raise InputError(f"cannot be written: {error.strerror}", str(folder)) from None
    return config
