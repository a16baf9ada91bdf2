import subprocess
import sys

from support.running import ROOT

from qcsp.harness.planning import shard_file
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan
from qcsp.harness.planning.shards import split
from qcsp.harness.records.record import Record
from qcsp.workflow.folder import RunFolder

CONFIG = """\
shard_seconds: 100
limits: {seconds: 200, memory_mb: 1500}
experiments:
  easy:
    expected_seconds: 0.99
    instances: [{generate: sat, with: {k: 3, n: 5}, count: 100}]
    methods: [method: picosat]
  hard:
    expected_seconds: 99.99
    instances: [{generate: sat, with: {k: 3, n: 6}, count: 2}]
    methods: [method: picosat]
"""


def planned(tmp_path, config=CONFIG):
    (tmp_path / "c.yaml").write_text(config)
    folder = RunFolder(tmp_path / "out")
    tasks = folder.prepare(make_plan(ConfigFile.load(tmp_path / "c.yaml")), 1)
    files = folder.work.glob("shards/*.json")
    return folder, tasks, {file.stem: shard_file.loads(file.read_text()) for file in files}


def test_shards_follow_the_expected_cost_and_then_the_measured_one(tmp_path):
    folder, tasks, named = planned(tmp_path)
    assert sorted(map(len, named.values())) == [1, 1, 100]
    for name in named:
        needs = folder.needs_of(name)
        # Room for a task and its referee, and for one task to hang until its wall-clock limit.
        assert (needs["mem_mb"] > 3000, needs["minutes"] > 2010 / 60) == (True, True)

    took = {"method": "picosat", "seed": 1, "status": "ok", "seconds": 0.1}
    folder.note_seconds([Record(task=task.key, **took) for task in tasks])
    assert list(map(len, planned(tmp_path)[2].values())) == [102]


def test_a_quick_kind_stays_whole_where_the_others_fill_the_cores(tmp_path):
    four = "[method: picosat, method: cpsat, method: walksat, method: backtrack]"
    _, tasks, _ = planned(tmp_path, CONFIG.replace("[method: picosat]", four))
    assert len(split(tasks, 2, lambda _: 0.01)) == 4
    assert len(split(tasks, 2, lambda _: 1)) == 8
    assert len(split(tasks, 3, lambda _: 0.01)) == 12


def test_the_slurm_profile_loads_and_every_rule_declares_its_needs(tmp_path):
    folder, *_ = planned(
        tmp_path, CONFIG.replace("[method: picosat]", "[{method: grover, backend: 'ibm:fez'}]", 1)
    )
    command = [sys.executable, "-m", "snakemake", "--dry-run", "--directory", folder.root]
    command += ["--snakefile", ROOT / "src/qcsp/workflow/rules.smk"]
    done = subprocess.run(
        [*command, "--profile", ROOT / "profiles/slurm"], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    jobs = (done.stdout + done.stderr).split("rule ")[1:]
    assert {job.partition(":")[0] for job in jobs} == {"run_shard", "run_hardware", "write_report"}
    assert all("runtime=" in job and "mem_mb=" in job for job in jobs)
