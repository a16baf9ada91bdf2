"""The entry point. Each command imports what it needs when it runs, so that `--help` is quick."""

import sys
import warnings
from typing import Annotated

import typer

from qcsp.cli import analysis, checking, hardware, running
from qcsp.core.errors import InputError, InputWarning, WrongCircuit
from qcsp.core.garbage import collect_seldom

app = typer.Typer(
    help="Benchmarks of quantum algorithms on constraint problems.",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.add_typer(running.app)
app.add_typer(checking.app)
app.add_typer(analysis.app)
app.add_typer(hardware.app)


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"qcsp {version('qcsp')}")
        raise typer.Exit


@app.callback()
def _before_any_command(
    _version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    pass


def _show_warning(message: Warning | str, *_: object) -> None:
    print(f"warning: {message}", file=sys.stderr)


def main() -> None:
    collect_seldom()
    warnings.simplefilter("default", InputWarning)
    warnings.showwarning = _show_warning  # type: ignore[assignment]
    arguments, for_snakemake = sys.argv[1:], []
    if arguments[:1] == ["run"] and "--" in arguments:
        split = arguments.index("--")
        arguments, for_snakemake = arguments[:split], arguments[split + 1 :]
    try:
        app(arguments, prog_name="qcsp", obj=for_snakemake)
    except (InputError, OSError, WrongCircuit) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2 if isinstance(error, InputError) else 1)
