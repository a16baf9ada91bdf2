"""Build a git revision apart from the working tree, from its own lock file."""

import io
import os
import platform
import shutil
import tarfile
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_cache_path

from qcsp.commands.comparison.changes import CannotMeasure
from qcsp.commands.comparison.commands import call, git, last_lines, repository
from qcsp.commands.comparison.environments import python_for
from qcsp.harness.records.files import locked

_LOCK = "requirements.lock"


def cache_folder() -> Path:
    return Path(os.environ.get("QCSP_CACHE") or user_cache_path("qcsp")).absolute()


@dataclass(frozen=True)
class Build:
    commit: str
    folder: Path
    python: Path

    @property
    def source(self) -> Path:
        return self.folder / "source"

    @property
    def environment(self) -> dict[str, str]:
        # asv replaces PYTHONPATH with its own variable.
        site = str(self.folder / "site")
        # Older revisions mix up the machine code of processors that share a folder.
        kernels = str(self.folder / "kernels" / platform.node())
        paths = {"PYTHONPATH": site, "ASV_PYTHONPATH": site, "NUMBA_CACHE_DIR": kernels}
        # Older revisions would obey a profile, which may name a cluster.
        return {k: v for k, v in os.environ.items() if k != "SNAKEMAKE_PROFILE"} | paths

    @classmethod
    def of(cls, commit: str) -> "Build":
        cache_folder().mkdir(parents=True, exist_ok=True)
        with locked(cache_folder() / "lock", wait=True):
            return cls._built(commit)

    @classmethod
    def _built(cls, commit: str) -> "Build":
        folder = cache_folder() / "builds" / commit
        source, built = folder / "source", folder / "built"
        if not built.exists():
            shutil.rmtree(folder, ignore_errors=True)
            export(commit, source)
        if not (source / _LOCK).exists():
            raise CannotMeasure(f"commit {commit[:12]} has no {_LOCK}; is it a commit of qcsp?")
        build = cls(commit, folder, python_for(source / _LOCK, cache_folder()))
        if not built.exists():
            flags = ["--quiet", "--no-deps", "--no-build-isolation", f"--target={folder}/site"]
            call(f"building {commit[:12]}", [build.python, "-m", "pip", "install", *flags, source])
            built.touch()
        return build


def export(commit: str, source: Path) -> None:
    archive = git("-C", str(repository()), "archive", commit)
    if archive.returncode:
        raise CannotMeasure(f"git archive failed: {last_lines(archive.stderr.decode())}")
    shutil.rmtree(source, ignore_errors=True)
    source.mkdir(parents=True)
    with tarfile.open(fileobj=io.BytesIO(archive.stdout)) as files:
        # The stricter "data" would refuse a link to instances that are kept elsewhere.
        files.extractall(source, filter="tar")
