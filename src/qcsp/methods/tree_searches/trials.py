"""What a search takes on average, from searches with other seeds on the exact engine."""

import time
from collections import Counter
from collections.abc import Callable

import numpy as np

from qcsp.backends.deadline import Deadline
from qcsp.backends.logbook import TooSlow
from qcsp.methods.base import ToVerdict
from qcsp.problems.model import Model
from qcsp.quantum.cp.exact_engine import ExactEngine
from qcsp.quantum.cp.walk_device import WalkRun

_FEWEST, _MOST = 4, 64
# Roughly in nanoseconds: all that the seeds may take, a step of one node, and a shot.
_WORK, _A_NODE_STEP, _A_SHOT = 1.3e10, 2, 1e5
# And for each term of the model: to count a circuit, and to build and check a region's step.
_A_CIRCUIT, _A_REGION = 2e4, 3e5
# Of the time limit, so that a search which only just fits still gets its record.
_SHARE_OF_THE_TIME = 0.6


def mean_over_seeds(
    own: Counter[WalkRun],
    runs_with: Callable[[int], Counter[WalkRun]],
    engine: ExactEngine,
    model: Model,
    trials: int | None,
    seed: int,
    deadline: Deadline,
) -> ToVerdict | None:
    """Without `trials` it goes on within a budget of work, so that machines agree far from the limit."""
    samples, total = [own], own.copy()
    terms = sum(map(len, model.domains)) + sum(
        len(each.scope) for each in model.basic_constraints()
    )

    def work() -> float:
        regions = {(run.region, run.reads_phase) for run in total}
        counting = terms * (_A_CIRCUIT * len(total) + _A_REGION * len(regions))
        return _A_NODE_STEP * engine.node_steps + _A_SHOT * total.total() + counting

    for other in np.random.default_rng([seed, 1]).integers(2**63, size=(trials or _MOST) - 1):
        if not trials and len(samples) >= _FEWEST and work() > _WORK:
            break
        spent = time.process_time() - deadline.started
        if not trials and spent * (1 + 1 / len(samples)) > _SHARE_OF_THE_TIME * deadline.seconds:
            break
        try:
            samples.append(runs_with(int(other)))
        except TooSlow:
            # A mean without its costliest search would be too low.
            return None
        total += samples[-1]
    return ToVerdict([list(each.items()) for each in samples]) if samples[1:] else None
