"""The asv suite must run on older commits too, whose modules lie elsewhere."""

import re
import runpy

from support.running import ROOT

import qcsp

SUITE = ROOT / "bench/benchmarks"


def test_only_one_module_reaches_past_the_public_names():
    files = [file for file in SUITE.rglob("*.py") if file.name != "inner.py"]
    files += [*ROOT.glob("tests/support/plain_*.py"), ROOT / "tests/support/programs.py"]
    text = "\n".join(file.read_text() for file in files)
    assert set(re.findall(r"\bqcsp\.(\w+)", text)) <= {*qcsp.__all__, "__file__"}
    assert set(re.findall(r"from support\b.*", text)) == {
        "from support import plain_dsatur, plain_tree",
        "from support import programs",
    }


def test_each_inner_name_is_found():
    inner = runpy.run_path(SUITE / "inner.py")
    assert [inner["find"](name).__name__ for name in inner["HOMES"]] == list(inner["HOMES"])


def test_the_gate_finds_the_call_that_it_doubles():
    gate = runpy.run_path(ROOT / "bench/gate.py")
    assert gate["CALL"] in (ROOT / gate["KERNEL"]).read_text()
