"""Run two revisions of a user's workspace on the installed qcsp."""

import os
from dataclasses import dataclass
from pathlib import Path

from qcsp.commands.comparison.builds import cache_folder, export
from qcsp.commands.comparison.changes import CannotMeasure
from qcsp.commands.comparison.commands import git, has_path, repository
from qcsp.commands.comparison.results import StoredRun
from qcsp.core.errors import InputError
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.fingerprint import digest
from qcsp.harness.planning.plan import make_plan
from qcsp.harness.records.files import locked
from qcsp.workflow.folder import RunFolder
from qcsp.workflow.launch import run_config
from qcsp.workflow.snakemake_process import WorkflowError


@dataclass(frozen=True)
class Revision:
    commit: str
    config: Path
    """From the top of the repository."""

    @classmethod
    def of(cls, commit: str, config: str | os.PathLike[str] | None) -> "Revision":
        if config is None:
            return cls(commit, _nearest_config(commit))
        path = Path(os.path.relpath(Path(config).resolve(), repository()))
        if not has_path(commit, path):
            raise InputError(f"is not in commit {commit[:12]}", str(config))
        return cls(commit, path)

    @property
    def folder(self) -> Path:
        return cache_folder() / "workspaces" / self.commit

    @property
    def results(self) -> RunFolder:
        return RunFolder(self.folder / "results" / digest(str(self.config)))

    def run(self, earlier: "Revision | None" = None) -> StoredRun:
        source = self.folder / "source"
        config = source / self.config
        self.folder.mkdir(parents=True, exist_ok=True)
        with locked(self.folder / "lock", wait=True):
            export(self.commit, source)
            try:
                if earlier:
                    self._adopt(config, earlier.results)
                run_config(config, self.results.root, None, (), None, allow_hardware=False)
            except (InputError, WorkflowError) as error:
                cause = str(error).replace(f"{source}{os.sep}", "")
                what = f"running {self.config} on {self.commit[:12]}"
                raise CannotMeasure(f"{what} failed: {cause}") from None
            return StoredRun.load(self.results.root)

    def _adopt(self, config: Path, earlier: RunFolder) -> None:
        """An unchanged task keeps its record: run twice, it might time out on one side only."""
        for task in make_plan(ConfigFile.load(config)).tasks():
            record = earlier.store.load(task.id)
            if record and record.limits == task.limits.model_dump():
                self.results.store.save(task, record)


def _nearest_config(commit: str) -> Path:
    """That of the workspace that we are in, or else of the only one below."""
    # Other tools have a config.yaml too.
    search = ["grep", "-lzE", "(experiments|include).? *:", commit, "--", ":(glob)**/config.yaml"]
    listing = os.fsdecode(git("-C", str(repository()), *search).stdout)
    configs = [Path(line.partition(":")[2]) for line in listing.split("\0") if line]
    here = Path.cwd().relative_to(repository())
    for folder in (here, *here.parents):
        if folder / "config.yaml" in configs:
            return folder / "config.yaml"
    below = [config for config in configs if config.is_relative_to(here)]
    if len(below) != 1:
        found = ", ".join(map(str, below)) or "no config.yaml here"
        raise InputError(f"commit {commit[:12]} has {found}; name a config with --config")
    return below[0]
