"""The algorithms that are priced, and how long each runs to fail at most one time in ten."""

import math
from decimal import Decimal

from qcsp.quantum.walks.detection import DetectionPlan, fewest_steps

GROVER, BACKTRACKING, QAOA = "Grover", "backtracking", "QAOA"
FAILURE_PROBABILITY = 0.1


def grover_iterations(states: Decimal) -> Decimal:
    """Zalka's bound for an unknown number of solutions, Campbell's equation 2."""
    return Decimal(1.582 * math.log(1 / FAILURE_PROBABILITY)) * states.sqrt()


def plan_for(nodes: int, depth: int, delta: float = FAILURE_PROBABILITY) -> DetectionPlan:
    plan = fewest_steps(nodes, depth, delta)
    assert plan is not None
    return plan
