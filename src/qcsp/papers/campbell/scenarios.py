"""Tables 4 to 6 as the paper sets them up. Its own fits are a declared input here."""

import math
from dataclasses import replace

from qcsp.costs.campbell.as_published import PublishedColouringReflection, PublishedSatReflection
from qcsp.costs.campbell.scenarios import ColouringWalk, Exponential, SatGrover, SatWalk, Scenario
from qcsp.papers.published import campbell as paper

_SLOPE, _INTERCEPT = paper.DSATUR_FITS[0.5]
ZALKA_ROUNDING = 0.0005 / 1.582
"""The relative error of equation 2's printed constant."""

GROVER = SatGrover(Exponential(*paper.TABLE_10[paper.GROVER_K][1:3]), paper.GROVER_K)
SAT_WALK = SatWalk(
    Exponential(*paper.TABLE_10[paper.WALK_K][1:3]),
    nodes=Exponential(*paper.WALK_NODES_UNROUNDED),
    k=paper.WALK_K,
)
COLOURING_WALK = ColouringWalk(
    Exponential(_SLOPE, _INTERCEPT + math.log2(paper.SECONDS_A_NODE)),
    nodes=Exponential(_SLOPE, _INTERCEPT),
)
BY_TABLE: dict[int, Scenario] = {4: GROVER, 5: SAT_WALK, 6: COLOURING_WALK}
"""The model that follows the text."""

PUBLISHED_SAT_WALK = replace(SAT_WALK, kind=PublishedSatReflection)
PUBLISHED_COLOURING_WALK = replace(COLOURING_WALK, kind=PublishedColouringReflection)
AS_PUBLISHED = BY_TABLE | {5: PUBLISHED_SAT_WALK, 6: PUBLISHED_COLOURING_WALK}
CONVENTIONS = "modelled under the paper's own conventions (as-published)"
UNSTATED = "the table follows conventions that the text does not state"


def name_of(scenario: Scenario) -> str:
    if isinstance(scenario, SatGrover | SatWalk):
        return (
            f"{scenario.k}-SAT by {'Grover' if isinstance(scenario, SatGrover) else 'backtracking'}"
        )
    return "colouring by backtracking"
