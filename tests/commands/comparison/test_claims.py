"""Which claims a comparison judges."""

import shutil

import pytest
from support.running import ROOT

import qcsp
from qcsp.report.tables import to_csv

RELEASED = ROOT / "tests/fixtures/format-1"


def folder(path, experiment, claim):
    path.mkdir()
    row = qcsp.Record(method="cadical", seed=1, status="ok", experiment=experiment).row()
    (path / "results.csv").write_text(to_csv(list(row), [row.values()]))
    (path / "claims.csv").write_text(f"paper,claim,verdict,experiments\n{claim}\n")
    return path


@pytest.mark.parametrize(
    ("experiment", "before", "after", "regressions"),
    [
        ("mine", "booth,c,reproduced,", "booth,c,differs,", 0),
        ("mine", "booth,c,reproduced,", "booth,renamed,reproduced,", 0),
        ("mine", "booth,c,reproduced,mine", "booth,renamed,reproduced,mine", 0),
        ("mine", "booth,c,reproduced,mine", "booth,c,differs,mine", 1),
        ("seidel-boards", "booth,c,reproduced,", "booth,c,differs,", 0),
        ("booth-methods", "booth,c,reproduced,", "booth,c,differs,", 1),
        ("booth-methods", "booth,c,reproduced,", "booth,renamed,reproduced,", 1),
    ],
)
def test_only_what_the_config_asks_for(tmp_path, experiment, before, after, regressions):
    sides = folder(tmp_path / "a", experiment, before), folder(tmp_path / "b", experiment, after)
    found = qcsp.compare(*sides)
    assert len(found.regressions) == len(found.changes) == regressions
    assert len(qcsp.compare(*sides, thresholds={"all_claims": True}).regressions) == 1


@pytest.mark.slow
def test_an_upgrade_alone_changes_no_claim(tmp_path):
    for name in ("config.yaml", "small.cnf"):
        shutil.copy(RELEASED / name, tmp_path)
    upgraded = qcsp.run(tmp_path / "config.yaml", out=tmp_path / "out").folder
    found = qcsp.compare(RELEASED / "results", upgraded)
    assert [change for change in found.changes if change.kind == "claim"] == []
