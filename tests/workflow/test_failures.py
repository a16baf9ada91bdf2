"""What users' machines do to a run."""

import os
import signal
import subprocess
import sys
import time
from random import Random

import psutil
import pytest
from support.running import (
    QCSP,
    ROOT,
    plugin,
    qcsp,
    read_csv,
    still_running,
    wait_until,
    without_times,
)

SLOW = """
import time
from qcsp import Method, Outcome

class Slow(Method):
    summary = ""
    def run(self, instance, options, context):
        time.sleep(0.2)
        return Outcome(queries=context.seed)
"""
CONFIG = "experiments: {e: {instances: [{generate: sat, count: 24}], methods: [method: slow]}}"
FULL_DISK = """
import errno, pathlib

write_text = pathlib.Path.write_text

def write_half(path, text, *arguments, **keywords):
    if "records" in path.parts and len(list(path.parents[1].glob("*/*.json"))) >= 3:
        write_text(path, text[:20])
        raise OSError(errno.ENOSPC, "No space left on device")
    return write_text(path, text, *arguments, **keywords)

pathlib.Path.write_text = write_half
"""


class Workspace:
    def __init__(self, folder):
        self.folder, self.env = folder, plugin(folder / "site", SLOW, "Slow")
        (folder / "config.yaml").write_text(CONFIG)
        assert self.run("unbroken").returncode == 0

    def run(self, out, **env):
        return qcsp("run", "config.yaml", "--out", out, cwd=self.folder, env=self.env | env)

    def start(self, out):
        return psutil.Popen(
            [*QCSP, "run", "config.yaml", "--out", out],
            cwd=self.folder,
            env=os.environ | self.env,
            stderr=subprocess.PIPE,
            text=True,
            start_new_session=True,
        )

    def stamps(self, out):
        return {p: p.stat().st_mtime_ns for p in (self.folder / out).glob("records/*/[!.]*.json")}

    def wait_for(self, out, records):
        wait_until(lambda: len(self.stamps(out)) >= records)

    def snakemake(self, out, *flags):
        with self.start_snakemake(out, *flags) as process:
            printed = process.communicate()
        return subprocess.CompletedProcess(process.args, process.returncode, *printed)

    def start_snakemake(self, out, *flags):
        command = [sys.executable, "-m", "snakemake", "--snakefile", ROOT / "Snakefile", *flags]
        command += ["--cores", "1", "--config", "config=config.yaml", f"out={out}"]
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
        return psutil.Popen(command, cwd=self.folder, env=os.environ | self.env, text=True, **pipes)

    def assert_resumes(self, out, kept):
        done = self.run(out)
        assert f"Ran {24 - len(kept)} of 24" in done.stdout, done.stderr
        assert self.stamps(out).items() >= kept.items()
        rows = [
            without_times(read_csv(self.folder / name / "results.csv"))
            for name in (out, "unbroken")
        ]
        assert rows[0] == rows[1]


@pytest.fixture(scope="module")
def workspace(tmp_path_factory):
    return Workspace(tmp_path_factory.mktemp("failures"))


@pytest.mark.slow
def test_sigkill_and_ctrl_c_at_random_moments_lose_nothing(workspace):
    random, kept = Random(1), {}
    for way in ("kill", "ctrl-c"):
        run = workspace.start("killed")
        workspace.wait_for("killed", len(kept) + random.randint(1, 5))
        time.sleep(random.random() / 5)
        family = run.children(recursive=True)
        if way == "kill":
            run.kill()
        else:
            os.killpg(run.pid, signal.SIGINT)
        assert "Traceback" not in run.communicate()[1]
        assert (run.returncode != 0, still_running(family)) == (True, [])
        assert not (workspace.folder / "killed/report.html").exists()
        assert workspace.stamps("killed").items() > kept.items()
        kept = workspace.stamps("killed")
    workspace.assert_resumes("killed", kept)


@pytest.mark.slow
def test_plain_snakemake_keeps_its_folder_while_it_lives_and_resumes_after_a_kill(workspace):
    with workspace.start_snakemake("plain") as first:
        workspace.wait_for("plain", 1)
        family = first.children(recursive=True)
        first.suspend()
        second = workspace.snakemake("plain")
        locks = list((workspace.folder / "plain/.snakemake/locks").iterdir())
        first.kill()
    assert ("another run is using" in second.stderr, bool(locks)) == (True, True)
    assert still_running(family) == []
    kept = workspace.stamps("plain")
    again = workspace.snakemake("plain")
    assert again.returncode == 0, again.stderr
    assert workspace.stamps("plain").items() >= kept.items()
    assert len(read_csv(workspace.folder / "plain/results.csv")) == 24


@pytest.mark.slow
def test_a_busy_folder_is_safe_from_second_and_dry_runs_and_a_cut_record_is_redone(workspace):
    def everything():
        return {path: path.stat().st_mtime_ns for path in (workspace.folder / "shared").rglob("*")}

    first = workspace.start("shared")
    workspace.wait_for("shared", 1)
    # Not the workers, which write nothing.
    (snakemake,) = first.children()
    writers = [first, snakemake, *snakemake.children()]
    try:
        for process in writers:
            process.suspend()
        before = everything()
        second = workspace.run("shared")
        dry, graph, plain = (workspace.snakemake("shared", *f) for f in (["-n"], ["--d3dag"], []))
        assert everything() == before
    finally:
        for process in writers:
            process.resume()
    assert (second.returncode, "another run is using" in second.stderr) == (2, True)
    assert (plain.returncode != 0, "another run is using" in plain.stderr) == (True, True)
    assert ("run_shard" in dry.stdout, "run_shard" in graph.stdout) == (True, True)
    first.communicate()
    assert first.returncode == 0
    kept = workspace.stamps("shared")
    record, _ = kept.popitem()
    record.write_bytes(record.read_bytes()[:50])
    workspace.assert_resumes("shared", kept)


@pytest.mark.slow
def test_a_full_disk_is_named_and_leaves_no_half_record(workspace):
    (workspace.folder / "full").mkdir()
    (workspace.folder / "full/sitecustomize.py").write_text(FULL_DISK)
    paths = os.pathsep.join([str(workspace.folder / "full"), workspace.env["PYTHONPATH"]])
    done = workspace.run("no-room", PYTHONPATH=paths)
    assert (done.returncode, "No space left" in done.stderr, "Traceback" in done.stderr) == (
        1,
        True,
        False,
    )
    workspace.assert_resumes("no-room", workspace.stamps("no-room"))
