"""Every file of a run's folder, as bytes by name."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

from qcsp.analysis.findings import Findings
from qcsp.analysis.select import grouped
from qcsp.costs.campbell.regime import Regime
from qcsp.harness.planning.expand import Named
from qcsp.harness.records.record import Record
from qcsp.report import figures, page, tables
from qcsp.report.catalogue import check_papers
from qcsp.report.claims import experiments_of
from qcsp.report.experiments import summarise
from qcsp.report.measures import truths
from qcsp.report.unfinished import disclosed

_CLAIM_FIELDS = ("claim", "published", "measured", "verdict", "note", "tolerance")


def build(
    records: Sequence[Record],
    provenance: Mapping[str, Any],
    instances: Mapping[str, Named] | None = None,
) -> dict[str, bytes]:
    """The page draws those of the records' instances that `instances` has, by name."""
    regimes = provenance["config"].get("regimes", {})
    papers = check_papers(records, {name: Regime(**values) for name, values in regimes.items()})
    papers = [disclosed(paper, records) for paper in papers]
    described = provenance["config"]["experiments"]
    shown = []
    for paper in papers:
        # A config's own regimes are priced in Campbell's tables.
        priced = bool(regimes) and paper.key == "campbell"
        if priced or experiments_of(paper.key, described) or not paper.findings.claims:
            shown.append(paper)
        elif not any(claim.records for claim in paper.findings.claims):
            # Plots of bare formulas take seconds to draw, and say nothing about a user's instances.
            paper.findings.figures.clear()
    known = truths(records)
    experiments = [
        summarise(str(name), described[name]["description"], group, known)
        for name, group in grouped(records, lambda record: record.experiment).items()
    ]
    found = Findings.joined(paper.findings for paper in papers)

    texts = {
        "results.csv": tables.to_csv(list(records[0].row()), (r.row().values() for r in records)),
        "timings.csv": tables.to_csv(
            ["task", "part", "seconds"],
            dict.fromkeys((r.task, *timing) for r in records for timing in r.timings.items()),
        ),
        "claims.csv": tables.to_csv(
            ["paper", *_CLAIM_FIELDS, "timed", "experiments", "basis", "cause"],
            [
                [
                    paper.key,
                    *(getattr(claim, field) for field in _CLAIM_FIELDS),
                    False,  # No verdict rests on times, but readers of the file expect the column.
                    ", ".join(sorted({str(record.experiment) for record in claim.records})),
                    claim.basis,
                    claim.cause,
                ]
                for paper in papers
                for claim in paper.findings.claims
            ],
        ),
        "provenance.json": json.dumps(provenance, indent=2) + "\n",
    }
    for table in [*found.tables, *(table for e in experiments for table in e.tables())]:
        texts[f"tables/{table.name}.csv"] = tables.to_csv(table.columns, table.rows)
        texts[f"tables/{table.name}.md"] = tables.to_markdown(table)
        texts[f"tables/{table.name}.tex"] = tables.to_latex(table)

    # The papers' figures also come as PDF, for LaTeX.
    drawn = {figure.name: figures.render(figure, ("svg", "pdf")) for figure in found.figures}
    drawn |= {f.name: figures.render(f, ("svg",)) for e in experiments for f in e.figures()}
    images = {name: formats["svg"] for name, formats in drawn.items()}
    texts["report.html"] = page.render(
        provenance, records, shown, experiments, images, instances or {}
    )
    return {
        f"figures/{name}.{ending}": content
        for name, formats in drawn.items()
        for ending, content in formats.items()
    } | {name: text.encode(errors="backslashreplace") for name, text in texts.items()}
