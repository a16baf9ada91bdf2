"""The commands that estimate, compare, and set up a workspace."""

import json as json_text
import shlex
import sys
from pathlib import Path
from typing import Annotated

import typer

from qcsp.cli.parameters import Family, File, JoiningMethods, Seed, Set, method_and_pairs, pairs_of
from qcsp.core.errors import InputError

app = typer.Typer()
Json = Annotated[bool, typer.Option("--json", help="Print JSON.")]


@app.command()
def estimate(
    file: File,
    method: JoiningMethods = None,
    options: Set = None,
    family: Family = None,
    config: Annotated[
        Path | None, typer.Option(help="Add this config's machines and regimes.")
    ] = None,
    seed: Seed = 1,
    timeout: Annotated[
        float, typer.Option(metavar="SECONDS", help="The time limit of each classical baseline.")
    ] = 10,
    campbell: Annotated[
        bool, typer.Option("--campbell", help="Also print the costs in Campbell's model.")
    ] = False,
    delta: Annotated[
        float | None, typer.Option(help="The chance of a wrong unsat; default 0.001.")
    ] = None,
    json: Json = False,
) -> None:
    """Model the fault-tolerant cost of one file, beside the classical time."""
    from qcsp.cli.progress import working
    from qcsp.commands.estimation.estimate import estimate
    from qcsp.commands.estimation.text import as_text

    with working(f"estimating {file}"):
        found = estimate(
            file,
            options=pairs_of(options),
            family=family,
            config=config,
            seed=seed,
            timeout=timeout,
            campbell=campbell or json,
            delta=delta,
            methods=list(map(method_and_pairs, method or [])),
        )
    if json:
        print("\n".join(json_text.dumps(each.row()) for each in found))
    else:
        print("\n\n".join(map(as_text, found)))


def _on_a_terminal(step: str) -> None:
    if sys.stderr.isatty():
        print(step, file=sys.stderr)


@app.command()
def compare(
    before: Annotated[str, typer.Argument(metavar="A", help="A result folder or a git revision.")],
    after: Annotated[str, typer.Argument(metavar="B", help="The one to judge against it.")],
    config: Annotated[
        str | None,
        typer.Option(help="For revisions: the config; default a workspace's own, or qcsp's smoke."),
    ] = None,
    bench: Annotated[
        str | None, typer.Option(metavar="REGEX", help="For qcsp's revisions: the asv benchmarks.")
    ] = None,
    no_bench: Annotated[bool, typer.Option("--no-bench", help="For revisions: skip asv.")] = False,
    times: Annotated[
        bool, typer.Option("--times", help="Count a slowdown as a regression.")
    ] = False,
    options: Set = None,
    json: Json = False,
) -> None:
    """Say whether B is worse than A. Exits with 1 if so, and with 2 if it could not measure."""
    from qcsp.commands.comparison.benchmarks import DEFAULT_PATTERN
    from qcsp.commands.comparison.changes import CannotMeasure
    from qcsp.commands.comparison.compare import compare

    pattern = None if no_bench else bench or DEFAULT_PATTERN
    try:
        found = compare(
            before,
            after,
            config=config,
            bench=pattern,
            times=times,
            thresholds=pairs_of(options),
            progress=_on_a_terminal,
        )
    except InputError:
        raise
    # Any other failure would exit with 1, which a CI job reads as a regression.
    except Exception as error:
        cause = error if isinstance(error, CannotMeasure | OSError) else repr(error)
        print(f"error: could not measure: {cause}", file=sys.stderr)
        raise typer.Exit(2) from None
    print(found.to_json() if json else found.to_markdown().rstrip())
    raise typer.Exit(bool(found.regressions))


@app.command()
def init(folder: Annotated[Path, typer.Argument(metavar="DIR", help="Where to make it.")]) -> None:
    """Make a workspace with an example config, instances and a GitHub workflow."""
    from qcsp.commands.workspace import advice_for, init

    advice = advice_for(folder)
    print(f"Made {folder}. Run it with: qcsp run {shlex.quote(str(init(folder)))}")
    for line in advice:
        print(line)
