"""Progress follows the time that is spent and still expected, and not the number of tasks."""

import pytest
from support.running import plugin, qcsp

import qcsp as api
from qcsp.cli import progress
from qcsp.harness.planning import shard_file
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan
from qcsp.harness.records.record import Record
from qcsp.workflow.folder import RunFolder
from qcsp.workflow.tracker import ProgressTracker, Standing

CONFIG = """\
experiments:
  easy:
    expected_seconds: 1
    instances: [{generate: sat, with: {n: 5}, count: 18}]
    methods: [method: picosat]
  hard:
    expected_seconds: 41
    instances: [{generate: sat, with: {n: 6}, count: 2}]
    methods: [method: picosat]
"""
SLOW = """
import time
from qcsp import Method, Outcome

class Slow(Method):
    summary = ""
    def run(self, instance, options, context):
        time.sleep(2)
        return Outcome()
"""


def standings(tmp_path, config, seconds):
    """One for each second of a run on one core, in which the tasks take these seconds."""
    (tmp_path / "c.yaml").write_text(config)
    folder, plan = RunFolder(tmp_path / "out"), make_plan(ConfigFile.load(tmp_path / "c.yaml"))
    tracker, seen = ProgressTracker(folder, plan, folder.prepare(plan, 1), now=0), []
    (shard,) = folder.work.glob("shards/*.json")
    assert tracker.look(0) == Standing(0, 20, 0, [])
    with folder.working_on(shard):
        for task, took in zip(shard_file.loads(shard.read_text()), seconds, strict=True):
            seen += [tracker.look(len(seen) + second) for second in range(1, took)]
            folder.store.save(task, Record(method="picosat", seed=1, status="ok"))
            seen.append(tracker.look(len(seen) + 1))
    return seen


def test_nine_tenths_of_the_tasks_can_be_a_fifth_of_the_run(tmp_path):
    seen = standings(tmp_path, CONFIG, [1] * 18 + [41] * 2)
    assert (seen[17].done, seen[17].share) == (18, pytest.approx(0.18, abs=0.01))
    ((name, seconds),) = seen[29].running
    assert (name.startswith("hard: "), name.endswith(", picosat"), seconds) == (True, True, 12)
    assert seen[-1] == Standing(20, 20, 1, [])


def test_a_wrong_expectation_is_corrected_and_the_share_never_falls(tmp_path):
    seen = standings(tmp_path, CONFIG.replace("41", "1"), [10] * 20)
    shares = [standing.share for standing in seen]
    assert shares == sorted(shares)
    assert shares[49] < shares[99] == pytest.approx(0.5, abs=0.1)


def test_a_task_that_overruns_does_not_make_the_run_look_nearly_done(tmp_path):
    seen = standings(tmp_path, CONFIG, [1] * 18 + [400, 400])
    assert seen[417].share < 0.7


def test_a_log_has_a_line_for_each_tenth_and_after_a_silence(monkeypatch, capsys):
    long = [("e: [b]a.cnf, grover", 20.2)]
    with progress.bar_of_run() as show:
        show(Standing(90, 100, 0.25, long))
        show(Standing(91, 100, 0.26, long))
        monkeypatch.setattr(progress, "SECONDS_BETWEEN_LINES", 0)
        show(Standing(92, 100, 0.27, long * 5))
        monkeypatch.undo()
        show(Standing(100, 100, 1, []))
    first, reminder, last = capsys.readouterr().err.splitlines()
    assert first == "25% of the expected time, 90/100 tasks; running e: [b]a.cnf, grover (20 s)"
    assert (reminder[:3], reminder.endswith("; and 2 more")) == ("27%", True)
    assert last == "100% of the expected time, 100/100 tasks; writing the report"


@pytest.mark.slow
@pytest.mark.parametrize("terminal", ["0", "1"])
def test_a_run_names_what_is_running(tmp_path, terminal):
    (tmp_path / "[b].cnf").write_text("p cnf 1 1\n1 0\n")
    (tmp_path / "c.yaml").write_text(
        "experiments: {e: {instances: [files: '*.cnf'], methods: [method: slow]}}"
    )
    env = plugin(tmp_path / "site", SLOW, "Slow") | {"TTY_COMPATIBLE": terminal, "TERM": "xterm"}
    done = qcsp("run", "c.yaml", cwd=tmp_path, env=env)
    assert (done.returncode, "e: [b].cnf, slow" in done.stderr) == (0, True), done.stderr
    assert ("\x1b[" in done.stderr) == (terminal == "1")


@pytest.mark.slow
def test_the_api_s_progress_is_told_numbers_of_tasks(tmp_path):
    (tmp_path / "c.yaml").write_text(CONFIG)
    told = []
    api.run(tmp_path / "c.yaml", out=tmp_path / "out", cores=1, progress=lambda *n: told.append(n))
    assert (told[-1], sorted(told)) == ((20, 20), told)
