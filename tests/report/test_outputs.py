import csv
import io
import re
import shlex

import pytest

from qcsp.analysis.findings import Claim, Figure, Panel, Trace
from qcsp.harness.records.record import Record
from qcsp.report import figures
from qcsp.report.claims import findings_of, tally
from qcsp.report.record_table import command_before_seed

NAME = "=1+1 </script><img src=x onerror=alert(1)> $\\input{x}$ | `a` [b](c) 50%_"


@pytest.fixture(scope="module")
def files(build):
    labels = {"experiment": NAME, "instance": NAME, "source": NAME, "family": "sat"}
    records = [
        Record(method="picosat", seed=1, status="ok", nodes=12, variables=3, seconds=0.5, **labels),
        Record(method=NAME, seed=2, status="ok", variables=3, seconds=0.1, **labels),
        Record(method="maple", seed=3, status="timeout", **labels),
    ]
    return {name: data.decode("latin-1") for name, data in build(records, name=NAME).items()}


def table(files, ending):
    (name,) = (
        name for name in files if re.fullmatch(rf"tables/experiment-[a-z0-9-]+\.{ending}", name)
    )
    return files[name]


def test_a_name_is_no_formula_in_csv_and_integers_stay_integers(files):
    rows = list(csv.DictReader(io.StringIO(files["results.csv"])))
    assert [row["nodes"] for row in rows] == ["12", "", ""]
    assert rows[0]["instance"] == f"'{NAME}"


def test_a_name_stays_text_in_html_markdown_and_latex(files):
    assert "<img src=x" not in files["report.html"]
    assert files["report.html"].count("</script>") == 2
    assert r"\| \`a\` \[b\](c)" in table(files, "md")
    assert r"\input" not in table(files, "tex")
    assert r"50\%\_" in table(files, "tex")


def test_a_name_stays_one_word_in_a_command():
    record = Record(
        method="picosat", seed=1, status="ok", source=NAME, options={"a": True, "b": None}
    )
    words = shlex.split(command_before_seed(record))
    assert words == ["qcsp", "solve", NAME, "--method", "picosat", "--set", "a=true"]


def test_a_command_names_the_family_where_the_ending_does_not():
    record = Record(method="cp", seed=1, status="ok", source="g.txt", family="colouring")
    assert command_before_seed(record) == "qcsp solve g.txt --method cp --family colouring"


def test_the_page_needs_nothing_else_and_leaves_out_the_papers_that_claims_csv_keeps(files):
    page = files["report.html"]
    assert all(
        link.startswith(("#", "data:")) for link in re.findall(r'(?:src|href)="([^"]*)', page)
    )
    assert 'id="paper-' not in page
    assert "campbell," in files["claims.csv"]


def test_claims_are_counted_by_basis_and_grouped_by_finding():
    claims = [
        Claim("a", 1, 1, "reproduced", finding="Table 1", basis="recomputed"),
        Claim("b", 1, 1, "reproduced"),
        Claim("c", 1, 2, "differs", finding="Table 1", basis="recomputed", cause="paper"),
        Claim("d", 1, 1, "reproduced"),
    ]
    assert tally(claims) == {
        "measured": {"reproduced": 2},
        "recomputed": {"reproduced": 1, "differs": 1},
    }
    found = [(f.title, [c.claim for c in f.claims], f.causes) for f in findings_of(claims)]
    assert found == [("Table 1", ["a", "c"], ["paper"]), ("", ["b"], []), ("", ["d"], [])]


def test_successes_near_1_are_drawn_with_ticks_near_1():
    panel = Panel("x", "y", [Trace("", [10, 20], [1 - 5e-10, 1 - 1e-10])])
    svg = figures.render(Figure("f", "", [panel]), ["svg"])["svg"].decode()
    texts = set(re.findall(r"<!-- (.*?) -->", svg.split('id="ytick_1"')[1])) - {"y"}
    assert texts
    assert all(re.fullmatch(r"0\.9{8}\d*|1\.0*", text) for text in texts)
