"""The engine of backend `sparse`. All that it knows of the tree comes from running gates."""

from functools import lru_cache

from qcsp.backends.deadline import NO_DEADLINE, Deadline
from qcsp.backends.simulators.reuse.walk import LearntWalk
from qcsp.circuits.walks.estimation import Estimation, Savings
from qcsp.circuits.walks.step import Step
from qcsp.quantum.cp.run_circuits import RunCircuits
from qcsp.quantum.cp.walk_device import Engine, Readings, WalkRun
from qcsp.quantum.walks.exact_walk import phases_from
from qcsp.trees.region import Region
from qcsp.trees.tree import Path

_WALKS_REMEMBERED = 8


class GateEngine(Engine):
    def __init__(
        self, circuits: RunCircuits, memory_mb: float, deadline: Deadline = NO_DEADLINE
    ) -> None:
        super().__init__(memory_mb)
        self._circuits, self._deadline = circuits, deadline
        self._built = lru_cache(_WALKS_REMEMBERED)(self._build)
        self._learnt = lru_cache(_WALKS_REMEMBERED)(self._learn)

    def _build(self, region: Region, marks: bool) -> tuple[Step, Estimation]:
        step = self._circuits.step(region, marks=marks)
        return step, Estimation(step, 1, Savings())

    def _learn(self, region: Region, marks: bool, alpha: float) -> LearntWalk:
        step, estimation = self._built(region, marks)
        return LearntWalk(estimation.reflections(alpha / step.depth))

    def _simulate(self, run: WalkRun) -> Readings:
        region, window = run.region, run.window
        walk = self._learnt(region, not run.reads_phase, run.alpha)
        if run.reads_phase:
            return Readings.of(phases_from(walk.returns(window.terms)))
        states = walk.states

        def path_of(number: int) -> Path:
            below = self._built(region, True)[0].path_of(states.as_integer(number))
            assert below is not None
            return region.root + below

        weights = window.half() if run.folds else window.weights()
        return Readings.of(walk.accepted(weights, self._deadline, folded=run.folds), path_of)
