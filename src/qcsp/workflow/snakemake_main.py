"""Snakemake's command line, in a process that cancels its jobs and ends when a pipe closes."""

import io
import os
import signal
import sys
from threading import Thread
from typing import Any

from qcsp.core.garbage import collect_seldom
from qcsp.core.lazy import lazily
from qcsp.workflow.cluster_jobs import ClusterJobs

cli = lazily("snakemake.cli")
remote = lazily("snakemake_interface_executor_plugins.executors.remote")

_SECONDS_TO_CANCEL = 100


class _Output(io.FileIO):
    """Once the terminal has gone, a line of the log would fail, and lose the job that it names."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError:
            return len(data)


def _stop(jobs: ClusterJobs) -> None:
    cancelling = Thread(target=jobs.cancel, daemon=True)
    cancelling.start()
    cancelling.join(_SECONDS_TO_CANCEL)
    # We lead the process group, which holds the local jobs too.
    os.killpg(os.getpid(), signal.SIGKILL)


def main(lifeline: int) -> None:
    collect_seldom()
    sys.stdout, sys.stderr = (
        io.TextIOWrapper(
            io.BufferedWriter(_Output(stream.fileno(), "w", closefd=False)),
            errors="backslashreplace",
            line_buffering=True,
        )
        for stream in (sys.stdout, sys.stderr)
    )
    jobs = ClusterJobs()

    def stop_when_cut() -> None:
        os.read(lifeline, 1)
        _stop(jobs)

    Thread(target=stop_when_cut, daemon=True).start()
    # The end of a login may signal every process in it. A handler must not hold up a submission.
    if signal.getsignal(signal.SIGHUP) == signal.SIG_DFL:
        signal.signal(signal.SIGHUP, lambda *_: Thread(target=_stop, args=[jobs]).start())

    jobs.watch(remote.RemoteExecutor)
    try:
        cli.main()
    finally:
        # Snakemake leaves its jobs behind when it cannot get their states.
        jobs.cancel()


if __name__ == "__main__":
    main(int(sys.argv.pop(1)))
