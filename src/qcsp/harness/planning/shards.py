"""Group tasks into the scheduler's jobs. A job pays for its imports once."""

import heapq
import json
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from itertools import groupby
from math import ceil

from qcsp.harness.planning.config import SHARD_SECONDS
from qcsp.harness.planning.effort import guessed_seconds
from qcsp.harness.planning.registry import method_named
from qcsp.harness.planning.task import Task

Cost = Callable[[Task], float]

# A job holds its tasks in memory.
_MOST_TASKS = 1000
# A job and its workers take about half of this to start.
_SECONDS_WORTH_A_JOB = 10


def modules_for(task: Task) -> tuple[str, ...]:
    method = method_named(task.method, task.home)
    return method.modules(method.options(**task.options), task.backend or "")


def split(
    tasks: Iterable[Task], cores: int, cost: Cost = guessed_seconds, seconds: float = SHARD_SECONDS
) -> list[list[Task]]:
    """Tasks that import the same modules, in shards of a like cost, of about `seconds` at most."""
    groups: dict[tuple[str, ...], list[Task]] = defaultdict(list)
    modules: dict[str, tuple[str, ...]] = {}
    for task in tasks:
        kind = json.dumps([task.method, task.backend, task.options])
        if kind not in modules:
            modules[kind] = modules_for(task)
        groups[modules[kind]].append(task)
    shards, cores_are_busy = [], len(groups) >= 2 * cores
    for group in groups.values():
        total = sum(map(cost, group))
        least = min(cores, ceil(total / _SECONDS_WORTH_A_JOB)) if cores_are_busy else cores
        count = max(least, ceil(total / seconds), ceil(len(group) / _MOST_TASKS))
        # Tasks on one instance stay together if they fit: it is loaded once, and judged once.
        bundles = []
        for _, same in groupby(group, key=_bundle_key):
            bundle = list(same)
            fits = sum(map(cost, bundle)) <= total / count
            bundles += [bundle] if fits else [[task] for task in bundle]
        shards += _balanced(bundles, min(count, len(bundles)), cost)
    return shards


def _balanced(bundles: Sequence[list[Task]], count: int, cost: Cost) -> list[list[Task]]:
    """The dearest bundle first, each to the shard that is cheapest so far."""
    costs = [sum(map(cost, bundle)) for bundle in bundles]
    loads = [(0.0, shard) for shard in range(count)]
    members: list[list[int]] = [[] for _ in loads]
    for index in sorted(range(len(bundles)), key=lambda index: -costs[index]):
        load, shard = loads[0]
        members[shard].append(index)
        heapq.heapreplace(loads, (load + costs[index], shard))
    return [[task for index in sorted(each) for task in bundles[index]] for each in members]


def _bundle_key(task: Task) -> object:
    subject = task.subject
    return task.key if subject is None else (subject.body, subject.seed)
