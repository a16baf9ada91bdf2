"""A Python with the libraries of a lock file."""

import hashlib
import sys
from importlib.metadata import PackageNotFoundError, version
from importlib.util import find_spec
from pathlib import Path

from packaging.requirements import InvalidRequirement, Requirement

from qcsp.commands.comparison.commands import call


def _is_installed(lock: str) -> bool:
    try:
        lines = [line for line in lock.splitlines() if line.strip() and line.strip()[0] != "#"]
        return all(
            pin.specifier.contains(version(pin.name), prereleases=True)
            for pin in map(Requirement, lines)
            if not pin.marker or pin.marker.evaluate()
        )
    except (PackageNotFoundError, InvalidRequirement):
        return False


def python_for(lock: Path, cache: Path) -> Path:
    """This interpreter if it already has the locked versions, or else a cached environment."""
    text = lock.read_text("utf-8")
    if _is_installed(text) and find_spec("pip"):
        return Path(sys.executable)
    name = hashlib.sha256(f"{sys.version}{text}".encode()).hexdigest()[:16]
    folder = cache / "environments" / name
    python = folder / "bin" / "python"
    if not (folder / "installed").exists():
        call("making an environment", [sys.executable, "-m", "venv", "--clear", folder])
        installer: list[str | Path] = [python, "-m", "pip", "install", "--no-deps"]
        if find_spec("uv"):
            installer = [sys.executable, "-m", "uv", "pip", "install", f"--python={python}"]
            installer.append("--compile-bytecode")
        call(f"installing {lock.name}", [*installer, "--quiet", "--requirement", lock])
        (folder / "installed").touch()
    return python
