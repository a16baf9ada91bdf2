"""The manual's commands print what it shows, its pictures are current, and its names exist."""

import os
import re
import runpy
import subprocess
import sys
from collections import Counter
from pathlib import Path

import pytest
import typer
from support.pages import bulk_of
from support.running import ROOT, read_csv

import qcsp
from qcsp.cli.main import app
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import make_plan

PAGES = {path.name: path for path in (ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md")))}
TIME = re.compile(r"(?<= in )[\d.]+ [µm]?s\b")


FILE = r"```(?:yaml|text|python)\n(# (\S+\.(?:yaml|txt|py))\n.*?)```"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(), re.DOTALL)


def commands(page):
    """Those of `console` blocks, with their output. `sh` holds long runs, and what needs an account."""
    pattern = r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)"
    return [each for block in blocks(page, "console") for each in re.findall(pattern, block)]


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
    env |= {"QCSP_HARDWARE_DIR": str(tmp_path / "ledger"), "QCSP_CACHE": str(tmp_path / "cache")}
    for role in ("AUTHOR", "COMMITTER"):
        env |= {f"GIT_{role}_NAME": "test", f"GIT_{role}_EMAIL": "test@example.org"}
    for text, file in re.findall(FILE, PAGES[name].read_text(), re.DOTALL):
        (tmp_path / file).write_text(text)
    for command, shown in commands(PAGES[name]):
        done = subprocess.run(
            command, shell=True, cwd=tmp_path, env=env, capture_output=True, text=True
        )
        assert done.returncode == 0, f"{command}\n{done.stderr}"
        assert is_shown(done.stdout, shown), f"{command} now prints\n{done.stdout}"
    if name == "tutorial.md":
        pictures = bulk_of((tmp_path / "results/study/report.html").read_text())["pictures"]
        assert "<title>art: colour" in "".join(pictures.values())


def test_the_example_of_every_key_is_a_valid_config(tmp_path):
    text = blocks(PAGES["config.md"], "yaml")[0]
    for name, content in (("c.yaml", text), ("my/a.cnf", "p cnf 1 0"), ("graphs/a.txt", "1 2")):
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    assert len(make_plan(ConfigFile.load(tmp_path / "c.yaml")).rows) == (1 + 2 + 10) * (1 + 6)


def test_no_command_hides_in_an_unnamed_block():
    fences = {name: re.findall(r"(?m)^```(.*)", page.read_text()) for name, page in PAGES.items()}
    assert [name for name, found in fences.items() if not all(found[::2])] == []


def test_no_output_hides_in_a_text_block():
    texts = [block for page in PAGES.values() for block in blocks(page, "text")]
    assert [text for text in texts if not re.match(r"# \S+\.txt\n", text)] == []


def test_the_commands_that_are_not_run_exist_and_take_their_flags():
    lines = "".join(block for page in PAGES.values() for block in blocks(page, "sh"))
    lines = re.sub(r"(?m) *#.*| &&.*", "", lines)
    targets = re.findall(r"(?m)^([a-z-]+):", (ROOT / "Makefile").read_text())
    assert set(re.findall(r"\bmake (\S+)", lines)) <= set(targets)
    assert all((ROOT / file).exists() for file in re.findall(r"(?:scripts|profiles)/\S+", lines))
    known = typer.main.get_command(app).commands
    for name, rest in re.findall(r"(?m)^qcsp (\S+)(.*)", lines):
        flags = {flag for parameter in known[name].params for flag in parameter.opts}
        assert set(re.findall(r"--[a-z-]+", rest.split(" -- ")[0])) <= flags


def test_the_code_cites_pages_that_exist():
    sources = [*(ROOT / "src").rglob("*.py"), *(ROOT / "bench").rglob("*.py")]
    cited = {page for file in sources for page in re.findall(r"docs/(\S+\.md)", file.read_text())}
    assert cited
    assert cited <= set(PAGES)


@pytest.mark.slow
def test_the_pictures_show_today_s_numbers():
    def words(svg):
        return re.findall(r"<!-- (.*?) -->", svg.decode())

    script = runpy.run_path(str(ROOT / "scripts/pictures.py"))
    for file, draw in script["DRAWINGS"].items():
        shown = words((ROOT / "docs/pictures" / file).read_bytes())
        assert shown
        assert words(draw()) == shown, f"{file} is out of date: run make pictures"
    options = {"precision": script["PRECISION"]}
    for formula in (script["SOLVABLE"], script["UNSOLVABLE"]):
        p_accept = qcsp.run_method(formula, "walk-detect", options=options).p_accept
        assert f"p_accept = {p_accept:.3f}" in (ROOT / "docs/pictures/walk.svg").read_text()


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


def test_the_findings_count_the_reference_s_claims():
    claims = read_csv(ROOT / "results/reference/claims.csv")
    counts = Counter((claim["paper"], claim["basis"], claim["verdict"]) for claim in claims)
    columns = [("measured", verdict) for verdict in ("reproduced", "differs", "not-run")]
    columns += [("recomputed", verdict) for verdict in ("reproduced", "differs")]
    for paper in {claim["paper"] for claim in claims}:
        (row,) = re.findall(rf"(?m)^\| {paper.title()} \|(.*)\|$", PAGES["findings.md"].read_text())
        shown = [int(cell.strip() or 0) for cell in row.split("|")]
        assert shown == [counts[paper, *column] for column in columns]
