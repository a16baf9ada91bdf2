"""What a time limit counts: CPU time, which other work on the machine hardly changes."""

import time
from contextlib import suppress

import psutil

from qcsp.harness.records.record import STALLED
from qcsp.harness.running import lifeline

_SPARE_WALL_SECONDS = 10
_SECONDS_BETWEEN_SEARCHES = 0.25


def wall_limit(cpu_seconds: float) -> float:
    """When to give up on a call that waits for ever, and so never uses its CPU time.

    A tenth of a core is enough to stay within it. A long call needs more, up to half a core, since
    a cluster's job must ask for this time.
    """
    return min(10 * cpu_seconds + _SPARE_WALL_SECONDS, 2 * cpu_seconds + 3600)


class CpuClock:
    """Of a process, with all its threads and descendants."""

    def __init__(self, process: psutil.Process) -> None:
        self._process = process
        self._children: list[psutil.Process] = []
        self._last_seen: dict[psutil.Process, float] = {}

    def find_children(self) -> None:
        """This reads the table of all processes, so it is too slow for every look at the clock."""
        self._children = []
        for child in self._process.children(recursive=True):
            with suppress(psutil.Error):
                if lifeline.__file__ not in child.cmdline():
                    self._children.append(child)

    def seconds(self) -> float:
        total = 0.0
        for process in (self._process, *self._children):
            with suppress(psutil.Error):
                times = process.cpu_times()
                self._last_seen[process] = times.user + times.system
                total += self._last_seen[process] + times.children_user + times.children_system
        # Linux adds an ended child's time to its parent's. On macOS, what we saw of it must do.
        return max(total, sum(self._last_seen.values()))


class TimeLimit:
    """Of one call, which starts as this is made."""

    def __init__(self, clock: CpuClock, cpu_seconds: float) -> None:
        self._clock, self._cpu_seconds = clock, cpu_seconds
        self._cpu_at_start = clock.seconds()
        self._started = self._searched = time.monotonic()

    def passed(self) -> str | None:
        """Which limit the call has passed, in the words of its record."""
        now = time.monotonic()
        if now - self._searched > _SECONDS_BETWEEN_SEARCHES:
            self._clock.find_children()
            self._searched = now
        used = self._clock.seconds() - self._cpu_at_start
        if used > self._cpu_seconds:
            return f"it passed the time limit of {self._cpu_seconds:g} s of CPU time"
        if now - self._started > (wall := wall_limit(self._cpu_seconds)):
            return (
                f"{STALLED} of {wall:g} s with only {used:.2f} s of CPU time, "
                "so it hangs or the machine is overloaded"
            )
        return None
