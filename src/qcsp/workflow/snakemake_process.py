"""Start Snakemake on a planned folder, and follow it to its end."""

import os
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO, TextIO

from qcsp.backends.logbook import PREFIX
from qcsp.workflow.folder import RunFolder

# We hold the lock ourselves, since ours ends with the process and Snakemake's outlives a kill.
_FLAGS = ("--nolock", "--rerun-incomplete", "--keep-going", "--drop-metadata")
# Snakemake would take a profile from the current folder, and it might name a cluster.
_NO_PROFILE = ("--workflow-profile", "none")


class WorkflowError(Exception):
    """Snakemake stopped early. The records made so far are kept."""


def run_snakemake(
    rules: Path,
    folder: RunFolder,
    cores: int,
    extra: Sequence[str],
    look: Callable[[], None],
    allow_hardware: bool,
) -> None:
    """`look` is called now and then while it runs, and once after it has ended."""
    command = ["--snakefile", str(rules), "--directory", str(folder.root.resolve())]
    command += ["--cores", str(cores)]
    command += ["--config", "allow_hardware=True"] if allow_hardware else []
    command += ["--scheduler", "greedy", *_FLAGS, *_NO_PROFILE, *extra]
    log = folder.work / "snakemake.log"
    with log.open("w") as file, log.open("rb") as written:
        # Whoever passes arguments to Snakemake wants to hear from it.
        output = None if extra else file
        with _exiting_on_signals(), _started(command, output) as process:
            looking = 0.0
            while process.returncode is None:
                with suppress(subprocess.TimeoutExpired):
                    # A look at a large run is slow, and must leave the cores to the tasks.
                    process.wait(0.5 + 20 * looking)
                _relay_hardware_lines(written)
                began = time.thread_time()
                look()
                looking = time.thread_time() - began
    if process.returncode:
        lines = log.read_text(errors="replace").splitlines()
        causes = [line.removeprefix("error: ") for line in lines if line.startswith("error: ")]
        where = "its output above" if extra else str(log)
        raise WorkflowError(f"the run stopped: {causes[0] if causes else f'see {where}'}")


@contextmanager
def _started(arguments: Sequence[str], output: TextIO | None) -> Iterator[subprocess.Popen[bytes]]:
    """Snakemake cancels its jobs and ends when our end of a pipe closes, whatever closes it."""
    environment = dict(os.environ)
    if environment.pop("SNAKEMAKE_PROFILE", None) and not any("--profile" in a for a in arguments):
        hint = "to use that profile, add `-- --profile NAME`"
        print(f"warning: SNAKEMAKE_PROFILE is ignored; {hint}", file=sys.stderr)
    theirs, ours = os.pipe()
    with os.fdopen(theirs, "rb"), os.fdopen(ours, "wb") as lifeline:
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "qcsp.workflow.snakemake_main", str(theirs), *arguments],
            stdout=output,
            stderr=output,
            env=environment,
            pass_fds=[theirs],
            # Away from the terminal's signals, which would cut a submission or a cancellation short.
            start_new_session=True,
        )
        try:
            yield process
        finally:
            lifeline.close()
            process.wait()


@contextmanager
def _exiting_on_signals() -> Iterator[None]:
    """Treat a kill and a dropped login as Ctrl-C, so that we end only after our jobs have."""

    def leave(number: int, _frame: object) -> None:
        raise SystemExit(128 + number)

    # A program's own handlers stay, and so does `nohup`.
    taken = [
        number
        for number in (signal.SIGTERM, signal.SIGHUP)
        if signal.getsignal(number) == signal.SIG_DFL
        and threading.current_thread() is threading.main_thread()
    ]
    for number in taken:
        signal.signal(number, leave)
    try:
        yield
    finally:
        for number in taken:
            signal.signal(number, signal.SIG_DFL)


def _relay_hardware_lines(log: BinaryIO) -> None:
    """What is spent, or would be, must not stay hidden in the log."""
    for line in log.readlines():
        if not line.endswith(b"\n"):
            log.seek(-len(line), os.SEEK_CUR)
        elif line.startswith(PREFIX.encode()):
            print(line.decode(errors="replace"), end="", file=sys.stderr, flush=True)
