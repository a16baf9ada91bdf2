"""The command that acts on the ledger of hardware jobs."""

from typing import Annotated

import typer

app = typer.Typer()


@app.command()
def resend(
    jobs: Annotated[
        list[str],
        typer.Argument(metavar="JOB...", help="A job's id or tag, as its error gives it."),
    ],
) -> None:
    """Let the next run send a failed IBM job again. Its bill still counts."""
    from qcsp.harness.devices.ledger import Ledger

    for job in Ledger.of_user().release(jobs):
        print(
            f"The next run with --allow-hardware may send the circuits of job {job.name} again. "
            f"Its {job.spent_seconds:.1f} s still count towards the cap."
        )
