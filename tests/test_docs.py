"""The docs' commands run, in order, and their links lead somewhere."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from support.running import ROOT

from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
TIME = re.compile(r"(?<= in )[\d.]+ [µm]?s\b")


def commands(page):
    """Those of `console` blocks, with their output. `sh` holds long runs, and what needs an account."""
    blocks = re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL)
    return [
        each for block in blocks for each in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", block)
    ]


def is_shown(printed, shown):
    """Times vary, and a line of `...` stands for any lines."""
    lines = [TIME.sub("TIME", text).splitlines() for text in (printed, shown)]
    pattern = "".join("(?:.*\n)*" if x.strip() == "..." else re.escape(x) + "\n" for x in lines[1])
    return re.fullmatch(pattern, "".join(f"{line}\n" for line in lines[0]))


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name, page in PAGES.items() if commands(page)])
def test_a_page_s_commands(name, tmp_path):
    (tmp_path / "instances").symlink_to(ROOT / "instances")
    env = os.environ | {"PATH": f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"}
    env["QCSP_HARDWARE_DIR"] = str(tmp_path / "ledger")
    for text, file in re.findall(
        r"```(?:yaml|text|python)\n(# (\S+\.(?:yaml|txt|py))\n.*?)```",
        PAGES[name].read_text(),
        re.S,
    ):
        (tmp_path / file).write_text(text)
    for command, shown in commands(PAGES[name]):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        if name in (
            "tutorial.md",
            "own-oracle.md",
            "costs.md",
            "ranking.md",
            "optimising.md",
            "optimisation-files.md",
            "README.md",
        ):
            assert is_shown(done.stdout, shown), f"{command} now prints\n{done.stdout}"
    if name == "tutorial.md":
        assert "<title>art: colour" in (tmp_path / "results/study/report.html").read_text()


def test_the_example_of_every_key_is_a_valid_config(tmp_path):
    (text,) = re.findall(r"```yaml\n(.*?)```", PAGES["config.md"].read_text(), re.DOTALL)
    for name, content in (("c.yaml", text), ("my/a.cnf", "p cnf 1 0"), ("graphs/a.txt", "1 2")):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    assert len(make_plan(ConfigFile.load(tmp_path / "c.yaml")).rows) == (1 + 2 + 10) * (1 + 6)


def test_no_command_hides_in_an_unnamed_block():
    fences = {name: re.findall(r"(?m)^```(.*)", page.read_text()) for name, page in PAGES.items()}
    assert [name for name, found in fences.items() if not all(found[::2])] == []


def test_every_link_leads_to_a_file():
    links = [
        (page, link)
        for page in PAGES.values()
        for link in re.findall(r"\]\(([^)#]+)", page.read_text())
    ]
    assert [link for page, link in links if not (page.parent / link).exists()] == []
    assert set(PAGES) - {Path(link).name for _, link in links} <= {"README.md"}


def test_the_tutorial_cites_the_numbers_that_it_printed():
    text = PAGES["tutorial.md"].read_text()
    cited = re.search(r"(\d+) logical qubits and ([\d,]+) CX gates over (\d+) shots", text).groups()
    for field, value in zip(("qubits", "total_cx", "shots"), cited, strict=True):
        assert re.search(rf"(?m)^  {field} +{value.replace(',', '')}$", text)
