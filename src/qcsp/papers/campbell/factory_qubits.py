"""The factory qubits of Tables 4 to 6, from each column's printed T-depth and gate count."""

from decimal import Decimal

from qcsp.analysis.findings import Cell, Findings, Table, Tolerance, compared, digits, filed
from qcsp.core.numbers import significant
from qcsp.costs.campbell import as_published
from qcsp.costs.campbell.regime import REGIMES
from qcsp.costs.campbell.workload import Workload
from qcsp.papers.campbell.scenarios import CONVENTIONS
from qcsp.papers.published import campbell as paper

_CONVENTION = "only the last round of distillation, spread over a day whatever the run time"


def findings() -> Findings:
    variant, by_text, factors = [], [], []
    rows: list[list[Cell]] = []
    for table, cells in paper.SPEEDUP_TABLES.items():
        for column, (name, regime) in enumerate(REGIMES.items()):
            depth, count, published = (
                cells[label][column] for label in ("T-depth", "T/Toffoli count", "factory qubits")
            )
            short = float(as_published.factory_qubits(Decimal(count), regime))
            whole = float(Workload(Decimal(depth), Decimal(count), 0).factory_qubits(regime))
            tolerance = Tolerance(
                digits(published).amount + published * digits(count).amount / count,
                "rounding, of the cell and of the printed gate count",
            )
            claim = f"Table {table}, {name}: factory qubits"
            note = f"{CONVENTIONS}: {_CONVENTION}. This is inferred from these nine cells"
            variant.append(compared(claim, published, short, tolerance, note=note))
            note = "modelled by Algorithm 20, from the printed T-depth and gate count"
            cause = f"the paper seems to count {_CONVENTION}"
            by_text.append(
                compared(
                    f"{claim} by the text", published, whole, tolerance, note=note, cause=cause
                )
            )
            factors.append(whole / published)
            ours = (significant(qubits) for qubits in (short, whole))
            rows.append([table, name, published, *ours, round(factors[-1], 1)])
    finding = "Tables 4 to 6: factory qubits"
    caption = f"{finding} for the printed gate counts, {CONVENTIONS} and by its Algorithm 20."
    columns = ["table", "regime", "paper", "as-published", "by the text", "by the text over paper"]
    headline = (
        f"Its Algorithm 20 needs {min(factors):.1f} to {max(factors):.1f} times the factory qubits "
        "that its Tables 4 to 6 print."
    )
    return Findings(
        filed(variant, f"{finding}, under the paper's own conventions")
        + filed(by_text, f"{finding}, by the text", cause="paper"),
        [Table("campbell-factory-qubits", caption, columns, rows)],
        headlines=[headline],
    )
