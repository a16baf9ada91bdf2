"""Write files so that a reader, or a crash, never sees half of one."""

import fcntl
import os
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from qcsp.core.errors import InputError


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """Yield a scratch path with the same ending, which takes `path`'s place on success."""
    path.parent.mkdir(parents=True, exist_ok=True)
    # A random name, since process numbers repeat across the nodes that share a file system.
    scratch = path.with_name(f".{uuid.uuid4().hex}{path.suffix}")
    try:
        yield scratch
        scratch.replace(path)
    except OSError as error:
        # A failed write names no file, and the scratch one means nothing to the user.
        error.filename = str(path)
        raise
    finally:
        scratch.unlink(missing_ok=True)


def write_atomically(path: Path, text: str) -> None:
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="backslashreplace", newline="")


def write_durably(path: Path, text: str) -> None:
    """Return only when it is on the disk, for what must outlive a power cut."""
    with replacing(path) as scratch, scratch.open("w", encoding="utf-8") as file:
        file.write(text)
        file.flush()
        os.fsync(file.fileno())
        # macOS's fsync leaves it in the drive's cache. Not every file system there can do more.
        if flush_drive := getattr(fcntl, "F_FULLFSYNC", None):
            with suppress(OSError):
                fcntl.fcntl(file, flush_drive)
    folder = os.open(path.parent, os.O_RDONLY)
    try:
        os.fsync(folder)
    finally:
        os.close(folder)


@contextmanager
def locked(path: Path, *, wait: bool) -> Iterator[None]:
    """A lock that ends with its process. Without `wait`, a held one raises `BlockingIOError`."""
    with path.open("a") as file:
        with _locking(path):
            fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))
        yield


@contextmanager
def locked_byte(path: Path, offset: int) -> Iterator[None]:
    """Wait for one of many locks that share an empty file. A process may hold one at a time."""
    with path.open("a") as file:
        with _locking(path):
            fcntl.lockf(file, fcntl.LOCK_EX, 1, offset)
        yield


@contextmanager
def _locking(path: Path) -> Iterator[None]:
    try:
        yield
    except BlockingIOError:
        raise
    except OSError as error:
        cause = f"this file system cannot lock files: {error.strerror}"
        raise InputError(cause, str(path.parent)) from None


def write_if_changed(path: Path, text: str) -> None:
    """Leave an equal file's date alone, since Snakemake goes by it."""
    if not path.exists() or path.read_bytes() != text.encode():
        write_atomically(path, text)
