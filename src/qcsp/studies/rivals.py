"""The entrants against CDCL and local search: the work to find a solution of k-SAT."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from qcsp.analysis.findings import Cell, Figure, Findings, Table
from qcsp.analysis.select import grouped, select
from qcsp.harness.records.record import Record
from qcsp.methods.classical.declared import SolverDetails
from qcsp.methods.entrants import DELTA, QUANTUM, Entrant
from qcsp.methods.variational.declared import QaoaDetails
from qcsp.quantum.amplification.bbht import Rounds
from qcsp.studies.rivalry import COLUMNS, TOFFOLIS, Rival, Rivalry, runs_of

TITLE = "All the rivals, on the same formulas"

_EXPERIMENT = "rivals"


def amplified(count: str, iterations: Mapping[str | None, Record], qaoa: Record) -> float | None:
    """`bbht`'s rounds with QAOA's state as the start: each iteration undoes and redoes QAOA.

    `iterations` has one iteration of Grover's for each formula's digest.
    """
    once, grover = getattr(qaoa, count), getattr(iterations.get(qaoa.digest), count, None)
    if not qaoa.p_success or once is None or grover is None:
        return None
    plan = Rounds(qaoa.details_as(QaoaDetails)["states"], DELTA, "fixed-point")
    expected = plan.expected(qaoa.p_success)
    starts = expected.guesses + expected.rounds + expected.last_runs
    return float(starts * once + plan.mean_queries(expected) * (2 * once + grover))


def _rivals(records: Sequence[Record]) -> Iterator[Rival]:
    def own(method: str, **options: object) -> list[Record]:
        return runs_of(Entrant(method, options), records)

    for entrant in QUANTUM:
        if entrant.method != "qaoa":
            yield Rival.entered(entrant.name, runs_of(entrant, records))
    iterations = {record.digest: record for record in select(records, "grover", iterations=1)}
    for layers in sorted({record.options["layers"] for record in own("qaoa")}):
        runs = own("qaoa", layers=layers)
        yield Rival.entered(f"qaoa layers={layers}", runs)
        counts = (partial(amplified, count, iterations) for count in ("toffoli", "rotations"))
        yield Rival(f"qaoa layers={layers}, amplified", TOFFOLIS, runs, *counts)
    # CaDiCaL first tries a few lucky assignments, and leaves their work out of its counts.
    yield Rival(
        "Maple", "propagations", own("maple"), lambda r: r.details_as(SolverDetails)["propagations"]
    )
    for method, label in (("walksat", "WalkSAT"), ("probsat", "probSAT")):
        yield Rival(label, "flips", own(method), lambda r: r.queries if r.answer == "sat" else None)


def findings(records: Sequence[Record]) -> Findings:
    ours = (r for r in records if (r.family, r.experiment) == ("sat", _EXPERIMENT) and r.parameters)
    rows: list[list[Cell]] = []
    panels = []
    for k, group in sorted(grouped(ours, lambda r: int((r.parameters or {})["k"])).items()):
        found = Rivalry.of(_rivals(group))
        rows += [[k, *row] for row in found.rows]
        panels += [
            found.panel(f"{k}-SAT, quantum", "variables n", TOFFOLIS),
            found.panel(f"{k}-SAT, classical", "variables n", "propagations", "flips"),
        ]
    if not rows:
        return Findings()
    caption = (
        "The median work to a solution of solvable random k-SAT at the threshold. A quantum "
        "method's is its expected Toffolis, counted on each formula; amplified QAOA's is computed "
        "from those of QAOA and of one iteration of Grover's. A solver's is that of one run"
    )
    explained = f"{caption}. It grows as 2^(exponent × n) here, polynomial factors included."
    return Findings(
        tables=[Table("rivals", explained, ["k", *COLUMNS], rows)],
        figures=[Figure("rivals", f"{caption}.", [panel for panel in panels if panel.series])],
    )
