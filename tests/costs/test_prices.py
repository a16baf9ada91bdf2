"""What `estimate` charges for a walk, against the circuits that the methods count and run."""

import math
from random import Random

import numpy as np
import pytest

import qcsp
from qcsp.costs.algorithms import unknown_chance
from qcsp.costs.machine import reaction
from qcsp.costs.machine.computations import Computation
from qcsp.costs.machine.counts import MachineCounts
from qcsp.costs.machine.machine import MACHINES
from qcsp.harness.running.sizing import sizes_of
from qcsp.problems.sat.formula import Formula
from qcsp.quantum.amplification.bbht import Rounds
from qcsp.quantum.walks.detection import DetectionPlan, Vote
from qcsp.quantum.walks.find import find
from qcsp.quantum.walks.walkers import Measured
from qcsp.trees.plain.static_order import StaticOrder

FORMULA = qcsp.generate("sat", options={"n": 10, "m": 30})
WALK = {"tree": "forward", "order": "occurrence", "layout": "wide"}


def charged(goal):
    """Its Toffolis as built, each of which is a CCZ state or a measurement; and its read-out."""
    options = {"tree": "forward", "layers": 0, "delta": 0.1}
    found = qcsp.run_method(FORMULA, "estimate", options=options)
    told = [row for row in found.details["designs"] if row["given"]]
    wanted = ("tree=forward layout=wide", goal)
    (row,) = (row for row in told if (row["circuit"], row["goal"]) == wanted)
    return row["toffoli_count"] + row["measurement_count"]


def counted(delta):
    found = qcsp.run_method(
        FORMULA, "walk-detect", backend="count", options=WALK | {"delta": delta}
    )
    shots = found.details["repetitions"]
    assert shots > 1
    return (
        sizes_of([(found.circuit, shots)], FORMULA)["total_toffoli"]
        + shots * found.details["precision"]
    )


def test_deciding_is_charged_every_shot_of_the_vote():
    assert charged("decide") == counted(delta=0.1)


class Unhelpful:
    """It detects without fail, but never measures a node. Only the last leaf is a solution."""

    detections = 0

    def measure(self, root, plan, locate):
        self.detections += 1
        return Measured(int(all(root)), [])


def test_finding_is_charged_the_detections_of_its_worst_case():
    n = FORMULA.variables
    only_ones = Formula(n, tuple((v, -n) for v in range(1, n)) + ((n,),))  # noqa: RUF005
    walker, plan = Unhelpful(), DetectionPlan(1, 1, Vote(1, 1))
    assert find(StaticOrder.of(only_ones.model), walker, lambda _: plan).values == [1] * n
    # The two leaves at the end need no detection, and are charged all the same.
    assert charged("find") == (walker.detections + 2) * counted(delta=0.1 / n)


@pytest.mark.parametrize(("states", "patches"), [(10**10, 12), (2 * 10**10, 16 * 12)])
def test_a_factory_grows_where_its_states_would_spend_their_share_of_the_budget(states, patches):
    """A state fails 28 × (1e-7)² of the time, so 0.01 / 3 is spent at 1.2e10 of them."""
    work = Computation(100, MachineCounts(toffolis=states, depth=states))
    found = reaction.footprint(work, MACHINES["reaction-limited"])
    assert found.factory_qubits == found.factories * patches * 2 * (found.code_distance + 1) ** 2


def test_amplified_qaoa_is_charged_the_mean_of_a_search_that_is_not_told_its_chance():
    chance, random, runs = 0.003, Random(1), []
    for _ in range(2000):
        spent = []
        for limit in Rounds(2**20, 0.001, "fixed-point").limits():
            spent.append(random.randrange(limit))
            if random.random() < math.sin((2 * spent[-1] + 1) * math.asin(chance**0.5)) ** 2:
                break
        runs.append((sum(spent), len(spent)))
    assert unknown_chance(2**20, 0.001, chance) == pytest.approx(np.mean(runs, axis=0), rel=0.05)
