"""The paths that a Mac takes, forced on whatever system this is."""

import os
import resource
import subprocess
import sys
from pathlib import Path

import psutil
import pytest
from support.running import still_running

from qcsp.harness.planning.task import Limits
from qcsp.harness.records import files, provenance
from qcsp.harness.running.worker import Failure, Worker

RSS_A_MB = 2**20 if sys.platform == "darwin" else 2**10
WITHOUT_PROC = """
import pathlib

def open_but_proc(path, *arguments, original=pathlib.Path.open, **keywords):
    if path.parts[:2] == ("/", "proc"):
        raise FileNotFoundError(path)
    return original(path, *arguments, **keywords)

pathlib.Path.open = open_but_proc
"""
STUCK_IN_C = """
import ctypes, os, sys
from qcsp.harness.running.lifeline import die_with

sys.platform = "darwin"
die_with(os.getppid())
print("ready", flush=True)
# Like a solver, this keeps the interpreter's lock.
ctypes.PyDLL(None).sleep(30)
"""


@pytest.fixture
def worker():
    yield (worker := Worker())
    worker.stop()


@pytest.mark.parametrize("victim", ["parent", "worker"])
def test_a_worker_and_its_watcher_do_not_outlive_a_kill(victim):
    command = ["sh", "-c", '"$0" -c "$1"; true', sys.executable, STUCK_IN_C]
    with psutil.Popen(command, stdout=subprocess.PIPE) as parent:
        assert parent.stdout.readline() == b"ready\n"
        family = parent.children(recursive=True)
        (parent if victim == "parent" else parent.children()[0]).kill()
        assert still_running(family) == []


@pytest.mark.slow
def test_a_peak_is_not_charged_to_the_next_task(worker, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(WITHOUT_PROC)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=os.pathsep)
    # On Linux, a child inherits its parent's lifetime peak.
    size = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // RSS_A_MB + 300
    roomy, tight = Limits(memory_mb=2 * size + 500), Limits(memory_mb=250)
    assert worker.call(roomy, exec, f"b'x' * ({size} * 2**20)", {}).peak_mb > size
    assert 0 < worker.call(tight, abs, 1).peak_mb < 250
    with pytest.raises(Failure, match="memory limit"):
        worker.call(tight, exec, f"b'x' * ({size + 100} * 2**20)", {})


def test_accelerate_gets_one_thread(worker):
    assert worker.call(Limits(), os.getenv, "VECLIB_MAXIMUM_THREADS").value == "1"


def test_an_apple_processor_has_its_own_name(monkeypatch):
    def sysctl(command, **_):
        assert (Path(command[0]).name, command[-1]) == ("sysctl", "machdep.cpu.brand_string")
        return "Apple M3 Pro\n"

    monkeypatch.setattr(sys, "platform", "darwin")
    monkeypatch.setattr(subprocess, "check_output", sysctl)
    assert provenance.machine.__wrapped__() == "Apple M3 Pro"


def test_the_ledger_is_flushed_through_the_drives_cache_where_that_can_be_done(
    tmp_path, monkeypatch
):
    asked = []

    def unsupported(_file, request):
        asked.append(request)
        raise OSError

    monkeypatch.setattr(files.fcntl, "F_FULLFSYNC", 51, raising=False)
    monkeypatch.setattr(files.fcntl, "fcntl", unsupported)
    files.write_durably(tmp_path / "job", "paid for")
    assert (asked, (tmp_path / "job").read_text()) == ([51], "paid for")
