"""Keep account of a file's text, so that what no reader took is named in a warning."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from qcsp.core.errors import shorten
from qcsp.core.numbers import counted
from qcsp.problems.reading.spreadsheet import FAILED_FORMULA

_MOST_WARNINGS = 10
_WORD = re.compile(r"""#?[^\s,;:|'"#]+|#""")
_CONTENT = re.compile(r"[^\W_]")
_NUMBER = re.compile(r"[+-]?[0-9][0-9.]*(?:e[+-]?[0-9]+)?|\b[0-9a-f]{8,}\b", re.IGNORECASE)
_C_COMMENT = re.compile(r'"?c(?![\w,;"])', re.IGNORECASE)


@dataclass
class Leftovers:
    """Text is left over until a reader takes it, so a reader that forgets some gets a warning."""

    whole: set[int] = field(default_factory=set)
    """The lines that were taken whole."""
    parts: dict[int, tuple[Sequence[str], str | None]] = field(default_factory=dict)
    """For other lines, the fields that were taken, and what the rest is thought to be."""
    inside: list[tuple[int, str, str | None]] = field(default_factory=list)
    """What a parser passed over in lines that it took whole: the line, the text, and what it is."""

    def warnings(self, lines: Iterable[tuple[int, str]], sign: str) -> Iterator[tuple[int, str]]:
        """One for all leftovers that differ only in their numbers. `sign` starts a comment."""
        alike: dict[tuple[str, str | None], list[tuple[int, str]]] = {}
        found = sorted([*self._in_lines(lines, sign), *self.inside], key=lambda each: each[0])
        for line, text, meaning in found:
            alike.setdefault((_NUMBER.sub("0", text), meaning), []).append((line, text))
        groups = list(alike.items())
        for (_, meaning), ((line, text), *others) in groups[:_MOST_WARNINGS]:
            fate = f"taken as {meaning}" if meaning else "not used"
            more = len({number for number, _ in others} - {line})
            like = f", as with the like on {counted(more, 'more line')}" if more else ""
            yield line, f"{shorten(text)!r} is {fate}{like}"
        if rest := sorted({line for _, group in groups[_MOST_WARNINGS:] for line, _ in group}):
            count = counted(len(rest), "more line")
            yield rest[0], f"text is not used on {count}, from here to line {rest[-1]}"

    def _in_lines(
        self, lines: Iterable[tuple[int, str]], sign: str
    ) -> Iterator[tuple[int, str, str | None]]:
        for number, line in lines:
            if number not in self.whole:
                taken, meaning = self.parts.get(number, ((), None))
                rest = _without(line, taken, sign) if taken else line
                if _CONTENT.search(rest) and not _is_comment(rest, sign):
                    yield number, rest, meaning


def _is_comment(text: str, sign: str) -> bool:
    if sign == "c" and _C_COMMENT.match(text):
        return True
    text = text.lstrip('"').lower()
    return text.startswith(("#", "%", "//", "sep=")) and not FAILED_FORMULA.match(text.upper())


def _without(line: str, taken: Sequence[str], sign: str) -> str:
    """The words that were not taken, up to a comment."""
    words = _WORD.findall(line)
    for word in _WORD.findall(" ".join(taken)):
        if word in words:
            words.remove(word)
    comments = (place for place, word in enumerate(words) if _is_comment(word, sign))
    return " ".join(words[: next(comments, None)])
