"""What a command line asks of Snakemake."""

import io
from collections.abc import Sequence
from contextlib import redirect_stderr, redirect_stdout

from qcsp.core.lazy import lazily

snakemake_cli = lazily("snakemake.cli")

_LOOKING = (
    *("dryrun", "lint", "print_compilation", "dag", "rulegraph", "filegraph", "d3dag"),
    *("summary", "detailed_summary", "list_rules", "list_target_rules", "list_changes"),
    *("list_input_changes", "list_params_changes"),
)


def only_looks(arguments: Sequence[str]) -> bool:
    """Whether it is a dry run, a graph or a listing. Snakemake reports its mistakes itself."""
    if not arguments:
        return False

    try:
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()):
            asked, _ = snakemake_cli.get_argument_parser().parse_known_args(
                list(arguments), env_vars={}
            )
    except SystemExit:
        return False
    return asked.executor == "dryrun" or any(getattr(asked, name, None) for name in _LOOKING)
