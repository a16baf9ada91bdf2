"""Runs on a cluster that only queues. scripts/slurm-trial.sh does the same with a real one."""

import os
import signal
import subprocess
import sys

import psutil
import pytest
from support.running import QCSP, plugin, still_running, wait_until

from qcsp.commands.comparison.builds import Build

CONFIG = "experiments: {e: {instances: [{generate: sat, count: 6}], methods: [method: METHOD]}}"
# Snakemake forgets its jobs while it asks for a state, and does not yet know one that it submits.
COMMANDS = {
    "submit": 'echo $$ >> "$(dirname "$0")/submitted"; sleep 0.5; echo $$',
    "status": "sleep 5; echo running",
    "cancel": 'echo "$@" >> "$(dirname "$0")/cancelled"',
}
NOTES_ITS_START = """
import time
from qcsp import Method, Outcome

class Noted(Method):
    summary = ""
    def run(self, instance, options, context):
        with open("starts", "a") as starts:
            print(context.seed, file=starts)
        time.sleep(0.4)
        return Outcome()
"""


@pytest.fixture
def profile(tmp_path):
    (tmp_path / "c.yaml").write_text(CONFIG.replace("METHOD", "picosat"))
    (folder := tmp_path / "cluster").mkdir()
    settings = "executor: cluster-generic\njobs: 6\n"
    for name, script in COMMANDS.items():
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
        settings += f"cluster-generic-{name}-cmd: {folder / name}\n"
    (folder / "config.yaml").write_text(settings)
    return folder


def words(path):
    return sorted(path.read_text().split()) if path.exists() else []


@pytest.mark.slow
@pytest.mark.parametrize("stop", [signal.SIGTERM, signal.SIGINT, signal.SIGHUP])
def test_a_stop_cancels_every_job_even_one_that_is_being_submitted(tmp_path, profile, stop):
    run = psutil.Popen(
        [*QCSP, "run", "c.yaml", "--cores", "6", "--", "--profile", profile],
        cwd=tmp_path,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        start_new_session=True,
        # The tests themselves may be running in the background, or under nohup.
        preexec_fn=lambda: [
            signal.signal(n, signal.SIG_DFL) for n in (signal.SIGINT, signal.SIGHUP)
        ],
    )
    wait_until(lambda: len(words(profile / "submitted")) >= 3)
    family = run.children(recursive=True)
    if stop == signal.SIGHUP:
        # The terminal has gone, so writing to it fails.
        run.stderr.close()
    os.killpg(run.pid, stop)
    assert run.wait(60) != 0
    assert words(profile / "cancelled") == words(profile / "submitted")
    assert still_running(family) == []


def test_compare_hands_no_profile_to_the_revisions_that_it_runs(tmp_path, monkeypatch):
    monkeypatch.setenv("SNAKEMAKE_PROFILE", "cluster")
    assert "SNAKEMAKE_PROFILE" not in Build("commit", tmp_path, tmp_path).environment


@pytest.mark.slow
def test_a_job_left_by_a_killed_run_and_its_successor_never_compute_one_task(tmp_path):
    environment = os.environ | plugin(tmp_path / "site", NOTES_ITS_START, "Noted")
    (tmp_path / "c.yaml").write_text(CONFIG.replace("METHOD", "noted"))
    plan = (
        "from qcsp.workflow.launch import _planned as p; x, f = p('c.yaml', '.'); f.prepare(x, 1)"
    )
    subprocess.run([sys.executable, "-c", plan], cwd=tmp_path, env=environment, check=True)
    (shard,) = tmp_path.glob(".work/shards/*.json")
    command = [sys.executable, "-m", "qcsp.workflow.steps", "shard", shard]
    jobs = [subprocess.Popen(command, cwd=tmp_path, env=environment) for _ in range(2)]
    assert [job.wait(120) for job in jobs] == [0, 0]
    assert len(words(tmp_path / "starts")) == 6
