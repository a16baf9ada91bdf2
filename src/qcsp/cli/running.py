"""The commands that run methods, and make and list their inputs."""

import sys
from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from qcsp.backends.devices.names import SOLVE_MAX_SECONDS
from qcsp.cli.parameters import (
    AllowHardware,
    Family,
    File,
    JoiningMethods,
    Json,
    Memory,
    MethodName,
    Seed,
    Set,
    Timeout,
    method_and_pairs,
    pairs_of,
)
from qcsp.methods.entrants import SECONDS_EACH

app = typer.Typer()


@app.command(options_metavar="[OPTIONS] [-- SNAKEMAKE ARGS]")
def run(
    context: typer.Context,
    config: Annotated[
        str, typer.Argument(metavar="[CONFIG]", help="A path, or a shipped config's name.")
    ] = "quick",
    out: Annotated[
        Path | None, typer.Option(metavar="DIR", help="The run's folder; default results/CONFIG.")
    ] = None,
    cores: Annotated[int | None, typer.Option(help="Tasks at once; default one a core.")] = None,
    allow_hardware: AllowHardware = False,
) -> None:
    """Run what is missing of a config, and write its report."""
    from qcsp.cli import show
    from qcsp.cli.progress import bar_of_run
    from qcsp.workflow.launch import run_config
    from qcsp.workflow.snakemake_process import WorkflowError

    try:
        # Whoever passes arguments to Snakemake sees its own output.
        with nullcontext() if context.obj else bar_of_run() as watch:
            result = run_config(Path(config), out, cores, context.obj or (), watch, allow_hardware)
    except WorkflowError as error:
        print(f"error: {error}", file=sys.stderr)
        raise typer.Exit(1) from None
    show.run_result(result)
    raise typer.Exit(bool(result.errors))


@app.command()
def solve(
    file: File,
    method: Annotated[
        str | None,
        typer.Option(help="See `qcsp list`; default: a classical solver, Grover and a walk."),
    ] = None,
    backend: Annotated[
        str | None, typer.Option(help="For a quantum method; default exact.")
    ] = None,
    options: Set = None,
    family: Family = None,
    seed: Seed = 1,
    timeout: Annotated[
        float | None,
        typer.Option(
            metavar="SECONDS",
            help="Each task's limit on CPU time; default 3600, or 10 with no method.",
        ),
    ] = None,
    memory: Memory = 4000,
    json: Json = False,
    allow_hardware: AllowHardware = False,
    max_seconds: Annotated[
        float, typer.Option(metavar="SECONDS", help="The cap on time on an IBM device.")
    ] = SOLVE_MAX_SECONDS,
) -> None:
    """Compare a classical solver, Grover and the best walk on one file, or run one method."""
    from qcsp.cli import show
    from qcsp.cli.progress import watched
    from qcsp.cli.side_by_side import SideBySide
    from qcsp.harness.one_off import limits_of, run_tasks, seconds_for, tasks_for
    from qcsp.harness.records.asked import instance_asked

    limits = limits_of(seconds_for(method, timeout), memory)
    tasks = tasks_for(file, method, backend, pairs_of(options), family, seed, limits)
    running = run_tasks(tasks, allow_hardware=allow_hardware, max_seconds=max_seconds)
    comparison, failed = SideBySide(tasks), False
    for named, record in watched(tasks, running):
        if json:
            print(record.to_json())
        elif method:
            show.record(record, instance_asked(named, record))
        else:
            comparison.add(named, record)
        sys.stdout.flush()
        failed |= record.status == "error"
    comparison.finish()
    raise typer.Exit(failed)


@app.command()
def rank(
    file: File,
    method: JoiningMethods = None,
    options: Set = None,
    family: Family = None,
    seed: Seed = 1,
    timeout: Timeout = SECONDS_EACH,
    memory: Memory = 4000,
    cores: Annotated[int | None, typer.Option(help="Tasks at once; default one a core.")] = None,
    json: Json = False,
) -> None:
    """Race the best classical solvers and the quantum entrants on one file, cheapest first.

    --set takes the instance's options, and delta, machine and oracle=CIRCUIT.
    """
    from qcsp.cli.progress import working
    from qcsp.cli.ranking import lines_of
    from qcsp.commands.rank import races
    from qcsp.harness.one_off import limits_of

    joining, limits = list(map(method_and_pairs, method or [])), limits_of(timeout, memory)
    with working(f"ranking {file}"):
        found = races(file, joining, pairs_of(options), family, seed, limits, cores)
    records = [record for race in found for _, record in race.rows]
    if json:
        print("\n".join(record.to_json() for record in records))
    else:
        print("\n\n".join("\n".join(lines_of(race)) for race in found))
    raise typer.Exit(any(record.status == "error" for record in records))


@app.command()
def circuit(
    file: File,
    method: MethodName,
    out: Annotated[Path, typer.Option(metavar="FILE.qasm|.qpy", help="Where to write it.")],
    options: Set = None,
    family: Family = None,
    timeout: Timeout = 3600,
    memory: Memory = 4000,
    json: Json = False,
) -> None:
    """Export a method's circuit over U3 and CX, and print its counts."""
    from qcsp.cli import show
    from qcsp.cli.progress import watched
    from qcsp.harness.one_off import export_task, limits_of, run_tasks
    from qcsp.harness.records.asked import instance_asked

    tasks = [export_task(file, method, out, pairs_of(options), family, limits_of(timeout, memory))]
    ((named, record),) = watched(tasks, run_tasks(tasks, out.absolute()))
    if json:
        print(record.to_json(), flush=True)
    else:
        show.record(record, instance_asked(named, record))
    if record.status != "ok":
        print(f"error: no circuit was written: {record.message}", file=sys.stderr)
        raise typer.Exit(2 if record.status == "unsupported" else 1)


@app.command()
def generate(
    family: Annotated[str, typer.Argument(metavar="FAMILY", help="A family; see `qcsp list`.")],
    options: Set = None,
    seed: Seed = 1,
) -> None:
    """Print a random instance file."""
    from qcsp.problems import families

    sys.stdout.write(families.generate(family, pairs_of(options), seed).text())


@app.command("list")
def list_(
    name: Annotated[
        str | None,
        typer.Argument(metavar="[NAME]", help="Only this one, or this section, such as methods."),
    ] = None,
) -> None:
    """List the families, methods, backends and configs, with their options."""
    from qcsp.cli.listing import listing, listing_of

    print("\n".join(listing() if name is None else listing_of(name)))
