"""Tables 2, 3 and 12: what follows from the hardware's parameters alone."""

from decimal import Decimal

from qcsp.analysis.findings import (
    EXACT,
    Cell,
    Claim,
    Findings,
    Table,
    Tolerance,
    compared,
    digits,
    filed,
)
from qcsp.costs.algorithms import grover_iterations
from qcsp.costs.campbell import backtracking
from qcsp.costs.campbell.factory import t_spacetime, toffoli_spacetime
from qcsp.costs.campbell.ideal import IdealSearch, most_depth
from qcsp.costs.campbell.regime import REGIMES, SECONDS_A_DAY
from qcsp.costs.campbell.workload import decoding_seconds
from qcsp.papers.campbell.scenarios import ZALKA_ROUNDING
from qcsp.papers.published import campbell as paper

MODELLED = "modelled"


def ideal() -> Findings:
    claims = []
    for column, (name, regime) in enumerate(REGIMES.items()):
        published = paper.TABLE_2_DEPTH[column]
        claims.append(
            compared(
                f"Table 2, {name}: max depth",
                published,
                most_depth(regime),
                digits(published),
                note=MODELLED,
            )
        )
        for depth, cells in paper.TABLE_2.items():
            search = IdealSearch(depth, regime)
            ours = (search.largest, search.classical_seconds, search.speedup)
            for (label, row), measured in zip(cells.items(), ours, strict=True):
                tolerance = EXACT if label == "max n" else digits(row[column])
                claim = f"Table 2, {name}, oracle depth {depth:g}: {label}"
                claims.append(compared(claim, row[column], measured, tolerance, note=MODELLED))
    claims = filed(claims, "Table 2: the most that a square-root speed-up can give")
    zalka = float(grover_iterations(Decimal(1)))
    claims += [
        compared(
            "Section 2: Grover iterations over √N",
            paper.ZALKA_FACTOR,
            zalka,
            Tolerance(0.0005 + zalka * ZALKA_ROUNDING, "rounding, of this and of 1.582"),
            note=MODELLED,
        ),
        compared(
            "Section 4.1: repetitions K",
            paper.REPETITIONS,
            backtracking.repetitions(),
            EXACT,
            note="computed from the binomial tails",
        ),
    ]
    return Findings(claims)


# Table 12 is Table 3 times a constant, so the two share one cause.
_FACTOR_OF_TWO = "Tables 3 and 12: the factories cost half of what Algorithm 20 gives"


def factories() -> Findings:
    claims: list[Claim] = []
    rows: list[list[Cell]] = []

    def claim(name: str, published: float, measured: float) -> None:
        cause = (
            f"ours is {measured / published:.2f} times as large. A factor of 2 is what leaving out the "
            "syndrome qubits, or the rotated code that Appendix A mentions, would save; the text uses neither"
        )
        note = f"{MODELLED}, with Algorithm 20's distances read as the least whose error is at most p_tol"
        cell = compared(name, published, measured, digits(published), note=note, cause=cause)
        claims.extend(filed([cell], _FACTOR_OF_TWO, cause="unexplained"))

    for column, (name, regime) in enumerate(REGIMES.items()):
        for exponent, row in paper.TABLE_3.items():
            gates, rate = Decimal(10) ** exponent, regime.error_rate
            ours = float(toffoli_spacetime(gates, rate))
            claim(
                f"Table 3, 10^{exponent} gates at error rate {rate:g}: qubits × cycles",
                row[column],
                ours,
            )
            rows.append([f"1e{exponent}", rate, row[column], ours, float(t_spacetime(gates, rate))])
        for exponent, row in paper.TABLE_12.items():
            days = float(decoding_seconds(Decimal(10) ** exponent, regime)) / SECONDS_A_DAY
            claim(
                f"Table 12, {name}, 10^{exponent} gates: processor-days",
                row[column],
                days,
            )
    columns = ["gates", "error rate", "Toffoli (paper)", "Toffoli (ours)", "T (ours)"]
    caption = "Table 3: physical qubits × cycles for one gate, modelled with Algorithms 20 and 21."
    headline = "Its Algorithm 20 gives about twice the factory costs of its Tables 3 and 12."
    return Findings(
        claims, [Table("campbell-table-3", caption, columns, rows)], headlines=[headline]
    )
