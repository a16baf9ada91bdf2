"""Machine code never outlives a source, nor reaches a processor that it was not built for."""

import os
import subprocess
import sys

import pytest

from qcsp.core.kernel_cache import sources_of
from qcsp.trees.plain import static_kernel

KERNEL = """
from qcsp.core.jit import compiled
from toy.helper import shifted

@compiled
def kernel(x):
    return shifted(x)
"""
HELPER = """
from qcsp.core.jit import inlined
from .constants import SHIFT

@inlined
def shifted(x):
    return x {} SHIFT
"""
# The files are only moments old, so the test does without the allowance for the clock.
RUN = """
from qcsp.core import kernel_cache
kernel_cache._CLOCK_SLACK_SECONDS = {slack}
import toy.helper
{between}
from toy.kernel import kernel
print(kernel(10), sum(kernel.stats.cache_hits.values()))
"""


@pytest.fixture
def toy(tmp_path):
    folder = tmp_path / "toy"
    folder.mkdir()
    files = {"__init__": "", "kernel": KERNEL, "helper": HELPER.format("+"), "constants": "SHIFT=1"}
    for name, text in files.items():
        (folder / f"{name}.py").write_text(text)
    return folder


def value_and_hits(toy, between="", slack=-60, **environment):
    command = [sys.executable, "-B", "-c", RUN.format(between=between, slack=slack)]
    kept = {name: value for name, value in os.environ.items() if name != "NUMBA_CACHE_DIR"}
    done = subprocess.run(
        command, cwd=toy.parent, env=kept | environment, capture_output=True, text=True, check=True
    )
    return tuple(map(int, done.stdout.split()))


@pytest.mark.slow
def test_an_edit_of_any_source_compiles_again_and_deletes_the_old_code(toy):
    assert value_and_hits(toy) == (11, 0)
    assert value_and_hits(toy) == (11, 1)
    (toy / "helper.py").write_text(HELPER.format("-"))
    assert value_and_hits(toy) == (9, 0)
    (toy / "constants.py").write_text("SHIFT=2")
    assert value_and_hits(toy) == (8, 0)
    assert len(list(toy.rglob("*.nbc"))) == 1


@pytest.mark.slow
def test_an_edit_under_a_running_process_leaves_no_code_behind(toy):
    edit = f"open('toy/helper.py', 'w').write({HELPER.format('-')!r})"
    assert value_and_hits(toy, between=edit, slack=0) == (11, 0)
    assert value_and_hits(toy) == (9, 0)


@pytest.mark.slow
def test_two_processors_share_no_file(toy):
    assert value_and_hits(toy) == (11, 0)
    assert value_and_hits(toy, NUMBA_CPU_NAME="generic") == (11, 0)
    assert len(list(toy.rglob("*.nbi"))) == 2
    assert value_and_hits(toy) == (11, 1)


def test_our_kernels_depend_on_their_helpers_and_not_on_everything():
    names = {file.name for file in sources_of(static_kernel.__name__)}
    assert {"static_kernel.py", "tree.py", "jit.py"} <= names
    assert "api.py" not in names


def test_a_library_beside_the_package_is_none_of_its_sources(toy):
    (toy.parent / "neighbour.py").write_text("")
    (toy / "constants.py").write_text("import neighbour\nSHIFT=1")
    assert value_and_hits(toy) == (11, 0)
    (toy.parent / "neighbour.py").write_text("CHANGED = True")
    assert value_and_hits(toy) == (11, 1)


def test_a_kernel_runs_where_no_folder_can_keep_it(toy):
    (toy / "__pycache__").write_text("a file, where the folder would be")
    assert value_and_hits(toy, XDG_CACHE_HOME=str(toy / "__pycache__"), HOME="/dev/null") == (11, 0)
