"""Signs of life on standard error, while work takes long."""

import sys
import threading
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager
from itertools import count
from typing import TYPE_CHECKING

from rich import progress as rich
from rich.console import Console, Group
from rich.live import Live
from rich.text import Text

from qcsp.harness.planning.expand import Named
from qcsp.harness.planning.task import Task
from qcsp.harness.records.record import Record

if TYPE_CHECKING:
    from qcsp.workflow.launch import Watch
    from qcsp.workflow.tracker import Standing

SECONDS_BETWEEN_LINES = 15.0
_MOST_NAMED = 3


@contextmanager
def working(on: str) -> Iterator[None]:
    """A clock on a terminal, and a line now and then in a log."""
    console = Console(stderr=True)
    if console.is_terminal:
        text = rich.TextColumn("{task.description}", markup=False)
        columns = (rich.SpinnerColumn(), text, rich.TimeElapsedColumn())
        with rich.Progress(*columns, console=console, transient=True, redirect_stdout=False) as bar:
            bar.add_task(on)
            yield
        return
    finished = threading.Event()

    def remind() -> None:
        for times in count(1):
            if finished.wait(times * SECONDS_BETWEEN_LINES):
                return
            seconds = times * (times + 1) / 2 * SECONDS_BETWEEN_LINES
            print(f"{on}: still running after {seconds:g} s", file=sys.stderr, flush=True)

    threading.Thread(target=remind, daemon=True).start()
    try:
        yield
    finally:
        finished.set()


def watched(
    tasks: Sequence[tuple[Named, Task]], records: Generator[Record, None, None]
) -> Iterator[tuple[Named, Record]]:
    """Each task's instance and record, saying meanwhile which task is awaited."""
    with closing(records):
        for number, (named, task) in enumerate(tasks, start=1):
            place = f"task {number} of {len(tasks)}, limit {task.limits.seconds:g} s"
            with working(f"{named.name}, {task.method} ({place})"):
                record = next(records)
            yield named, record


@contextmanager
def bar_of_run() -> Iterator["Watch"]:
    """A bar on a terminal, and lines in a log."""
    console = Console(stderr=True)
    if not console.is_terminal:
        yield _RunLog().show
        return
    columns = (rich.BarColumn(20), "{task.description}", rich.TimeElapsedColumn())
    bar, live = rich.Progress(*columns, console=console), Live(console=console, transient=True)
    task = bar.add_task("", total=1)

    def show(standing: "Standing") -> None:
        bar.update(task, completed=standing.share, description=_how_far(standing))
        lines = (Text(line, no_wrap=True, overflow="ellipsis") for line in _activity(standing))
        live.update(Group(bar, *lines))
        live.start()

    try:
        yield show
    finally:
        live.stop()


class _RunLog:
    """A line for each tenth, and after a silence, which may be longer in a long run."""

    def __init__(self) -> None:
        self._tenths = -1
        self._started = self._spoke = time.monotonic()

    def show(self, standing: "Standing") -> None:
        now, tenths = time.monotonic(), int(10 * standing.share)
        silent = now - self._spoke > max(SECONDS_BETWEEN_LINES, (now - self._started) / 20)
        if tenths > self._tenths or silent:
            self._tenths, self._spoke = tenths, now
            print(_how_far(standing), *_activity(standing), sep="; ", file=sys.stderr, flush=True)


def _how_far(standing: "Standing") -> str:
    tasks = f"{standing.done}/{standing.total} tasks"
    return f"{int(100 * standing.share)}% of the expected time, {tasks}"


def _activity(standing: "Standing") -> list[str]:
    if standing.done == standing.total:
        return ["writing the report"]
    named, others = standing.running[:_MOST_NAMED], standing.running[_MOST_NAMED:]
    lines = [f"running {name} ({seconds:.0f} s)" for name, seconds in named]
    return lines + [f"and {len(others)} more"] * bool(others)
