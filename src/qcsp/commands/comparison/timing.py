"""Time two builds against each other, on a machine whose speed will not hold still.

A shared core can halve its speed for a second and recover, which is as large as the slowdowns to
be found. So both builds run on one core at the same time, where they see the same speed, and each
is charged its own CPU time. The suite keeps them in step, through a folder that they share.
"""

import os
import re
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor

from qcsp.commands.comparison.asv_run import Values

Measure = Callable[[str, Mapping[str, str]], Values]
"""Runs one build's benchmarks that match a pattern, with more environment variables."""
Pair = tuple[float | None, float | None]

_ROUNDS_AT_ONCE = 2
_CONFIRMATIONS = 2


def far_apart(was: float | None, now: float | None, factor: float) -> bool:
    return bool(was and now and max(was, now) > factor * min(was, now))


def paired_times(sides: Sequence[Measure], pattern: str, factor: float) -> tuple[Values, Values]:
    """Each benchmark's two times, from its round with the median ratio.

    One whose times are `factor` apart in any round gets more rounds.
    """
    pairs: dict[str, list[Pair]] = {}
    for _ in range(1 + _CONFIRMATIONS):
        for before, after in _rounds(sides, pattern):
            for name in before | after:
                pairs.setdefault(name, []).append((before.get(name), after.get(name)))
        suspects = [n for n, seen in pairs.items() if any(far_apart(*p, factor) for p in seen)]
        if not suspects:
            break
        pattern = "|".join(f"^{re.escape(name)}$" for name in suspects)
    chosen = {name: _median(seen) for name, seen in pairs.items()}
    return {n: pair[0] for n, pair in chosen.items()}, {n: pair[1] for n, pair in chosen.items()}


def _median(pairs: Sequence[Pair]) -> Pair:
    whole = sorted((now / was, was, now) for was, now in pairs if was and now)
    return whole[(len(whole) - 1) // 2][1:] if whole else pairs[0]


def _rounds(sides: Sequence[Measure], pattern: str) -> list[tuple[Values, Values]]:
    cores = sorted(os.sched_getaffinity(0)) if sys.platform == "linux" else [0]
    cores = cores[:_ROUNDS_AT_ONCE]

    def on_core(side: Measure, core: int) -> Values:
        if sys.platform == "linux":
            # This pins the calling thread alone, and the processes that it starts.
            os.sched_setaffinity(0, {core})
        return side(pattern, {"QCSP_TWIN_DIR": f"{meetings}/{core}"})

    with tempfile.TemporaryDirectory() as meetings, ThreadPoolExecutor(2 * len(cores)) as pool:
        started = [[pool.submit(on_core, side, core) for side in sides] for core in cores]
    return [(before.result(), after.result()) for before, after in started]
