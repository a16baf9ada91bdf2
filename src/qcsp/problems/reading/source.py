"""The one place where bytes become lines: compression, encodings and line ends."""

import bz2
import codecs
import gzip
import lzma
import re
import warnings
import zlib
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cached_property, partial
from io import BytesIO
from itertools import islice
from pathlib import Path
from typing import Any, BinaryIO

from qcsp.core.errors import InputError, InputWarning, locate, shorten
from qcsp.problems.reading.leftovers import Leftovers
from qcsp.problems.reading.wrapping import unfenced, unpadded

MAX_BYTES = 1 << 30
TITLE = "a title"
_CHUNK_BYTES = 1 << 20
_COMPRESSED_SUFFIXES = (".gz", ".bz2", ".xz")

_OPENERS: dict[bytes, Callable[[BytesIO], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ\x00": lzma.open,
}
# UTF-32 comes first: its little-endian mark starts with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_HEAD = re.compile(r"(?:(?:[ \t]*+(?:(?:[#%]|[cC]\b).*+)?\n)*+.*+\n?){1,200}")
_PREAMBLE = re.compile(rb"([0-9]{1,6}) *\r?\n")
_INTEGER = re.compile(r"[+-]?[0-9]{1,18}")


@dataclass(frozen=True)
class Source:
    """A file's text with plain line ends, and the name to use for it in messages."""

    name: str
    text: str
    guessed_latin_1: bool = False
    size: int = 0
    """The file's bytes, once decompressed. Text that the program made has none."""
    _leftovers: Leftovers = field(default_factory=Leftovers, init=False, repr=False, compare=False)

    @classmethod
    def read(cls, path: Path, *, is_table: bool = False, is_code: bool = False) -> "Source":
        """In a CSV table, a comma at a line's end is an empty cell, and a fence is a cell's text.

        In code and in OPB, a semicolon at a line's end is no padding.
        """
        name = str(path)
        data = _read_bytes(path)
        if data.startswith(b"PK\x03\x04"):
            raise InputError("is a zip archive or a workbook; unpack it, or save it as CSV", name)
        if _is_binary_dimacs(data):
            cause = "this is binary DIMACS, which is not read; convert it to text, as bin2asc does"
            raise InputError(cause, name)
        text, guessed = _decode(data, name)
        text = text.replace("\r\n", "\n").replace("\r", "\n").rstrip("\x1a")
        # Marks inside the text come from files that were joined; the minus, from word processors.
        text = text.replace("\ufeff", "").replace("\u200b", "").replace("\u2212", "-")
        if is_table:
            return cls(name, text, guessed, len(data))
        text, outside = unfenced(text)
        is_code = is_code or (cls(name, "").suffix == ".opb" and text.rstrip().endswith(";"))
        source = cls(name, text if is_code else unpadded(text), guessed, len(data))
        for line, cause in Leftovers().warnings(outside, "#"):
            source.warn(line, f"outside the ``` fence, {cause}")
        return source

    @property
    def suffix(self) -> str:
        """The ending in lower case, before any that compression added."""
        path = Path(self.name.lower())
        return Path(path.stem).suffix if path.suffix in _COMPRESSED_SUFFIXES else path.suffix

    @cached_property
    def head(self) -> "Source":
        """Up to 200 lines besides comments: enough to tell the form of a file of any size."""
        start = _HEAD.match(self.text)
        return Source(self.name, start[0] if start else "")

    def mentions(self, word: str) -> bool:
        """In any case. It is much quicker than a pattern that is tried at every line."""
        return word in self.text.lower()

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line that is not blank, stripped, with its number."""
        for number, line in enumerate(self.text.split("\n"), start=1):
            if stripped := line.strip():
                yield number, stripped

    def use(self, line: int, fields: Sequence[str], rest: str | None = None) -> None:
        """Take these fields of a line. `rest` says what any others are thought to be."""
        self._leftovers.parts[line] = fields, rest

    def use_whole(self, lines: Iterable[int]) -> None:
        """Take lines of which the reader either uses or refuses every word."""
        self._leftovers.whole.update(lines)

    def skip(self, line: int, meaning: str) -> None:
        """Say what a line that is not used is thought to be."""
        self.use(line, (), meaning)

    def pass_over(self, line: int, text: str) -> None:
        """Give back a piece of a line that was taken whole."""
        self._leftovers.inside.append((line, text, None))

    def warn_of_leftovers(self, comment: str) -> None:
        """Name all that was not taken and is no comment. `comment` is the family's own sign."""
        for line, cause in self._leftovers.warnings(self.lines(), comment):
            self.warn(line, cause)

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name, line)

    def warn(self, line: int | None, cause: str) -> None:
        warnings.warn(locate(cause, self.name, line), InputWarning, stacklevel=2)

    def limit(self, line: int | None, count: int, most: int, things: str) -> None:
        """Refuse a file whose first result would take too long. A program's own data is let by."""
        if self.size and count > most:
            raise self.error(line, f"{count:,} {things} is past the limit of {most:,} for a file")

    def integer(self, line: int, word: str, meaning: str) -> int:
        if not _INTEGER.fullmatch(word):
            raise self.error(line, f"expected {meaning}, found {shorten(word)!r}")
        return int(word)


def _read_bytes(path: Path) -> bytes:
    too_large = InputError(f"holds more than the limit of {MAX_BYTES >> 20} MiB", str(path))
    try:
        if path.stat().st_size > MAX_BYTES:
            raise too_large
        with path.open("rb") as file:
            data = b"".join(_chunks(file))
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", str(path)) from None
    opener = next((opener for magic, opener in _OPENERS.items() if data.startswith(magic)), None)
    try:
        # Measured before it is kept, so that a small archive cannot fill the memory.
        if opener and sum(map(len, _chunks(opener(BytesIO(data))))) > MAX_BYTES:
            raise too_large
        data = opener(BytesIO(data)).read() if opener else data
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise InputError(f"the archive is damaged ({error})", str(path)) from None
    if len(data) > MAX_BYTES:
        raise too_large
    return data


def _chunks(stream: BinaryIO) -> Iterator[bytes]:
    """Up to one chunk past the limit, since a pipe or an archive may have no end."""
    chunks = iter(partial(stream.read, _CHUNK_BYTES), b"")
    return islice(chunks, MAX_BYTES // _CHUNK_BYTES + 1)


def _is_binary_dimacs(data: bytes) -> bool:
    """It has the length of a text preamble, the preamble, and the rows of a triangle of bits."""
    if not (length := _PREAMBLE.match(data)):
        return False
    end = length.end() + int(length[1])
    header = re.search(rb"(?m)^p +(?:edge|col)\w* +([0-9]{1,7})\b", data[length.end() : end])
    if header is None:
        return False
    return b"\0" in data[end:] or len(data) - end == sum(v // 8 + 1 for v in range(int(header[1])))


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if data.startswith(mark):
            return encoding
    # UTF-16 with no mark shows as a zero byte beside each ASCII character.
    head = data[:200]
    for encoding, high_bytes in (("utf-16-le", head[1::2]), ("utf-16-be", head[0::2])):
        if 2 * high_bytes.count(0) > len(high_bytes) > 0:
            return encoding
    return "utf-8"


def _decode(data: bytes, name: str) -> tuple[str, bool]:
    encoding, guessed = _encoding(data), False
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        if encoding != "utf-8":
            raise InputError(f"is not valid {encoding.upper()}; is it cut short?", name) from None
        # The data itself is ASCII, so the code page only matters in comments. This one is
        # Latin-1 with Windows' quotes and dashes in place of control characters.
        text, guessed = data.decode("cp1252", errors="replace"), True
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise InputError("holds a zero byte, so it is not a text file", name, line)
    return text, guessed
