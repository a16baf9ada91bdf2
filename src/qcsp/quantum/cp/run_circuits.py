"""The circuits of a tree search's runs."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from qcsp.circuits.gateset.circuit import Circuit
from qcsp.circuits.walks.choose import step_of
from qcsp.circuits.walks.confined import ConfinedStep
from qcsp.circuits.walks.estimation import Estimation, Savings
from qcsp.circuits.walks.step import Step, StepStyle
from qcsp.quantum.cp.walk_device import WalkRun
from qcsp.trees.region import Region
from qcsp.trees.tree import Backtracking


@dataclass(frozen=True)
class RunCircuits:
    search: Backtracking
    wide: bool = False

    def step(self, region: Region, *, marks: bool) -> Step:
        horizon = region.horizon and region.horizon - len(region.root)
        style = StepStyle(wide=self.wide, horizon=horizon, marks=marks)
        return ConfinedStep(step_of(self.search, style, region.root), self.search, region)

    def of(self, runs: Sequence[WalkRun]) -> Iterator[Circuit]:
        """Those of one region are built together, so that one step is lowered and checked."""
        alike: dict[object, list[WalkRun]] = defaultdict(list)
        for run in runs:
            alike[run.region, _savings(run)].append(run)
        built: dict[WalkRun, list[Circuit]] = defaultdict(list)
        for run in runs:
            if together := alike.pop((run.region, _savings(run)), None):
                for each, circuit in zip(together, self._together(together), strict=True):
                    built[each].append(circuit)
            yield built[run].pop()

    def _together(self, runs: Sequence[WalkRun]) -> list[Circuit]:
        first = runs[0]
        step = self.step(first.region, marks=not first.reads_phase)
        estimation = Estimation(step, max(run.window.precision for run in runs), _savings(first))
        circuits = [
            estimation.whole_phase(run.window.precision, run.alpha / step.depth)
            if run.reads_phase
            else estimation.detection(run.window, run.alpha / step.depth).circuit
            for run in runs
        ]
        reflects = step.promise(self.search, first.region.root)
        return [replace(each, promises=[reflects, *each.promises()].copy) for each in circuits]


def _savings(run: WalkRun) -> Savings:
    return Savings(fold=run.folds, late_start=not run.reads_phase)
