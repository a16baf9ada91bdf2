"""The arguments and options that several commands share."""

import re
from pathlib import Path
from typing import Annotated

import typer

from qcsp.core.errors import InputError

File = Annotated[Path, typer.Argument(help="An instance file.", metavar="FILE")]
MethodName = Annotated[str, typer.Option("--method", help="A method; see `qcsp list`.")]
JoiningMethods = Annotated[
    list[str] | None,
    typer.Option(
        metavar="'NAME KEY=VALUE ...'",
        help="A method or Python file that joins the entrants; may be repeated.",
    ),
]
Family = Annotated[str | None, typer.Option(help="Read FILE as this family, whatever its ending.")]
Set = Annotated[
    list[str] | None, typer.Option("--set", metavar="KEY=VALUE", help="An option; may be repeated.")
]
Seed = Annotated[int, typer.Option(help="The random seed.")]
Timeout = Annotated[float, typer.Option(metavar="SECONDS", help="Each task's limit on CPU time.")]
Memory = Annotated[float, typer.Option(metavar="MB", help="The memory limit of each task.")]
Json = Annotated[bool, typer.Option("--json", help="Print one JSON record a line.")]
AllowHardware = Annotated[
    bool, typer.Option("--allow-hardware", help="Send circuits to IBM devices, which costs money.")
]


def pairs_of(words: list[str] | None) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for word in words or []:
        key, equals, value = (part.strip() for part in word.partition("="))
        if not (key and equals):
            raise InputError(f"--set takes KEY=VALUE, not {word!r}")
        if pairs.setdefault(key, value) != value:
            raise InputError(f"--set gives {key} two values; a config can sweep over them")
    return pairs


def method_and_pairs(text: str) -> tuple[str, dict[str, str]]:
    """Split `walk-find tree=cover` where its options begin, since a file's name may hold spaces."""
    name, *pairs = re.split(r"\s+(?=\w+=)", text.strip())
    return name, pairs_of(pairs)
