"""The report in a real browser."""

import html
import json
import os
import re
import shutil
import subprocess

import pytest
from support.pages import bulk_of

from qcsp.analysis.findings import Claim, Figure, Findings, Panel, Trace
from qcsp.harness.planning.expand import name_each
from qcsp.harness.records.record import Record
from qcsp.papers.published.seidel import figure_6
from qcsp.report import outputs
from qcsp.report.catalogue import Paper

BROWSER = next(
    filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None
)
pytestmark = pytest.mark.skipif(not BROWSER, reason="Chromium is not installed")

RECORDS = 100_000
NODES = {5: 9 * 10**399, 6: 10**400, 7: 9 * 10**350}
NAME = "<img src=x onerror=document.title='run'>"
STEPS = """<script>ready.then(() => {
const table = document.getElementById("record-table");
const column = (name) => COLUMNS.indexOf(name);
const first = (name) => table.tBodies[0].rows[0].cells[column(name)].textContent;
const found = { drawn: table.tBodies[0].rows.length, name: first("instance") };
table.tHead.rows[0].cells[column("nodes")].click();
table.tHead.rows[0].cells[column("nodes")].click();
found.largest = first("nodes");
const filter = table.parentElement.previousElementSibling.querySelector("input");
filter.value = "file-4242.cnf";
filter.oninput();
found.filtered = [table.tBodies[0].rows.length, first("nodes")];
document.querySelector("a[data-rows]").click();
found.claim = [first("cx"), document.getElementById("command").textContent];
const claims = () => [...document.querySelectorAll(".claims tbody tr")].map((tr) => tr.cells[0].textContent);
found.closed = claims();
document.querySelector(".finding button").click();
found.opened = claims();
document.querySelector("a[data-rows='']").click();
found.formula = [table.tBodies[0].rows.length, document.getElementById("selection").innerText];
document.querySelector("a[data-kind='recomputed differs']").click();
found.differing = [claims(), document.querySelector("tr.cell").cells[5].textContent];
document.querySelector("button[data-instance]").click();
found.picture = [portrait.open, portrait.querySelectorAll("svg text").length];
portrait.querySelector("a").click();
found.own = [portrait.open, table.tBodies[0].rows.length];
found.order = [...document.querySelectorAll("h2, img, table.claims")].map((e) => e.id || e.tagName);
found.overflow = document.documentElement.scrollWidth > window.innerWidth;
found.title = document.title;
found.figure = decodeURIComponent(document.querySelector("img").src).includes("<svg");
document.body.replaceChildren(element("pre", { id: "found" }, JSON.stringify(found)));
});</script>"""


@pytest.fixture(scope="module")
def page(tmp_path_factory, build):
    board = Record(
        **{"experiment": "e", "instance": NAME, "source": "a b.sdk", "task": "t", "seed": 7},
        **{"method": "walk-detect", "backend": "count", "status": "ok", "cx": 881, "digest": "d"},
    )
    plain = Record(experiment="seidel-e", method="picosat", seed=1, status="ok")
    others = [
        plain.model_copy(update={"instance": f"file-{i}.cnf", "nodes": NODES.get(i, i)})
        for i in range(1, RECORDS)
    ]
    cells = {"finding": "Table", "basis": "recomputed"}
    claims = [
        Claim("alone", 881, 881, "reproduced", records=[board]),
        Claim("same", 1, 1, "reproduced", **cells),
        Claim("other", 1, 2, "differs", cause="ours", **cells),
    ]
    figure = Figure("f", "", [Panel("x", "y", [Trace("s", [1, 2], [1, 2])])])
    papers = [Paper("seidel", "Seidel", Findings(claims, figures=[figure]))]
    (named,) = name_each(NAME, "", [figure_6(1)])
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outputs, "check_papers", lambda *_: papers)
        text = build([board, *others], {NAME: named})["report.html"].decode()
    path = tmp_path_factory.mktemp("page") / "report.html"
    steps = STEPS.replace("COLUMNS", json.dumps(bulk_of(text)["records"]["columns"]))
    path.write_text(text.replace("</body>", steps + "</body>"), "utf-8")
    return path


@pytest.mark.slow
@pytest.mark.parametrize("width", [1400, 500])
def test_a_large_report_sorts_filters_and_leads_from_a_claim_to_its_command(page, width):
    flags = ["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"]
    flags += ["--disable-background-networking", "--disable-component-update"]
    flags += [f"--user-data-dir={page.parent / str(width)}", f"--window-size={width},900"]
    flags += ["--host-resolver-rules=MAP * ~NOTFOUND", "--virtual-time-budget=60000"]
    flags += ["--no-sandbox"] * (os.geteuid() == 0)
    dom = subprocess.run(
        [BROWSER, *flags, "--dump-dom", page.as_uri()], capture_output=True, timeout=200
    )
    found = json.loads(
        html.unescape(re.search(r'<pre id="found">(.*?)</pre>', dom.stdout.decode())[1])
    )
    cx, command = found.pop("claim")
    rows, text = found.pop("formula")
    assert (rows, "no records. To compute it afresh: qcsp run c" in text) == (0, True)
    assert found == {
        **{"drawn": 100, "name": NAME, "largest": "1.00e400", "filtered": [1, "4,242"]},
        **{"closed": ["alone", "Table"], "opened": ["alone", "Table", "same", "other"]},
        "differing": [["Table", "other"], "we build it differently"],
        **{"picture": [True, 15], "own": [False, 1]},
        "order": ["experiments", "medians", "claims", "IMG", "TABLE", "records", "provenance"],
        **{"overflow": False, "title": "qcsp: c", "figure": True},
    }
    assert (cx, command[:21], command[-8:]) == ("881", "qcsp solve 'a b.sdk' ", "--seed 7")
