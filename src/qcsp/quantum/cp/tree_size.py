"""Estimate a tree's size from the least phase of its walk (Ambainis and Kokainis)."""

import math
from dataclasses import replace
from statistics import median

from qcsp.quantum.cp.jarret_wan import window_for
from qcsp.quantum.cp.regions import LocalView
from qcsp.quantum.cp.walk_device import WalkDevice
from qcsp.trees.region import Region
from qcsp.trees.tree import Path

# With α = 4L the least phase overstates the size by at most a quarter. It also holds most of the
# root's weight, so one run mostly finds it. A wrong size costs steps, never an answer.
_ALPHA_PER_LEVEL, _STEPS_FACTOR = 4, 8
# An estimate is no better than this share, so the last nodes of a stretch are not worth placing.
_SLACK = 1 / 4
# One run can read a higher phase, and so take any subtree for a small one.
_RUNS_TO_FIT = 4


def estimate_size(view: LocalView, device: WalkDevice, region: Region, most: int) -> float:
    """About the number of nodes in the region, if there are `most` or fewer; else a larger number."""
    if not view.children(region, region.root):
        return 1
    alpha = _ALPHA_PER_LEVEL * view.height(region)
    window = window_for(most, alpha, _STEPS_FACTOR)
    phase = device.unmarked_phase(region, alpha, window)
    return 1 + round(1 / (alpha * math.tan(phase / 2) ** 2)) if phase else math.inf


def _size_within(view: LocalView, device: WalkDevice, region: Region, most: float) -> float | None:
    """None as soon as one estimate exceeds `most`."""
    estimates = []
    for _ in range(_RUNS_TO_FIT):
        estimates.append(estimate_size(view, device, region, int(most)))
        if estimates[-1] > most:
            return None
    return median(estimates)


def stop_after(view: LocalView, device: WalkDevice, start: Path, nodes: int) -> Path | None:
    """The node that lies about `nodes` after `start`, and always after it; None past the end."""
    # It stops within the slack of its aim, so it aims half of that further.
    rest, wanted = Region(start=start), nodes * (1 + _SLACK / 2)
    path: Path | None = ()
    while path is not None and wanted > _SLACK * nodes:
        # The ancestors of `start` are in the walk, but were counted before.
        above = len(start) - len(path) if path < start else 0
        size = _size_within(view, device, replace(rest, root=path), max(1, wanted) + above)
        if size is not None:
            path, wanted = view.after(rest, path), wanted - max(1, size - above)
        else:
            path, wanted = view.children(rest, path)[0], wanted - (path >= start)
    return path
