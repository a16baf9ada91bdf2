"""Find a solution by repeated detection.

As in Seidel et al., section 5, each detection also measures the walk's node, and the search jumps
to the deepest one seen. If none of those leads anywhere it tries the children in turn, as
Montanaro does. So it says "no solution" wrongly only if a detection fails on the way to one.
"""

from collections.abc import Callable
from dataclasses import dataclass

from qcsp.quantum.walks.detection import DetectionPlan
from qcsp.quantum.walks.walkers import Walker
from qcsp.trees.tree import Backtracking, Path


@dataclass(frozen=True)
class Found:
    values: list[int]
    unmeasured_moves: int
    """Moves on the way to the solution that no measured node suggested."""


def detections_on_a_path(depth: int) -> int:
    """How many detections share the failure probability: one for each inner node of a path."""
    return max(depth, 1)


def find(
    search: Backtracking, walker: Walker, plan_for: Callable[[int], DetectionPlan]
) -> Found | None:
    """`search` is asked only about single nodes. `plan_for` takes a subtree's depth."""
    waiting: list[tuple[Path, int]] = [((), 0)]
    seen: set[Path] = set()
    while waiting:
        path, unmeasured = waiting.pop()
        if path in seen:
            continue
        seen.add(path)
        if (values := search.solution_at(path)) is not None:
            return Found(values, unmeasured)
        if not (children := search.children(path)):
            continue
        if children == 1 and path:
            # A detection here would ask what one further down asks of a smaller tree.
            waiting.append(((*path, 0), unmeasured + 1))
            continue
        plan = plan_for(search.depth - len(path))
        measured = walker.measure(path, plan, locate=True)
        if measured.accepted >= plan.vote.threshold:
            waiting += [((*path, child), unmeasured + 1) for child in reversed(range(children))]
            waiting += [(node, unmeasured) for node in sorted(measured.nodes, key=len)]
    return None
