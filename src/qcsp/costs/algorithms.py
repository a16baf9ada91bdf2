"""The algorithms that are priced, and how long each runs to fail no more often than it may."""

import math
from decimal import Decimal

from qcsp.quantum.amplification.bbht import Rounds
from qcsp.quantum.amplification.schedules import FixedPoint
from qcsp.quantum.walks.detection import DetectionPlan, fewest_steps

GROVER, BACKTRACKING, QAOA = "Grover", "backtracking", "QAOA"
AMPLIFIED_QAOA, DESCENT = "amplified QAOA", "descent"
FAILURE_PROBABILITY = 0.1
"""Campbell's, which its model keeps whatever `delta` is."""

# Above this, one state's share is too small for a float.
_MOST_STATES = 10**300


def grover_iterations(states: Decimal) -> Decimal:
    """Zalka's bound for an unknown number of solutions, Campbell's equation 2."""
    return Decimal(1.582 * math.log(1 / FAILURE_PROBABILITY)) * states.sqrt()


def fixed_point_iterations(states: int, delta: float) -> int:
    """Enough for any number of solutions."""
    if states <= _MOST_STATES:
        return FixedPoint.for_at_least(1 / states, delta).count
    return math.ceil(Decimal(math.acosh(delta**-0.5) / 2) * Decimal(states).sqrt())


def unknown_chance(states: int, delta: float, chance: float) -> tuple[float, float]:
    """The mean iterations and shots of `bbht`, which is not told its start state's `chance`."""
    plan = Rounds(states, delta, "fixed-point")
    mean = plan.expected(chance)
    return plan.mean_queries(mean), mean.guesses + mean.rounds + mean.last_runs


def qaoa_layer_name(layout: str) -> str:
    """Among the `loops` of stored results."""
    return f"QAOA layer layout={layout}"


def plan_for(nodes: int, depth: int, delta: float = FAILURE_PROBABILITY) -> DetectionPlan:
    plan = fewest_steps(nodes, depth, delta)
    assert plan is not None
    return plan
