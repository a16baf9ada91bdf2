"""Results and configs of format version 1 must open, whole, in every later release."""

import json
import shutil
import subprocess
import sys

import pytest
from support.running import ROOT, read_csv

import qcsp
from qcsp.harness.records.store import Store

FIXTURE = ROOT / "tests/fixtures/format-1"
# The second was written by the release that added optional fields to the format.
EACH_RELEASE = pytest.mark.parametrize(
    "fixture", [FIXTURE, FIXTURE.with_name("format-1-a345d65")], ids=lambda path: path.name
)


@EACH_RELEASE
def test_every_stored_value_is_read(fixture):
    store = Store(fixture / "results/records")
    by_task = {record.task: record.row() for record in qcsp.load_results(fixture / "results")}
    files = list(store.folder.glob("*/*.json"))
    assert len(files) == len(by_task) == len(read_csv(fixture / "results/results.csv")) > 0
    for file in files:
        stored = json.loads(file.read_bytes())
        assert store.load(file.stem).model_dump(mode="json").items() >= stored.items()
        labels = {"experiment", "instance", "source", "parameters", "timings"}
        assert (
            by_task[stored["task"]].items()
            >= {k: v for k, v in stored.items() if k not in labels}.items()
        )


@pytest.mark.slow
@EACH_RELEASE
def test_the_config_still_asks_for_the_same_tasks_and_keeps_the_old_records(fixture, tmp_path):
    copy = shutil.copytree(fixture, tmp_path / "copy")
    old = set(copy.glob("results/records/*/*.json"))
    result = qcsp.run(copy / "config.yaml", out=copy / "results")
    assert set(copy.glob("results/records/*/*.json")) >= old
    comparison = qcsp.compare(fixture / "results", copy / "results")
    assert comparison.tasks == result.tasks == len(old)
    assert [change for change in comparison.regressions if change.kind in ("answer", "gone")] == []


@pytest.mark.slow
def test_a_script_of_the_release_prints_what_it_printed_there(tmp_path):
    done = subprocess.run(
        [sys.executable, FIXTURE / "script.py", tmp_path], capture_output=True, text=True
    )
    assert done.returncode == 0, done.stderr
    printed, expected = json.loads(done.stdout), json.loads((FIXTURE / "printed.json").read_text())
    assert set(printed.pop("names")) >= set(expected.pop("names"))
    assert printed == expected
