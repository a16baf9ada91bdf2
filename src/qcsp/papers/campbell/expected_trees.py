"""The mean tree of random k-SAT in closed form, which tells two ways of drawing clauses apart.

Section 1 draws each clause independently, and so do we. Section 7.1 used CNFgen, which draws none
twice. That matters once m is a large share of all the clauses that there are.
"""

from collections.abc import Sequence
from math import comb, log2

import numpy as np

from qcsp.analysis.findings import Cell, Table
from qcsp.analysis.fits import coefficients
from qcsp.papers.published import campbell as paper


def mean_nodes(k: int, n: int, m: int, *, distinct: bool) -> float:
    """In a fixed order. A node at depth d is rejected by any of C(d, k) clauses."""
    clauses, nodes = 2**k * comb(n, k), 1.0
    for depth in range(n):
        rejecting = comb(depth, k)
        if not distinct:
            alive = (1 - rejecting / clauses) ** m
        else:
            alive = float(np.prod(np.maximum(0, 1 - m / (clauses - np.arange(rejecting)))))
        nodes += 2 ** (depth + 1) * alive
    return nodes


def _line(k: int, sizes: Sequence[int], *, distinct: bool) -> tuple[float, float]:
    ratio = paper.TABLE_11[k][0]
    logs = [log2(mean_nodes(k, n, round(ratio * n), distinct=distinct)) for n in sizes]
    slope, intercept = coefficients(logs, sizes).tolist()
    return round(slope, 3), round(intercept, 2)


def cause(k: int) -> str | None:
    """Why Table 11's row differs, for the k whose range starts near n = k."""
    if k not in paper.TABLE_11_NEAR_K:
        return None
    lines = (_line(k, paper.TABLE_11_NEAR_K[k], distinct=way) for way in (False, True))
    independent, distinct = (f"{slope} n + {intercept}" for slope, intercept in lines)
    return (
        f"in closed form the exponent is {independent} for independent clauses, as in section 1, "
        f"and {distinct} if none is drawn twice, as by the CNFgen of section 7.1"
    )


def table() -> Table:
    rows: list[list[Cell]] = [
        [
            k,
            *paper.TABLE_11[k][1:3],
            *_line(k, sizes, distinct=False),
            *_line(k, sizes, distinct=True),
        ]
        for k, sizes in paper.TABLE_11_NEAR_K.items()
    ]
    ways = ("paper", "independent clauses", "distinct clauses")
    columns = ["k", *(f"{cell} ({way})" for way in ways for cell in ("slope", "intercept"))]
    caption = (
        "Table 11's last rows beside log2 of the mean tree, fitted over the same n. The mean is "
        "computed in closed form for a fixed order of the variables."
    )
    return Table("campbell-table-11-clauses", caption, columns, rows)
