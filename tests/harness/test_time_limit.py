"""A time limit counts CPU time, so that a busy machine gives the same results as an idle one."""

import sys

import psutil
import pytest

from qcsp.harness.one_off import tasks_for
from qcsp.harness.planning.task import Limits
from qcsp.harness.records.record import STALLED, Record
from qcsp.harness.records.store import Store
from qcsp.harness.running import clocks
from qcsp.harness.running.worker import Failure, Worker

pytestmark = pytest.mark.slow

SPIN = "while True: pass"
BRIEF_SPIN = "import time\nwhile time.process_time() < 0.7: pass"
IN_CHILDREN = "import subprocess, sys\nwhile True: subprocess.run([sys.executable, '-c', {!r}])"
IN_A_THREAD = (
    f"import threading\nt = threading.Thread(target=exec, args=[{SPIN!r}])\nt.start()\nt.join()"
)


@pytest.fixture
def worker():
    worker = Worker()
    worker.call(Limits(), abs, 1)
    yield worker
    worker.stop()


def failure_of(worker, seconds, code):
    with pytest.raises(Failure) as caught:
        worker.call(Limits(seconds=seconds), exec, code, {})
    return caught.value.status, caught.value.message


def test_time_off_the_processor_is_not_counted(worker):
    assert worker.call(Limits(seconds=0.2), exec, "import time; time.sleep(1)", {}).value is None


def test_an_earlier_call_is_not_counted(worker):
    worker.call(Limits(), exec, "import time\nwhile time.process_time() < 2: pass", {})
    assert worker.call(Limits(seconds=0.5), exec, "import time; time.sleep(0.1)", {}).value is None


@pytest.mark.parametrize(
    "code", [SPIN, IN_A_THREAD, IN_CHILDREN.format(SPIN), IN_CHILDREN.format("pass")]
)
def test_work_is_counted_wherever_it_runs(worker, code):
    status, message = failure_of(worker, 0.5, code)
    assert (status, message) == ("timeout", "it passed the time limit of 0.5 s of CPU time")


def test_children_that_have_ended_count_where_the_system_forgets_them(worker, monkeypatch):
    def as_on_macos(process, cpu_times=psutil.Process.cpu_times):
        return cpu_times(process)._replace(children_user=0, children_system=0)

    monkeypatch.setattr(psutil.Process, "cpu_times", as_on_macos)
    assert "limit of 1 s of CPU time" in failure_of(worker, 1, IN_CHILDREN.format(BRIEF_SPIN))[1]


def test_the_watcher_that_macos_needs_is_not_counted():
    code = (
        "import os, sys, time; from qcsp.harness.running.lifeline import die_with\n"
        "sys.platform = 'darwin'; die_with(os.getppid()); time.sleep(1); print(flush=True); input()"
    )
    with psutil.Popen([sys.executable, "-c", code], stdin=-1, stdout=-1) as process:
        process.stdout.readline()
        assert len(process.children()) == 1
        clock = clocks.CpuClock(process)
        clock.find_children()
        assert clock.seconds() == pytest.approx(sum(process.cpu_times()[:4]), abs=0.011)
        process.kill()


def test_a_hang_ends_at_the_wall_limit_and_says_so(worker, monkeypatch):
    monkeypatch.setattr(clocks, "_SPARE_WALL_SECONDS", 0)
    status, message = failure_of(worker, 0.1, "import time; time.sleep(600)")
    assert (status, "wall-clock limit of 1 s" in message) == ("timeout", True)


@pytest.mark.parametrize(("message", "finished"), [("it passed the time", True), (STALLED, False)])
def test_a_task_that_a_busy_machine_stalled_runs_again(tmp_path, message, finished):
    ((_, task),) = tasks_for([[1, 2, -3]], "cadical", None, {}, "sat", 1, Limits())
    limits, store = task.limits.model_dump(), Store(tmp_path)
    store.save(
        task, Record(method="cadical", seed=1, status="timeout", message=message, limits=limits)
    )
    assert store.is_finished(task) == finished
