"""Run the commands that a comparison of revisions rests on."""

import os
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

from qcsp.commands.comparison.changes import CannotMeasure


def git(*arguments: str) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["git", *arguments], capture_output=True, check=False)
    except OSError as error:
        raise CannotMeasure(f"git cannot be run: {error.strerror}") from None


def commit_of(revision: str) -> str | None:
    done = git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}")
    return None if done.returncode else done.stdout.decode().strip()


def repository() -> Path:
    return Path(os.fsdecode(git("rev-parse", "--show-toplevel").stdout).removesuffix("\n"))


def has_path(commit: str, path: str | Path) -> bool:
    """`path` starts at the top of the repository."""
    return not git("cat-file", "-e", f"{commit}:{path}").returncode


def call(
    what: str,
    command: Sequence[str | Path],
    *,
    cwd: Path | None = None,
    env: Mapping[str, str] | None = None,
    allowed: Sequence[int] = (0,),
) -> str:
    """Run a step without which nothing can be measured, and return what it printed."""
    done = subprocess.run(
        command, cwd=cwd, env=env, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False
    )
    output = done.stdout.decode(errors="replace")
    if done.returncode not in allowed:
        raise CannotMeasure(f"{what} failed: {last_lines(output)}")
    return output


def last_lines(output: str) -> str:
    return " / ".join(line.strip() for line in output.strip().splitlines()[-3:])
