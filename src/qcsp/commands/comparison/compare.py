"""`qcsp compare`."""

import hashlib
from collections.abc import Callable, Mapping
from dataclasses import replace
from os import PathLike
from pathlib import Path

from qcsp.commands.comparison.benchmarks import DEFAULT_PATTERN, compare_benchmarks
from qcsp.commands.comparison.builds import Build
from qcsp.commands.comparison.changes import CannotMeasure, Comparison, Thresholds
from qcsp.commands.comparison.commands import call, commit_of, has_path, last_lines
from qcsp.commands.comparison.records import compare_folders, compare_runs
from qcsp.commands.comparison.workspaces import Revision
from qcsp.core.errors import InputError
from qcsp.core.options import parse_options


def compare(
    before: str | PathLike[str],
    after: str | PathLike[str],
    *,
    config: str | PathLike[str] | None = None,
    bench: str | None = DEFAULT_PATTERN,
    times: bool = False,
    thresholds: Mapping[str, object] | None = None,
    progress: Callable[[str], None] = lambda _: None,
) -> Comparison:
    """Compare two result folders, or two revisions of the git repository that we are in.

    Revisions of a workspace each run their own `config` on this qcsp; by default, the nearest
    config.yaml. Revisions of qcsp itself are built. For them, `config` is a path or each one's own
    shipped config, by default `smoke`, and `bench` is a pattern for the asv benchmarks to run, or
    None for none. `times` makes slowdowns regressions.
    `progress` is told each long step as it starts.
    """
    limits = parse_options(Thresholds, thresholds or {}, "compare")
    sides = [str(before), str(after)]
    if all((Path(side) / "results.csv").exists() for side in sides):
        return compare_folders(Path(before), Path(after), limits, times)
    commits = [commit_of(side) for side in sides]
    for side, commit in zip(sides, commits, strict=True):
        if commit is None and not (Path(side) / "results.csv").exists():
            raise InputError("is neither a folder with a results.csv nor a git revision here", side)
    if None in commits:
        raise InputError("compare takes two result folders or two revisions, not one of each")
    if not any(has_path(str(commit), "src/qcsp") for commit in commits):
        if bench not in (None, "", DEFAULT_PATTERN):
            raise InputError("a workspace has no asv suite for --bench to choose from")
        first, second = (Revision.of(str(commit), config) for commit in commits)
        progress(f"running {second.config} on both")
        return compare_runs(first.run(), second.run(earlier=first), limits, times, edits=True)
    # Here the papers' formulas are under test too.
    if "all_claims" not in limits.model_fields_set:
        limits = limits.model_copy(update={"all_claims": True})
    config = config or "smoke"
    progress("building both revisions")
    old, new = (Build.of(str(commit)) for commit in commits)
    progress(f"running {config} on both")
    comparison = compare_folders(_run(old, config), _run(new, config), limits, times)
    if not bench:
        return comparison
    progress("running asv on both")
    changes, compared = compare_benchmarks(old, new, bench, limits, times)
    return replace(comparison, changes=[*comparison.changes, *changes], benchmarks=compared)


def _run(build: Build, config: str | PathLike[str]) -> Path:
    argument = str(Path(config).absolute() if Path(config).is_file() else config)
    out = build.folder / "results" / hashlib.sha256(argument.encode()).hexdigest()[:12]
    what = f"running {config} on {build.commit[:12]}"
    # Status 1 may only mean that a task ended in error, which its record shows.
    output = call(
        what,
        [build.python, "-P", "-m", "qcsp", "run", argument, "--out", out],
        cwd=build.source,
        env=build.environment,
        allowed=(0, 1),
    )
    if "Report: " not in output:
        raise CannotMeasure(f"{what} failed: {last_lines(output)}")
    return out
