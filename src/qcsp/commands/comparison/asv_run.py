"""Run an asv suite on one build, and read its results."""

import json
import math
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from functools import partial
from itertools import product
from pathlib import Path

from qcsp.commands.comparison.builds import Build
from qcsp.commands.comparison.changes import CannotMeasure
from qcsp.commands.comparison.commands import call, last_lines

Values = dict[str, float | None]
"""By benchmark, with its parameters. None where it failed."""

_SETTINGS = {
    "version": 1,
    "project": "qcsp",
    "repo": ".",
    "branches": ["HEAD"],
    "benchmark_dir": "bench/benchmarks",
    "environment_type": "existing",
}
_GIT = (
    "git",
    "-c",
    "user.name=qcsp",
    "-c",
    "user.email=qcsp@localhost",
    "-c",
    "commit.gpgsign=false",
)


def measure(build: Build, suite: Path, pattern: str, extra: Mapping[str, str]) -> Values:
    """`extra` joins the environment of the benchmarks."""
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        # A copy, since the suite imports the tests' plain versions by relative path.
        for part in ("bench", "tests"):
            if (suite / part).is_dir():
                shutil.copytree(suite / part, scratch / part)
        (scratch / "asv.conf.json").write_text(json.dumps(_SETTINGS))
        environment = {k: v for k, v in build.environment.items() if not k.startswith("GIT_")}
        run = partial(call, "asv", cwd=scratch, env=environment | {"HOME": name, **extra})
        asv = (str(build.python), "-m", "asv")
        # asv saves results only under a commit that it can look up, and a machine that it knows.
        run([*_GIT, "init", "--quiet"])
        run([*_GIT, "commit", "--quiet", "--allow-empty", "--message", "scratch"])
        run([*asv, "machine", "--yes"])
        flags = [f"--environment=existing:{build.python}", "--set-commit-hash=HEAD"]
        flags += ["--launch-method=forkserver"]
        # It exits with 1 if none matches, and with 2 if some fail, which the results then show.
        output = run([*asv, "run", *flags, f"--bench={pattern}"], allowed=(0, 1, 2))
        files = [f for f in scratch.glob("results/*/*.json") if f.name != "machine.json"]
        values = dict(_values(json.loads(files[0].read_bytes()))) if files else {}
    if not values and "No benchmarks selected" not in output:
        raise CannotMeasure(f"asv measured nothing on {build.commit[:12]}: {last_lines(output)}")
    return values


def _values(saved: Mapping[str, object]) -> Iterator[tuple[str, float | None]]:
    columns, results = saved["result_columns"], saved["results"]
    assert isinstance(columns, list)
    assert isinstance(results, dict)
    for name, row in results.items():
        cells = dict(zip(columns, row, strict=False))
        for index, parameters in enumerate(product(*cells["params"])):
            value = cells["result"] and cells["result"][index]
            if value is not None and math.isnan(value):
                continue
            label = f"{name}({', '.join(parameters)})" if parameters else name
            yield label, value
