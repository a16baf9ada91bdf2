"""From a walk's options and its tree's size to a plan, and whether that plan is sound."""

from dataclasses import dataclass, replace
from itertools import count

from qcsp.methods.walks.declared import WalkOptions
from qcsp.quantum.walks.detection import (
    CAMPBELL,
    DetectionPlan,
    Gap,
    Vote,
    campbell_precision,
    fewest_dolph_steps,
    fewest_steps,
)


@dataclass(frozen=True)
class Planner:
    options: WalkOptions
    detections: int
    """How many share the failure probability."""

    @property
    def _delta(self) -> float:
        return self.options.delta / self.detections

    @property
    def needs_size(self) -> bool:
        return self.options.precision is None and self.options.tree_bound is None

    def plan(self, nodes: int, depth: int) -> DetectionPlan:
        """`nodes` is read only if it `needs_size`."""
        options, nodes = self.options, self.options.tree_bound or nodes
        if options.precision:
            return self._blind(options.precision)
        if options.window == "dolph":
            return fewest_dolph_steps(nodes, depth, self._delta, options.root_weight, options.shots)
        longest = campbell_precision(nodes, depth)
        if options.bound == "campbell":
            return self._blind(longest)
        weight = 1 if options.circuit == "qrisp" else options.root_weight
        plan = fewest_steps(nodes, depth, self._delta, weight, options.shots)
        # Very few shots could be made up for by a far longer walk, which nobody would expect.
        if plan is None or (options.shots and plan.precision > longest):
            return self._blind(longest)
        return plan

    def _blind(self, precision: int) -> DetectionPlan:
        """Its vote does not depend on the tree."""
        weight, shots = self.options.root_weight or 1, self.options.shots
        gap = Gap.blind(weight)
        vote = Vote.best_of(shots, gap) if shots else Vote.failing_at_most(self._delta, gap)
        return DetectionPlan(weight, precision, vote)

    def doubt(self, plan: DetectionPlan, nodes: int, depth: int) -> str | None:
        """Why the plan might fail more often than it may, on a tree of this size."""
        if plan.dolph:
            short = plan.failure(nodes, depth) > self._delta
            return f"the window is too short for a tree of {nodes:,} nodes" if short else None

        def sound(precision: int) -> bool:
            if self.options.bound == "campbell":
                return precision >= campbell_precision(nodes, depth)
            return replace(plan, precision=precision).failure(nodes, depth) <= self._delta

        campbell = self.options.bound == "campbell"
        # At best, an unmarked tree would never be accepted.
        at_best = CAMPBELL if campbell else replace(Gap.blind(plan.root_weight), unmarked=0)
        if plan.vote.failure(at_best) > self._delta:
            enough = Vote.failing_at_most(self._delta, Gap.blind(plan.root_weight)).repetitions
            return f"{plan.vote.repetitions} shots are below the {enough} that delta needs"
        if (needed := next(filter(sound, count(plan.precision)))) > plan.precision:
            return f"precision {plan.precision} is below the {needed} that this tree needs"
        return None
