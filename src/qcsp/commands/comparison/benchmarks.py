"""Judge one build's asv benchmarks against another's."""

import math
import re
from concurrent.futures import ThreadPoolExecutor
from functools import partial

from qcsp.commands.comparison.asv_run import Values, measure
from qcsp.commands.comparison.builds import Build
from qcsp.commands.comparison.changes import CannotMeasure, Change, Thresholds
from qcsp.commands.comparison.statistics import Evidence, higher_mean, significant
from qcsp.commands.comparison.timing import far_apart, paired_times

DEFAULT_PATTERN = r"^(?!slow\.)(?!.*ten_times)"
"""Leaves out the long side-by-side runs, and the larger size."""
_TIMED = r"(?:.*\.)?time_"


def _is_measured(name: str) -> bool:
    return bool(re.search(r"\.(time|peakmem)_", name))


def _error_of(name: str) -> str:
    """A sampled benchmark has a twin that tracks its standard error."""
    function, bracket, parameters = name.partition("(")
    return f"{function}_error{bracket}{parameters}"


def compare_benchmarks(
    old: Build, new: Build, pattern: str, thresholds: Thresholds, gate_times: bool
) -> tuple[list[Change], int]:
    """Both run the newer commit's suite. Returns the changes, and how many were compared."""
    sides = [partial(measure, build, new.source) for build in (old, new)]
    wanted = f"(?=.*(?:{pattern}))"
    # Times come first: they compile the kernels, which would otherwise count towards peak memory.
    times = paired_times(sides, f"^(?={_TIMED}){wanted}", thresholds.slowdown)
    with ThreadPoolExecutor(len(sides)) as pool:
        before, after = pool.map(lambda side: side(f"^(?!{_TIMED}){wanted}", {}), sides)
    before, after = before | times[0], after | times[1]
    for build, values in ((old, before), (new, after)):
        if all(value is None for value in values.values()):
            raise CannotMeasure(f"asv measured nothing on {build.commit[:12]}")
    return judge_benchmarks(before, after, thresholds, gate_times)


def judge_benchmarks(
    before: Values, after: Values, thresholds: Thresholds, gate_times: bool
) -> tuple[list[Change], int]:
    errors = set(map(_error_of, before))
    changes = [
        Change("status", name, "benchmark", "failed", "failed" if now is None else now, False)
        for name, now in after.items()
        if before.get(name) is None and name not in errors
    ]
    compared = {name: was for name, was in before.items() if was is not None and name not in errors}
    evidence = []
    for name, was in compared.items():
        now = after.get(name)
        noise = math.hypot(*(side.get(_error_of(name)) or 0 for side in (before, after)))
        if now is None:
            changes.append(Change("status", name, "benchmark", was, "failed", True))
        elif _is_measured(name):
            if far_apart(was, now, thresholds.slowdown):
                changes.append(
                    Change("time", name, "benchmark", was, now, gate_times and now > was)
                )
        elif noise:
            change = Change("rate", name, "sampled benchmark", was, now, True)
            evidence.append(Evidence(higher_mean(now - was, noise), change))
        elif not math.isclose(was, now, abs_tol=thresholds.probability):
            grew = now > was * (1 + thresholds.counts)
            changes.append(Change("count", name, "benchmark", was, now, grew))
    return changes + significant(evidence, thresholds.alpha), len(compared)
