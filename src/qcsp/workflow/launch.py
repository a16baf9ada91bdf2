"""Plan a config, and hand it to Snakemake."""

import atexit
import json
import sys
import tempfile
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Any

from qcsp.backends.devices.names import on_hardware
from qcsp.core.errors import InputError
from qcsp.core.lazy import lazily
from qcsp.harness.planning.config import ConfigFile
from qcsp.harness.planning.plan import Plan, make_plan
from qcsp.harness.planning.task import Task
from qcsp.harness.records.files import locked
from qcsp.harness.records.record import Record
from qcsp.harness.running.parallel import usable_cores
from qcsp.workflow.folder import RunFolder
from qcsp.workflow.snakemake_arguments import only_looks
from qcsp.workflow.snakemake_process import run_snakemake
from qcsp.workflow.tracker import ProgressTracker, Standing

if TYPE_CHECKING:
    from qcsp.backends.devices.ibm import account
else:
    account = lazily("qcsp.backends.devices.ibm.account")

RULES = Path(__file__).with_name("rules.smk")
DEFAULT_CONFIG = "quick"

Watch = Callable[[Standing], None]


@dataclass(frozen=True)
class RunResult:
    """What `run` did: its `folder`, how many `tasks` it has, and how many of those it `ran`."""

    folder: Path
    tasks: int
    ran: int
    """The tasks that had no current record."""
    reported: bool = False
    """False after a dry run, or when Snakemake was given another target."""
    statuses: Mapping[str, int] = field(default_factory=dict)
    wrong: int = 0
    """Wrong answers, apart from those of runs set up with no guarantee."""
    errors: Sequence[str] = ()
    """The messages of the first few tasks that ended in error."""

    def records(self) -> list[Record]:
        return RunFolder(self.folder).collect()[0]


def _planned(config: str | Path, out: str | Path | None) -> tuple[Plan, RunFolder]:
    plan = make_plan(ConfigFile.load(config))
    return plan, RunFolder(Path("results", plan.file.name) if out is None else Path(out))


@contextmanager
def _entered(folder: RunFolder, *, dry: bool) -> Iterator[RunFolder]:
    """The folder to plan in: this one under its lock, or for a dry run a copy."""
    if dry:
        with tempfile.TemporaryDirectory(prefix="qcsp-dry-run-") as scratch:
            yield folder.rehearsal(Path(scratch))
        return
    try:
        folder.work.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"cannot hold results: {error.strerror}", str(folder.root)) from None
    with ExitStack() as stack:
        try:
            stack.enter_context(locked(folder.work / "lock", wait=False))
        except BlockingIOError:
            raise InputError("another run is using this folder", str(folder.root)) from None
        yield folder


def folder_for_snakefile(settings: Mapping[str, Any], workflow: Any) -> str:
    """What the root Snakefile calls, with `--config config=NAME out=DIR` as `settings`."""
    if not workflow.is_main_process:
        return "."
    dry = workflow.output_settings.dryrun or only_looks(sys.argv[1:])
    until_exit = ExitStack()
    atexit.register(until_exit.close)
    try:
        plan, folder = _planned(str(settings.get("config", DEFAULT_CONFIG)), settings.get("out"))
        folder = until_exit.enter_context(_entered(folder, dry=dry))
    except InputError as error:
        print(f"error: {error}", file=sys.stderr)
        raise SystemExit(2) from None
    folder.forget_killed_snakemake()
    folder.prepare(plan, workflow.resource_settings.cores or 1)
    return str(folder.root.resolve())


def _looking(
    folder: RunFolder, plan: Plan, pending: Sequence[Task], watch: Watch | None
) -> Callable[[], None]:
    if not (watch and pending):
        return lambda: None
    tracker = ProgressTracker(folder, plan, pending, time.monotonic())
    return lambda: watch(tracker.look(time.monotonic()))


def run_config(
    config: str | Path,
    out: str | Path | None,
    cores: int | None,
    snakemake_args: Sequence[str],
    watch: Watch | None,
    allow_hardware: bool = False,
) -> RunResult:
    if cores is not None and cores < 1:
        raise InputError(f"cores must be 1 or more, not {cores}")
    plan, target = _planned(config, out)
    cores = cores or usable_cores()
    with _entered(target, dry=only_looks(snakemake_args)) as folder:
        pending = folder.prepare(plan, cores)
        if allow_hardware and any(on_hardware(task.backend) for task in pending):
            account.saved_account()
        look = _looking(folder, plan, pending, watch)
        run_snakemake(RULES, folder, cores, snakemake_args, look, allow_hardware)
        summary, manifest = folder.work / "summary.json", folder.work / "manifest.json"
        current = (
            summary.exists()
            and summary.stat().st_mtime >= manifest.stat().st_mtime
            and all(s.with_suffix(".done").exists() for s in folder.work.glob("shards/*.json"))
        )
        found = json.loads(summary.read_bytes()) if current else {}
    return RunResult(target.root, len(plan.tasks()), len(pending), current, **found)
