"""Hashes of content, and of the code and libraries that compute a record."""

import hashlib
import inspect
import json
import platform
from collections.abc import Iterable, Mapping
from functools import cache
from importlib.metadata import requires, version
from pathlib import Path
from typing import Any

from packaging.requirements import Requirement

from qcsp.core.user_files import UserFile, is_user_file
from qcsp.harness.planning.registry import method_named, plugins

PACKAGE = Path(__file__).resolve().parents[2]
COMPUTING = (
    *("core", "problems", "trees", "solvers", "circuits", "backends"),
    *("checking", "quantum", "costs", "methods", "harness"),
)
NOT_COMPUTING = (
    *("jinja2", "matplotlib", "pandas", "rich", "typer"),
    *("snakemake", "snakemake-executor-plugin-slurm"),
)
"""Every other dependency can change a record, so a new one counts until it is listed here."""


def digest(*parts: object) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:20]


def derive_seed(*parts: object) -> int:
    """Small enough for any solver, and for a spreadsheet to keep every digit."""
    return int(digest(*parts), 16) % 2**31


def source_digest(packages: Iterable[str]) -> str:
    files = sorted(
        path
        for package in packages
        for path in (PACKAGE / package).rglob("*")
        if path.suffix in (".py", ".csv", ".html", ".css", ".js")
    )
    return digest([(f.relative_to(PACKAGE).as_posix(), f.read_text("utf-8")) for f in files])


@cache
def library_versions() -> dict[str, str]:
    needed = (Requirement(line) for line in requires("qcsp") or ())
    names = sorted(
        each.name for each in needed if not each.marker and each.name not in NOT_COMPUTING
    )
    return {"python": platform.python_version(), **{name: version(name) for name in names}}


@cache
def _own_code() -> str:
    return digest(source_digest(COMPUTING), library_versions())


def code_fingerprint(method: str, options: Mapping[str, Any], home: str) -> str:
    """With the content of the user's files that the task names."""
    keys = method_named(method, home).options.file_options
    names = filter(is_user_file, [method, *(options.get(key) for key in keys)])
    contents = [UserFile.named(str(name), home).digest() for name in names]
    return digest(_installed_code(method), contents) if contents else _installed_code(method)


@cache
def _installed_code(method: str) -> str:
    entry = plugins().get(method)
    if entry is None:
        return _own_code()
    source = Path(inspect.getfile(type(method_named(method).implementation))).read_bytes()
    return digest(_own_code(), source.hex(), entry.dist.version if entry.dist else None)
