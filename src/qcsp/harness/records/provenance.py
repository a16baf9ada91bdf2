"""Where a run's numbers came from."""

import os
import platform
import re
import subprocess
import sys
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

import psutil

from qcsp.harness.planning.fingerprint import PACKAGE, library_versions


@cache
def machine() -> str:
    """The processor's model. Times from two different ones are not comparable."""
    with suppress(OSError, subprocess.CalledProcessError):
        if sys.platform == "darwin":
            # Python calls every Apple processor "arm".
            command = ["/usr/sbin/sysctl", "-n", "machdep.cpu.brand_string"]
            return subprocess.check_output(command, text=True, stderr=subprocess.DEVNULL).strip()
        if model := re.search(r"model name\s*:\s*(.+)", Path("/proc/cpuinfo").read_text()):
            return model[1].strip()
    return platform.processor() or platform.machine()


def _git(*arguments: str) -> str | None:
    # An installed copy may lie inside somebody else's repository, whose commit is not ours.
    checkout = PACKAGE.parents[1]
    if not (checkout / ".git").exists():
        return None
    try:
        command = ["git", "--no-optional-locks", "-C", str(checkout), *arguments]
        return subprocess.run(command, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return None


def provenance() -> dict[str, Any]:
    changes = _git("status", "--porcelain")
    tools = {name: version(name) for name in ("qcsp", "snakemake", "pandas", "matplotlib")}
    return {
        "commit": _git("rev-parse", "HEAD"),
        "dirty": None if changes is None else bool(changes),
        "versions": tools | library_versions(),
        "machine": {
            "processor": machine(),
            "cores": os.cpu_count(),
            "memory_mb": psutil.virtual_memory().total // 2**20,
            "system": f"{platform.system()} {platform.machine()}",
        },
    }
