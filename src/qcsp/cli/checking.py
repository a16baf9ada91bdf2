"""The command that checks a circuit."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from qcsp.cli.parameters import Family, Memory, Set, Timeout, pairs_of

if TYPE_CHECKING:
    from qcsp.commands.check import Check

app = typer.Typer()


@app.command()
def check(
    instance: Annotated[Path, typer.Argument(metavar="INSTANCE", help="An instance file.")],
    circuit: Annotated[
        str | None,
        typer.Argument(metavar="[CIRCUIT]", help="FILE.qasm, FILE.qpy or FILE.py:function."),
    ] = None,
    method: Annotated[
        str | None, typer.Option(help="Check our own circuit for this method.")
    ] = None,
    options: Set = None,
    family: Family = None,
    timeout: Timeout = 3600,
    memory: Memory = 4000,
    json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
) -> None:
    """Say whether a circuit is an oracle for an instance. Exits with 1 if it is not.

    Describe its qubits with --set: target, inputs, encoding and codes.
    """
    from qcsp.cli.progress import working
    from qcsp.commands.check import check

    with working(f"checking {circuit or method}"):
        found = check(
            instance,
            circuit,
            method=method,
            options=pairs_of(options),
            family=family,
            timeout=timeout,
            memory_mb=memory,
        )
    print(found.to_json() if json else _as_text(found))
    raise typer.Exit(found.verdict == "wrong")


def _as_text(found: "Check") -> str:
    if found.fault:
        lines = [f"wrong: {found.fault}", f"{found.message[:1].upper()}{found.message[1:]}."]
        lines += [f"  {line}" for line in (found.shown or "").splitlines()]
        lines += [f"Hint: {found.hint}."] if found.hint else []
    else:
        lines = [f"{found.verdict} {found.message}"]
        lines += ["That is no proof: it may be wrong on another input."] * (
            found.verdict == "tested"
        )
    if found.qubits is not None:
        toffolis = "" if found.toffoli is None else f", {found.toffoli:,} Toffolis"
        lines.append(f"{found.qubits:,} qubits, {found.cx:,} CX{toffolis}, depth {found.depth:,}")
    return "\n".join(lines)
