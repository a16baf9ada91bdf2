"""A process that runs calls for us, and is killed when one passes its time or memory limit."""

import os
import signal
import socket
import subprocess
import sys
import tempfile
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from multiprocessing.connection import Connection
from typing import Any, Generic, TypeVar

import psutil

from qcsp.harness.planning.task import Limits
from qcsp.harness.records.record import Status
from qcsp.harness.running.clocks import CpuClock, TimeLimit

Result = TypeVar("Result")

_POLL_SECONDS = 0.02
# One thread a task keeps times comparable, and lets the scheduler count cores. It also leaves no
# idle thread to spin, at the cost of the task's CPU time.
_THREAD_VARIABLES = (
    *(f"{name}_NUM_THREADS" for name in ("OMP", "OPENBLAS", "MKL", "NUMBA", "RAYON")),
    "VECLIB_MAXIMUM_THREADS",  # Apple's Accelerate
)
_ENVIRONMENT = dict.fromkeys(_THREAD_VARIABLES, "1") | {"PYTHONHASHSEED": "0"}


class Failure(Exception):
    """A call that ended without a result."""

    def __init__(self, status: Status, message: str, peak_mb: float | None = None) -> None:
        super().__init__(status, message, peak_mb)
        self.status, self.message, self.peak_mb = status, message, peak_mb


class Rejected(Failure):
    """The call's input could not be used, such as a generator that cannot meet its options."""


class Refuted(Failure):
    """A circuit failed its check."""


class Declined(Failure):
    """The call saw that it would pass a limit, and stopped of its own accord."""


@dataclass(frozen=True)
class Reply(Generic[Result]):
    value: Result
    peak_mb: float


class Worker:
    """Starts on first use, and again after it has been stopped."""

    def __init__(self) -> None:
        self._process: psutil.Popen | None = None

    def call(
        self,
        limits: Limits,
        function: Callable[..., Result],
        *args: Any,
        notes: dict[str, Any] | None = None,
    ) -> Reply[Result]:
        """With `notes`, the function gets a keyword `tell` that updates them, even if it then fails."""
        process = self._process or self._start()
        too_big = f"it passed the memory limit of {limits.memory_mb:g} MB"
        time_limit, peak_mb = TimeLimit(self._clock, limits.seconds), 0.0
        try:
            self._connection.send((function, args, notes is not None))
            while (reply := self._reply(notes)) is None:
                peak_mb = max(peak_mb, process.memory_info().rss / 2**20)
                if peak_mb > limits.memory_mb:
                    raise self._abort("memory", too_big, peak_mb)
                if too_slow := time_limit.passed():
                    raise self._abort("timeout", too_slow, peak_mb)
        except (EOFError, OSError, psutil.Error):
            raise self._abort("error", self._cause_of_death(process), peak_mb) from None
        if isinstance(reply, Failure):
            if reply.status != "unsupported" and not isinstance(reply, Declined | Refuted):
                self.stop()
            raise reply
        # A short peak can fall between two polls.
        if (peak_mb := max(peak_mb, reply.peak_mb)) > limits.memory_mb:
            raise self._abort("memory", too_big, peak_mb)
        return Reply(reply.value, peak_mb)

    def _reply(self, notes: dict[str, Any] | None) -> Reply[Any] | Failure | None:
        if not self._connection.poll(_POLL_SECONDS):
            return None
        message: Reply[Any] | Failure | dict[str, Any] = self._connection.recv()
        if not isinstance(message, dict):
            return message
        assert notes is not None
        notes.update(message)
        return None

    def resident_mb(self) -> float:
        # macOS tells nothing about a process that has died.
        with suppress(psutil.Error):
            if self._process:
                return self._process.memory_info().rss / 2**20
        return 0.0

    def stop(self) -> None:
        if self._process is None:
            return
        if self._process.poll() is None:
            # If it has died this moment, macOS refuses to signal its group.
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(self._process.pid, signal.SIGKILL)
            self._process.wait()
        self._process = None
        self._connection.close()
        self._output.close()

    def _start(self) -> psutil.Popen:
        ours, theirs = socket.socketpair()
        # Libraries print progress bars, which must not mix with our standard output.
        self._output = tempfile.TemporaryFile()  # noqa: SIM115
        command = [
            "-P",
            "-m",
            "qcsp.harness.running.worker_main",
            str(theirs.fileno()),
            str(os.getpid()),
        ]
        with theirs:
            self._process = psutil.Popen(
                [sys.executable, *command],
                stdin=subprocess.DEVNULL,
                stdout=self._output,
                stderr=self._output,
                pass_fds=[theirs.fileno()],
                env=os.environ | _ENVIRONMENT,
                # Its own group: Ctrl-C must stop the run, not pass for a crash of the task.
                process_group=0,
            )
        self._connection, self._clock = Connection(ours.detach()), CpuClock(self._process)
        return self._process

    def _abort(self, status: Status, message: str, peak_mb: float) -> Failure:
        self.stop()
        return Failure(status, message, peak_mb or None)

    def _cause_of_death(self, process: psutil.Popen) -> str:
        code = process.wait() or 0
        cause = f"signal {-code}, {signal.strsignal(-code)}" if code < 0 else f"exit status {code}"
        self._output.seek(max(0, self._output.seek(0, os.SEEK_END) - 300))
        last_words = self._output.read().decode(errors="replace").strip().splitlines()[-1:]
        return ": ".join([f"the worker died ({cause})", *last_words])
