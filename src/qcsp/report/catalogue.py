"""The papers by key."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from qcsp.analysis.findings import Findings
from qcsp.costs.campbell.regime import Regime
from qcsp.harness.records.record import Record
from qcsp.papers import booth, boulebnane, campbell, nacar, seidel
from qcsp.studies import crossover, inference, noise, optimising, rivals


@dataclass(frozen=True)
class Paper:
    key: str
    title: str
    findings: Findings


def check_papers(records: Sequence[Record], regimes: Mapping[str, Regime]) -> list[Paper]:
    """`regimes` are those that the config adds to the cost model."""
    papers = [
        Paper("seidel", seidel.TITLE, seidel.findings(records)),
        Paper("nacar", nacar.TITLE, nacar.findings(records)),
        Paper("campbell", campbell.TITLE, campbell.findings(records, regimes)),
        Paper("booth", booth.TITLE, booth.findings(records)),
        Paper("boulebnane", boulebnane.TITLE, boulebnane.findings(records)),
        Paper("crossover", crossover.TITLE, crossover.findings(records)),
        Paper("inference", inference.TITLE, inference.findings(records)),
        Paper("rivals", rivals.TITLE, rivals.findings(records)),
        Paper("optimising", optimising.TITLE, optimising.findings(records)),
        Paper("noise", noise.TITLE, noise.findings(records)),
    ]
    return [paper for paper in papers if paper.findings != Findings()]
